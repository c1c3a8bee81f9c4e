//! The report's content, and the templates that make HTML and Markdown of it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use minijinja::{Environment, escape_formatter};
use serde::Serialize;

use super::method::{self, Entry, Part};
use super::{claims, escape, tables};
use crate::analysis::{Analysis, Health};
use crate::error::{Error, Result};
use crate::formats::atomic::file_stem;
use crate::spec::Spec;
use crate::store::{Manifest, Results};
use crate::table::{Remark, Table};
use crate::value::Value;

/// Rows shown of each table. The CSV files have them all.
const ROWS: usize = 200;
const NOTED_ROWS: usize = 25;

#[derive(Serialize)]
pub struct Figure {
    name: String,
    caption: String,
    path: String,
    base64: String,
    width: u32,
}

impl Figure {
    pub fn new(name: &str, caption: String, path: String, svg: &str, width: f64) -> Self {
        Self {
            name: name.to_owned(),
            caption,
            path,
            base64: STANDARD.encode(svg),
            width: width as u32,
        }
    }
}

#[derive(Serialize)]
struct Listing {
    name: String,
    caption: String,
    path: String,
    table: tables::Shown,
}

#[derive(Serialize)]
pub struct Page {
    title: String,
    description: Option<String>,
    source: Option<String>,
    /// What the reader must know before anything else.
    banners: Vec<String>,
    claims: Vec<claims::Shown>,
    pub warnings: Vec<String>,
    health: String,
    unsolved: tables::Shown,
    noted: tables::Shown,
    method: Vec<Part>,
    samples: Vec<Figure>,
    figures: Vec<Figure>,
    tables: Vec<Listing>,
    provenance: Vec<Entry>,
}

/// A warning for each counter that a program was asked for and never gave.
fn silent_counters(manifest: &Manifest, runs: &Table) -> Result<Vec<String>> {
    let programs: Vec<_> =
        manifest.solvers.iter().filter(|solver| solver.config.is_program()).collect();
    let Some(config) = runs.configuration().filter(|_| !programs.is_empty()) else {
        return Ok(Vec::new());
    };
    let mut warnings = Vec::new();
    for group in runs.partition(std::slice::from_ref(config))? {
        let label = config.value(group.rows[0]).to_string();
        let counters = programs
            .iter()
            .filter(|solver| solver.label == label)
            .take(1)
            .flat_map(|solver| &solver.config.counters);
        let is_silent = |name: &&String| {
            runs.find(name)
                .is_some_and(|column| group.rows.iter().all(|&row| column.value(row).is_missing()))
        };
        warnings.extend(
            counters.filter(is_silent).map(|name| format!("`{label}`: {}", never_matched(name))),
        );
    }
    Ok(warnings)
}

pub fn never_matched(counter: &str) -> String {
    format!(
        "the pattern or counter `{counter}` never matched anything that the program printed, so its column is empty"
    )
}

impl Page {
    pub fn new(
        spec: &Spec,
        results: &Results,
        analysis: &Analysis,
        figures: Vec<Figure>,
        samples: Vec<Figure>,
    ) -> Result<Self> {
        let (manifest, health) = (&results.manifest, Health::of(&analysis.runs)?);
        let count = |n: usize| Value::from(n).rounded();
        let (runs, censored, errors) =
            (count(health.total.runs), count(health.total.censored), count(health.total.errors));
        let mut banners = Vec::from_iter(results.partial_notice());
        banners.extend(manifest.smoke.then(|| {
            "Smoke run: the samples are far too small for the verdicts to mean anything.".to_owned()
        }));
        let mut warnings = Vec::new();
        for (name, product) in &analysis.products {
            let what = if product.estimate.is_some() { "test" } else { "table" };
            let remarks = product.remarks().into_iter().filter(Remark::is_warning);
            warnings.extend(remarks.map(|remark| format!("{what} `{name}`: {remark}")));
        }
        warnings.extend(
            (health.total.errors > 0).then(|| {
                format!("{errors} runs ended in an error, or a wrong or unchecked answer")
            }),
        );
        for claim in &analysis.claims {
            let is_own = |remark: &&Remark| {
                matches!(remark, Remark::EmptyFilter(..))
                    && !warnings.iter().any(|said| said.ends_with(&remark.to_string()))
            };
            let own = claim
                .remarks
                .iter()
                .find(is_own)
                .map(|remark| format!("claim `{}`: {remark}", claim.id));
            warnings.extend(own);
        }
        warnings.extend(silent_counters(manifest, &analysis.runs)?);
        let is_crowded = |timed: bool| timed && manifest.crowded_runs > 0;
        warnings.extend(analysis.claims.iter().filter(|claim| is_crowded(claim.remarks.contains(&Remark::Timed))).map(|claim| {
            format!("claim `{}` rests on times that were measured with more jobs than cores; measure again with --fresh and fewer --jobs", claim.id)
        }));
        let listing = |(name, product): (&String, &crate::analysis::Product)| {
            let (caption, path) = (
                product.caption.clone().unwrap_or_default(),
                format!("tables/{}.csv", file_stem(name)),
            );
            Ok(Listing {
                name: name.clone(),
                caption,
                path,
                table: tables::Shown::new(&product.table, ROWS, Some(product))?,
            })
        };
        Ok(Self {
            title: spec.title.clone().unwrap_or_else(|| spec.name.clone()),
            description: spec.description.clone(),
            source: spec.source.clone(),
            banners,
            claims: analysis.claims.iter().map(claims::shown).collect(),
            warnings,
            health: format!(
                "Of {runs} runs, {censored} reached a budget or a timeout, {} gave up, and {errors} ended in an error, or a wrong or unchecked answer.",
                count(health.total.failed)
            ),
            unsolved: tables::Shown::new(&health.unanswered, ROWS, None)?,
            noted: tables::Shown::new(&health.noted, NOTED_ROWS, None)?,
            method: method::parts(spec, manifest),
            samples,
            figures,
            tables: analysis
                .products
                .iter()
                .filter(|(_, product)| !product.hidden)
                .map(listing)
                .collect::<Result<_>>()?,
            provenance: method::provenance(spec, manifest),
        })
    }

    fn render(&self, mut environment: Environment, name: &str, template: &str) -> Result<String> {
        environment.set_trim_blocks(true);
        environment.set_lstrip_blocks(true);
        environment.set_keep_trailing_newline(true);
        environment.render_named_str(name, template, self).map_err(Error::failure)
    }

    /// The template's name turns on HTML escaping.
    pub fn html(&self) -> Result<String> {
        self.render(Environment::new(), "report.html", include_str!("report.html"))
    }

    /// Every value is escaped, unless the template marks it safe.
    pub fn markdown(&self) -> Result<String> {
        let mut environment = Environment::new();
        environment.set_formatter(|out, state, value| {
            match value.as_str().filter(|_| !value.is_safe()) {
                Some(text) => Ok(out.write_str(&escape::markdown(text))?),
                None => escape_formatter(out, state, value),
            }
        });
        self.render(environment, "report.md", include_str!("report.md"))
    }
}
