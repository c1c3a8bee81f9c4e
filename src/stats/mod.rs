//! Tests and fits on plain slices. All intervals are 95% and all tests two-sided.
//!
//! Data that cannot be tested gives a reason, never a NaN.

pub mod anova;
pub mod assumptions;
pub mod bayes;
mod censored;
pub mod correlation;
pub mod describe;
mod distributions;
pub mod growth;
pub mod intervals;
mod matrix;
pub mod paired;
pub mod ranks;
pub mod regression;
#[cfg(test)]
mod tests;
pub mod trend;
pub mod tukey;

/// A result, or why the data cannot be tested.
pub type Tested<T = Finding> = Result<T, &'static str>;

/// One line of a test's result.
#[derive(Clone, Debug, Default)]
pub struct Finding {
    /// Which coefficient, model or effect, if the test has several.
    pub term: Option<&'static str>,
    pub estimate: Option<f64>,
    pub interval: Option<(f64, f64)>,
    pub statistic: Option<f64>,
    pub df: Option<f64>,
    pub p: Option<f64>,
    /// Figures that only this test has.
    pub extra: Vec<(&'static str, f64)>,
}

const NO_VARIANCE: &str = "the values do not vary";
const TOO_FEW: &str = "there are too few observations";

fn require(condition: bool, reason: &'static str) -> Tested<()> {
    if condition { Ok(()) } else { Err(reason) }
}

/// Holm's step-down adjustment of a family of p-values.
pub fn holm(p: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p.len()).collect();
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p.len()], 0.0);
    for (rank, index) in order.into_iter().enumerate() {
        floor = ((p.len() - rank) as f64 * p[index]).clamp(floor, 1.0);
        adjusted[index] = floor;
    }
    adjusted
}
