//! From a puzzle to clauses.
//!
//! Variable `cell * digits + digit` (digit from 1, so this is its DIMACS number) says that the
//! cell holds the digit. Clauses come in the order links, cells, units, givens; a solver's counters
//! depend on that order. A pair of cells that shares two units gets its clause twice. A simplified
//! encoding has only the variables that the givens leave open, numbered in the same order.

use std::sync::{Arc, PoisonError, RwLock};

use super::encoding::{Bounds, Encoding};
use super::{Cnf, Formula, Lit, Numbering, Var};
use crate::puzzle::{Grid, Layout};

/// Changes whenever a puzzle may get other clauses, or another order, so that stored runs are not reused.
pub const ENCODER_VERSION: u32 = 1;

/// The literal that says `cell` holds `digit`.
pub fn holds(layout: &Layout, cell: usize, digit: u8) -> Lit {
    Var::new(cell * layout.digits() + usize::from(digit) - 1).is(true)
}

/// A layout's rules in each encoding so far.
#[derive(Default)]
struct Built(RwLock<Vec<(Encoding, Formula)>>);

pub fn encode(layout: &Layout, givens: &Grid, encoding: Encoding) -> Formula {
    if encoding.simplify {
        let contradiction = || Formula::new(Arc::new([[]; 1].into_iter().collect()), Vec::new());
        return Open::of(layout, givens)
            .map_or_else(contradiction, |open| rules(layout, encoding, &open));
    }
    let built = layout.memo().get(Built::default);
    let find = |all: &[(Encoding, Formula)]| {
        all.iter().find(|one| one.0 == encoding).map(|one| one.1.clone())
    };
    let known = find(&built.0.read().unwrap_or_else(PoisonError::into_inner));
    let rules = known.unwrap_or_else(|| {
        let mut all = built.0.write().unwrap_or_else(PoisonError::into_inner);
        find(&all).unwrap_or_else(|| {
            all.push_mut((encoding, rules(layout, encoding, &Open::everything(layout)))).1.clone()
        })
    });
    Formula { givens: Numbering::Dense.givens(layout, givens), ..rules }
}

/// The grid that a `model` of [`encode`]'s formula describes.
pub fn decode(layout: &Layout, givens: &Grid, encoding: Encoding, model: &[bool]) -> Grid {
    let Some(open) = encoding.simplify.then(|| Open::of(layout, givens)).flatten() else {
        return Numbering::Dense.decode(layout, model);
    };
    let value = |state: &State| match *state {
        State::Settled(value) => value,
        State::Open(var) => model.get(var.index()) == Some(&true),
    };
    Numbering::Dense.decode(layout, &open.states.iter().map(value).collect::<Vec<_>>())
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Settled(bool),
    Open(Var),
}

/// For each cell and digit, its variable or its value.
struct Open {
    states: Vec<State>,
    count: usize,
}

impl Open {
    fn everything(layout: &Layout) -> Self {
        let count = layout.cells() * layout.digits();
        Self { states: (0..count).map(|index| State::Open(Var::new(index))).collect(), count }
    }

    /// A given settles its own cell, and its digit in each of its peers. `None` if two givens clash.
    fn of(layout: &Layout, givens: &Grid) -> Option<Self> {
        let (graph, mut open) = (layout.graph(), Self { states: Vec::new(), count: 0 });
        let digits = graph.merge(givens)?;
        let used = graph.used_digits(&digits)?;
        for &node in &graph.node_of {
            for digit in 1..=layout.digits() as u8 {
                let is_open =
                    digits[node] == 0 && graph.free_digits(node, &used) >> (digit - 1) & 1 == 1;
                open.states.push(if is_open {
                    State::Open(Var::new(open.count))
                } else {
                    State::Settled(digits[node] == digit)
                });
                open.count += usize::from(is_open);
            }
        }
        Some(open)
    }
}

/// "At least one" is never said of a unit with fewer cells than digits. Such a unit always gets "at
/// most one", and a cell that is in no full unit gets both, since nothing else would force them.
fn rules(layout: &Layout, encoding: Encoding, open: &Open) -> Formula {
    let digits = || 1..=layout.digits() as u8;
    let state = |cell: usize, digit: u8| open.states[holds(layout, cell, digit).var().index()];
    let is_full = |unit: &[usize]| unit.len() == layout.digits();
    let (mut cnf, mut linked, mut variables) = (Cnf::default(), Vec::new(), open.count);
    for (&(a, b), digit) in
        layout.links().iter().flat_map(|link| digits().map(move |digit| (link, digit)))
    {
        if let (State::Open(a), State::Open(b)) = (state(a, digit), state(b, digit)) {
            cnf.push(&[a.is(false), b.is(true)]);
            cnf.push(&[a.is(true), b.is(false)]);
            linked.extend([a.is(true), b.is(true)]);
        }
    }
    let mut group = |states: Vec<State>, bounds: Bounds| {
        let lits: Vec<Lit> = states
            .iter()
            .filter_map(
                |state| if let State::Open(var) = state { Some(var.is(true)) } else { None },
            )
            .collect();
        if bounds.at_least_one && !states.contains(&State::Settled(true)) {
            cnf.push(&lits);
        }
        if bounds.at_most_one {
            encoding.at_most_one.push(&mut cnf, &lits, &mut variables);
        }
    };
    let mut in_full_unit = vec![false; layout.cells()];
    layout
        .units()
        .iter()
        .filter(|unit| is_full(unit))
        .flatten()
        .for_each(|&cell| in_full_unit[cell] = true);
    for (cell, covered) in in_full_unit.into_iter().enumerate() {
        group(
            digits().map(|digit| state(cell, digit)).collect(),
            if covered { encoding.cells } else { Bounds::BOTH },
        );
    }
    for unit in layout.units() {
        let bounds = if is_full(unit) { encoding.units } else { Encoding::MINIMAL.units };
        digits()
            .for_each(|digit| group(unit.iter().map(|&cell| state(cell, digit)).collect(), bounds));
    }
    Formula { rules: Arc::new(cnf), givens: Vec::new(), linked: linked.into() }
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
    fn sizes_are_the_published_ones() {
        assert_eq!(size("square:9", Encoding::MINIMAL), (729, 8_829));
        assert_eq!(size("square:9", Encoding::EFFICIENT), (729, 11_745));
        assert_eq!(size("square:9", Encoding::EXTENDED), (729, 11_988));
        assert_eq!(size("square:16", Encoding::EFFICIENT), (4_096, 123_136));
    }

    #[test]
    fn each_linked_pair_of_variables_adds_two_clauses() {
        assert_eq!(size("bridge:2x3", Encoding::MINIMAL), (1_458, 2 * 8_829 + 2 * 9 * 6));
    }
}
