//! The walk on a formula with no binary clause, such as random 3-SAT. It makes the same flips as the
//! general walk.
//!
//! `breaks[v]` is the number of clauses in which `v` supplies the only true literal. A clause keeps the
//! number of its true literals and the sum of their variables, which is that variable if there is one.

use std::sync::Arc;

use super::rule::{FalseClauses, Rule, Walk};
use crate::random::Rng;
use crate::sat::{Blocks, Formula, Lit, Model, Quantity};
use crate::solvers::wide::accelerated;

/// What a true literal adds to a clause's state: its count is the low half, and its sum, which may
/// wrap, the high half.
fn share(var: usize) -> u64 {
    (var as u64) << 32 | 1
}

pub struct Plain {
    blocks: Arc<Blocks>,
    rule: Rule,
    values: Model,
    states: Vec<u64>,
    /// Its length is a power of two, so that any sum can be made an index.
    breaks: Vec<u32>,
    changed: Vec<u32>,
    unsatisfied: FalseClauses,
}

impl Plain {
    /// `None` if the formula is not of this form.
    pub fn new(formula: &Formula, noise: f64) -> Option<Self> {
        let blocks = Blocks::of(&formula.rules);
        (formula.givens.is_empty()
            && blocks.quantities.iter().all(|&quantity| quantity == Quantity::AtLeast))
        .then_some(())?;
        let longest = |lists: &mut dyn Iterator<Item = usize>| lists.max().unwrap_or(0);
        Some(Self {
            rule: Rule::new(noise, longest(&mut blocks.literals.iter().map(<[Lit]>::len))),
            values: vec![false; formula.variables()],
            states: vec![0; blocks.literals.len()],
            breaks: vec![0; formula.variables().next_power_of_two()],
            changed: vec![0; 2 * longest(&mut blocks.holders.iter().map(<[u32]>::len)) + 1],
            unsatisfied: FalseClauses::new(blocks.literals.len()),
            blocks: Arc::clone(&blocks),
        })
    }

    /// Which clauses change cannot be predicted, so they are first gathered without a branch.
    #[inline(always)]
    fn make_true(&mut self, lit: Lit) {
        let (states, breaks, changed) =
            (&mut self.states[..], &mut self.breaks[..], &mut self.changed[..]);
        let (var, last) = (lit.var().index(), breaks.len() - 1);
        self.values[var] = lit.is_positive();
        let mut made = 0;
        for &clause in &self.blocks.holders[lit.index()] {
            let before = states[clause as usize];
            states[clause as usize] = before.wrapping_add(share(var));
            breaks[(before >> 32) as usize & last] -= u32::from(before as u32 == 1);
            changed[made] = clause;
            made += usize::from(before as u32 == 0);
        }
        let mut broken = made;
        for &clause in &self.blocks.holders[(!lit).index()] {
            let after = states[clause as usize].wrapping_sub(share(var));
            states[clause as usize] = after;
            breaks[(after >> 32) as usize & last] += u32::from(after as u32 == 1);
            changed[broken] = clause;
            broken += usize::from(after as u32 == 0);
        }
        breaks[var] = made as u32;
        changed[..made].iter().for_each(|&clause| self.unsatisfied.remove(clause));
        changed[made..broken].iter().for_each(|&clause| self.unsatisfied.add(clause));
    }
}

impl Walk for Plain {
    fn restart(&mut self, rng: &mut Rng) {
        self.values.iter_mut().for_each(|value| *value = rng.bits() >> 63 == 1);
        self.breaks.fill(0);
        self.unsatisfied.list.clear();
        for ((lits, state), clause) in self.blocks.literals.iter().zip(&mut self.states).zip(0..) {
            let own = |lit: &Lit| {
                share(lit.var().index())
                    * u64::from(self.values[lit.var().index()] == lit.is_positive())
            };
            *state = lits.iter().map(own).fold(0, u64::wrapping_add);
            match *state as u32 {
                0 => self.unsatisfied.add(clause),
                1 => self.breaks[(*state >> 32) as usize] += 1,
                _ => {}
            }
        }
    }

    fn advance(&mut self, flips: u64, rng: &mut Rng) -> u64 {
        accelerated(
            #[inline(always)]
            || {
                for done in 0..flips {
                    let Some(clause) = self.unsatisfied.draw(rng) else { return done };
                    let lit = self.rule.choose(
                        &self.blocks.literals[clause as usize],
                        |lit| self.breaks[lit.var().index()],
                        rng,
                    );
                    self.make_true(lit);
                }
                flips
            },
        )
    }

    fn model(&self) -> Option<Model> {
        self.unsatisfied.list.is_empty().then(|| self.values.clone())
    }
}
