//! Intervals for a rate and for a mean.

use statrs::function::beta::beta_reg;

use super::describe::{mean, skewness, variance};
use super::distributions::{Z, bisect, t_critical};

/// Wilson's score interval for a `rate` seen in `n` trials.
pub fn wilson(rate: f64, n: f64) -> (f64, f64) {
    let (centre, scale) = (rate + Z * Z / (2.0 * n), 1.0 + Z * Z / n);
    let margin = Z * (rate * (1.0 - rate) / n + (Z / (2.0 * n)).powi(2)).sqrt();
    (
        if rate == 0.0 { 0.0 } else { (centre - margin) / scale },
        if rate == 1.0 { 1.0 } else { (centre + margin) / scale },
    )
}

/// The lower end of the exact interval of Clopper and Pearson for the share of `hits`.
pub fn exact_lower_end(hits: f64, misses: f64) -> f64 {
    if hits == 0.0 {
        0.0
    } else {
        bisect(0.0, 1.0, 50, |share| beta_reg(hits, misses + 1.0, share) >= 0.025)
    }
}

/// The interval for the mean of two values or more. Each end is the further of Student's, and of
/// Student's corrected for skewness by the cubic of Hall, "On the removal of skewness by transformation".
pub fn of_mean(values: &[f64]) -> Option<(f64, f64)> {
    let n = Some(values.len() as f64).filter(|&n| n >= 2.0)?;
    let (reach, skew) = (t_critical(n - 1.0) / n.sqrt(), skewness(values));
    // The cubic's inverse, in a form that also holds without skewness.
    let corrected = |point: f64| {
        let shifted = point - skew / (6.0 * n);
        let root = (1.0 + skew * shifted).cbrt();
        3.0 * shifted / (root * root + root + 1.0)
    };
    let end = |point: f64| mean(values) - point * variance(values).sqrt();
    Some((end(corrected(reach).max(reach)), end(corrected(-reach).min(-reach))))
}
