//! A bad spec gives its file, line and cause before any work starts.

use crate::sandbox::{SPEC, Sandbox};

#[test]
fn each_fault_is_placed_and_nothing_is_written() {
    for (good, bad, line, cause) in [
        ("seed: 5", "sede: 5", 2, "did you mean `seed`?"),
        ("seed: 5", "seed: five", 2, "expected a whole number"),
        ("seed: 5", "name: again", 2, "given twice"),
        ("square:9", "square:7", 5, "not a square number"),
        ("square:9", "'square:{side}'", 5, "unknown factor `side`"),
        ("[28, 36]", "36..28", 6, "is empty"),
        ("[28, 36]", "[28, 28]", 6, "twice"),
        ("clues: [", "status: [1], clues: [", 6, "another column"),
        ("count: 6", "count: -1", 7, "whole number"),
        ("    count: 6", "\tcount: 6", 7, "tab"),
        ("givens: clues", "givens: clue + 1", 8, "did you mean `clues`?"),
        ("givens: clues", "givens: clues * 3", 8, "do not fit"),
        ("givens: clues", "givens: clues / 8", 8, "`3.5`"),
        ("use: cdcl", "use: cdlc", 10, "did you mean `cdcl`?"),
        ("use: cdcl", "use: cdcl, sets: nine", 10, "did you mean `nines`?"),
        ("use: cdcl", "use: external, command: [no-such-program]", 10, "not found"),
        (
            "heuristic: random",
            "heurstic: random",
            11,
            "unknown option `heurstic` for solver `dpll`",
        ),
        ("heuristic: random", "heuristic: [random, best]", 11, "not `best`"),
        ("use: dpll, heuristic: random", "use: cdcl", 11, "repeats"),
        ("mean(decisions)", "mean(decision)", 13, "did you mean `decisions`?"),
        ("mean(decisions)", "mean(status)", 13, "not numeric"),
        ("mean(decisions)", "average(decisions)", 13, "unknown aggregate"),
        ("kind: spearman", "kind: speerman", 15, "did you mean `spearman`?"),
        ("kind: spearman", "kind: anova", 15, "needs the key `between`"),
        ("solver == 'cdcl'", "solver = 'cdcl'", 15, "in `solver = 'cdcl'`"),
        ("name: link", "name: Means", 15, "is taken"),
        ("color: solver", "color: solvr", 17, "did you mean `solver`?"),
        ("color: solver", "value: solver", 17, "does not apply"),
        ("from: means", "from: mean", 19, "did you mean `means`?"),
        ("decisions < 1000", "p < 0.05", 19, "unknown column `p`"),
        ("claims:", "smoke: { solvers.walk.tries: 1 }\nclaims:", 18, "unknown item `walk`"),
    ] {
        let sandbox = Sandbox::with("s.yaml", SPEC.replacen(good, bad, 1));
        sandbox.refused("run s.yaml", &[&format!("s.yaml:{line}:"), cause]);
        assert!(!sandbox.path("results").exists(), "{bad}");
    }
}

#[test]
fn a_fault_in_another_file_or_an_argument_is_blamed_on_that() {
    let sandbox = Sandbox::with(
        "spec/s.yaml",
        "instances: [{ name: a, files: p.txt }]\nsolvers: [{ use: exact }]",
    );
    sandbox.refused("run spec/s.yaml", &["s.yaml:1:", "no file `spec/p.txt`"]);
    sandbox.write("spec/p.txt", "1..4..1..3..4..3\n1..4..1..3..4..\n");
    sandbox.refused("run spec/s.yaml", &["p.txt:2:", "15 cells"]);
    sandbox.write("spec/l.yaml", "base: square:4\nunits:\n  - [1, 6]\n  - [1, 17]\n");
    sandbox
        .refused("run spec/s.yaml --set instances.a.layout=l.yaml", &["l.yaml:4:", "no cell 17"]);
    sandbox.refused(
        "run spec/s.yaml --set instances.a.cont=3",
        &["--set instances.a.cont=3", "`count`"],
    );
    assert!(!sandbox.path("results").exists());
}
