//! Branching on few candidates and many past failures: dom/wdeg of Boussemart, Hemery, Lecoutre and
//! Sais, "Boosting Systematic Search by Weighting Constraints".

use crate::puzzle::{Graph, Grid, Layout};
use crate::solvers::singles::{Strategy, is_open};
use crate::solvers::wide::accelerated;

/// With weights up to this, quotients that differ also differ in single precision.
const EXACT_WEIGHTS: u32 = 1 << 16;

pub struct Weighted<'a> {
    graph: &'a Graph,
    weights: Vec<u32>,
    failures: u32,
    scores: Vec<u32>,
    /// A grid whose digits are tried first. A second solution is usually close to the first.
    near: Option<&'a Grid>,
}

impl<'a> Weighted<'a> {
    pub fn new(layout: &'a Layout, near: Option<&'a Grid>) -> Self {
        Self {
            graph: layout.graph(),
            weights: vec![1; layout.graph().nodes()],
            failures: 0,
            scores: vec![0; layout.graph().nodes()],
            near,
        }
    }

    /// The best open node. Of equals, the first from `start` on, going round.
    pub fn node_from(&mut self, candidates: &[u32], start: usize) -> Option<usize> {
        if self.failures >= EXACT_WEIGHTS {
            return self.by_products(candidates, start);
        }
        accelerated(
            #[inline(always)]
            || self.by_quotients(candidates, start),
        )
    }

    /// All nodes at once. The bits of a positive float rise with it.
    #[inline(always)]
    fn by_quotients(&mut self, candidates: &[u32], start: usize) -> Option<usize> {
        let mut least = u32::MAX;
        for ((score, &mask), &weight) in self.scores.iter_mut().zip(candidates).zip(&self.weights) {
            *score = if is_open(mask) {
                (mask.count_ones() as i32 as f32 / weight as i32 as f32).to_bits()
            } else {
                u32::MAX
            };
            least = least.min(*score);
        }
        let first = |scores: &[u32]| {
            let chunk = scores
                .chunks(16)
                .position(|chunk| chunk.iter().fold(false, |any, &score| any | (score == least)))?;
            Some(16 * chunk + scores[16 * chunk..].iter().position(|&score| score == least)?)
        };
        (least < u32::MAX).then_some(())?;
        first(&self.scores[start..]).map(|at| start + at).or_else(|| first(&self.scores))
    }

    fn by_products(&self, candidates: &[u32], start: usize) -> Option<usize> {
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
        self.failures += 1;
        nodes.iter().for_each(|&node| self.weights[usize::from(node)] += 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;

    #[test]
    fn quotients_choose_the_node_that_exact_products_do() {
        let (layout, mut rng): (Layout, _) = ("bridge:2x3".parse().unwrap(), Rng::new(1));
        let mut weighted = Weighted::new(&layout, None);
        for round in 0..2_000 {
            let heaviest = [1, 4, EXACT_WEIGHTS as usize][round % 3];
            weighted
                .weights
                .iter_mut()
                .for_each(|weight| *weight = (heaviest - rng.below(heaviest.min(9))) as u32);
            let candidates: Vec<u32> =
                weighted.weights.iter().map(|_| 1 | (rng.bits() as u32) >> (round % 32)).collect();
            let start = rng.below(candidates.len());
            assert_eq!(
                weighted.by_quotients(&candidates, start),
                weighted.by_products(&candidates, start)
            );
        }
    }
}
