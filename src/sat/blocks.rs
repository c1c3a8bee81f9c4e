//! A formula with its at-most-one constraints recognised.
//!
//! Nearly all of a puzzle's clauses are binary, and they come in runs that hold every pair of some
//! literals: (a b) (a c) (b c). Such a run says that at most one of its literals is false, and is
//! kept as one *group*; a lone binary clause is a group of two. Any other clause is a block of its
//! own. Blocks keep the formula's order. Repeated literals and tautologies are dropped.

use std::sync::Arc;

use super::{Cnf, Lit};
use crate::lists::Lists;

/// A group's members fit the bits of a `u32`.
const MAX_GROUP: usize = 32;

pub struct Blocks {
    pub literals: Lists<Lit>,
    pub is_group: Vec<bool>,
    /// For each literal, the plain clauses that hold it.
    pub clauses_of: Lists<u32>,
    /// For each literal, the groups that hold it.
    pub groups_of: Lists<u32>,
}

impl Blocks {
    /// The blocks of `cnf`, found once.
    pub fn of(cnf: &Cnf) -> Arc<Self> {
        cnf.memo().get(|| Self::new(cnf))
    }

    fn new(cnf: &Cnf) -> Self {
        let clauses = tidy(cnf);
        let (mut literals, mut is_group) = (Lists::default(), Vec::new());
        let mut next = 0;
        while next < clauses.len() {
            let binary = clauses[next].len() == 2;
            let members = if binary { group_at(&clauses, next) } else { clauses[next].to_vec() };
            next += if binary { members.len() * (members.len() - 1) / 2 } else { 1 };
            literals.push(members);
            is_group.push(binary);
        }
        let holders = |groups: bool| {
            let blocks = literals
                .iter()
                .zip(0u32..)
                .filter(|(_, block)| is_group[*block as usize] == groups);
            let pairs: Vec<_> = blocks
                .flat_map(|(lits, block)| lits.iter().map(move |l| (l.index(), block)))
                .collect();
            Lists::grouped(2 * cnf.variables(), &pairs)
        };
        Self { clauses_of: holders(false), groups_of: holders(true), literals, is_group }
    }
}

fn tidy(cnf: &Cnf) -> Lists<Lit> {
    let mut last_seen_in = vec![u32::MAX; 2 * cnf.variables()];
    let (mut clauses, mut distinct) = (Lists::default(), Vec::new());
    for (clause, index) in cnf.clauses().iter().zip(0..) {
        distinct.clear();
        distinct.extend(
            clause
                .iter()
                .filter(|lit| std::mem::replace(&mut last_seen_in[lit.index()], index) != index),
        );
        if !distinct.iter().any(|&lit: &Lit| last_seen_in[(!lit).index()] == index) {
            clauses.push(distinct.iter().copied());
        }
    }
    clauses
}

/// The members of the group whose first pair is clause `start`.
fn group_at(clauses: &Lists<Lit>, start: usize) -> Vec<Lit> {
    let pair = |index: usize| match (index < clauses.len()).then(|| &clauses[index]) {
        Some(&[a, b]) => Some((a, b)),
        _ => None,
    };
    let mut members = clauses[start].to_vec();
    while let Some((a, b)) = pair(start + members.len() - 1) {
        if a != members[0]
            || members.len() == MAX_GROUP
            || members.iter().any(|m| m.var() == b.var())
        {
            break;
        }
        members.push(b);
    }
    let all_pairs = (0..members.len()).flat_map(|i| (i + 1..members.len()).map(move |j| (i, j)));
    let complete =
        all_pairs.zip(start..).all(|((i, j), index)| pair(index) == Some((members[i], members[j])));
    if !complete {
        members.truncate(2);
    }
    members
}
