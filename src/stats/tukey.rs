//! Tukey's honestly significant difference, in Kramer's form for groups of unequal size.

use super::anova::within;
use super::describe::mean;
use super::distributions::{bisect, normal_tail, t_critical, t_p};
use super::finding::{Finding, Tested};

/// A finding for each pair `(i, j)` with `i < j`; the estimate is mean i less mean j.
pub fn all_pairs(groups: &[Vec<f64>]) -> Tested<Vec<((usize, usize), Finding)>> {
    let (squares, df) = within(groups)?;
    let range = StudentisedRange::new(groups.len(), df);
    let of_one_pair = std::f64::consts::SQRT_2 * t_critical(df);
    let critical = bisect(of_one_pair, 3.0 * of_one_pair, 24, |q| range.tail(q) <= 0.05);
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
/// The steps follow the mass, which for a large range lies at a small estimate and a low minimum.
struct StudentisedRange {
    k: i32,
    df: f64,
    /// Values of the least normal, with their weight and upper tail.
    minima: Vec<(f64, f64, f64)>,
}

impl StudentisedRange {
    fn new(k: usize, df: f64) -> Self {
        let minimum = |z: f64| {
            let (density, above) =
                ((-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt(), normal_tail(z));
            (z, 0.25 * k as f64 * density * above.powi(k as i32 - 1), above)
        };
        Self {
            k: k as i32,
            df,
            minima: (-150..=28).map(|step| minimum(0.25 * f64::from(step))).collect(),
        }
    }

    /// The chance that the normal values span more than `width`.
    fn exceeds(&self, width: f64) -> f64 {
        // Given that the least is z, the chance that another lies more than `width` above it.
        let some = |z: f64, above: f64| {
            -(f64::from(self.k - 1) * (-(normal_tail(z + width) / above).min(1.0)).ln_1p()).exp_m1()
        };
        let near = self.minima.iter().filter(|minimum| (minimum.0 + width / 2.0).abs() < 7.5);
        near.map(|&(z, weight, above)| weight * some(z, above)).sum()
    }

    fn tail(&self, q: f64) -> f64 {
        // One pair alone exceeds q nearly as often.
        if t_p(q / std::f64::consts::SQRT_2, self.df) == 0.0 {
            return 0.0;
        }
        // In u = ln s, the estimate's density is proportional to exp(df·(u - e^(2u)/2)).
        let step = (2.0 * self.df).sqrt().recip() / 3.0;
        let density = |at: i32| {
            (self.df * (f64::from(at) * step - (2.0 * f64::from(at) * step).exp_m1() / 2.0)).exp()
        };
        let peak = (-(q * q / (2.0 * self.df)).ln_1p() / 2.0 / step) as i32;
        let term = |at: i32| density(at) * self.exceeds(q * (f64::from(at) * step).exp());
        let negligible = 1e-12 * term(peak);
        let sum: f64 = (peak - 120..=30).filter(|&at| density(at) > negligible).map(term).sum();
        (sum / (-120..=30).map(density).sum::<f64>()).min(1.0)
    }
}
