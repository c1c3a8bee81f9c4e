//! A user's own solver in a spec run.

use dokulab::{Answer, Engine, Experiment, Outcome, Solver, Task, Verdict};

use crate::sandbox::{Sandbox, column};

/// Behaves by the number of givens: panics, lies in two ways, or asks `exact`.
struct Moody(&'static str);

impl Solver for Moody {
    fn counters(&self) -> Vec<String> {
        vec!["moods".into()]
    }

    fn version(&self) -> String {
        self.0.into()
    }

    fn solve(&self, task: &Task) -> Outcome {
        let answer = match task.givens.filled() {
            _ if self.0 == "mended" => None,
            40 => panic!("out of sorts"),
            41 => Some(Answer::Solved(task.givens.clone())),
            42 => Some(Answer::Unsolvable),
            _ => None,
        };
        let honest = || {
            Answer::Solved(
                "exact"
                    .parse::<Engine>()
                    .unwrap()
                    .solve(task.layout, task.givens, 0)
                    .solution
                    .unwrap(),
            )
        };
        Outcome::new(answer.unwrap_or_else(honest), &[7])
    }
}

#[test]
fn a_panic_or_a_lie_costs_one_row_and_a_new_version_is_run_again() {
    let spec = "instances: [{ name: a, layout: 'square:9', sweep: { givens: 40..43 }, count: 1, holes: { givens: givens } }]
solvers: [{ use: moody }]
tables: [{ name: t, columns: { solved: mean(solved) } }]
claims: [{ id: all, claim: '', from: t, measured: solved, holds_if: solved == 1 }]";
    let sandbox = Sandbox::with("s.yaml", spec);
    let run = |version| {
        Experiment::new(sandbox.path("s.yaml"))
            .solver("moody", Moody(version))
            .out(sandbox.path("out"))
            .jobs(2)
            .run()
            .unwrap()
    };
    let claim = run("first").claims.remove(0);
    assert_eq!((claim.verdict, claim.measured), (Verdict::Fails, Some(0.25)));
    let rows = sandbox.runs("out");
    assert_eq!(column(&rows, "status"), ["error", "wrong", "wrong", "solved"]);
    assert!(rows[0]["note"].contains("out of sorts") && rows[3]["moods"] == "7");
    assert_eq!(run("mended").claims[0].verdict, Verdict::Holds);
    // The program does not know this solver, and can still report on its runs.
    sandbox.ok("report out");
    assert!(Experiment::new(sandbox.path("s.yaml")).run().unwrap_err().is_bad_input());
}
