//! How many givens a puzzle is to have, and filling a puzzle up to that.

use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::puzzle::{Grid, Layout};
use crate::random::Rng;
use crate::solvers::{Answer, Limits, exact};

/// Guesses for solving a puzzle that is to be filled.
const EFFORT: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Givens {
    /// Until no given can go without losing uniqueness.
    Minimal,
    Count(usize),
    /// In percent; rounded to the nearest count, halves up.
    Share(f64),
}

impl FromStr for Givens {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let share = text.strip_suffix('%').and_then(|share| share.trim().parse().ok());
        match (text, text.parse(), share) {
            ("minimal", ..) => Ok(Self::Minimal),
            (_, Ok(count), _) => Ok(Self::Count(count)),
            (.., Some(share @ 0.0..=100.0)) => Ok(Self::Share(share)),
            _ => refuse!(
                "givens must be `minimal`, a count, or a share from 0% to 100%, not `{text}`"
            ),
        }
    }
}

impl Givens {
    /// How many of so many `cells` are given. For a minimal puzzle the aim is none.
    pub(super) fn among(self, cells: usize) -> Result<usize> {
        let target = match self {
            Self::Minimal => 0,
            Self::Count(count) => count,
            Self::Share(share) => (share * cells as f64 / 100.0).round() as usize,
        };
        if target > cells {
            refuse!("{target} givens do not fit into {cells} cells");
        }
        Ok(target)
    }
}

/// Which blanks are filled first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FillOrder {
    Reading,
    #[default]
    Random,
}

/// Adds givens from the `known` solution, or else from the first that `exact` finds, which is
/// returned. Linked cells count once.
pub fn fill(
    layout: &Layout,
    givens: &mut Grid,
    known: Option<Grid>,
    to: Givens,
    order: FillOrder,
    seed: u64,
) -> Result<Grid> {
    let graph = layout.graph();
    let solution = match known.map_or_else(
        || exact::count(layout, givens, 1, &Limits::budget(EFFORT)).answer(),
        Answer::Solved,
    ) {
        Answer::Solved(solution) => solution,
        Answer::Unsolvable => refuse!("it has no solution to fill it from"),
        _ => refuse!(
            "no solution to fill it from was found within {EFFORT} guesses; give one in the file"
        ),
    };
    let mut blanks: Vec<&[usize]> =
        graph.cells_of.iter().filter(|cells| cells.iter().all(|&cell| givens[cell] == 0)).collect();
    let (target, given) = (to.among(graph.nodes())?, graph.nodes() - blanks.len());
    if given > target {
        return Err(Error::input(format!(
            "it has {given} givens already, and is to be filled to {target}"
        ))
        .help(format!("leave such puzzles out, with `where: givens <= {target}`")));
    }
    if order == FillOrder::Random {
        Rng::new(seed).shuffle(&mut blanks);
    }
    blanks[..target - given]
        .iter()
        .copied()
        .flatten()
        .for_each(|&cell| givens[cell] = solution[cell]);
    Ok(solution)
}
