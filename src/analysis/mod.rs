//! From the table of runs to a spec's tables, test results and verdicts.

mod aggregate;
mod claims;
mod health;
mod measure;
mod methods;
mod sample;
mod source;
mod table;
mod test;

use std::collections::HashSet;

use indexmap::IndexMap;

pub use self::claims::{Claim, Verdict};
pub use self::health::Health;
pub use self::measure::Measure;
pub use self::table::{Group, Table, Tally};
use crate::error::{Error, Result, Under};
use crate::formats::atomic::file_stem;
use crate::run::Tables;
use crate::spec::{Spec, TestKind};

/// A table of the spec, or the result of one of its tests.
pub struct Product {
    pub caption: Option<String>,
    pub table: Table,
    pub hidden: bool,
    /// Set for a test.
    pub kind: Option<TestKind>,
    /// What `estimate` is.
    pub estimate: &'static str,
    /// The same result if censored runs had taken longer, in several ways.
    alternatives: Vec<Table>,
}

pub struct Analysis {
    pub runs: Table,
    traces: Option<Table>,
    pub products: IndexMap<String, Product>,
    pub claims: Vec<Claim>,
    pub warnings: Vec<String>,
}

impl Analysis {
    /// With `partial`, every verdict is inconclusive.
    pub fn new(spec: &Spec, tables: &Tables, partial: bool) -> Result<Self> {
        let tables_and_tests = [
            ("tables", &mut spec.tables.iter().map(|t| &t.name) as &mut dyn Iterator<Item = _>),
            ("tests", &mut spec.tests.iter().map(|t| &t.name)),
        ];
        let mut taken = HashSet::from(["runs", "traces"].map(String::from));
        for (key, names) in tables_and_tests {
            check_distinct(key, names, &mut taken)?;
        }
        check_distinct(
            "figures",
            spec.figures.iter().map(|figure| &figure.name),
            &mut HashSet::new(),
        )?;
        check_distinct("claims", spec.claims.iter().map(|claim| &claim.id), &mut HashSet::new())?;

        let runs = source::with_bins(source::of_runs(&tables.runs)?, &spec.bins, true)?;
        let traces = tables
            .traces
            .as_ref()
            .map(|frame| source::with_bins(source::of_traces(frame)?, &spec.bins, false));
        let mut analysis = Self {
            runs,
            traces: traces.transpose()?,
            products: IndexMap::new(),
            claims: Vec::new(),
            warnings: Vec::new(),
        };
        for (index, table) in spec.tables.iter().enumerate() {
            let source = analysis.source(&table.from).under_item("tables", index)?;
            let (made, warnings) =
                aggregate::build(table, source, spec.seed).under_item("tables", index)?;
            analysis.warnings.extend(
                warnings.iter().map(|warning| format!("table `{}`: {warning}", table.name)),
            );
            let (caption, hidden) = (table.caption.clone(), table.hidden == Some(true));
            let product = Product {
                caption,
                table: made,
                hidden,
                kind: None,
                estimate: "",
                alternatives: Vec::new(),
            };
            analysis.products.insert(table.name.clone(), product);
        }
        for (index, test) in spec.tests.iter().enumerate() {
            let decides = spec.claims.iter().any(|claim| claim.from == test.name);
            let product =
                analysis.source(&test.from).and_then(|source| test::run(test, source, decides));
            analysis.products.insert(test.name.clone(), product.under_item("tests", index)?);
        }
        for (index, claim) in spec.claims.iter().enumerate() {
            let product = analysis.products.get(&claim.from);
            let product = product.ok_or_else(|| {
                Error::unknown("test or table", &claim.from, analysis.products.keys()).under("from")
            });
            analysis.claims.push(
                product
                    .and_then(|product| claims::judge(claim, product, partial))
                    .under_item("claims", index)?,
            );
        }
        Ok(analysis)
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
