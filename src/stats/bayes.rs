//! The two-sided Bayes factor for a Pearson correlation under a stretched beta prior, from Ly,
//! Verhagen and Wagenmakers, "Harold Jeffreys's Default Bayes Factor Hypothesis Tests".

use statrs::function::beta::ln_beta;
use statrs::function::gamma::ln_gamma;

/// ln BF10 for correlation `r` in `n` pairs. `None` if `r` is too near ±1 for it to be finite.
pub fn ln_bayes_factor(r: f64, n: usize, width: f64) -> Option<f64> {
    let (n, shape, z) = (n as f64, 1.0 / width, r * r);
    let (a, c) = ((n - 1.0) / 2.0, shape + n / 2.0);
    let constant =
        (1.0 - 2.0 * shape) * 2f64.ln() + std::f64::consts::PI.ln() / 2.0 - ln_beta(shape, shape);
    // Euler's transformation of 2F1(a, a; c; z), whose series then converges quickly for large n.
    let series = (c - 2.0 * a) * (-z).ln_1p() + ln_hypergeometric(c - a, c, z)?;
    Some(constant + ln_gamma(c - 0.5) - ln_gamma(c) + series).filter(|factor| factor.is_finite())
}

/// ln 2F1(a, a; c; z), for positive terms.
fn ln_hypergeometric(a: f64, c: f64, z: f64) -> Option<f64> {
    let (mut term, mut sum, mut ln_scale) = (1.0, 1.0, 0.0);
    for k in (0..20_000_000).map(f64::from) {
        term *= (a + k).powi(2) / ((c + k) * (k + 1.0)) * z;
        sum += term;
        if term < 1e-16 * sum {
            return Some(ln_scale + sum.ln());
        }
        if sum > 1e200 {
            (term, ln_scale, sum) = (term / sum, ln_scale + sum.ln(), 1.0);
        }
    }
    None
}
