//! What `solve` is asked, with a rule file folded in.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use crate::cli::arguments::{Named, Thing};
use crate::error::Result;
use crate::formats::puzzles::Entry;
use crate::formats::{dimacs, files, text};
use crate::puzzle::Layout;
use crate::sat::{Cnf, Numbering};
use crate::solvers::Problem;

pub enum Question {
    Puzzle(Entry),
    Ruled(Entry, Arc<Cnf>, Numbering),
    /// A formula, and the square that its rules number, if they do.
    Formula(Arc<Cnf>, Option<(Arc<Layout>, Numbering)>),
}

pub struct Posed {
    pub id: String,
    pub question: Question,
}

impl Posed {
    pub fn problem(&self) -> Problem<'_> {
        match &self.question {
            Question::Puzzle(entry) => Problem::Puzzle {
                layout: &entry.layout,
                givens: &entry.givens,
                known: entry.solution.as_ref(),
            },
            Question::Ruled(entry, rules, numbering) => Problem::Ruled {
                layout: &entry.layout,
                givens: &entry.givens,
                rules,
                numbering: *numbering,
            },
            Question::Formula(cnf, _) => Problem::Formula(cnf),
        }
    }
}

pub fn pose(all: Vec<Named>, rule_file: Option<&Path>) -> Result<Vec<Posed>> {
    let Some(path) = rule_file else {
        let question = |thing| match thing {
            Thing::Puzzle(entry) => Question::Puzzle(entry),
            Thing::Formula(cnf) => Question::Formula(Arc::new(cnf), None),
        };
        return Ok(all
            .into_iter()
            .map(|named| Posed { id: named.id, question: question(named.thing) })
            .collect());
    };
    let (name, bytes) = (files::name(path), files::read(path, text::MAX_BYTES)?);
    let rules = text::decode(bytes, None, &name, text::MAX_BYTES)
        .and_then(|text| dimacs::parse(&text, &name));
    let rules = Arc::new(rules.map_err(|error| error.in_file(&name))?);
    let square = ["square:25", "square:16", "square:9", "square:4"].into_iter().find_map(|name| {
        let layout: Layout = name.parse().ok()?;
        let numbering = Numbering::detect(&layout, &rules).ok()?;
        Some((Arc::new(layout), numbering))
    });
    let mut numberings = HashMap::new();
    let mut question = |thing| match thing {
        Thing::Formula(givens) => {
            let both = rules.clauses().iter().chain(givens.clauses().iter()).collect();
            Ok(Question::Formula(Arc::new(both), square.clone()))
        }
        Thing::Puzzle(entry) => {
            let numbering = numberings
                .entry(entry.layout.fingerprint())
                .or_insert_with(|| Numbering::detect(&entry.layout, &rules));
            Ok(Question::Ruled(
                entry,
                Arc::clone(&rules),
                numbering.clone().map_err(|error| error.in_file(&name))?,
            ))
        }
    };
    all.into_iter()
        .map(|named| question(named.thing).map(|question| Posed { id: named.id, question }))
        .collect()
}
