//! Plugs a solver of your own into a spec run: `cargo run --release --example own_solver`.

use dokulab::{Answer, Experiment, Grid, Outcome, Solver, Stop, Task};

/// Fills the first blank with the first digit that fits, and backtracks.
struct FirstFit;

fn fits(task: &Task, grid: &Grid, cell: usize, digit: u8) -> bool {
    let mut units = task.layout.units().iter().filter(|unit| unit.contains(&cell));
    let mut links = task.layout.links().iter().filter(|link| link.0 == cell || link.1 == cell);
    units.all(|unit| unit.iter().all(|&peer| grid[peer] != digit))
        && links.all(|&(a, b)| [0, digit].contains(&grid[a + b - cell]))
}

fn fill(task: &Task, grid: &mut Grid, nodes: &mut u64) -> Result<bool, Stop> {
    if let Some(stop) = task.limits.check(*nodes) {
        return Err(stop);
    }
    *nodes += 1;
    let Some(cell) = grid.iter().position(|&digit| digit == 0) else { return Ok(true) };
    for digit in 1..=task.layout.digits() as u8 {
        if fits(task, grid, cell, digit) {
            grid[cell] = digit;
            if fill(task, grid, nodes)? {
                return Ok(true);
            }
            grid[cell] = 0;
        }
    }
    Ok(false)
}

impl Solver for FirstFit {
    fn counters(&self) -> Vec<String> {
        vec!["nodes".into()]
    }

    fn version(&self) -> String {
        "1".into()
    }

    fn solve(&self, task: &Task) -> Outcome {
        let (mut grid, mut nodes) = (task.givens.clone(), 0);
        let answer = match fill(task, &mut grid, &mut nodes) {
            Ok(true) => Answer::Solved(grid),
            Ok(false) => Answer::Unsolvable,
            Err(stop) => Answer::Stopped(stop),
        };
        Outcome::new(answer, &[nodes])
    }
}

fn main() -> dokulab::Result<()> {
    let spec = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/own_solver.yaml");
    let report = Experiment::new(spec).solver("first_fit", FirstFit).run()?;
    for claim in &report.claims {
        println!("{}: {}", claim.id, claim.verdict);
    }
    println!("{}", report.path.display());
    Ok(())
}
