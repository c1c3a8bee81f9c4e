//! Groups the rows of a table, and computes aggregates such as `mean(conflicts)` for each group.

mod extremes;
mod groups;
mod intervals;
mod plain;
mod scores;
mod which;

pub use self::groups::Summary;
use self::plain::Reduction;
use super::column::Column;
use crate::error::{Error, Result, refuse};

/// Takes the text between the brackets. Gives a column, and then the ends of any interval.
type Aggregate = fn(&Summary, &str) -> Result<Vec<Column>>;

const AGGREGATES: [(&str, Aggregate); 17] = [
    ("count", |all, x| all.count(x)),
    ("sum", |all, x| all.plain(x, Reduction::Sum)),
    ("mean", |all, x| all.plain(x, Reduction::Mean)),
    ("min", |all, x| all.plain(x, Reduction::Quantile(0.0))),
    ("max", |all, x| all.plain(x, Reduction::Quantile(1.0))),
    ("sd", |all, x| all.plain(x, Reduction::Deviation)),
    ("median", |all, x| all.plain(x, Reduction::Quantile(0.5))),
    ("q25", |all, x| all.plain(x, Reduction::Quantile(0.25))),
    ("q75", |all, x| all.plain(x, Reduction::Quantile(0.75))),
    ("q90", |all, x| all.plain(x, Reduction::Quantile(0.9))),
    ("geomean", |all, x| all.geometric_mean(x)),
    ("mean_ci", |all, x| all.mean_with_interval(x)),
    ("rate", |all, x| all.rate(x)),
    ("per_solution", |all, x| all.per_solution(x)),
    ("km_median", |all, x| all.km_median(x)),
    ("par2", |all, x| all.par2(x)),
    ("which", |all, x| all.which(x)),
];

impl Summary {
    /// Adds the aggregate `text` as the column `name`.
    pub fn add(&mut self, name: &str, text: &str) -> Result<()> {
        let Some((function, argument)) =
            text.trim().strip_suffix(')').and_then(|call| call.split_once('('))
        else {
            refuse!(
                "`{text}` is not an aggregate such as mean(conflicts); plain expressions go under `derive`"
            );
        };
        let found = AGGREGATES.iter().find(|known| known.0 == function.trim());
        let found = found.ok_or_else(|| {
            Error::unknown("aggregate", function.trim(), AGGREGATES.map(|known| known.0))
        })?;
        for (suffix, column) in ["", "_low", "_high"].iter().zip(found.1(self, argument.trim())?) {
            let name = format!("{name}{suffix}");
            if self.columns.iter().any(|known| known.name() == name) {
                refuse!("the table has a column `{name}` already");
            }
            self.columns.push(column.renamed(&name));
        }
        Ok(())
    }
}
