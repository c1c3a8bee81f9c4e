//! Pearson's and Spearman's correlations, with intervals by Fisher's transformation.

use super::describe::{mean, ranks, sum_of_squares, varies};
use super::distributions::{Z, t_p};
use super::{Finding, NO_VARIANCE, TOO_FEW, Tested, require};

pub fn coefficient(x: &[f64], y: &[f64]) -> Tested<f64> {
    require(x.len() >= 3, TOO_FEW)?;
    require(varies(x) && varies(y), NO_VARIANCE)?;
    let (mean_x, mean_y) = (mean(x), mean(y));
    let product: f64 = x.iter().zip(y).map(|(x, y)| (x - mean_x) * (y - mean_y)).sum();
    Ok((product / (sum_of_squares(x).sqrt() * sum_of_squares(y).sqrt())).clamp(-1.0, 1.0))
}

/// `inflation` multiplies the variance of the transformed coefficient.
fn finding(r: f64, n: usize, inflation: f64) -> Finding {
    let df = n as f64 - 2.0;
    let t = r * (df / (1.0 - r * r)).sqrt();
    let margin = Z * (inflation / (df - 1.0)).sqrt();
    Finding {
        estimate: Some(r),
        interval: (n > 3).then(|| ((r.atanh() - margin).tanh(), (r.atanh() + margin).tanh())),
        statistic: Some(t),
        df: Some(df),
        p: Some(t_p(t, df)),
        ..Finding::default()
    }
}

pub fn pearson(x: &[f64], y: &[f64]) -> Tested {
    Ok(finding(coefficient(x, y)?, x.len(), 1.0))
}

/// The interval has the variance (1 + r²/2) / (n - 3) of Bonett and Wright.
pub fn spearman(x: &[f64], y: &[f64]) -> Tested {
    let r = coefficient(&ranks(x).0, &ranks(y).0)?;
    Ok(finding(r, x.len(), 1.0 + r * r / 2.0))
}
