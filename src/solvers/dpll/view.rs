//! The current formula, as heuristics see it: satisfied clauses gone, false literals removed.

use crate::sat::Lit;

/// Consecutive clauses over the same open literals: one clause, or every pair of them.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub literals: &'a [Lit],
    all_pairs: bool,
}

impl Run<'_> {
    /// The length of each clause.
    #[inline]
    pub fn length(&self) -> usize {
        if self.all_pairs { 2 } else { self.literals.len() }
    }

    /// In how many of the clauses each literal occurs.
    #[inline]
    pub fn occurrences(&self) -> usize {
        if self.all_pairs { self.literals.len() - 1 } else { 1 }
    }

    #[inline]
    pub fn clause_count(&self) -> usize {
        self.literals.len() * self.occurrences() / self.length()
    }

    pub fn first_clause(&self) -> &[Lit] {
        &self.literals[..self.length()]
    }
}

/// The runs in the formula's order.
#[derive(Default)]
pub struct View {
    /// Room for every literal of the formula; the runs use the front.
    literals: Vec<Lit>,
    /// Where each run ends, and whether it is all pairs.
    runs: Vec<(u32, bool)>,
}

impl View {
    pub fn clear(&mut self) {
        self.runs.clear();
    }

    /// Appends the run of those `literals` that are open.
    #[inline]
    pub fn push(&mut self, literals: &[Lit], all_pairs: bool, is_open: impl Fn(Lit) -> bool) {
        let start = self.runs.last().map_or(0, |run| run.0 as usize);
        if self.literals.len() < start + literals.len() {
            self.literals.resize(2 * (start + literals.len()), Lit::from_index(0));
        }
        let room = &mut self.literals[start..start + literals.len()];
        let mut count = 0;
        for &lit in literals {
            room[count] = lit;
            count += usize::from(is_open(lit));
        }
        self.runs.push(((start + count) as u32, all_pairs));
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The literals of all runs, with repeats.
    pub fn literals(&self) -> &[Lit] {
        &self.literals[..self.runs.last().map_or(0, |run| run.0 as usize)]
    }

    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let mut start = 0;
        self.runs.iter().map(move |&(end, all_pairs)| {
            let literals =
                &self.literals[std::mem::replace(&mut start, end as usize)..end as usize];
            Run { literals, all_pairs }
        })
    }
}
