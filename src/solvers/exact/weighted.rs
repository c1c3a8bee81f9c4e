//! Branching on few candidates and many past failures: dom/wdeg of Boussemart, Hemery, Lecoutre and
//! Sais, "Boosting Systematic Search by Weighting Constraints".

use crate::puzzle::{Graph, Grid, Layout};
use crate::solvers::singles::{Strategy, is_open};

pub struct Weighted<'a> {
    graph: &'a Graph,
    weights: Vec<u32>,
    /// A grid whose digits are tried first. A second solution is usually close to the first.
    near: Option<&'a Grid>,
}

impl<'a> Weighted<'a> {
    pub fn new(layout: &'a Layout, near: Option<&'a Grid>) -> Self {
        Self { graph: layout.graph(), weights: vec![1; layout.graph().nodes()], near }
    }

    /// The best open node. Of equals, the first from `start` on, going round.
    pub fn node_from(&self, candidates: &[u32], start: usize) -> Option<usize> {
        let (mut best, mut best_count, mut best_weight) = (None, 1, 0);
        for range in [start..candidates.len(), 0..start] {
            for node in range {
                let (count, weight) =
                    (u64::from(candidates[node].count_ones()), u64::from(self.weights[node]));
                if is_open(candidates[node]) & (count * best_weight < best_count * weight) {
                    (best, best_count, best_weight) = (Some(node), count, weight);
                }
            }
        }
        best
    }
}

impl Strategy for Weighted<'_> {
    const LOCKED_CANDIDATES: bool = true;

    fn node(&mut self, candidates: &[u32]) -> Option<usize> {
        self.node_from(candidates, 0)
    }

    fn digit(&mut self, node: usize, untried: u32) -> u32 {
        let near = self.near.map_or(0, |grid| 1 << (grid[self.graph.cells_of[node][0]] - 1));
        if untried & near != 0 { near } else { untried & untried.wrapping_neg() }
    }

    fn blame(&mut self, nodes: &[u16]) {
        nodes.iter().for_each(|&node| self.weights[usize::from(node)] += 1);
    }
}
