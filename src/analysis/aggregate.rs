//! The `tables` of a spec: derive, filter, group and aggregate.
//!
//! Each aggregate is computed twice, with censored values at their limit and far above it. Where
//! the two differ, the result is flagged as a lower bound, and is never passed off as a value.

use polars::prelude::*;

use super::measure::{HUGE, Measure};
use super::table::{Group, Table};
use crate::error::{Error, Result, Under, refuse};
use crate::random::derive_seed;
use crate::spec::{TableSpec, listed};
use crate::stats::intervals::{bootstrap_mean, wilson};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
enum Function {
    Count,
    Sum,
    Mean,
    Min,
    Max,
    Deviation,
    Quantile(f64),
    GeometricMean,
    MeanWithInterval,
    Rate,
    PerSolution,
    Par2,
}

const FUNCTIONS: [(&str, Function); 15] = [
    ("count", Function::Count),
    ("sum", Function::Sum),
    ("mean", Function::Mean),
    ("min", Function::Min),
    ("max", Function::Max),
    ("sd", Function::Deviation),
    ("median", Function::Quantile(0.5)),
    ("q25", Function::Quantile(0.25)),
    ("q75", Function::Quantile(0.75)),
    ("q90", Function::Quantile(0.9)),
    ("geomean", Function::GeometricMean),
    ("mean_ci", Function::MeanWithInterval),
    ("rate", Function::Rate),
    ("per_solution", Function::PerSolution),
    ("par2", Function::Par2),
];

/// The table, and what its reader should be warned of.
pub fn build(spec: &TableSpec, source: &Table, seed: u64) -> Result<(Table, Vec<&'static str>)> {
    let mut table = source.clone();
    for (name, text) in &spec.derive {
        let measure = table.measure(&text.text()).under(name).under("derive")?;
        table.insert_measure(name, &measure)?;
    }
    let table = table.filter(&spec.filter)?;
    let mut warnings = Vec::from_iter((table.height() == 0).then_some("there are no rows"));
    if spec.by.is_none() && spec.columns.is_empty() {
        return Ok((table, warnings));
    }
    let by = table.resolve_all(listed(&spec.by)).under("by")?;
    let (mut result, groups) = table.summary(&by)?;
    let positions = groups.iter().map(|group| {
        (group.rows[0] as IdxSize, group.rows.iter().map(|&row| row as IdxSize).collect())
    });
    let grouping =
        Grouping { table: &table, positions: GroupsType::Idx(positions.collect()), groups, seed };
    for (name, text) in &spec.columns {
        let columns = grouping.aggregate(text).under(name).under("columns")?;
        if columns.len() > 1 && table.has_repetitions()? {
            warnings.push("an interval counts repetitions of one instance as independent; average them in an earlier table");
        }
        for (suffix, measure) in ["", "_low", "_high"].iter().zip(columns) {
            let title = format!("{name}{suffix}");
            if result.names().any(|known| known == title) {
                return Err(Error::input(format!("the table has a column `{title}` already"))
                    .under(name)
                    .under("columns"));
            }
            result.insert_measure(&title, &measure)?;
        }
    }
    warnings.dedup();
    Ok((result, warnings))
}

struct Grouping<'a> {
    table: &'a Table,
    groups: Vec<Group>,
    positions: GroupsType,
    seed: u64,
}

type Numbers = Vec<Option<f64>>;

fn numbers(measure: &Measure) -> Numbers {
    measure.values.iter().map(Value::as_f64).collect()
}

impl Grouping<'_> {
    /// One of polars' own aggregates, for each group. Missing values are passed over.
    fn reduce(&self, values: &[Option<f64>], function: Function) -> Numbers {
        if self.groups.is_empty() {
            return Vec::new();
        }
        let column = Float64Chunked::from_iter_options("values".into(), values.iter().copied())
            .into_column();
        // SAFETY: the positions are rows of the table, and `values` has one entry for each row.
        let reduced = unsafe {
            match function {
                Function::Sum => column.agg_sum(&self.positions),
                Function::Min => column.agg_min(&self.positions),
                Function::Max => column.agg_max(&self.positions),
                Function::Deviation => column.agg_std(&self.positions, 1),
                Function::Quantile(share) => {
                    column.agg_quantile(&self.positions, share, QuantileMethod::Linear)
                }
                _ => column.agg_mean(&self.positions),
            }
        };
        let reduced = crate::formats::frame::values(&reduced);
        let is_present = |group: &Group| group.rows.iter().any(|&row| values[row].is_some());
        reduced
            .iter()
            .zip(&self.groups)
            .map(|(value, group)| value.as_f64().filter(|_| is_present(group)))
            .collect()
    }

    /// The aggregate's column, followed by the ends of its interval if it has one.
    fn aggregate(&self, text: &str) -> Result<Vec<Measure>> {
        let Some((name, argument)) =
            text.trim().strip_suffix(')').and_then(|call| call.split_once('('))
        else {
            refuse!(
                "`{text}` is not an aggregate such as mean(conflicts); plain expressions go under `derive`"
            );
        };
        let found = FUNCTIONS.iter().find(|function| function.0 == name.trim());
        let function = found
            .ok_or_else(|| Error::unknown("aggregate", name.trim(), FUNCTIONS.map(|f| f.0)))?
            .1;
        let exact = |values: Numbers, timed: bool| Measure {
            bounded: vec![false; values.len()],
            values: values.into_iter().map(Value::from).collect(),
            timed,
        };
        match function {
            Function::Count => {
                let values = self
                    .table
                    .measure(if argument.trim().is_empty() { "1" } else { argument })?
                    .values;
                let count = |group: &Group| {
                    Some(group.rows.iter().filter(|&&row| !values[row].is_missing()).count() as f64)
                };
                Ok(vec![exact(self.groups.iter().map(count).collect(), false)])
            }
            Function::Par2 => {
                let (scores, timed) = self.penalised(argument)?;
                Ok(vec![exact(self.reduce(&scores, Function::Mean), timed)])
            }
            Function::PerSolution => self.per_solution(argument).map(|measure| vec![measure]),
            Function::Rate | Function::MeanWithInterval => {
                let input = self.table.numbers(argument.trim())?;
                if function == Function::Rate
                    && numbers(&input).iter().flatten().any(|x| !(0.0..=1.0).contains(x))
                {
                    refuse!("a rate needs values from 0 to 1, such as `solved` or a comparison");
                }
                let mean = self.bounded(&input, Function::Mean);
                let intervals = self.intervals(&input, &mean, function);
                let end = |pick: fn((f64, f64)) -> f64| {
                    exact(intervals.iter().map(|ends| ends.map(pick)).collect(), input.timed)
                };
                Ok(vec![mean, end(|ends| ends.0), end(|ends| ends.1)])
            }
            _ => Ok(vec![self.bounded(&self.table.numbers(argument.trim())?, function)]),
        }
    }

    fn bounded(&self, input: &Measure, function: Function) -> Measure {
        let apply = |values: Numbers| match function {
            Function::GeometricMean => {
                let logarithms: Numbers = values
                    .iter()
                    .map(|x| x.map(|x| if x > 0.0 { x.ln() } else { f64::NAN }))
                    .collect();
                self.reduce(&logarithms, Function::Mean)
                    .into_iter()
                    .map(|mean| mean.map(f64::exp))
                    .collect()
            }
            _ => self.reduce(&values, function),
        };
        let low = apply(numbers(input));
        let raise =
            |(value, bounded): (&Value, &bool)| if *bounded { Some(HUGE) } else { value.as_f64() };
        let high = if input.bounded.contains(&true) {
            apply(input.values.iter().zip(&input.bounded).map(raise).collect())
        } else {
            low.clone()
        };
        let mut result = Measure { timed: input.timed, ..Measure::default() };
        for ((group, low), high) in self.groups.iter().zip(low).zip(high) {
            let any = |test: &dyn Fn(usize) -> bool| {
                group.rows.iter().any(|&row| input.bounded[row] && test(row))
            };
            // A spread has no bound, and neither has anything that rests on an unknown value.
            let unknown =
                any(&|row| function == Function::Deviation || input.values[row].is_missing());
            result.values.push(low.filter(|_| !unknown).into());
            result.bounded.push(unknown || low != high);
        }
        result
    }

    fn intervals(
        &self,
        input: &Measure,
        mean: &Measure,
        function: Function,
    ) -> Vec<Option<(f64, f64)>> {
        let interval = |(index, group): (usize, &Group)| {
            let centre = mean.values[index].as_f64().filter(|_| !mean.bounded[index])?;
            let values: Vec<f64> =
                group.rows.iter().filter_map(|&row| input.values[row].as_f64()).collect();
            match function {
                Function::Rate => Some(wilson(centre, values.len() as f64)),
                _ => bootstrap_mean(
                    &values,
                    derive_seed(
                        self.seed,
                        &group.key.iter().map(|key| format!("{key}\n")).collect::<String>(),
                    ),
                ),
            }
        };
        self.groups.iter().enumerate().map(interval).collect()
    }

    /// All the work, that of unsuccessful runs included, over the number of solutions. With no
    /// solution, the work done is a lower bound.
    fn per_solution(&self, argument: &str) -> Result<Measure> {
        let work = self.table.numbers(argument.trim())?;
        let solutions = self.reduce(&numbers(&self.table.numbers("solved")?), Function::Sum);
        let mut result = Measure { timed: work.timed, ..Measure::default() };
        for (total, solutions) in
            self.reduce(&numbers(&work), Function::Sum).into_iter().zip(solutions)
        {
            let solutions = solutions.unwrap_or(0.0);
            result.values.push(total.map(|total| total / solutions.max(1.0)).into());
            result.bounded.push(total.is_some() && solutions == 0.0);
        }
        Ok(result)
    }

    /// Each run's cost, or twice its limit if it gave no right answer.
    fn penalised(&self, arguments: &str) -> Result<(Numbers, bool)> {
        let (cost, limit) = arguments
            .split_once(',')
            .map_or((arguments, None), |(cost, limit)| (cost, Some(limit.trim())));
        let cost = self.table.numbers(cost.trim())?;
        let limit = limit.unwrap_or(if cost.timed { "timeout" } else { "budget" });
        let limits = self.table.numbers(limit).map_err(|error| {
            error.help("state a limit for the solvers, or write it out: par2(seconds, 60)")
        })?;
        let answered = self.table.numbers("status in ['solved', 'unsolvable']")?;
        let score =
            |row: usize| match (answered.values[row] == Value::Int(1), limits.values[row].as_f64())
            {
                (true, _) => cost.values[row].as_f64(),
                // A run without a limit has no score, and then neither has its group.
                (false, limit) => Some(limit.map_or(f64::NAN, |limit| 2.0 * limit)),
            };
        Ok(((0..self.table.height()).map(score).collect(), cost.timed))
    }
}
