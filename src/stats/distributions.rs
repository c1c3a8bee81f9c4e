//! Tail probabilities from statrs, and a root finder for quantiles.

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};
use statrs::function::beta::beta_reg;
use statrs::function::erf::erfc;

use super::finding::Finding;

/// The 97.5% point of the normal distribution.
pub const Z: f64 = 1.959_963_984_540_054;

pub fn normal_tail(z: f64) -> f64 {
    erfc(z / std::f64::consts::SQRT_2) / 2.0
}

pub fn normal_p(z: f64) -> f64 {
    2.0 * normal_tail(z.abs())
}

pub fn t_p(t: f64, df: f64) -> f64 {
    StudentsT::new(0.0, 1.0, df)
        .map_or(1.0, |student| if t.is_finite() { 2.0 * student.sf(t.abs()) } else { 0.0 })
}

pub fn f_p(f: f64, df: f64, residual_df: f64) -> f64 {
    beta_reg(
        residual_df / 2.0,
        df / 2.0,
        (residual_df / (residual_df + df * f.max(0.0))).clamp(0.0, 1.0),
    )
}

pub fn chi_squared_p(statistic: f64, df: f64) -> f64 {
    ChiSquared::new(df).map_or(1.0, |chi| chi.sf(statistic))
}

/// The least point from `low` to `high` at which `reached` turns true.
pub fn bisect(mut low: f64, mut high: f64, steps: usize, reached: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..steps {
        let middle = (low + high) / 2.0;
        if reached(middle) { high = middle } else { low = middle }
    }
    high
}

/// The 97.5% point of Student's distribution.
pub fn t_critical(df: f64) -> f64 {
    bisect(1.9, 13.0, 50, |t| t_p(t, df) <= 0.05)
}

/// The interval and test for an estimate whose standard error has `df` degrees of freedom.
pub fn student(estimate: f64, error: f64, df: f64) -> Finding {
    let margin = error * t_critical(df);
    Finding {
        estimate: Some(estimate),
        interval: Some((estimate - margin, estimate + margin)),
        statistic: Some(estimate / error),
        df: Some(df),
        p: Some(if estimate == 0.0 { 1.0 } else { t_p(estimate / error, df) }),
        ..Finding::default()
    }
}
