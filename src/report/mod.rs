//! Everything that is made from the runs: tables, figures, verdicts, and the report on them.

mod claims;
mod escape;
mod method;
mod page;
mod tables;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rayon::prelude::*;

pub use self::claims::terminal_table;
use self::page::{Figure, Page};
use crate::analysis::{Analysis, Claim};
use crate::console;
use crate::error::{Result, Under};
use crate::figures::{self, Chart, Picture};
use crate::formats::atomic::{self, file_stem};
use crate::puzzle::{Layout, Outline};
use crate::spec::Spec;
use crate::store::{Results, Sample, Tables};

/// Lists the files that the last report wrote, so that the next removes those and no others.
const INVENTORY: &str = ".generated";

/// What a finished experiment leaves.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The path of `report.html`. The other results lie beside it.
    pub path: PathBuf,
    /// The spec's claims, judged.
    pub claims: Vec<Claim>,
}

/// An analysis with its charts, before anything is written.
pub struct Draft {
    analysis: Analysis,
    charts: Vec<Chart>,
}

impl Draft {
    /// Every error in a spec's analysis shows here.
    pub fn new(spec: &Spec, tables: &Tables, partial: bool) -> Result<Self> {
        let analysis = Analysis::new(spec, tables, partial)?;
        let chart =
            |(index, figure)| figures::build(figure, spec, &analysis).under_item("figures", index);
        let charts: Vec<Result<Chart>> = spec.figures.par_iter().enumerate().map(chart).collect();
        Ok(Self { charts: charts.into_iter().collect::<Result<_>>()?, analysis })
    }

    pub fn write(self, spec: &Spec, results: &Results) -> Result<Report> {
        let out = Output { folder: &results.folder, written: Mutex::default() };
        let products: Vec<_> =
            self.analysis.products.iter().filter(|(_, product)| !product.hidden).collect();
        products.par_iter().try_for_each(|(name, product)| {
            let stem = format!("tables/{}", file_stem(name));
            out.write(&format!("{stem}.csv"), tables::csv(&product.table)?)?;
            out.write(&format!("{stem}.tex"), tables::latex(name, product)?)
        })?;
        let figure = |(chart, figure): (&Chart, &crate::spec::FigureSpec)| {
            let caption = figure
                .caption
                .iter()
                .chain(&chart.notes)
                .map(|text| text.trim())
                .collect::<Vec<_>>()
                .join(" ");
            out.picture(
                &format!("figures/{}", file_stem(&figure.name)),
                &figure.name,
                caption,
                &chart.draw(),
            )
        };
        let figures = self
            .charts
            .par_iter()
            .zip(&spec.figures)
            .with_max_len(1)
            .map(figure)
            .collect::<Result<_>>()?;
        let sample = |(sample, number): (&Sample, usize)| {
            let layout: Layout =
                sample.outline.clone().map_or_else(|| sample.layout.parse(), Outline::build)?;
            let caption = format!(
                "A puzzle of layout {}, with {} givens.",
                sample.layout,
                sample.puzzle.filled()
            );
            out.picture(
                &format!("figures/samples/{number}"),
                &sample.layout,
                caption,
                &figures::draw_puzzle(&layout, &sample.puzzle),
            )
        };
        let samples =
            results.manifest.samples.iter().zip(1..).map(sample).collect::<Result<_>>()?;

        let page = Page::new(spec, results, &self.analysis, figures, samples)?;
        page.warnings.iter().for_each(console::warn);
        atomic::write(&results.folder.join("claims.csv"), claims::csv(&self.analysis.claims)?)?;
        atomic::write(&results.folder.join("report.md"), page.markdown()?)?;
        let path = results.folder.join("report.html");
        atomic::write(&path, page.html()?)?;
        out.remove_stale()?;
        Ok(Report { path, claims: self.analysis.claims })
    }
}

struct Output<'a> {
    folder: &'a Path,
    written: Mutex<BTreeSet<String>>,
}

impl Output<'_> {
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.written
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner)
            .insert(name.to_owned());
        atomic::write(&self.folder.join(name), bytes)
    }

    fn picture(
        &self,
        stem: &str,
        name: &str,
        caption: String,
        picture: &Picture,
    ) -> Result<Figure> {
        let svg = picture.svg()?;
        self.write(&format!("{stem}.svg"), &svg)?;
        self.write(&format!("{stem}.png"), picture.png()?)?;
        Ok(Figure::new(name, caption, format!("{stem}.svg"), &svg, picture.width))
    }

    /// Removes the tables and figures that the spec no longer has.
    fn remove_stale(self) -> Result<()> {
        let written = self.written.into_inner().unwrap_or_default();
        let inventory = self.folder.join(INVENTORY);
        let is_ours = |name: &&str| {
            ["tables/", "figures/"].iter().any(|start| name.starts_with(start))
                && !name.contains("..")
        };
        for stale in fs::read_to_string(&inventory)
            .unwrap_or_default()
            .lines()
            .filter(is_ours)
            .filter(|name| !written.contains(*name))
        {
            // One that is gone already needs no removing.
            let _ = fs::remove_file(self.folder.join(stale));
        }
        ["tables", "figures", "figures/samples"]
            .iter()
            .for_each(|name| atomic::remove_drafts(&self.folder.join(name)));
        atomic::write(&inventory, written.into_iter().map(|name| name + "\n").collect::<String>())
    }
}
