//! The kinds of test. A new one is a file here, and a line in the list.

mod anova;
mod compare_growth;
mod friedman;
mod growth;
mod kruskal_wallis;
mod log_rank;
mod logistic;
mod mann_whitney;
mod mcnemar;
mod paired_t;
mod pearson;
mod rate_trend;
mod ratio;
mod regression;
mod sign;
mod spearman;
mod trend;
mod tukey;
mod two_way_anova;
mod welch_anova;
mod wilcoxon;

use super::kind::Kind;
use crate::error::{Error, Result};

const KINDS: &[Kind] = &[
    pearson::KIND,
    spearman::KIND,
    regression::KIND,
    logistic::KIND,
    growth::KIND,
    compare_growth::KIND,
    paired_t::KIND,
    wilcoxon::KIND,
    ratio::KIND,
    sign::KIND,
    mcnemar::KIND,
    log_rank::KIND,
    friedman::KIND,
    mann_whitney::KIND,
    anova::KIND,
    welch_anova::KIND,
    tukey::KIND,
    two_way_anova::KIND,
    kruskal_wallis::KIND,
    trend::KIND,
    rate_trend::KIND,
];

pub fn names() -> impl Iterator<Item = &'static str> {
    KINDS.iter().map(|kind| kind.name)
}

pub fn named(name: &str) -> Result<&'static Kind> {
    KINDS
        .iter()
        .find(|kind| kind.name == name)
        .ok_or_else(|| Error::unknown("kind of test", name, names()))
}
