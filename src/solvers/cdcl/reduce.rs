//! Dropping clauses: those satisfied for good, and the less active half of the learnt ones.

use super::assignment::{Origin, Reason, Truth};
use super::binaries::{Binaries, open_literals};
use super::clauses::{Arena, ClauseRef};
use super::state::Search;
use crate::sat::Lit;

impl Search {
    /// The number of shared binary clauses that the first so many `facts` left open.
    pub fn open_binary_count(&self, facts: usize) -> u64 {
        open_literals(&self.template.implied, self.assignment.first(facts), u64::MAX) / 2
    }

    fn is_due(&mut self) -> bool {
        let Some(beyond) = self.counters.propagations.checked_sub(self.database.due_at) else {
            return false;
        };
        if beyond >= self.database.binary_literals && !self.database.are_all_counted {
            let (facts, enough) =
                (self.assignment.first(self.database.simplified_at), 2 * beyond + 1);
            self.database.binary_literals = open_literals(&self.template.implied, facts, enough);
            self.database.are_all_counted = self.database.binary_literals < enough;
        }
        beyond >= self.database.binary_literals
    }

    /// At level 0, fully propagated: drops satisfied clauses, if there are new facts and as many
    /// propagations have passed as the clauses had literals last time.
    pub fn simplify(&mut self) {
        if self.assignment.len == self.database.simplified_at || !self.is_due() {
            return;
        }
        let Self { assignment, database, arena, template, watches, .. } = self;
        if template.binaries.is_long {
            let open = database
                .open_binaries
                .insert(Binaries::new(&template.implied, |lit| assignment.is_open(lit.var())));
            watches.set_patterns(&open.patterns);
        }
        (database.binary_literals, database.are_all_counted) = (0, false);
        let mut literals = 0;
        for list in [&mut database.learnts, &mut database.originals] {
            list.retain(|&clause| {
                let satisfied = arena
                    .lits(clause)
                    .iter()
                    .fold(false, |any, &lit| any | (assignment.value(lit) == Truth::True));
                if satisfied {
                    delete(clause, arena, &mut database.stale);
                } else {
                    literals += arena.lits(clause).len();
                }
                !satisfied
            });
        }
        database.simplified_at = assignment.len;
        database.due_at = self.counters.propagations + literals as u64;
        // Any clause that implied a fact is satisfied, and has just gone.
        for lit in &assignment.trail.all()[..assignment.len] {
            assignment.origins[lit.var().index()] = Origin::new(Reason::None, 0);
        }
        self.order.rebuild(assignment);
        self.sweep();
    }

    /// Drops the less active half of the learnt clauses, and any that are barely active. Binary
    /// clauses and reasons stay.
    pub fn reduce(&mut self) {
        let Self { assignment, database, arena, .. } = self;
        let threshold = database.increment / database.learnts.len() as f64;
        let is_long = |arena: &Arena, clause| arena.lits(clause).len() > 2;
        sort(&mut database.learnts, &|a, b| {
            is_long(arena, a) && (!is_long(arena, b) || arena.activity(a) < arena.activity(b))
        });
        let (half, mut rank) = (database.learnts.len() / 2, 0);
        database.learnts.retain(|&clause| {
            rank += 1;
            let dropped = is_long(arena, clause)
                && !assignment.rests_on(clause, arena.lits(clause)[0])
                && (rank <= half || arena.activity(clause) < threshold);
            if dropped {
                delete(clause, arena, &mut database.stale);
            }
            !dropped
        });
        self.sweep();
    }

    /// Takes deleted clauses off the watch lists, and out of memory once they add up.
    fn sweep(&mut self) {
        let Self { assignment, database, arena, watches, .. } = self;
        database.stale.sort_unstable();
        database.stale.dedup();
        for lit in database.stale.drain(..) {
            watches.retain(lit, |watcher| !arena.is_deleted(watcher.clause));
        }
        if !arena.is_worth_compacting() {
            return;
        }
        let mut fresh = Arena::default();
        for lit in (0..2 * assignment.variables()).map(Lit::from_index) {
            watches.retain(lit, |watcher| {
                arena.relocate(&mut watcher.clause, &mut fresh);
                true
            });
        }
        for clause in database.learnts.iter_mut().chain(&mut database.originals) {
            arena.relocate(clause, &mut fresh);
        }
        for lit in &assignment.trail.all()[..assignment.len] {
            let origin = &mut assignment.origins[lit.var().index()];
            if let Reason::Clause(mut clause) = origin.reason() {
                arena.relocate(&mut clause, &mut fresh);
                *origin = Origin::new(Reason::Clause(clause), origin.level);
            }
        }
        *arena = fresh;
    }
}

fn delete(clause: ClauseRef, arena: &mut Arena, stale: &mut Vec<Lit>) {
    stale.extend(arena.lits(clause)[..2].iter().map(|&lit| !lit));
    arena.delete(clause);
}

/// Hoare's quicksort around the middle item, with selection sort up to 15 items. The sort is not
/// stable, and which of two equally active clauses is dropped depends on this very method.
fn sort(items: &mut [ClauseRef], less: &impl Fn(ClauseRef, ClauseRef) -> bool) {
    if items.len() <= 15 {
        for start in 0..items.len() {
            let least =
                (start..items.len()).reduce(|a, b| if less(items[b], items[a]) { b } else { a });
            items.swap(start, least.unwrap_or(start));
        }
        return;
    }
    let pivot = items[items.len() / 2];
    let (mut low, mut high) = (0, items.len() - 1);
    loop {
        while less(items[low], pivot) {
            low += 1;
        }
        while less(pivot, items[high]) {
            high -= 1;
        }
        if low >= high {
            break;
        }
        items.swap(low, high);
        (low, high) = (low + 1, high - 1);
    }
    let (front, back) = items.split_at_mut(low);
    sort(front, less);
    sort(back, less);
}
