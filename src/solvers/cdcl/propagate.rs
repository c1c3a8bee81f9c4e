//! Unit propagation with two watched literals.
//!
//! When it ends without a conflict, every clause is satisfied or watches two open literals.

use super::assignment::{Assignment, Origin, Reason, Truth};
use super::clauses::{Arena, ClauseRef, Watcher};
use super::state::Search;
use crate::sat::Lit;

/// A clause with every literal false.
pub enum Conflict {
    Binary([Lit; 2]),
    Clause(ClauseRef),
}

impl Search {
    pub fn propagate(&mut self) -> Option<Conflict> {
        let Self { assignment, watches, arena, database, .. } = self;
        let implied = if database.has_open_binaries {
            &database.open_binaries
        } else {
            &self.template.implied
        };
        let start = assignment.head;
        let mut conflict = None;
        while conflict.is_none() && assignment.head < assignment.len {
            let lit = assignment.trail[assignment.head];
            assignment.head += 1;
            conflict = imply(assignment, lit, &implied[lit.index()])
                .or_else(|| visit_watchers(assignment, lit, watches, arena));
        }
        self.counters.propagations += (assignment.head - start) as u64;
        conflict
    }
}

/// Makes each of `implied` true. Whether one already is cannot be predicted, so the loop writes
/// regardless and only counts the new ones.
#[inline]
fn imply(assignment: &mut Assignment, lit: Lit, implied: &[Lit]) -> Option<Conflict> {
    if implied.is_empty() {
        return None;
    }
    let origin = Origin { reason: Reason::Binary(!lit), level: assignment.level() };
    let (values, trail) = (&mut assignment.values[..], &mut assignment.trail[..]);
    let (mut len, mut conflict) = (assignment.len, None);
    for &other in implied {
        let value = values[other.index()];
        if value == Truth::False {
            conflict = Some(Conflict::Binary([other, !lit]));
            break;
        }
        values[other.index()] = Truth::True;
        values[(!other).index()] = Truth::False;
        trail[len] = other;
        len += usize::from(value == Truth::Open);
    }
    for new in &trail[assignment.len..len] {
        assignment.origins[new.var().index()] = origin;
    }
    assignment.len = len;
    conflict
}

/// Finds another watch for each clause that watches the negation of `lit`, or propagates it.
#[inline]
fn visit_watchers(
    assignment: &mut Assignment,
    lit: Lit,
    watches: &mut [Vec<Watcher>],
    arena: &mut Arena,
) -> Option<Conflict> {
    if watches[lit.index()].is_empty() {
        return None;
    }
    let mut list = std::mem::take(&mut watches[lit.index()]);
    let watchers = &mut list[..];
    let (mut next, mut kept, mut conflict) = (0, 0, None);
    while next < watchers.len() {
        let mut watcher = watchers[next];
        next += 1;
        if assignment.value(watcher.blocker) != Truth::True {
            let [first, second, rest @ ..] = arena.lits_mut(watcher.clause) else { continue };
            let other = Lit::from_index(first.index() ^ second.index() ^ (!lit).index());
            (*first, *second, watcher.blocker) = (other, !lit, other);
            let value = assignment.value(other);
            if value != Truth::True {
                if let Some(free) =
                    rest.iter_mut().find(|lit| assignment.value(**lit) != Truth::False)
                {
                    std::mem::swap(second, free);
                    watches[(!*second).index()].push(watcher);
                    continue;
                }
                if value == Truth::False {
                    conflict = Some(Conflict::Clause(watcher.clause));
                    watchers[kept] = watcher;
                    watchers.copy_within(next.., kept + 1);
                    kept += 1 + watchers.len() - next;
                    break;
                }
                assignment.assign(other, Reason::Clause(watcher.clause));
            }
        }
        watchers[kept] = watcher;
        kept += 1;
    }
    list.truncate(kept);
    watches[lit.index()] = list;
    conflict
}
