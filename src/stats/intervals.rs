//! Intervals for a rate and for a mean.

use super::describe::{quantile, sorted};
use super::distributions::Z;
use crate::random::Rng;

const RESAMPLES: usize = 2_000;

/// Wilson's score interval for a `rate` seen in `n` trials.
pub fn wilson(rate: f64, n: f64) -> (f64, f64) {
    let (centre, scale) = (rate + Z * Z / (2.0 * n), 1.0 + Z * Z / n);
    let margin = Z * (rate * (1.0 - rate) / n + (Z / (2.0 * n)).powi(2)).sqrt();
    (
        if rate == 0.0 { 0.0 } else { (centre - margin) / scale },
        if rate == 1.0 { 1.0 } else { (centre + margin) / scale },
    )
}

/// The percentile bootstrap interval for the mean, if there are two values or more.
pub fn bootstrap_mean(values: &[f64], seed: u64) -> Option<(f64, f64)> {
    // Sorted, so that the order of the rows does not matter.
    let (n, mut rng, values) = (values.len(), Rng::new(seed), sorted(values));
    let resample = |_| (0..n).map(|_| values[rng.below(n)]).sum::<f64>() / n as f64;
    let means = (n >= 2).then(|| sorted(&(0..RESAMPLES).map(resample).collect::<Vec<_>>()))?;
    Some((quantile(&means, 0.025), quantile(&means, 0.975)))
}
