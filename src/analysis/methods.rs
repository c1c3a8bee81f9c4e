//! What each kind of test needs, and how it is applied to a sample.

use super::sample::Sample;
use crate::spec::{Curve, TestKind, TestSpec};
use crate::stats::growth::{self, Costs, Model};
use crate::stats::{
    Finding, Tested, anova, assumptions, bayes, correlation, paired, ranks, regression, trend,
    tukey,
};

pub struct Method {
    /// The spec keys that it needs and allows, besides `y` and `for_each`.
    pub needs: &'static [&'static str],
    pub allows: &'static [&'static str],
    pub estimate: &'static str,
    /// The result columns that only it has.
    pub columns: &'static [&'static str],
    /// Whether it takes means, which censored values would falsify.
    pub needs_exact: bool,
    /// Whether its p-values form a family for Holm's correction.
    pub holm: bool,
}

pub fn method(kind: TestKind) -> Method {
    let (of_x, of_groups): (&[&str], &[&str]) = (&["x"], &["between"]);
    let (levels, pairs): (&[&str], &[&str]) = (&["levels"], &["levels", "pair_by", "against"]);
    let (needs, allows, estimate, columns): (&[&str], &[&str], _, &[&str]) = match kind {
        TestKind::Pearson => (of_x, &["prior_width"], "r", &["ln_bf10"]),
        TestKind::Spearman => (of_x, &[], "ρ", &[]),
        TestKind::Regression => (of_x, &["model"], "coefficient", &["term", "r_squared", "vertex"]),
        TestKind::Growth => (of_x, &[], "b", &["term", "a", "aic", "aic_lead"]),
        TestKind::CompareGrowth => {
            (&["x", "between"], &["levels", "model"], "estimate", &["term", "first", "second"])
        }
        TestKind::PairedT => (of_groups, pairs, "mean difference", &["first", "second"]),
        TestKind::Wilcoxon => {
            (of_groups, pairs, "median difference", &["first", "second", "rank_biserial"])
        }
        TestKind::Friedman => (of_groups, &["levels", "pair_by"], "Kendall's W", &[]),
        TestKind::Anova | TestKind::WelchAnova => (of_groups, levels, "η²", &["df_residual"]),
        TestKind::Tukey => (of_groups, levels, "mean difference", &["first", "second"]),
        TestKind::TwoWayAnova => (of_groups, levels, "partial η²", &["term", "df_residual"]),
        TestKind::KruskalWallis => (of_groups, levels, "ε²", &[]),
        TestKind::Trend => (of_groups, levels, "τ", &[]),
        TestKind::RateTrend => (of_groups, levels, "change per level", &[]),
    };
    use TestKind::*;
    let needs_exact = !matches!(
        kind,
        Spearman | Growth | CompareGrowth | Wilcoxon | Friedman | KruskalWallis | Trend
    );
    Method {
        needs,
        allows,
        estimate,
        columns,
        needs_exact,
        holm: !matches!(kind, Regression | Growth | CompareGrowth | Tukey),
    }
}

/// One row of a test's result.
pub struct Line {
    /// The two levels that it compares, if it does.
    pub pair: Option<(usize, usize)>,
    pub n: usize,
    pub finding: Tested,
    pub warnings: Vec<String>,
}

const UNMATCHED: &str = "an instance has several rows at one level; narrow the test with `where`, `for_each` or `pair_by`";

pub fn apply(spec: &TestSpec, sample: &Sample) -> Tested<Vec<Line>> {
    let (x, y, n) = (sample.xs(), sample.ys(), sample.observations.len());
    let censored: Vec<bool> =
        sample.observations.iter().map(|observation| observation.y.1).collect();
    let costs = Costs { x: &x, y: &y, censored: &censored };
    let line = |pair, finding| Line {
        pair,
        n,
        finding: Ok(finding),
        warnings: warnings(spec.kind, sample),
    };
    let findings = match spec.kind {
        TestKind::PairedT | TestKind::Wilcoxon => return pairwise(spec, sample),
        TestKind::Tukey => {
            return Ok(tukey::all_pairs(&sample.groups())?
                .into_iter()
                .map(|(pair, finding)| line(Some(pair), finding))
                .collect());
        }
        TestKind::CompareGrowth if sample.levels[0].len() != 2 => {
            return Err("exactly two groups are needed; choose them in `levels`");
        }
        TestKind::CompareGrowth => {
            let in_first: Vec<bool> =
                sample.observations.iter().map(|observation| observation.levels[0] == 0).collect();
            let model = if spec.model == Some(Curve::Exponential) {
                Model::Exponential
            } else {
                Model::Power
            };
            return Ok(growth::compare_groups(costs, &in_first, model)?
                .into_iter()
                .map(|finding| line(Some((0, 1)), finding))
                .collect());
        }
        TestKind::Pearson => {
            let mut finding = correlation::pearson(&x, &y)?;
            let factor = finding
                .estimate
                .and_then(|r| bayes::ln_bayes_factor(r, n, spec.prior_width.unwrap_or(1.0)));
            finding.extra.extend(factor.map(|factor| ("ln_bf10", factor)));
            vec![finding]
        }
        TestKind::Spearman => vec![correlation::spearman(&x, &y)?],
        TestKind::Regression => {
            regression::polynomial(&x, &y, spec.model == Some(Curve::Quadratic))?
        }
        TestKind::Growth => growth::compare_models(costs)?,
        TestKind::Friedman => {
            let complete: Option<Vec<Vec<f64>>> = sample
                .matched()
                .ok_or(UNMATCHED)?
                .into_iter()
                .map(|block| block.into_iter().collect())
                .collect();
            vec![ranks::friedman(&complete.ok_or("some instances lack a value at some level")?)?]
        }
        TestKind::Anova => vec![anova::one_way(&sample.groups())?],
        TestKind::WelchAnova => vec![anova::welch(&sample.groups())?],
        TestKind::TwoWayAnova => anova::two_way(&cells(sample))?,
        TestKind::KruskalWallis => vec![ranks::kruskal_wallis(&sample.groups())?],
        TestKind::Trend => vec![trend::jonckheere(&sample.groups())?],
        TestKind::RateTrend => vec![trend::cochran_armitage(&sample.groups())?],
    };
    Ok(findings.into_iter().map(|finding: Finding| line(None, finding)).collect())
}

fn cells(sample: &Sample) -> Vec<Vec<Vec<f64>>> {
    let mut cells = vec![vec![Vec::new(); sample.levels[1].len()]; sample.levels[0].len()];
    sample
        .observations
        .iter()
        .for_each(|seen| cells[seen.levels[0]][seen.levels[1]].push(seen.y.0));
    cells
}

/// Each pair of levels, or `against` with each other level. Differences are first less second.
fn pairwise(spec: &TestSpec, sample: &Sample) -> Tested<Vec<Line>> {
    let (levels, blocks) = (&sample.levels[0], sample.matched().ok_or(UNMATCHED)?);
    let pairs: Vec<(usize, usize)> = match &spec.against {
        _ if levels.len() < 2 => return Err("there are fewer than two groups"),
        None => {
            (0..levels.len()).flat_map(|i| (i + 1..levels.len()).map(move |j| (i, j))).collect()
        }
        Some(level) => {
            let first = levels
                .iter()
                .position(|known| known.to_string() == level.text())
                .ok_or("the level in `against` has no runs")?;
            (0..levels.len()).filter(|&other| other != first).map(|other| (first, other)).collect()
        }
    };
    let compare = |(i, j): (usize, usize)| {
        let differences: Vec<f64> =
            blocks.iter().filter_map(|block| Some(block[i]? - block[j]?)).collect();
        let lone = blocks.iter().filter(|block| block[i].is_some() != block[j].is_some()).count();
        let mut warnings = Vec::from_iter(
            (lone > 0).then(|| format!("{lone} instances with only one of the two are left out")),
        );
        let n = differences.len();
        if spec.kind == TestKind::Wilcoxon && differences.contains(&0.0) {
            warnings.push("pairs that are equal count in neither the test nor the estimate".into());
        }
        let finding = if spec.kind == TestKind::PairedT {
            paired::t_test(&differences)
        } else {
            paired::wilcoxon(&differences)
        };
        warnings
            .extend(assumptions::skew(&[differences]).filter(|_| spec.kind == TestKind::PairedT));
        Line { pair: Some((i, j)), n, finding, warnings }
    };
    Ok(pairs.into_iter().map(compare).collect())
}

fn warnings(kind: TestKind, sample: &Sample) -> Vec<String> {
    let groups = match kind {
        TestKind::Pearson | TestKind::Regression => {
            return Vec::from_iter(assumptions::skew(&[sample.xs(), sample.ys()]));
        }
        TestKind::TwoWayAnova => cells(sample).concat(),
        TestKind::Anova | TestKind::WelchAnova | TestKind::Tukey | TestKind::KruskalWallis => {
            sample.groups()
        }
        _ => return Vec::new(),
    };
    let mut warnings = Vec::new();
    if kind != TestKind::KruskalWallis {
        warnings.extend(assumptions::skew(&groups));
        warnings.extend(
            assumptions::unequal_variances(&groups).filter(|_| kind != TestKind::WelchAnova),
        );
    }
    if (1..sample.observations.len()).contains(&sample.blocks) {
        warnings.push("the same instances are in several groups, which this test takes as independent; prefer Friedman's test".into());
    }
    warnings
}
