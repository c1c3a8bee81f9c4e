//! Expected values come from SciPy, statsmodels and pingouin, through `scripts/stat_fixtures.py`.

use std::sync::LazyLock;

use proptest::prelude::*;
use serde_json::Value as Json;

use super::growth::{Costs, Model};
use super::*;
use crate::range::Range;

static FIXTURES: LazyLock<Json> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../tests/fixtures/statistics.json")).unwrap()
});

fn data<T: serde::de::DeserializeOwned>(name: &str) -> T {
    serde_json::from_value(FIXTURES["data"][name].clone()).unwrap()
}

fn sample(name: &str) -> Vec<f64> {
    data(name)
}

fn groups(name: &str) -> Vec<Vec<f64>> {
    data(name)
}

fn ranges(values: &[f64]) -> Vec<Range> {
    values.iter().copied().map(Range::exact).collect()
}

fn each(groups: &[Vec<f64>]) -> Vec<Vec<Range>> {
    groups.iter().map(|group| ranges(group)).collect()
}

/// Exact values must give exact figures.
fn exact(tested: Tested<Finding<Range>>) -> Tested {
    tested.map(|finding| finding.map(|figure| figure.value().unwrap()))
}

#[track_caller]
fn assert_close(found: f64, expected: &Json, tolerance: f64, what: &str) {
    let expected = expected.as_f64().unwrap();
    assert!(
        (found - expected).abs() <= tolerance * expected.abs() + 1e-12,
        "{what}: {found} is not {expected}"
    );
}

/// Compares every figure that the fixture `name` has.
#[track_caller]
fn assert_matches(name: &str, findings: &[Finding], tolerance: f64) {
    let expected = FIXTURES["expected"][name].as_array().unwrap();
    assert_eq!(findings.len(), expected.len(), "{name}");
    for (finding, expected) in findings.iter().zip(expected) {
        for (key, value) in expected.as_object().unwrap() {
            let found = match key.as_str() {
                "estimate" => finding.estimate,
                "low" => finding.interval.map(|interval| interval.0),
                "high" => finding.interval.map(|interval| interval.1),
                "statistic" => finding.statistic,
                "df" => finding.df,
                "p" => finding.p,
                _ => finding.extra.iter().find(|extra| extra.0 == key).map(|extra| extra.1),
            };
            assert_close(found.unwrap(), value, tolerance, &format!("{name} {key}"));
        }
    }
}

#[test]
fn correlations_match_scipy() {
    let (x, y) = (sample("x"), sample("y"));
    assert_matches("pearson", &[correlation::pearson(&x, &y).unwrap()], 1e-8);
    assert_matches(
        "spearman",
        &[exact(correlation::spearman(&ranges(&x), &ranges(&y))).unwrap()],
        1e-8,
    );
}

#[test]
fn bayes_factors_match_pingouin_at_every_width() {
    for case in FIXTURES["expected"]["bayes"].as_array().unwrap() {
        let [r, n, width] = ["r", "n", "width"].map(|key| case[key].as_f64().unwrap());
        assert_close(
            bayes::ln_bayes_factor(r, n as usize, width).unwrap(),
            &case["ln_bf10"],
            1e-7,
            &case.to_string(),
        );
    }
}

#[test]
fn paired_tests_match_scipy() {
    assert_matches("paired_t", &[paired::t_test(&sample("few")).unwrap()], 1e-8);
    for name in ["few", "few_tied", "many_tied"] {
        assert_matches(
            &format!("wilcoxon_{name}"),
            &[exact(signed_rank::wilcoxon(&ranges(&sample(name)))).unwrap()],
            1e-8,
        );
    }
}

#[test]
fn regressions_match_statsmodels() {
    assert_matches(
        "line",
        &regression::polynomial(&sample("x"), &sample("y"), false).unwrap(),
        1e-7,
    );
    assert_matches(
        "parabola",
        &regression::polynomial(&sample("x"), &sample("y"), true).unwrap(),
        1e-7,
    );
}

#[test]
fn growth_fits_match_statsmodels_and_scipy() {
    let (x, y, capped) = (sample("size"), sample("cost"), sample("capped"));
    let costs = Costs { x: &x, y: &y, censored: &vec![false; x.len()] };
    assert_matches("growth", &growth::compare_models(costs).unwrap(), 1e-4);
    let in_first: Vec<bool> = data("in_first");
    assert_matches(
        "two_growths",
        &growth::compare_groups(costs, &in_first, Model::Power).unwrap(),
        1e-4,
    );
    let costs = Costs { x: &x, y: &capped, censored: &data::<Vec<bool>>("censored") };
    assert_matches("censored_growth", &[growth::fit_model(costs, Model::Power).unwrap()], 1e-4);
}

#[test]
fn analyses_of_variance_match_scipy_and_statsmodels() {
    let groups = groups("groups");
    assert_matches("anova", &[anova::one_way(&groups).unwrap()], 1e-8);
    assert_matches("welch", &[anova::welch(&groups).unwrap()], 1e-8);
    assert_matches("two_way", &anova::two_way(&data::<Vec<_>>("cells")).unwrap(), 1e-7);
}

#[test]
fn tukey_matches_scipy() {
    for name in ["groups", "tiny_groups"] {
        let findings: Vec<_> =
            tukey::all_pairs(&groups(name)).unwrap().into_iter().map(|pair| pair.1).collect();
        assert_matches(&format!("tukey_{name}"), &findings, 1e-5);
    }
}

#[test]
fn rank_and_trend_tests_match_scipy_and_statsmodels() {
    assert_matches(
        "kruskal",
        &[exact(ranks::kruskal_wallis(&each(&groups("groups")))).unwrap()],
        1e-8,
    );
    assert_matches("friedman", &[exact(ranks::friedman(&each(&groups("blocks")))).unwrap()], 1e-8);
    assert_matches("trend", &[exact(trend::jonckheere(&each(&groups("groups")))).unwrap()], 1e-8);
    assert_matches("rate_trend", &[trend::cochran_armitage(&groups("successes")).unwrap()], 1e-8);
}

#[test]
fn intervals_and_holm_match_scipy_and_statsmodels() {
    let interval = |interval| Finding { interval: Some(interval), ..Finding::default() };
    let wilson = [(0.0, 10.0), (0.3, 20.0), (1.0, 133.0)]
        .map(|(rate, n)| interval(intervals::wilson(rate, n)));
    assert_matches("wilson", &wilson, 1e-9);
    // Both sides draw at random, so they agree only roughly.
    assert_matches(
        "bootstrap",
        &[interval(intervals::bootstrap_mean(&sample("y"), 1).unwrap())],
        0.02,
    );
    let adjusted: Vec<_> = holm(&sample("p"), 0)
        .into_iter()
        .map(|p| Finding { p: Some(p), ..Finding::default() })
        .collect();
    assert_matches("holm", &adjusted, 1e-12);
}

#[test]
fn degenerate_data_is_not_testable() {
    let flat = [vec![0.1; 3], vec![0.1; 3]];
    assert_eq!(anova::one_way(&flat).unwrap_err(), "the values do not vary within the groups");
    assert_eq!(
        anova::one_way(&[vec![1.0], vec![1.0, 2.0]]).unwrap_err(),
        "a group has fewer than two observations"
    );
    let holed = [vec![vec![1.0, 2.0], vec![]], vec![vec![1.0, 2.0], vec![3.0, 4.0]]];
    assert_eq!(anova::two_way(&holed).unwrap_err(), "a combination of levels has no observation");
    assert_eq!(
        exact(signed_rank::wilcoxon(&ranges(&[0.0, 0.0]))).unwrap_err(),
        "every pair is equal"
    );
}

proptest! {
    #![proptest_config(crate::seeded_cases(200))]

    #[test]
    fn no_test_gives_nan_or_an_impossible_p(groups in prop::collection::vec(prop::collection::vec(0u8..3, 0..5), 0..4)) {
        let groups: Vec<Vec<f64>> = groups.iter().map(|group| group.iter().map(|&n| f64::from(n) / 10.0).collect()).collect();
        let y = groups.concat();
        let x: Vec<f64> = (0..y.len()).map(|index| (index % 4) as f64).collect();
        let tests = [
            anova::one_way(&groups), anova::welch(&groups), exact(ranks::kruskal_wallis(&each(&groups))), exact(trend::jonckheere(&each(&groups))),
            trend::cochran_armitage(&groups), correlation::pearson(&x, &y), exact(correlation::spearman(&ranges(&x), &ranges(&y))),
            paired::t_test(&y), exact(signed_rank::wilcoxon(&ranges(&y))),
        ];
        for finding in tests.into_iter().flatten() {
            prop_assert!(finding.estimate.is_some_and(f64::is_finite), "{finding:?}");
            prop_assert!(finding.p.is_some_and(|p| (0.0..=1.0).contains(&p)), "{finding:?}");
        }
    }
}

/// Values from 0 to 5, of which some are known only to be at least that, with what each turns out to be.
fn open_values(count: usize) -> impl Strategy<Value = Vec<(Range, Range)>> {
    let value = (0u8..6, prop::option::weighted(0.25, 0u8..4)).prop_map(|(low, more)| {
        let known = if more.is_some() { Range::at_least } else { Range::exact };
        (known(low.into()), Range::exact((low + more.unwrap_or(0)).into()))
    });
    prop::collection::vec(value, count)
}

fn rank_tests(values: &[Range]) -> Vec<Tested<Finding<Range>>> {
    let (first, second) = values.split_at(values.len() / 2);
    let differences: Vec<Range> = first.iter().zip(second).map(|(&a, &b)| a - b).collect();
    let split = |size: usize| values.chunks(size).map(<[Range]>::to_vec).collect::<Vec<_>>();
    let places: Vec<Range> = (0..values.len()).map(|at| Range::exact((at / 2) as f64)).collect();
    vec![
        signed_rank::wilcoxon(&differences),
        ranks::kruskal_wallis(&split(values.len() / 3)),
        ranks::friedman(&split(3)),
        trend::jonckheere(&split(values.len() / 3)),
        correlation::spearman(&places, values),
        correlation::spearman(first, second),
    ]
}

proptest! {
    #![proptest_config(crate::seeded_cases(600))]

    #[test]
    fn a_rank_test_on_ranges_holds_the_figures_of_every_completion(values in prop_oneof![open_values(12), open_values(18), open_values(132)]) {
        let (open, whole): (Vec<Range>, Vec<Range>) = values.into_iter().unzip();
        let figures = |f: &Finding<Range>| {
            let ends = [f.interval.map(|ends| ends.0), f.interval.map(|ends| ends.1)];
            [f.estimate, f.statistic, f.p].into_iter().chain(ends).flatten().chain(f.extra.iter().map(|extra| extra.1)).collect::<Vec<_>>()
        };
        for (index, (open, whole)) in rank_tests(&open).into_iter().zip(rank_tests(&whole)).enumerate() {
            let Ok(open) = open else { continue };
            for (range, figure) in figures(&open).into_iter().zip(figures(&whole.unwrap())) {
                prop_assert!(range.low <= figure.low + 1e-9 && figure.low <= range.high + 1e-9, "test {index}: {figure:?} is outside {open:?}");
            }
        }
    }
}
