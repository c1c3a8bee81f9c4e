//! Relaxation labelling, after Rosenfeld, Hummel and Zucker, "Scene Labeling by Relaxation
//! Operations".
//!
//! The objects are the blank cells. Compatibility is 0 for a cell with itself and for equal digits
//! in peers, else 1, so the support for digit d in cell i is blanks - 1 - Σ p(j, d) over i's blank
//! peers j. That sum is taken once per unit; a cell adds up its units' sums, and takes away itself
//! and the peers that it met in more than one of them.

use std::sync::Arc;

use super::engine::Method;
use super::interface::{Answer, Limits, Outcome, Solver, Task, names};
use super::options::Options;
use crate::error::Result;
use crate::lists::Lists;
use crate::puzzle::Graph;

struct Relaxation {
    threshold: f64,
    max_iterations: u64,
    trace: bool,
}

pub fn build(options: &mut Options) -> Result<Method> {
    let threshold = options.number("threshold", 0.01, 0.0, 1000.0)?;
    let max_iterations = options.count("max_iterations", 100_000)?;
    options.minor();
    Ok(Method::Cells(Arc::new(Relaxation {
        threshold,
        max_iterations,
        trace: options.flag("trace", false)?,
    })))
}

/// The blank cells' distributions, each in a row of `W` numbers of which the digits use the first.
struct Labelling<const W: usize> {
    p: Vec<[f64; W]>,
    /// The next iteration's `p`.
    updated: Vec<[f64; W]>,
    unit_sums: Vec<[f64; W]>,
    /// By unit, its blanks; and by blank, its units and the peers that those count too often.
    members: Lists<u16>,
    units: Lists<u16>,
    repeats: Lists<u16>,
}

impl<const W: usize> Labelling<W> {
    fn new(graph: &Graph, digits: &[u8], blanks: &[usize]) -> Self {
        let mut blank_number = vec![None; digits.len()];
        blanks.iter().zip(0u16..).for_each(|(&node, number)| blank_number[node] = Some(number));
        let members: Lists<u16> = graph
            .units
            .iter()
            .map(|unit| unit.iter().filter_map(|&node| blank_number[usize::from(node)]))
            .collect();
        let units: Lists<u16> =
            blanks.iter().map(|&node| graph.units_of[node].iter().copied()).collect();
        let mut last_met_by = vec![usize::MAX; blanks.len()];
        let mut repeats = Lists::default();
        for blank in 0..blanks.len() {
            let met = units[blank].iter().flat_map(|&unit| &members[unit.into()]).copied();
            let others = met.filter(|&peer| usize::from(peer) != blank);
            repeats.push(others.filter(|&peer| {
                std::mem::replace(&mut last_met_by[usize::from(peer)], blank) == blank
            }));
        }
        let uniform = |&node: &usize| {
            let held = graph.peers[node]
                .iter()
                .fold(0u64, |held, &peer| held | 1 << digits[usize::from(peer)]);
            let free = u64::from(graph.all_digits()) & !(held >> 1);
            std::array::from_fn(|digit| {
                (free >> digit & 1) as f64 / f64::from(free.count_ones().max(1))
            })
        };
        let p: Vec<[f64; W]> = blanks.iter().map(uniform).collect();
        Self {
            updated: p.clone(),
            p,
            unit_sums: vec![[0.0; W]; members.len()],
            members,
            units,
            repeats,
        }
    }

    /// Returns the consistency Σ p·q of `p`, and leaves p·q / Σ p·q in `updated`.
    #[inline(always)]
    fn support(&mut self) -> f64 {
        for (sum, members) in self.unit_sums.iter_mut().zip(self.members.iter()) {
            *sum = add_rows([0.0; W], &self.p, members);
        }
        let (others, mut consistency) = (self.p.len() as f64 - 1.0, 0.0);
        for (blank, (p, updated)) in self.p.iter().zip(&mut self.updated).enumerate() {
            let units = &self.units[blank];
            let (counted, times) = (add_rows([0.0; W], &self.unit_sums, units), units.len() as f64);
            let spare = add_rows(
                std::array::from_fn(|d| others + times * p[d]),
                &self.p,
                &self.repeats[blank],
            );
            let weighted: [f64; W] = std::array::from_fn(|d| p[d] * (spare[d] - counted[d]));
            let quarters = add_all([0.0; 4], weighted.as_chunks().0.iter());
            let total = (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
            consistency += total;
            // A cell that nothing supports, such as the only blank, keeps what it has.
            let scale = 1.0 / total;
            *updated =
                if total > 1e-12 { std::array::from_fn(|d| weighted[d] * scale) } else { *p };
        }
        consistency
    }

    /// The same arithmetic in wider registers, so results do not depend on the processor.
    fn support_quickly(&mut self) -> f64 {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_avx2<const W: usize>(labelling: &mut Labelling<W>) -> f64 {
                labelling.support()
            }
            // SAFETY: AVX2 has just been detected.
            return unsafe { with_avx2(self) };
        }
        self.support()
    }
}

#[inline(always)]
fn add_all<'a, const W: usize>(
    mut sum: [f64; W],
    rows: impl Iterator<Item = &'a [f64; W]>,
) -> [f64; W] {
    for row in rows {
        for d in 0..W {
            sum[d] += row[d];
        }
    }
    sum
}

#[inline(always)]
fn add_rows<const W: usize>(sum: [f64; W], rows: &[[f64; W]], which: &[u16]) -> [f64; W] {
    add_all(sum, which.iter().map(|&row| &rows[usize::from(row)]))
}

/// The likeliest digit, the lowest on a tie, or a blank if none is possible.
fn likeliest(p: &[f64]) -> u8 {
    p.iter()
        .zip(1..)
        .fold((0.0, 0), |best, (&p, digit)| if p > best.0 { (p, digit) } else { best })
        .1
}

impl Relaxation {
    fn relax<const W: usize>(&self, task: &Task, mut digits: Vec<u8>) -> Outcome {
        let graph = task.layout.graph();
        let blanks: Vec<usize> = (0..digits.len()).filter(|&node| digits[node] == 0).collect();
        let limits = Limits { budget: task.limits.budget.min(self.max_iterations), ..task.limits };
        let mut labelling = Labelling::<W>::new(graph, &digits, &blanks);
        let mut consistency = labelling.support_quickly();
        let mut trace = Vec::from_iter(self.trace.then_some(consistency));
        let mut iterations = 0;
        let answer = loop {
            if let Some(stop) = limits.check_sparingly(iterations) {
                break Answer::Stopped(stop);
            }
            iterations += 1;
            std::mem::swap(&mut labelling.p, &mut labelling.updated);
            let before = std::mem::replace(&mut consistency, labelling.support_quickly());
            trace.extend(self.trace.then_some(consistency));
            if (consistency - before).abs() <= self.threshold {
                blanks.iter().zip(&labelling.p).for_each(|(&node, p)| digits[node] = likeliest(p));
                break Answer::Guess(graph.spread(|node| digits[node]));
            }
        };
        Outcome { trace, ..Outcome::new(answer, &[iterations]) }
    }
}

impl Solver for Relaxation {
    fn counters(&self) -> Vec<String> {
        names(&["iterations"])
    }

    fn version(&self) -> String {
        "1".into()
    }

    fn solve(&self, task: &Task) -> Outcome {
        let Some(digits) = task.layout.graph().merge(task.givens) else {
            return Outcome::new(Answer::Unsolvable, &[0]);
        };
        match task.layout.digits() {
            ..=12 => self.relax::<12>(task, digits),
            13..=16 => self.relax::<16>(task, digits),
            _ => self.relax::<32>(task, digits),
        }
    }
}
