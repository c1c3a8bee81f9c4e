//! Signs that a test's assumptions are plainly broken. These are rules of thumb, not tests.

use super::describe::{range, skewness, variance};

/// Cochran's rule: a mean is near enough normal once n is above 25 times the squared skewness. A
/// skewness up to 1.5 passes all the same, unless n is below 10 times its square. Gives the worst
/// skewness that breaks the rule.
pub fn skew(samples: &[Vec<f64>]) -> Option<f64> {
    let breaking = |values: &Vec<f64>| {
        let size = skewness(values).abs();
        ((values.len() as f64) < if size > 1.5 { 25.0 } else { 10.0 } * size * size).then_some(size)
    };
    range(samples.iter().filter_map(breaking)).map(|(_, worst)| worst)
}

pub fn unequal_variances(groups: &[Vec<f64>]) -> bool {
    let variances = groups.iter().filter(|group| group.len() >= 2).map(|group| variance(group));
    range(variances).is_some_and(|(least, most)| most > 10.0 * least)
}
