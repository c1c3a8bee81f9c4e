//! Hole punching: cells are emptied in random order, and a removal stands only if the solution
//! stays unique. A given that cannot go now can never go later, so one pass is enough.

use std::str::FromStr;

use super::effort::Effort;
use crate::error::{Error, Result, refuse};
use crate::interrupt;
use crate::puzzle::{Grid, Layout};
use crate::random::Rng;
use crate::solvers::{Limits, exact};

/// Guesses for one uniqueness check on the way to a count. If they do not decide, the given stays.
const CHECK: u64 = 3_000;
/// Guesses for one check of a minimal puzzle, which must be decided.
const MINIMAL_CHECK: u64 = 200_000;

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

#[derive(Clone, Debug, PartialEq)]
pub struct Holes {
    pub givens: Givens,
    pub unique: bool,
    /// Whether linked cells are counted and emptied one by one, rather than as one cell.
    pub apart: bool,
    /// How many of the givens lie in linked cells.
    pub shared_givens: Option<usize>,
}

pub struct Punched {
    pub givens: Grid,
    /// The givens left, counted as the target counts them.
    pub kept: usize,
    pub reached: bool,
}

/// What is emptied in one step, and whether it is linked.
type Slot<'a> = (&'a [usize], bool);

impl Holes {
    fn slots<'a>(&self, layout: &'a Layout) -> Vec<Slot<'a>> {
        let size = |cells: &[usize]| if self.apart { 1 } else { cells.len() };
        let nodes = layout.graph().cells_of.iter();
        nodes
            .flat_map(|cells| cells.chunks(size(cells)).map(|slot| (slot, cells.len() > 1)))
            .collect()
    }

    /// How many slots must go: of the unlinked and the linked ones, or with no quota, of all and none.
    fn quotas(&self, slots: &[Slot]) -> Result<[usize; 2]> {
        let target = match self.givens {
            Givens::Minimal if !self.unique => {
                refuse!("a minimal puzzle has a unique solution: drop `unique: false`")
            }
            Givens::Minimal if self.shared_givens.is_some() => {
                refuse!("`shared_givens` needs a count or a share of givens")
            }
            Givens::Minimal => 0,
            Givens::Count(count) => count,
            Givens::Share(share) => (share * slots.len() as f64 / 100.0).round() as usize,
        };
        if target > slots.len() {
            refuse!("{target} givens do not fit into {} cells", slots.len());
        }
        let Some(inside) = self.shared_givens else { return Ok([slots.len() - target, 0]) };
        let linked = slots.iter().filter(|slot| slot.1).count();
        let unlinked = slots.len() - linked;
        if inside > linked.min(target) || target - inside > unlinked {
            refuse!(
                "{inside} of {target} givens cannot be shared: there are {linked} shared cells and {unlinked} others"
            );
        }
        Ok([unlinked - (target - inside), linked - inside])
    }

    /// Refuses a target that no grid of `layout` could meet by arithmetic alone.
    pub fn check(&self, layout: &Layout) -> Result<()> {
        self.quotas(&self.slots(layout))
            .map(drop)
            .map_err(|error| error.context(format!("layout `{}`", layout.name())))
    }

    pub(super) fn punch(
        &self,
        layout: &Layout,
        solution: &Grid,
        rng: &mut Rng,
        effort: &mut Effort,
    ) -> Result<Punched> {
        let mut slots = self.slots(layout);
        let mut quotas = self.quotas(&slots)?;
        let minimal = self.givens == Givens::Minimal;
        let limits = Limits::budget(if minimal { MINIMAL_CHECK } else { CHECK });
        let (mut givens, mut kept) = (solution.clone(), slots.len());
        rng.shuffle(&mut slots);
        for (cells, linked) in slots {
            let quota = &mut quotas[usize::from(linked && self.shared_givens.is_some())];
            if *quota == 0 {
                continue;
            }
            cells.iter().for_each(|&cell| givens[cell] = 0);
            if self.unique && !is_forced(layout, &givens, cells[0]) {
                let other = exact::alternative(layout, &givens, solution, cells[0], &limits);
                effort.charge(other.guesses);
                interrupt::check()?;
                if minimal && other.stopped.is_some() {
                    return Err(Error::input(format!(
                        "gave up proving a puzzle of `{}` minimal",
                        layout.name()
                    ))
                    .help("ask for a count or a share of givens, such as 50%"));
                }
                if other.solutions > 0 || other.stopped.is_some() {
                    cells.iter().for_each(|&cell| givens[cell] = solution[cell]);
                    continue;
                }
            }
            *quota -= 1;
            kept -= 1;
        }
        Ok(Punched { givens, kept, reached: minimal || quotas == [0, 0] })
    }
}

/// Whether a linked given, or the given peers alone, fix the digit of `cell`.
fn is_forced(layout: &Layout, givens: &Grid, cell: usize) -> bool {
    let graph = layout.graph();
    let node = graph.node_of[cell];
    let digit =
        |node: usize| graph.cells_of[node].iter().fold(0, |digit, &cell| digit | givens[cell]);
    let held = graph.peers[node].iter().fold(0u64, |held, &peer| held | 1 << digit(peer.into()));
    digit(node) != 0 || (held >> 1).count_ones() as usize == graph.digits - 1
}
