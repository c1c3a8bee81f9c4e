//! Trends across ordered levels.

use super::correlation::coefficient;
use super::describe::{ranks, sorted};
use super::distributions::{Z, normal_p};
use super::regression::polynomial;
use super::{Finding, NO_VARIANCE, TOO_FEW, Tested, require};

/// The Jonckheere-Terpstra test, with the variance for ties. The estimate is Kendall's τ-b between
/// level and value, with the interval of Fieller, Hartley and Pearson.
pub fn jonckheere(levels: &[Vec<f64>]) -> Tested {
    require(levels.len() >= 2, "there are fewer than two levels")?;
    let value_ties = ranks(&levels.concat()).1;
    let level_ties: Vec<f64> = levels.iter().map(|level| level.len() as f64).collect();
    let n: f64 = level_ties.iter().sum();
    require(n >= 5.0, TOO_FEW)?;
    require(value_ties.len() > 1, NO_VARIANCE)?;
    let (mut score, mut earlier) = (0.0, Vec::new());
    for level in levels {
        for value in level {
            let (below, not_above) =
                (earlier.partition_point(|e| e < value), earlier.partition_point(|e| e <= value));
            score += below as f64 - (earlier.len() - not_above) as f64;
        }
        earlier = sorted(&[&earlier[..], level].concat());
    }
    let sums = |term: fn(f64) -> f64| {
        [&[n][..], &level_ties, &value_ties].map(|ties| ties.iter().map(|&t| term(t)).sum::<f64>())
    };
    let (pairs, triples) = (sums(|t| t * (t - 1.0)), sums(|t| t * (t - 1.0) * (t - 2.0)));
    let main = sums(|t| t * (t - 1.0) * (2.0 * t + 5.0));
    let variance = (main[0] - main[1] - main[2]) / 18.0
        + triples[1] * triples[2] / (9.0 * triples[0])
        + pairs[1] * pairs[2] / (2.0 * pairs[0]);
    let tau =
        (2.0 * score / ((pairs[0] - pairs[1]) * (pairs[0] - pairs[2])).sqrt()).clamp(-1.0, 1.0);
    let (z, margin) = (score / variance.sqrt(), Z * (0.437 / (n - 4.0)).sqrt());
    let interval = Some(((tau.atanh() - margin).tanh(), (tau.atanh() + margin).tanh()));
    Ok(Finding {
        estimate: Some(tau),
        interval,
        statistic: Some(z),
        p: Some(normal_p(z)),
        ..Finding::default()
    })
}

/// The Cochran-Armitage test for a rate, with equally spaced levels, in its conditional form
/// z = r·√(n - 1). The estimate is the least-squares change in the rate from level to level.
pub fn cochran_armitage(levels: &[Vec<f64>]) -> Tested {
    require(levels.len() >= 2, "there are fewer than two levels")?;
    let scores: Vec<f64> = levels
        .iter()
        .zip(0..)
        .flat_map(|(level, score)| level.iter().map(move |_| f64::from(score)))
        .collect();
    let outcomes = levels.concat();
    require(
        outcomes.iter().all(|outcome| (0.0..=1.0).contains(outcome)),
        "a rate needs values from 0 to 1",
    )?;
    let z = coefficient(&scores, &outcomes)? * (outcomes.len() as f64 - 1.0).sqrt();
    let Finding { estimate, interval, .. } = polynomial(&scores, &outcomes, false)?[1];
    Ok(Finding {
        estimate,
        interval,
        statistic: Some(z),
        p: Some(normal_p(z)),
        ..Finding::default()
    })
}
