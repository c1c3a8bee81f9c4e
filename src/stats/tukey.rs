//! Tukey's honestly significant difference, in Kramer's form for groups of unequal size.

use super::anova::within;
use super::describe::mean;
use super::distributions::{bisect, normal_tail};
use super::finding::{Finding, Tested};

/// A finding for each pair `(i, j)` with `i < j`; the estimate is mean i less mean j.
pub fn all_pairs(groups: &[Vec<f64>]) -> Tested<Vec<((usize, usize), Finding)>> {
    let (squares, df) = within(groups)?;
    let range = StudentisedRange::new(groups.len(), df);
    let critical = bisect(2.0, 40.0, 28, |q| range.tail(q) <= 0.05);
    let compare = |(i, j): (usize, usize)| {
        let difference = mean(&groups[i]) - mean(&groups[j]);
        let error = (squares / df / 2.0
            * (1.0 / groups[i].len() as f64 + 1.0 / groups[j].len() as f64))
            .sqrt();
        let finding = Finding {
            estimate: Some(difference),
            interval: Some((difference - critical * error, difference + critical * error)),
            statistic: Some(difference.abs() / error),
            df: Some(df),
            p: Some(range.tail(difference.abs() / error)),
            ..Finding::default()
        };
        ((i, j), finding)
    };
    Ok((0..groups.len())
        .flat_map(|i| (i + 1..groups.len()).map(move |j| (i, j)))
        .map(compare)
        .collect())
}

/// The range of k normal values over an independent estimate of their standard deviation. Both
/// integrals are of smooth functions that vanish at the ends, where equal steps are very accurate.
struct StudentisedRange {
    k: i32,
    /// Values of the estimate, with their weights.
    scales: Vec<(f64, f64)>,
    /// Values of the least normal, with their weight and upper tail.
    minima: Vec<(f64, f64, f64)>,
}

impl StudentisedRange {
    fn new(k: usize, df: f64) -> Self {
        // In u = ln s, the estimate's density is proportional to exp(df·(u - e^(2u)/2)).
        let spread = (2.0 * df).sqrt().recip();
        let density = |u: f64| (df * (u - (2.0 * u).exp_m1() / 2.0)).exp();
        let mut scales: Vec<_> = (-120..=30)
            .map(|step| f64::from(step) * spread / 3.0)
            .map(|u| (u.exp(), density(u)))
            .collect();
        scales.retain(|scale| scale.1 > 1e-18);
        let total: f64 = scales.iter().map(|scale| scale.1).sum();
        scales.iter_mut().for_each(|scale| scale.1 /= total);
        let weight = |z: f64| 0.2 * (-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt();
        let minima = (-60..=35)
            .map(|step| 0.2 * f64::from(step))
            .map(|z| (z, weight(z), normal_tail(z)))
            .collect();
        Self { k: k as i32, scales, minima }
    }

    fn tail(&self, q: f64) -> f64 {
        let others = f64::from(self.k - 1);
        // Given that the least is z, the chance that another lies more than `width` above it.
        let exceeds = |width: f64| -> f64 {
            let some = |z: f64, above: f64| {
                -(others * (-(normal_tail(z + width) / above).min(1.0)).ln_1p()).exp_m1()
            };
            self.minima
                .iter()
                .map(|&(z, weight, above)| weight * above.powi(self.k - 1) * some(z, above))
                .sum()
        };
        (f64::from(self.k)
            * self.scales.iter().map(|&(s, weight)| weight * exceeds(q * s)).sum::<f64>())
        .min(1.0)
    }
}
