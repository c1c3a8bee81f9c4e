//! Everything that a spec will run, validated. Generated instances are only numbered, so a plan's
//! size does not grow with their count.

use std::collections::BTreeMap;
use std::path::Path;

use indexmap::IndexMap;

use super::configs::{self, Contender};
use super::generated::{self, Point};
use super::listed::{self, Content, FormulaFile, Listed};
use super::shard::Shard;
use super::tidy;
use crate::error::{Error, Result, Under, refuse};
use crate::formats::layouts::Layouts;
use crate::formats::puzzles::Entry;
use crate::formats::{files, text};
use crate::puzzle::Layout;
use crate::random::{derive_seed, fingerprint, sha256};
use crate::solvers::{Engine, Registry};
use crate::spec::{InstanceSet, Spec, to_json};
use crate::value::Value;

const MAX_RUNS: u128 = 1_000_000_000;

/// Columns by name, with a value for each point or each listed instance.
pub type Factors = IndexMap<String, Vec<Value>>;

pub enum Source {
    /// `names_layout` says whether the layout is part of each instance's name.
    Generated {
        points: Vec<Point>,
        count: usize,
        names_layout: bool,
    },
    Listed(Listed),
}

pub struct Set {
    pub name: String,
    pub factors: Factors,
    pub rated: bool,
    /// The contenders that run on it.
    pub contenders: Vec<usize>,
    pub runs_per_instance: usize,
    source: Source,
}

pub struct Plan {
    pub spec: Spec,
    pub sets: Vec<Set>,
    pub contenders: Vec<Contender>,
    /// The SHA-256 of each input file.
    pub inputs: BTreeMap<String, String>,
    pub shard: Option<Shard>,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Recipe(&'a Point),
    Puzzle(&'a Entry),
    Formula(&'a FormulaFile),
}

/// One instance.
pub struct Item<'a> {
    pub set: &'a Set,
    pub name: String,
    pub seed: u64,
    /// Its row in the set's factors.
    pub row: usize,
    pub subject: Subject<'a>,
}

impl<'a> Item<'a> {
    pub fn layout(&self) -> Option<&'a Layout> {
        match self.subject {
            Subject::Recipe(point) => Some(&point.layout),
            Subject::Puzzle(entry) => Some(&entry.layout),
            Subject::Formula(_) => None,
        }
    }
}

impl Set {
    pub fn instances(&self) -> usize {
        match &self.source {
            Source::Generated { points, count, .. } => points.len().saturating_mul(*count),
            Source::Listed(instances) => instances.len(),
        }
    }

    fn has_formulas(&self) -> bool {
        matches!(&self.source, Source::Listed(all) if all.iter().any(|one| matches!(one.1, Content::Formula(_))))
    }

    pub fn item(&self, index: usize, spec_seed: u64) -> Item<'_> {
        let (name, identity, row, subject) = match &self.source {
            Source::Generated { points, count, names_layout } => {
                let (point, number) = (&points[index / count], index % count + 1);
                let layout =
                    if *names_layout { format!("{} ", point.layout.name()) } else { String::new() };
                let identity = format!("{:x} {}#{number}", point.layout.fingerprint(), point.label);
                (
                    format!("{layout}{}#{number}", point.label),
                    identity,
                    index / count,
                    Subject::Recipe(point),
                )
            }
            Source::Listed(instances) => match &instances[index] {
                (name, Content::Puzzle(entry)) => {
                    (name.clone(), name.clone(), index, Subject::Puzzle(entry))
                }
                (name, Content::Formula(file)) => {
                    (name.clone(), name.clone(), index, Subject::Formula(file))
                }
            },
        };
        Item {
            set: self,
            name,
            seed: derive_seed(spec_seed, &format!("{}\n{identity}", self.name)),
            row,
            subject,
        }
    }
}

impl Plan {
    /// The plan, and an engine for each of its contenders. Paths are relative to `folder`.
    pub fn new(spec: &Spec, folder: &Path, registry: &Registry) -> Result<(Self, Vec<Engine>)> {
        let (contenders, engines) = configs::expand(spec, registry, folder)?;
        Ok((Self::with_contenders(spec, folder, contenders)?, engines))
    }

    pub fn with_contenders(spec: &Spec, folder: &Path, contenders: Vec<Contender>) -> Result<Self> {
        if spec.instances.is_empty() {
            refuse!("the spec has no `instances`");
        }
        tidy::check_counters(&contenders)?;
        let mut plan = Self {
            spec: spec.clone(),
            sets: Vec::new(),
            contenders,
            inputs: BTreeMap::new(),
            shard: None,
        };
        let layouts = Layouts::default();
        for (index, set) in spec.instances.iter().enumerate() {
            plan.add_set(set, &layouts, folder).under_item("instances", index)?;
        }
        for (name, path) in layouts.files() {
            plan.inputs.insert(name, sha256(&files::read(&path, text::MAX_BYTES)?));
        }
        for set in plan.sets.iter().filter(|set| set.has_formulas()) {
            if let Some(unfit) = set
                .contenders
                .iter()
                .map(|&index| &plan.contenders[index])
                .find(|c| !c.config.uses_formula)
            {
                let error = Error::input(format!(
                    "`{}` takes puzzles, and set `{}` holds formulas",
                    unfit.label, set.name
                ));
                return Err(error.help("name the sets it should run on in `sets`"))
                    .under_item("solvers", unfit.entry);
            }
        }
        Ok(plan)
    }

    fn add_set(&mut self, set: &InstanceSet, layouts: &Layouts, folder: &Path) -> Result<()> {
        if self.sets.iter().any(|other| other.name == set.name) {
            return Err(
                Error::input(format!("two instance sets are named `{}`", set.name)).under("name")
            );
        }
        let (source, factors) = match set.files {
            Some(_) => listed::plan(set, layouts, folder, &mut self.inputs)?,
            None => generated::plan(set, layouts, folder)?,
        };
        let rated = set.rate.unwrap_or(set.rating.is_some());
        let factors = tidy::name_factors(factors, set, rated, &self.contenders)?;
        let contenders: Vec<usize> = (0..self.contenders.len())
            .filter(|&c| self.contenders[c].sets.contains(&set.name))
            .collect();
        if contenders.is_empty() {
            refuse!("no solver runs on instance set `{}`", set.name);
        }
        let runs_per_instance =
            contenders.iter().map(|&c| self.contenders[c].repetitions as usize).sum();
        self.sets.push(Set {
            name: set.name.clone(),
            factors,
            rated,
            contenders,
            runs_per_instance,
            source,
        });
        if self
            .sets
            .iter()
            .map(|set| set.instances() as u128 * set.runs_per_instance as u128)
            .sum::<u128>()
            > MAX_RUNS
        {
            refuse!("the spec has more than the limit of {MAX_RUNS} runs");
        }
        Ok(())
    }

    /// The number of instances in all shards.
    pub fn instances(&self) -> usize {
        self.sets.iter().map(Set::instances).sum()
    }

    /// Instance `index` of all sets, unless it belongs to another shard.
    pub fn item(&self, mut index: usize) -> Option<Item<'_>> {
        for set in &self.sets {
            if index < set.instances() {
                return Some(set.item(index, self.spec.seed))
                    .filter(|item| self.shard.is_none_or(|s| s.holds(item.seed)));
            }
            index -= set.instances();
        }
        None
    }

    /// The number of runs in this shard.
    pub fn runs(&self) -> usize {
        match self.shard {
            None => self.sets.iter().map(|set| set.instances() * set.runs_per_instance).sum(),
            Some(_) => (0..self.instances())
                .filter_map(|index| Some(self.item(index)?.set.runs_per_instance))
                .sum(),
        }
    }

    /// A hash of all that decides the runs, which the shards of one experiment share.
    pub fn fingerprint(&self) -> String {
        let parts = to_json(&(
            self.spec.seed,
            &self.spec.instances,
            &self.contenders,
            &self.inputs,
            crate::generate::VERSION,
        ));
        format!("{:032x}", fingerprint(&[parts.to_string().as_bytes()]))
    }
}
