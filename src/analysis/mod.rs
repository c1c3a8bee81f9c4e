//! From the table of runs to a spec's tables, test results and verdicts.

mod claims;
mod confounds;
mod fits;
mod kind;
mod kinds;
mod product;
mod sample;
pub mod standard;
mod tables;
mod test;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::HashSet;

use indexmap::IndexMap;

pub use self::claims::{Claim, Verdict};
pub use self::kinds::names as test_kinds;
pub use self::product::Product;
pub use self::wording::{estimate_label, keys, name_of, test_method};
use crate::error::{Error, Result, Under};
use crate::formats::atomic::file_stem;
use crate::spec::{Spec, TableSpec};
use crate::store::Tables;
use crate::table::Table;

pub struct Analysis {
    pub runs: Table,
    traces: Option<Table>,
    pub products: IndexMap<String, Product>,
    pub claims: Vec<Claim>,
}

impl Analysis {
    /// With `partial`, every verdict is inconclusive.
    pub fn new(spec: &Spec, source: &Tables, partial: bool) -> Result<Self> {
        let mut taken = HashSet::from(["runs", "traces"].map(String::from));
        check_distinct("tables", spec.tables.iter().map(|table| &table.name), &mut taken)?;
        check_distinct("tests", spec.tests.iter().map(|test| &test.name), &mut taken)?;
        check_distinct(
            "figures",
            spec.figures.iter().map(|figure| &figure.name),
            &mut HashSet::new(),
        )?;
        check_distinct("claims", spec.claims.iter().map(|claim| &claim.id), &mut HashSet::new())?;

        let (mut runs, mut traces) = (source.runs.clone(), source.traces.clone());
        for (name, bins) in &spec.bins {
            tables::add_bins(&mut runs, name, bins).under(name).under("bins")?;
            // A trace lacks the measures of its run, and then their bins.
            traces.iter_mut().for_each(|traces| drop(tables::add_bins(traces, name, bins)));
        }
        let mut analysis = Self { runs, traces, products: IndexMap::new(), claims: Vec::new() };
        // A table that is made from a test, or from such a table, waits for the tests.
        let mut later: HashSet<&String> = spec.tests.iter().map(|test| &test.name).collect();
        let (waiting, first): (Vec<_>, Vec<_>) =
            spec.tables.iter().enumerate().partition(|(_, table)| {
                table.from.as_ref().is_some_and(|from| later.contains(from))
                    && later.insert(&table.name)
            });
        first
            .into_iter()
            .try_for_each(|(index, table)| analysis.add(table).under_item("tables", index))?;
        for (index, test) in spec.tests.iter().enumerate() {
            let product = analysis.source(&test.from).and_then(|source| test::run(test, source));
            analysis.products.insert(test.name.clone(), product.under_item("tests", index)?);
        }
        waiting
            .into_iter()
            .try_for_each(|(index, table)| analysis.add(table).under_item("tables", index))?;
        for (index, claim) in spec.claims.iter().enumerate() {
            let unknown = || {
                Error::unknown("test or table", &claim.from, analysis.products.keys()).under("from")
            };
            let product = analysis.products.get(&claim.from).ok_or_else(unknown);
            let test = spec.tests.iter().find(|test| test.name == claim.from);
            let judged = product.and_then(|product| claims::judge(claim, test, product, partial));
            analysis.claims.push(judged.under_item("claims", index)?);
        }
        Ok(analysis)
    }

    fn add(&mut self, table: &TableSpec) -> Result<()> {
        let product = tables::build(table, self.source(&table.from)?)?;
        self.products.insert(table.name.clone(), product);
        Ok(())
    }

    /// The table that a `from` key names.
    pub fn source(&self, from: &Option<String>) -> Result<&Table> {
        let table = match from.as_deref().unwrap_or("runs") {
            "runs" => Ok(&self.runs),
            "traces" => self.traces.as_ref().ok_or(
                Error::input("no solver records a trace")
                    .help("give `relaxation` the option `trace: true`"),
            ),
            name => {
                let known = ["runs"].into_iter().chain(self.products.keys().map(String::as_str));
                self.products
                    .get(name)
                    .map(|product| &product.table)
                    .ok_or_else(|| Error::unknown("table", name, known))
            }
        };
        table.under("from")
    }
}

/// Names become file names, so they must differ even once made safe, and in any case.
fn check_distinct<'a>(
    key: &str,
    names: impl Iterator<Item = &'a String>,
    taken: &mut HashSet<String>,
) -> Result<()> {
    match names.enumerate().find(|(_, name)| !taken.insert(file_stem(name).to_lowercase())) {
        Some((index, name)) => Err(Error::input(format!(
            "the name `{name}` is taken, or gives the same file name as another"
        )))
        .under_item(key, index),
        None => Ok(()),
    }
}
