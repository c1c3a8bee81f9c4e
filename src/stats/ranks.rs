//! Rank tests for several groups, corrected for ties.

use super::describe::{ranks, tie_term};
use super::distributions::chi_squared_p;
use super::{Finding, NO_VARIANCE, TOO_FEW, Tested, require};

fn chi_squared(statistic: f64, groups: usize, effect: f64) -> Finding {
    let df = groups as f64 - 1.0;
    let p = Some(chi_squared_p(statistic, df));
    Finding {
        estimate: Some(effect),
        statistic: Some(statistic),
        df: Some(df),
        p,
        ..Finding::default()
    }
}

/// For independent groups. The estimate is ε² = H / (n - 1).
pub fn kruskal_wallis(groups: &[Vec<f64>]) -> Tested {
    require(groups.len() >= 2, "there are fewer than two groups")?;
    let (ranks, ties) = ranks(&groups.concat());
    require(ranks.len() > groups.len() && groups.iter().all(|group| !group.is_empty()), TOO_FEW)?;
    require(ties.len() > 1, NO_VARIANCE)?;
    let (n, mut rest) = (ranks.len() as f64, ranks.iter());
    let deviation = |group: &Vec<f64>| {
        let size = group.len() as f64;
        size * (rest.by_ref().take(group.len()).sum::<f64>() / size - (n + 1.0) / 2.0).powi(2)
    };
    let h = 12.0 * (n - 1.0) * groups.iter().map(deviation).sum::<f64>()
        / (n.powi(3) - n - tie_term(&ties));
    Ok(chi_squared(h, groups.len(), h / (n - 1.0)))
}

/// For blocks that each have one value in every group. The estimate is Kendall's W.
pub fn friedman(blocks: &[Vec<f64>]) -> Tested {
    require(blocks.len() >= 2, TOO_FEW)?;
    require(blocks[0].len() >= 2, "there are fewer than two groups")?;
    let (n, k) = (blocks.len() as f64, blocks[0].len() as f64);
    let (mut sums, mut spread) = (vec![0.0; blocks[0].len()], 0.0);
    for (ranks, ties) in blocks.iter().map(|block| ranks(block)) {
        sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank - (k + 1.0) / 2.0);
        spread += (k.powi(3) - k - tie_term(&ties)) / 12.0;
    }
    require(spread > 0.0, "the values do not vary within any block")?;
    let statistic = (k - 1.0) * sums.iter().map(|sum| sum * sum).sum::<f64>() / spread;
    Ok(chi_squared(statistic, sums.len(), statistic / (n * (k - 1.0))))
}
