//! The observations that one test sees, and how they might change if censored runs went on.

use super::table::{Group, Table, Tally};
use crate::error::{Result, Under};
use crate::spec::{Scalar, TestSpec, listed};
use crate::stats::describe::{mean, quantile, sorted};
use crate::value::Value;

#[derive(Clone, Copy)]
pub struct Observation {
    /// The predictor and the response, and whether each is only a lower bound.
    pub x: (f64, bool),
    pub y: (f64, bool),
    /// Its level of each `between` column.
    pub levels: [usize; 2],
    /// Which instance it belongs to, if that is known.
    pub block: usize,
}

#[derive(Clone)]
pub struct Sample {
    pub observations: Vec<Observation>,
    pub levels: [Vec<Value>; 2],
    pub blocks: usize,
    /// For each level of the first `between` column.
    tallies: Vec<Tally>,
    pub timed: bool,
    /// Whether a censored run has no value at all.
    pub has_unknown: bool,
    pub averaged: bool,
}

/// For each row, the number of its group.
fn numbering(groups: &[Group], height: usize) -> Vec<Option<usize>> {
    let mut numbers = vec![None; height];
    for (number, group) in groups.iter().enumerate() {
        group.rows.iter().for_each(|&row| numbers[row] = Some(number));
    }
    numbers
}

impl Sample {
    /// Repetitions of one instance are averaged into one observation.
    pub fn gather(spec: &TestSpec, table: &Table, y: &str, paired: bool) -> Result<Self> {
        let (y, height) = (table.numbers(y).under("y")?, table.height());
        let x = spec.x.as_ref().map(|x| table.numbers(x)).transpose().under("x")?;
        let between = table.resolve_all(listed(&spec.between)).under("between")?;
        let (mut levels, mut level_of) =
            ([Vec::new(), Vec::new()], [vec![Some(0); height], vec![Some(0); height]]);
        for (index, column) in between.iter().enumerate().take(2) {
            let mut groups = table.groups(std::slice::from_ref(column))?;
            groups.retain(|group| !group.key[0].is_missing());
            if let (0, Some(wanted)) = (index, &spec.levels) {
                let rows_of = |level: &Scalar| {
                    groups
                        .iter()
                        .find(|g| g.key[0].to_string() == level.text())
                        .map(|g| g.rows.clone())
                };
                let group = |level: &Scalar| Group {
                    key: vec![level.text().as_str().into()],
                    rows: rows_of(level).unwrap_or_default(),
                };
                groups = wanted.iter().map(group).collect();
            }
            levels[index] = groups.iter().map(|group| group.key[0].clone()).collect();
            level_of[index] = numbering(&groups, height);
        }
        let pairing = match table.pairing(listed(&spec.pair_by)) {
            Ok(columns) if !between.is_empty() => columns,
            Err(error) if paired => return Err(error),
            _ => Vec::new(),
        };
        let blocks = if pairing.is_empty() { Vec::new() } else { table.partition(&pairing)? };
        let block_of = numbering(&blocks, height);

        let averaged = table.has_repetitions()?;
        let units: Vec<Vec<usize>> = if averaged {
            let identity =
                ["set", "instance", "solver", "config"].iter().filter_map(|name| table.find(name));
            table
                .partition(&identity.chain(between).chain(pairing).collect::<Vec<_>>())?
                .into_iter()
                .map(|group| group.rows)
                .collect()
        } else {
            (0..height).map(|row| vec![row]).collect()
        };
        let tallies = table.tallies()?;
        let timed = y.timed || x.as_ref().is_some_and(|x| x.timed);
        let (mut observations, mut has_unknown) = (Vec::new(), false);
        let mut sums = vec![Tally::default(); levels[0].len().max(1)];
        for rows in units {
            let (Some(first), Some(second)) = (level_of[0][rows[0]], level_of[1][rows[0]]) else {
                continue;
            };
            sums[first] = Tally::sum(rows.iter().map(|&row| tallies[row]).chain([sums[first]]));
            let mut average = |measure: &super::Measure| {
                has_unknown |= rows
                    .iter()
                    .any(|&row| measure.bounded[row] && measure.values[row].is_missing());
                let values: Vec<f64> =
                    rows.iter().filter_map(|&row| measure.values[row].as_f64()).collect();
                (!values.is_empty())
                    .then(|| (mean(&values), rows.iter().any(|&row| measure.bounded[row])))
            };
            if let (Some(x), Some(y)) =
                (x.as_ref().map_or(Some((0.0, false)), &mut average), average(&y))
            {
                observations.push(Observation {
                    x,
                    y,
                    levels: [first, second],
                    block: block_of[rows[0]].unwrap_or(0),
                });
            }
        }
        Ok(Self {
            observations,
            levels,
            blocks: blocks.len(),
            tallies: sums,
            timed,
            has_unknown,
            averaged,
        })
    }

    /// The runs at a pair of levels, or at all.
    pub fn tally(&self, pair: Option<(usize, usize)>) -> Tally {
        pair.map_or_else(
            || Tally::sum(self.tallies.iter().copied()),
            |(a, b)| Tally::sum([self.tallies[a], self.tallies[b]]),
        )
    }

    /// How many observations at a pair of levels, or at all, are lower bounds.
    pub fn bounds(&self, pair: Option<(usize, usize)>) -> usize {
        let is_meant =
            |seen: &&Observation| pair.is_none_or(|(a, b)| [a, b].contains(&seen.levels[0]));
        self.observations.iter().filter(is_meant).filter(|seen| seen.x.1 || seen.y.1).count()
    }

    pub fn xs(&self) -> Vec<f64> {
        self.observations.iter().map(|observation| observation.x.0).collect()
    }

    pub fn ys(&self) -> Vec<f64> {
        self.observations.iter().map(|observation| observation.y.0).collect()
    }

    /// The responses at each level of the first `between` column.
    pub fn groups(&self) -> Vec<Vec<f64>> {
        let mut groups = vec![Vec::new(); self.levels[0].len()];
        self.observations
            .iter()
            .for_each(|observation| groups[observation.levels[0]].push(observation.y.0));
        groups
    }

    /// For each block, its response at each level. `None` if a block has two at one level.
    pub fn matched(&self) -> Option<Vec<Vec<Option<f64>>>> {
        let mut blocks = vec![vec![None; self.levels[0].len()]; self.blocks];
        for observation in &self.observations {
            if blocks.get_mut(observation.block)?[observation.levels[0]]
                .replace(observation.y.0)
                .is_some()
            {
                return None;
            }
        }
        blocks.retain(|block| block.iter().any(Option::is_some));
        Some(blocks)
    }

    /// The sample if the runs of `scenario` had finished, at a multiple of their limit.
    pub fn supposing(&self, scenario: Scenario) -> Self {
        let xs = sorted(&self.xs());
        let mut sample = self.clone();
        for observation in &mut sample.observations {
            let (level, is_high) = (observation.levels[0], observation.x.0 > quantile(&xs, 0.5));
            let (value, bounded) = match scenario.part {
                Part::Predictor => &mut observation.x,
                Part::All => &mut observation.y,
                Part::HighX(wanted) if is_high == wanted => &mut observation.y,
                Part::Level(index, wanted) if (level == index) == wanted => &mut observation.y,
                Part::From(index, wanted) if (level >= index) == wanted => &mut observation.y,
                _ => continue,
            };
            if std::mem::take(bounded) {
                *value += scenario.factor * if *value == 0.0 { 1.0 } else { value.abs() };
            }
        }
        sample
    }
}

/// Which censored values go up. With `false`, it is all the others.
#[derive(Clone, Copy)]
enum Part {
    All,
    Predictor,
    HighX(bool),
    Level(usize, bool),
    From(usize, bool),
}

#[derive(Clone, Copy)]
pub struct Scenario {
    part: Part,
    factor: f64,
}

/// The ways of raising censored values that could most help or harm a comparison or a trend.
pub fn scenarios(levels: usize) -> Vec<Scenario> {
    let mut parts = vec![Part::All, Part::Predictor];
    for wanted in [true, false] {
        parts.push(Part::HighX(wanted));
        parts.extend((0..levels).map(|level| Part::Level(level, wanted)));
        parts.extend((2..levels.saturating_sub(1)).map(|level| Part::From(level, wanted)));
    }
    parts.into_iter().flat_map(|part| [10.0, 1e6].map(|factor| Scenario { part, factor })).collect()
}
