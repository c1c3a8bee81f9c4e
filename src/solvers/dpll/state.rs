//! The assignment, and what it leaves of the formula.
//!
//! The formula is never copied. Each block has a tally that `assign` and `undo_to` keep exact.
//! Propagation goes in waves: all unit clauses of the current formula are assigned together, unless
//! two of them contradict. That makes the count of propagations independent of clause order.

use std::sync::Arc;

use super::view::View;
use crate::sat::{Blocks, Cnf, Lit, Model};

/// A tally's low half counts a clause's literals that are not false, or a group's that are not
/// true. A clause's high half counts its true literals.
const ONE_TRUE: u64 = 1 << 32;

/// What every run on the same rules starts from.
pub struct Start {
    tallies: Vec<u64>,
    /// The clauses with fewer than two literals.
    short: Vec<u32>,
    /// How many variables occur.
    variables: usize,
}

impl Start {
    pub fn of(rules: &Cnf) -> Arc<Self> {
        let blocks = Blocks::of(rules);
        rules.memo().get(|| {
            let occurs = |lit: usize| {
                !blocks.clauses_of[lit].is_empty() || !blocks.groups_of[lit].is_empty()
            };
            Self {
                tallies: blocks.literals.iter().map(|lits| lits.len() as u64).collect(),
                short: (0..blocks.literals.len())
                    .filter(|&b| blocks.literals[b].len() < 2)
                    .map(|b| b as u32)
                    .collect(),
                variables: (0..rules.variables())
                    .filter(|var| occurs(2 * var) || occurs(2 * var + 1))
                    .count(),
            }
        })
    }
}

pub struct State<'a> {
    blocks: &'a Blocks,
    variables: usize,
    /// By literal: whether it is true, and whether its variable is open.
    is_true: Vec<bool>,
    is_open: Vec<bool>,
    tallies: Vec<u64>,
    trail: Vec<Lit>,
    /// Clauses that have lost all literals but one, and literals whose groups may be unit.
    shrunk: Vec<u32>,
    falsified: Vec<Lit>,
    /// The next wave, and which literals are in it. The marks also serve the search for pure ones.
    wave: Vec<Lit>,
    marked: Vec<bool>,
    /// The givens, until the first wave has taken them.
    givens: &'a [Lit],
    view: View,
    pub propagations: u64,
    pub pure_literals: u64,
}

impl<'a> State<'a> {
    pub fn new(blocks: &'a Blocks, start: &Start, givens: &'a [Lit]) -> Self {
        let literals = blocks.clauses_of.len();
        Self {
            blocks,
            variables: start.variables,
            is_true: vec![false; literals],
            is_open: vec![true; literals],
            tallies: start.tallies.clone(),
            trail: Vec::with_capacity(start.variables),
            shrunk: start.short.clone(),
            falsified: Vec::new(),
            wave: Vec::new(),
            marked: vec![false; literals],
            givens,
            view: View::default(),
            propagations: 0,
            pure_literals: 0,
        }
    }

    pub fn trail_len(&self) -> usize {
        self.trail.len()
    }

    pub fn open_variables(&self) -> usize {
        self.variables.saturating_sub(self.trail.len())
    }

    /// The current formula, as of the last call to [`Self::assign_pure_literals`].
    pub fn view(&self) -> &View {
        &self.view
    }

    /// Open variables are false.
    pub fn model(&self) -> Model {
        self.is_true.iter().step_by(2).copied().collect()
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit) {
        let (yes, no, tallies) = (lit.index(), (!lit).index(), &mut self.tallies[..]);
        self.is_true[yes] = true;
        (self.is_open[yes], self.is_open[no]) = (false, false);
        self.trail.push(lit);
        self.blocks.clauses_of[yes].iter().for_each(|&clause| tallies[clause as usize] += ONE_TRUE);
        self.blocks.groups_of[yes].iter().for_each(|&group| tallies[group as usize] -= 1);
        for &clause in &self.blocks.clauses_of[no] {
            tallies[clause as usize] -= 1;
            if tallies[clause as usize] == 1 {
                self.shrunk.push(clause);
            }
        }
        if !self.blocks.groups_of[no].is_empty() {
            self.falsified.push(!lit);
        }
    }

    pub fn undo_to(&mut self, length: usize) {
        let tallies = &mut self.tallies[..];
        for lit in self.trail.drain(length..) {
            let (yes, no) = (lit.index(), (!lit).index());
            self.is_true[yes] = false;
            (self.is_open[yes], self.is_open[no]) = (true, true);
            self.blocks.clauses_of[yes]
                .iter()
                .for_each(|&clause| tallies[clause as usize] -= ONE_TRUE);
            self.blocks.groups_of[yes].iter().for_each(|&group| tallies[group as usize] += 1);
            self.blocks.clauses_of[no].iter().for_each(|&clause| tallies[clause as usize] += 1);
        }
    }

    /// Assigns wave after wave of unit clauses. False on a conflict.
    pub fn propagate(&mut self) -> bool {
        loop {
            let consistent = self.collect_wave();
            let wave = std::mem::take(&mut self.wave);
            let contradiction =
                wave.iter().fold(false, |found, &lit| found | self.marked[(!lit).index()]);
            wave.iter().for_each(|lit| self.marked[lit.index()] = false);
            let (conflict, settled) = (!consistent || contradiction, wave.is_empty());
            if !conflict {
                self.propagations += wave.len() as u64;
                wave.iter().for_each(|&lit| self.assign(lit));
            }
            self.wave = wave;
            if conflict || settled {
                return !conflict;
            }
        }
    }

    /// Gathers and marks the literals of all unit clauses. False if a clause is empty.
    fn collect_wave(&mut self) -> bool {
        let Self { blocks, wave, is_open, is_true, marked, .. } = self;
        let (is_open, marked) = (&is_open[..], &mut marked[..]);
        let mut count = 0;
        // Whether a literal is new cannot be predicted, so write it regardless and count it if so.
        let mut add_open = |lits: &[Lit]| {
            if wave.len() < count + lits.len() {
                wave.resize(2 * (count + lits.len()), Lit::from_index(0));
            }
            let room = &mut wave[count..count + lits.len()];
            let mut added = 0;
            for &lit in lits {
                let new = is_open[lit.index()] & !marked[lit.index()];
                marked[lit.index()] |= new;
                room[added] = lit;
                added += usize::from(new);
            }
            count += added;
        };
        add_open(std::mem::take(&mut self.givens));
        let mut consistent = true;
        for clause in self.shrunk.drain(..) {
            match self.tallies[clause as usize] {
                0 => consistent = false,
                1 => add_open(&blocks.literals[clause as usize]),
                _ => {}
            }
        }
        for lit in self.falsified.drain(..) {
            for &group in &blocks.groups_of[lit.index()] {
                // A tally of 1 is this literal alone: all the others are true already.
                if self.tallies[group as usize] > 1 {
                    let members = &blocks.literals[group as usize];
                    consistent &=
                        members.iter().filter(|&&member| is_true[(!member).index()]).count() == 1;
                    add_open(members);
                }
            }
        }
        wave.truncate(count);
        consistent
    }

    /// Assigns all pure literals, again and again until there are none. Needs a full propagation
    /// before it, and leaves the view up to date.
    pub fn assign_pure_literals(&mut self) {
        loop {
            self.refresh_view();
            let Self { view, marked, wave, .. } = self;
            view.literals().iter().for_each(|lit| marked[lit.index()] = true);
            wave.clear();
            wave.extend(view.literals().iter().filter(|&&lit| !marked[(!lit).index()]));
            view.literals().iter().for_each(|lit| marked[lit.index()] = false);
            if wave.is_empty() {
                return;
            }
            let mut pure = std::mem::take(wave);
            pure.sort_unstable();
            pure.dedup();
            self.pure_literals += pure.len() as u64;
            pure.into_iter().for_each(|lit| self.assign(lit));
            // A pure literal shortens no clause that is still there.
            self.shrunk.clear();
            self.falsified.clear();
        }
    }

    /// After propagation a block has clauses left exactly if its tally is at least 2 with no true
    /// literal counted.
    fn refresh_view(&mut self) {
        self.view.clear();
        let is_open = &self.is_open[..];
        for (chunk, tallies) in self.tallies.chunks(64).enumerate() {
            let is_live = |&tally: &u64| u64::from((2..ONE_TRUE).contains(&tally));
            let mut live = tallies.iter().rev().fold(0, |live, tally| live << 1 | is_live(tally));
            while live != 0 {
                let block = 64 * chunk + live.trailing_zeros() as usize;
                live &= live - 1;
                self.view.push(&self.blocks.literals[block], self.blocks.is_group[block], |lit| {
                    is_open[lit.index()]
                });
            }
        }
    }
}
