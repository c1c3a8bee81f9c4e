//! Signs that a test's assumptions are plainly broken. These are rules of thumb, not tests.

use super::describe::{mean, range, sum_of_squares, variance, varies};

/// Cochran's rule: a mean is near enough normal once n is above 25 times the squared skewness.
pub fn skew(samples: &[Vec<f64>]) -> Option<String> {
    let skewness = |values: &Vec<f64>| {
        let (n, centre) = (values.len() as f64, mean(values));
        let skewness = values.iter().map(|v| (v - centre).powi(3)).sum::<f64>()
            / n
            / (sum_of_squares(values) / n).powf(1.5);
        (varies(values) && skewness.abs() > 1.5 && n < 25.0 * skewness * skewness)
            .then_some(skewness.abs())
    };
    let (_, worst) = range(samples.iter().filter_map(skewness))?;
    Some(format!("the values are far from normal (skewness up to {worst:.1}); prefer a rank test"))
}

pub fn unequal_variances(groups: &[Vec<f64>]) -> Option<String> {
    let (least, most) =
        range(groups.iter().filter(|group| group.len() >= 2).map(|group| variance(group)))?;
    (most > 10.0 * least).then(|| {
        "the groups' variances differ more than tenfold; prefer Welch's ANOVA or a rank test".into()
    })
}
