//! The t test on the differences within pairs.

use super::describe::{mean, variance, varies};
use super::distributions::student;
use super::finding::{TOO_FEW, Tested, require};

/// The estimate is the mean difference.
pub fn t_test(differences: &[f64]) -> Tested {
    let n = differences.len() as f64;
    require(n >= 2.0, TOO_FEW)?;
    require(varies(differences), "the differences do not vary")?;
    Ok(student(mean(differences), (variance(differences) / n).sqrt(), n - 1.0))
}
