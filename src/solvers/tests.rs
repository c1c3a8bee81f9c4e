//! Every encoding has exactly the puzzle's solutions.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::json;

use super::exact::Weighted;
use super::singles::Tree;
use super::{Answer, Limits, cdcl};
use crate::puzzle::{Grid, Layout, Outline};
use crate::random::Rng;
use crate::sat::{Cnf, Encoding, EncodingSpec, Formula, Var, decode, encode};

const MOST: usize = 60;

fn by_exact(layout: &Layout, givens: &Grid) -> BTreeSet<String> {
    let mut tree = Tree::new(layout, givens, None, Weighted::new(layout, None));
    let next = || {
        if let Answer::Solved(grid) = tree.next_solution(&Limits::budget(u64::MAX)) {
            Some(grid.to_string())
        } else {
            None
        }
    };
    std::iter::from_fn(next).take(MOST + 1).collect()
}

/// Each model is ruled out in turn, by the variables that stand for cells.
fn by_clauses(layout: &Layout, givens: &Grid, encoding: Encoding) -> Vec<String> {
    let own = encode(layout, givens, Encoding { at_most_one: Default::default(), ..encoding })
        .variables();
    let mut clauses: Vec<Vec<_>> =
        encode(layout, givens, encoding).clauses().map(<[_]>::to_vec).collect();
    let next = || {
        let formula = Formula::new(Arc::new(clauses.iter().collect::<Cnf>()), Vec::new());
        let Answer::Solved(model) = cdcl::decide(&formula, None, &Limits::budget(u64::MAX)).0
        else {
            return None;
        };
        clauses.push((0..own).map(|index| Var::new(index).is(!model[index])).collect());
        Some(decode(layout, givens, encoding, &model).to_string())
    };
    let mut found: Vec<String> = std::iter::from_fn(next).take(MOST + 1).collect();
    found.sort();
    found
}

fn every_encoding() -> Vec<Encoding> {
    let rules = [
        json!([]),
        json!(["at_least_one"]),
        json!(["at_most_one"]),
        json!(["at_least_one", "at_most_one"]),
    ];
    let spec = |n: usize| {
        let method = ["pairwise", "ladder", "commander", "bitwise", "product"][n / 32];
        json!({ "cells": rules[n % 4], "units": rules[n / 4 % 4], "simplify": n / 16 % 2 == 1, "at_most_one": method })
    };
    (0..160)
        .filter_map(|n| serde_json::from_value::<EncodingSpec>(spec(n)).unwrap().build().ok())
        .collect()
}

#[test]
fn every_encoding_has_the_solutions_that_exact_finds() {
    let (encodings, mut rng) = (every_encoding(), Rng::new(1));
    assert_eq!(encodings.len(), 70);
    // Two linked grids, and cells that lie in no full unit.
    let mut odd = Outline::named("square:4").unwrap().copies(&[(0, 0), (2, 2)]).unwrap();
    odd.units.retain(|unit| !unit.contains(&0));
    odd.units.push(vec![0, 1, 4]);
    let named = ["square:4", "square:2x3", "circle:3", "latin:5", "x:4", "anti_king:2x3"]
        .map(|name| name.parse().unwrap());
    let mut counts = BTreeSet::new();
    for layout in named.into_iter().chain([odd.build().unwrap()]) {
        let full: Grid =
            by_exact(&layout, &vec![0; layout.cells()].into()).first().unwrap().parse().unwrap();
        for &encoding in &encodings {
            let mut givens = full.clone();
            (0..rng.below(3 * layout.cells() / 2))
                .for_each(|_| givens[rng.below(layout.cells())] = 0);
            if rng.below(4) == 0 {
                givens[rng.below(layout.cells())] = 1;
            }
            let expected = Vec::from_iter(by_exact(&layout, &givens));
            if expected.len() <= MOST {
                assert_eq!(
                    by_clauses(&layout, &givens, encoding),
                    expected,
                    "{} {givens} {encoding}",
                    layout.name()
                );
                counts.insert(expected.len());
            }
        }
    }
    assert!(counts.contains(&0) && counts.len() > 8, "{counts:?}");
}
