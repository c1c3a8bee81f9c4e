//! The walk: an assignment, its false clauses, and flips.
//!
//! Break counts are not stored. A plain clause keeps its number of true literals and a group the
//! set of its false members, so a literal's break count is a sum over the few blocks that hold it,
//! and a flip updates only those, instead of visiting every binary clause.

use std::sync::Arc;

use crate::lists::Lists;
use crate::random::Rng;
use crate::sat::{Blocks, Cnf, Formula, Lit, Model, Var};

/// A literal's place in a group.
#[derive(Clone, Copy)]
struct Seat {
    group: u32,
    /// The member's bit in the group's mask.
    bit: u32,
    /// Where this member's row of `Index::pair_numbers` starts.
    row: u32,
}

pub struct Index {
    blocks: Arc<Blocks>,
    /// The literals of each clause by its number: first one per block (empty for a group), then
    /// each pair of each group, then a unit clause for every literal, which givens switch on.
    clauses: Lists<Lit>,
    first_unit: usize,
    seats: Lists<Seat>,
    /// For each member of each group, the number of its clause with each other member.
    pair_numbers: Vec<u32>,
    pub has_empty_clause: bool,
}

impl Index {
    pub fn of(rules: &Cnf) -> Arc<Self> {
        let blocks = Blocks::of(rules);
        rules.memo().get(|| Self::new(blocks))
    }

    fn new(blocks: Arc<Blocks>) -> Self {
        let all = || blocks.literals.iter().zip(&blocks.is_group);
        let mut clauses: Lists<Lit> =
            all().map(|(lits, &group)| lits.iter().copied().filter(move |_| !group)).collect();
        let (mut seats, mut pair_numbers) = (Vec::new(), Vec::new());
        for (group, (members, _)) in all().enumerate().filter(|(_, block)| *block.1) {
            let (start, size) = (pair_numbers.len(), members.len());
            pair_numbers.resize(start + size * size, 0);
            for (i, &member) in members.iter().enumerate() {
                seats.push((
                    member.index(),
                    Seat { group: group as u32, bit: 1 << i, row: (start + i * size) as u32 },
                ));
                for j in i + 1..size {
                    pair_numbers[start + i * size + j] = clauses.len() as u32;
                    pair_numbers[start + j * size + i] = clauses.len() as u32;
                    clauses.push([member, members[j]]);
                }
            }
        }
        let (first_unit, literals) = (clauses.len(), blocks.clauses_of.len());
        (0..literals).for_each(|lit| clauses.push([Lit::from_index(lit)]));
        let has_empty_clause = blocks.literals.iter().any(<[Lit]>::is_empty);
        Self {
            clauses,
            first_unit,
            seats: Lists::grouped(literals, &seats),
            pair_numbers,
            has_empty_clause,
            blocks,
        }
    }
}

/// The false clauses, in no particular order, and where each stands in that list.
struct FalseClauses {
    list: Vec<u32>,
    positions: Vec<u32>,
}

impl FalseClauses {
    #[inline]
    fn add(&mut self, clause: u32) {
        self.positions[clause as usize] = self.list.len() as u32;
        self.list.push(clause);
    }

    #[inline]
    fn remove(&mut self, clause: u32) {
        let position = self.positions[clause as usize];
        self.positions[self.list[self.list.len() - 1] as usize] = position;
        self.list.swap_remove(position as usize);
    }
}

pub struct Walk<'a> {
    index: &'a Index,
    givens: &'a [Lit],
    /// A draw of 32 bits below this is noise.
    noise: u64,
    values: Model,
    is_given: Vec<bool>,
    /// By block: a plain clause's true literals counted, or a group's false members as a mask.
    tallies: Vec<u32>,
    unsatisfied: FalseClauses,
    least_breaking: Vec<Lit>,
}

impl<'a> Walk<'a> {
    pub fn new(index: &'a Index, formula: &'a Formula, noise: f64) -> Self {
        let mut is_given = vec![false; 2 * formula.variables()];
        formula.givens.iter().for_each(|lit| is_given[lit.index()] = true);
        Self {
            index,
            givens: &formula.givens,
            noise: (noise * 2f64.powi(32)) as u64,
            values: vec![false; formula.variables()],
            is_given,
            tallies: vec![0; index.blocks.literals.len()],
            unsatisfied: FalseClauses { list: Vec::new(), positions: vec![0; index.clauses.len()] },
            least_breaking: vec![
                Lit::from_index(0);
                index.blocks.literals.iter().map(<[Lit]>::len).fold(2, usize::max)
            ],
        }
    }

    pub fn is_satisfied(&self) -> bool {
        self.unsatisfied.list.is_empty()
    }

    pub fn model(&self) -> Model {
        self.values.clone()
    }

    /// Starts from a random assignment.
    pub fn restart(&mut self, rng: &mut Rng) {
        self.values.iter_mut().for_each(|value| *value = rng.bits() >> 63 == 1);
        let Self { index, values, unsatisfied, .. } = self;
        let is_true = |lit: &Lit| values[lit.var().index()] == lit.is_positive();
        unsatisfied.list.clear();
        let mut pair = index.blocks.literals.len() as u32;
        for (block, lits) in index.blocks.literals.iter().enumerate() {
            if index.blocks.is_group[block] {
                let mask =
                    lits.iter().rev().fold(0, |mask, lit| mask << 1 | u32::from(!is_true(lit)));
                self.tallies[block] = mask;
                for member in 0..lits.len() {
                    let later = (mask >> member >> 1) * (mask >> member & 1);
                    members(later).for_each(|offset| unsatisfied.add(pair + offset as u32));
                    pair += (lits.len() - 1 - member) as u32;
                }
            } else {
                self.tallies[block] = lits.iter().filter(|lit| is_true(lit)).count() as u32;
                if self.tallies[block] == 0 {
                    unsatisfied.add(block as u32);
                }
            }
        }
        for lit in self.givens.iter().filter(|lit| !is_true(lit)) {
            unsatisfied.add((index.first_unit + lit.index()) as u32);
        }
    }

    /// Makes up to `flips` flips, fewer if no clause is left false. Returns how many.
    pub fn advance(&mut self, flips: u64, rng: &mut Rng) -> u64 {
        for done in 0..flips {
            if self.is_satisfied() {
                return done;
            }
            let lit = self.choose(rng);
            self.make_true(lit);
        }
        flips
    }

    /// In a random false clause: a literal that breaks nothing if there is one, else by the noise
    /// either any literal or one that breaks least.
    #[inline]
    fn choose(&mut self, rng: &mut Rng) -> Lit {
        let clause = self.unsatisfied.list[rng.below(self.unsatisfied.list.len())];
        let lits = &self.index.clauses[clause as usize];
        let (mut least, mut ties) = (u32::MAX, 0);
        for &lit in lits {
            let breaks = self.breaks(!lit);
            ties = if breaks < least { 0 } else { ties };
            least = least.min(breaks);
            self.least_breaking[ties] = lit;
            ties += usize::from(breaks == least);
        }
        let is_noise = (rng.bits() >> 32 < self.noise) & (least > 0);
        let choices = if is_noise { lits } else { &self.least_breaking[..ties] };
        choices[rng.below(choices.len())]
    }

    /// How many clauses have `lit` as their only true literal.
    #[inline]
    fn breaks(&self, lit: Lit) -> u32 {
        let tally = |block: &u32| self.tallies[*block as usize];
        let blocks = &self.index.blocks;
        let sole: u32 =
            blocks.clauses_of[lit.index()].iter().map(|clause| u32::from(tally(clause) == 1)).sum();
        let paired: u32 =
            blocks.groups_of[lit.index()].iter().map(|group| tally(group).count_ones()).sum();
        sole + paired + u32::from(self.is_given[lit.index()])
    }

    #[inline]
    fn make_true(&mut self, lit: Lit) {
        let Self { index, tallies, unsatisfied, .. } = self;
        let (yes, no) = (lit.index(), (!lit).index());
        self.values[Var::index(lit.var())] = lit.is_positive();
        for &clause in &index.blocks.clauses_of[yes] {
            tallies[clause as usize] += 1;
            if tallies[clause as usize] == 1 {
                unsatisfied.remove(clause);
            }
        }
        for seat in &index.seats[yes] {
            tallies[seat.group as usize] ^= seat.bit;
            for other in members(tallies[seat.group as usize]) {
                unsatisfied.remove(index.pair_numbers[seat.row as usize + other]);
            }
        }
        if self.is_given[yes] {
            unsatisfied.remove((index.first_unit + yes) as u32);
        }
        for &clause in &index.blocks.clauses_of[no] {
            tallies[clause as usize] -= 1;
            if tallies[clause as usize] == 0 {
                unsatisfied.add(clause);
            }
        }
        for seat in &index.seats[no] {
            for other in members(tallies[seat.group as usize]) {
                unsatisfied.add(index.pair_numbers[seat.row as usize + other]);
            }
            tallies[seat.group as usize] ^= seat.bit;
        }
        if self.is_given[no] {
            unsatisfied.add((index.first_unit + no) as u32);
        }
    }
}

/// The positions of the set bits, lowest first.
#[inline]
fn members(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}
