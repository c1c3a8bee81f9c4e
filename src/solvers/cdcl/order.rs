//! Which variable to decide next: the most active one, with the value it last had.
//!
//! Every open variable is in a heap. Preferred variables have a heap of their own, which is
//! emptied first. Equal activities are told apart only by their place in the heap, so each heap
//! operation must move entries exactly as MiniSat's does.

use super::assignment::Assignment;
use super::settings::Settings;
use crate::sat::{Lit, Var};

const ABSENT: u32 = u32::MAX;
const PREFERRED: usize = 0;
const ORDINARY: usize = 1;

#[derive(Clone, Copy)]
struct Entry {
    activity: f64,
    position: u32,
    heap: u8,
    phase: bool,
}

#[derive(Default)]
pub struct Order {
    entries: Vec<Entry>,
    heaps: [Vec<Var>; 2],
    increment: f64,
}

impl Order {
    pub fn reset(&mut self, variables: usize, linked: &[Lit], settings: &mut Settings) {
        self.increment = 1.0;
        self.entries.clear();
        self.entries.resize(
            variables,
            Entry { activity: 0.0, position: ABSENT, heap: ORDINARY as u8, phase: false },
        );
        self.heaps.iter_mut().for_each(Vec::clear);
        if settings.prefer_linked {
            linked.iter().for_each(|lit| self.entries[lit.var().index()].heap = PREFERRED as u8);
        }
        if settings.rnd_init {
            self.entries.iter_mut().for_each(|entry| entry.activity = settings.draw() * 0.00001);
        }
    }

    /// Inserts all variables one by one: the heaps of a formula that has no unit clause.
    pub fn fill(&mut self) {
        (0..self.entries.len()).for_each(|index| self.insert(Var::new(index)));
    }

    /// Builds the heaps afresh from the open variables.
    pub fn rebuild(&mut self, assignment: &Assignment) {
        self.heaps.iter_mut().for_each(Vec::clear);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            entry.position = ABSENT;
            if assignment.is_open(Var::new(index)) {
                let heap = &mut self.heaps[usize::from(entry.heap)];
                entry.position = heap.len() as u32;
                heap.push(Var::new(index));
            }
        }
        for heap in &mut self.heaps {
            (0..heap.len() / 2).rev().for_each(|position| sink(heap, &mut self.entries, position));
        }
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        let entry = self.entries[var.index()];
        if entry.position == ABSENT {
            let heap = &mut self.heaps[usize::from(entry.heap)];
            let last = heap.len();
            heap.push(var);
            rise(heap, &mut self.entries, last);
        }
    }

    #[inline]
    pub fn save_phase(&mut self, lit: Lit) {
        self.entries[lit.var().index()].phase = lit.is_positive();
    }

    #[inline]
    pub fn bump(&mut self, var: Var) {
        let entry = &mut self.entries[var.index()];
        entry.activity += self.increment;
        let Entry { activity, position, heap, .. } = *entry;
        if activity > 1e100 {
            self.entries.iter_mut().for_each(|entry| entry.activity *= 1e-100);
            self.increment *= 1e-100;
        }
        if position != ABSENT {
            rise(&mut self.heaps[usize::from(heap)], &mut self.entries, position as usize);
        }
    }

    pub fn decay(&mut self, factor: f64) {
        self.increment *= 1.0 / factor;
    }

    /// The next decision, or `None` when every variable has a value.
    pub fn pick(&mut self, assignment: &Assignment, settings: &mut Settings) -> Option<Lit> {
        if assignment.len == assignment.variables() {
            return None;
        }
        let mut next = None;
        if settings.rnd_freq > 0.0 && settings.draw() < settings.rnd_freq {
            let heap = self.heaps.iter().find(|heap| !heap.is_empty())?;
            next = Some(heap[(settings.draw() * heap.len() as f64) as usize]);
        }
        loop {
            match next {
                Some(var) if assignment.is_open(var) => {
                    return Some(var.is(self.entries[var.index()].phase));
                }
                _ => next = Some(self.pop()?),
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Var> {
        let heap = self.heaps.iter_mut().find(|heap| !heap.is_empty())?;
        let top = heap.swap_remove(0);
        self.entries[top.index()].position = ABSENT;
        if !heap.is_empty() {
            sink(heap, &mut self.entries, 0);
        }
        Some(top)
    }
}

#[inline]
fn place(heap: &mut [Var], entries: &mut [Entry], position: usize, var: Var) {
    heap[position] = var;
    entries[var.index()].position = position as u32;
}

#[inline]
fn rise(heap: &mut [Var], entries: &mut [Entry], mut position: usize) {
    let var = heap[position];
    let activity = entries[var.index()].activity;
    while position > 0 {
        let parent = (position - 1) / 2;
        if activity <= entries[heap[parent].index()].activity {
            break;
        }
        place(heap, entries, position, heap[parent]);
        position = parent;
    }
    place(heap, entries, position, var);
}

#[inline]
fn sink(heap: &mut [Var], entries: &mut [Entry], mut position: usize) {
    let var = heap[position];
    while 2 * position + 1 < heap.len() {
        let activity = |var: Var| entries[var.index()].activity;
        let left = 2 * position + 1;
        let right = (left + 1).min(heap.len() - 1);
        let child = left + usize::from(activity(heap[right]) > activity(heap[left]));
        if activity(heap[child]) <= activity(var) {
            break;
        }
        place(heap, entries, position, heap[child]);
        position = child;
    }
    place(heap, entries, position, var);
}
