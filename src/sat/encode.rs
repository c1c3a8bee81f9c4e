//! The minimal and extended encodings of Lynce and Ouaknine, "Sudoku as a SAT Problem".
//!
//! Variable `cell * digits + digit` (digit from 1, so this is its DIMACS number) says that the
//! cell holds the digit. Clauses come in the order links, cells, units, givens; a solver's counters
//! depend on that order. A pair of cells that shares two units gets its clause twice.

use std::sync::Arc;

use super::{Cnf, Formula, Lit, Numbering, Var};
use crate::puzzle::{Grid, Layout};

/// Changes whenever a puzzle may get other clauses, or another order, so that stored runs are not reused.
pub const ENCODER_VERSION: u32 = 1;

/// Which clauses state a layout's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Each cell holds at least one digit, and each unit holds each digit at most once.
    Minimal,
    /// Also: each cell holds at most one digit, and each full unit holds each digit at least once.
    Extended,
}

impl Encoding {
    pub(crate) const NAMES: [(&str, Self); 2] =
        [("minimal", Self::Minimal), ("extended", Self::Extended)];
}

/// The literal that says `cell` holds `digit`.
pub fn holds(layout: &Layout, cell: usize, digit: u8) -> Lit {
    Var::new(cell * layout.digits() + usize::from(digit) - 1).is(true)
}

/// A layout's rules, built once. The parameter gives each encoding its own place in the memo.
struct Rules<const EXTENDED: bool>(Formula);

pub fn encode(layout: &Layout, givens: &Grid, encoding: Encoding) -> Formula {
    let memo = layout.memo();
    let rules = match encoding {
        Encoding::Minimal => memo.get(|| Rules::<false>(rules(layout, false))).0.clone(),
        Encoding::Extended => memo.get(|| Rules::<true>(rules(layout, true))).0.clone(),
    };
    Formula { givens: Numbering::Dense.givens(layout, givens), ..rules }
}

fn rules(layout: &Layout, extended: bool) -> Formula {
    let digits = || 1..=layout.digits() as u8;
    let is_full = |unit: &[usize]| unit.len() == layout.digits();
    let mut cnf = Cnf::default();
    let mut linked = Vec::new();
    for &(a, b) in layout.links() {
        for digit in digits() {
            let (a, b) = (holds(layout, a, digit), holds(layout, b, digit));
            cnf.push(&[!a, b]);
            cnf.push(&[a, !b]);
            linked.extend([a, b]);
        }
    }
    // Only a full unit stops a cell from holding two digits in the minimal encoding.
    let mut in_full_unit = vec![false; layout.cells()];
    for &cell in layout.units().iter().filter(|unit| is_full(unit)).flatten() {
        in_full_unit[cell] = true;
    }
    for (cell, covered) in in_full_unit.into_iter().enumerate() {
        let choices: Vec<Lit> = digits().map(|digit| holds(layout, cell, digit)).collect();
        cnf.push(&choices);
        if extended || !covered {
            at_most_one(&mut cnf, &choices);
        }
    }
    for unit in layout.units() {
        for digit in digits() {
            let places: Vec<Lit> = unit.iter().map(|&cell| holds(layout, cell, digit)).collect();
            if extended && is_full(unit) {
                cnf.push(&places);
            }
            at_most_one(&mut cnf, &places);
        }
    }
    Formula { rules: Arc::new(cnf), givens: Vec::new(), linked: linked.into() }
}

fn at_most_one(cnf: &mut Cnf, lits: &[Lit]) {
    for (index, &a) in lits.iter().enumerate() {
        for &b in &lits[index + 1..] {
            cnf.push(&[!a, !b]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn size(layout: &str, encoding: Encoding) -> (usize, usize) {
        let layout: Layout = layout.parse().unwrap();
        let formula = encode(&layout, &vec![0; layout.cells()].into(), encoding);
        (formula.variables(), formula.clause_count())
    }

    #[test]
    fn sizes_are_those_of_lynce_and_ouaknine() {
        assert_eq!(size("square:9", Encoding::Minimal), (729, 8_829));
        assert_eq!(size("square:9", Encoding::Extended), (729, 11_988));
    }

    #[test]
    fn each_linked_pair_of_variables_adds_two_clauses() {
        assert_eq!(size("bridge:2x3", Encoding::Minimal), (1_458, 2 * 8_829 + 2 * 9 * 6));
    }
}
