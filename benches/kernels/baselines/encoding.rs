//! The extended encoding, in DIMACS numbers, for layouts whose units are all full.

use dokulab::Layout;

pub type Clause = Vec<i32>;

pub fn variable(layout: &Layout, cell: usize, digit: usize) -> i32 {
    (cell * layout.digits() + digit) as i32
}

pub fn extended(layout: &Layout, givens: &[u8]) -> Vec<Clause> {
    let digits = || 1..=layout.digits();
    let mut clauses = Vec::new();
    for &(a, b) in layout.links() {
        for (a, b) in digits().map(|digit| (variable(layout, a, digit), variable(layout, b, digit)))
        {
            clauses.extend([vec![-a, b], vec![a, -b]]);
        }
    }
    let mut exactly_one = |variables: Clause| {
        clauses.push(variables.clone());
        for (index, a) in variables.iter().enumerate() {
            clauses.extend(variables[index + 1..].iter().map(|b| vec![-a, -b]));
        }
    };
    for cell in 0..layout.cells() {
        exactly_one(digits().map(|digit| variable(layout, cell, digit)).collect());
    }
    for unit in layout.units() {
        for digit in digits() {
            exactly_one(unit.iter().map(|&cell| variable(layout, cell, digit)).collect());
        }
    }
    let given = (0..layout.cells()).filter(|&cell| givens[cell] != 0);
    clauses.extend(given.map(|cell| vec![variable(layout, cell, givens[cell].into())]));
    clauses
}
