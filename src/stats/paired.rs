//! Tests on the differences within pairs.

use super::describe::{mean, ranks, sorted, tie_term, variance, varies};
use super::distributions::{Z, bisect, normal_p, student};
use super::{Finding, TOO_FEW, Tested, require};

/// Up to this many pairs that differ, Wilcoxon's p-value is exact.
const EXACT: usize = 50;

/// The estimate is the mean difference.
pub fn t_test(differences: &[f64]) -> Tested {
    let n = differences.len() as f64;
    require(n >= 2.0, TOO_FEW)?;
    require(varies(differences), "the differences do not vary")?;
    Ok(student(mean(differences), (variance(differences) / n).sqrt(), n - 1.0))
}

/// The signed-rank test, without the pairs that are equal. The statistic is the lesser rank sum, and
/// the estimate is the Hodges-Lehmann median of the other pairs' differences.
pub fn wilcoxon(differences: &[f64]) -> Tested {
    require(differences.len() >= 2, TOO_FEW)?;
    let differences: Vec<f64> = sorted(differences).into_iter().filter(|&d| d != 0.0).collect();
    require(!differences.is_empty(), "every pair is equal")?;
    let n = differences.len() as f64;
    let (ranks, ties) = ranks(&differences.iter().map(|d| d.abs()).collect::<Vec<_>>());
    let total = n * (n + 1.0) / 2.0;
    let positive: f64 =
        ranks.iter().zip(&differences).filter(|(_, d)| **d > 0.0).map(|(rank, _)| rank).sum();
    let statistic = positive.min(total - positive);
    let untied_variance = total * (2.0 * n + 1.0) / 12.0;
    let p = if differences.len() <= EXACT {
        exact_p(&ranks, statistic)
    } else {
        normal_p((statistic - total / 2.0) / (untied_variance - tie_term(&ties) / 48.0).sqrt())
    };
    let walsh = |rank: f64| walsh_average(&differences, rank);
    let outside = (total / 2.0 - Z * untied_variance.sqrt()).round();
    Ok(Finding {
        estimate: Some(
            (walsh(((total + 1.0) / 2.0).floor()) + walsh(((total + 1.0) / 2.0).ceil())) / 2.0,
        ),
        interval: (outside >= 1.0).then(|| (walsh(outside), walsh(total + 1.0 - outside))),
        statistic: Some(statistic),
        p: Some(p),
        extra: vec![("rank_biserial", 2.0 * positive / total - 1.0)],
        ..Finding::default()
    })
}

/// Twice the share of all sign patterns whose rank sum is at most `statistic`. Ranks are doubled,
/// which makes tied ones whole.
fn exact_p(ranks: &[f64], statistic: f64) -> f64 {
    let mut shares = vec![0.0; (2.0 * statistic) as usize + 1];
    shares[0] = 1.0;
    for step in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for sum in (0..shares.len()).rev() {
            shares[sum] =
                (shares[sum] + sum.checked_sub(step).map_or(0.0, |rest| shares[rest])) / 2.0;
        }
    }
    (2.0 * shares.iter().sum::<f64>()).min(1.0)
}

/// The `rank`-th smallest (from 1) of the means of all pairs of `sorted`, each value with itself
/// included, without listing them.
fn walsh_average(sorted: &[f64], rank: f64) -> f64 {
    // How many means are at most `bound`, and the largest of them.
    let up_to = |bound: f64| {
        let (mut count, mut largest, mut end) = (0.0, sorted[0], sorted.len());
        for (start, low) in sorted.iter().enumerate() {
            while end > start && (low + sorted[end - 1]) / 2.0 > bound {
                end -= 1;
            }
            if end <= start {
                break;
            }
            count += (end - start) as f64;
            largest = largest.max((low + sorted[end - 1]) / 2.0);
        }
        (count, largest)
    };
    up_to(bisect(sorted[0], sorted[sorted.len() - 1], 80, |bound| up_to(bound).0 >= rank)).1
}
