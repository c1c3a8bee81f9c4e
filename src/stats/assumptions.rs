//! Signs that a test's assumptions are plainly broken. These are rules of thumb, not tests.

use super::describe::{mean, range, sum_of_squares, variance, varies};

/// Cochran's rule: a mean is near enough normal once n is above 25 times the squared skewness.
/// Gives the worst skewness that breaks it.
pub fn skew(samples: &[Vec<f64>]) -> Option<f64> {
    let skewness = |values: &Vec<f64>| {
        let (n, centre) = (values.len() as f64, mean(values));
        let skewness = values.iter().map(|v| (v - centre).powi(3)).sum::<f64>()
            / n
            / (sum_of_squares(values) / n).powf(1.5);
        (varies(values) && skewness.abs() > 1.5 && n < 25.0 * skewness * skewness)
            .then_some(skewness.abs())
    };
    range(samples.iter().filter_map(skewness)).map(|(_, worst)| worst)
}

pub fn unequal_variances(groups: &[Vec<f64>]) -> bool {
    let variances = groups.iter().filter(|group| group.len() >= 2).map(|group| variance(group));
    range(variances).is_some_and(|(least, most)| most > 10.0 * least)
}
