//! `cdcl` has the five counters of Debian's `minisat -no-pre`.

use std::process::Command;

use crate::sandbox::{PUZZLE, Ran, Row, Sandbox, dimacs, number, random_clauses};

const COUNTERS: [&str; 5] =
    ["restarts", "conflicts", "decisions", "propagations", "conflict_literals"];

#[track_caller]
fn assert_parity(sandbox: &Sandbox, formula: &str, ours: &Row, flags: &[String]) {
    sandbox.write("theirs.cnf", formula);
    let ran =
        Ran::of(Command::new("minisat").arg("-no-pre").args(flags).arg(sandbox.path("theirs.cnf")));
    let counter = |name: &str| {
        let line = ran
            .stdout
            .lines()
            .find(|line| line.starts_with(&format!("{} ", name.replace('_', " "))))
            .unwrap();
        line.split(':').nth(1).unwrap().split_whitespace().next().unwrap()
    };
    assert_eq!(COUNTERS.map(|name| ours[name].as_str()), COUNTERS.map(counter), "{flags:?}");
    assert_eq!(ours["status"], if ran.code == Some(10) { "solved" } else { "unsolvable" });
}

/// `options` are pairs of ours and MiniSat's.
#[track_caller]
fn on_formula(clauses: &[Vec<i32>], options: &[(&str, &str)]) -> Row {
    let sandbox = Sandbox::with("f.cnf", dimacs(clauses));
    let ours: Vec<&str> = options.iter().map(|option| option.0).collect();
    let row = sandbox
        .ok(&format!("solve f.cnf --solver cdcl:{} --format csv", ours.join(",")))
        .rows()
        .remove(0);
    assert_parity(
        &sandbox,
        &dimacs(clauses),
        &row,
        &options.iter().map(|option| option.1.to_owned()).collect::<Vec<_>>(),
    );
    row
}

#[test]
#[ignore = "needs minisat"]
fn on_puzzles_of_every_kind() {
    let sandbox = Sandbox::new();
    let mut files = vec![
        format!("{}\n{}\n", PUZZLE.replacen('.', "1", 1), PUZZLE.replacen('.', "8", 1)),
        ".".repeat(81),
    ];
    for options in [
        "bridge:6x7 --givens 21% --allow-several",
        "bridge:3x3",
        "bridge:9x9",
        "circle:6",
        "square:16 --givens 40%",
    ] {
        files.push(sandbox.ok(&format!("generate --count 4 --layout {options}")).stdout);
    }
    for file in files {
        sandbox.write("p.txt", file);
        for flags in ["--encoding minimal", "--encoding extended", "--unlinked"] {
            // One thread, so that each search takes over what the last one left.
            let rows = sandbox
                .ok(&format!("solve p.txt --solver cdcl --jobs 1 --format csv {flags}"))
                .rows();
            for (row, index) in rows.iter().zip(1..) {
                assert_parity(
                    &sandbox,
                    &sandbox.ok(&format!("encode p.txt --index {index} {flags}")).stdout,
                    row,
                    &[],
                );
            }
        }
    }
}

#[test]
#[ignore = "needs minisat"]
fn on_formulas_hard_enough_for_restarts_and_deletion() {
    let rows: Vec<Row> = (0..6)
        .map(|seed| on_formula(&random_clauses(seed, 220, 900 + 16 * seed as usize, &[3]), &[]))
        .collect();
    // Activities are first rescaled after some 4,500 conflicts, and clause activities after 46,000.
    assert!(
        rows.iter().any(|row| row["status"] == "unsolvable")
            && rows.iter().any(|row| row["status"] == "solved")
    );
    let holes = 9;
    let sits = |pigeon: i32, hole: i32| pigeon * holes + hole + 1;
    let mut pigeons: Vec<Vec<i32>> =
        (0..=holes).map(|pigeon| (0..holes).map(|hole| sits(pigeon, hole)).collect()).collect();
    for (hole, a) in (0..holes).flat_map(|hole| (0..=holes).map(move |a| (hole, a))) {
        pigeons.extend((0..a).map(|b| vec![-sits(a, hole), -sits(b, hole)]));
    }
    assert!(number(&on_formula(&pigeons, &[]), "conflicts") > 50_000.0);
}

#[test]
#[ignore = "needs minisat"]
fn on_untidy_formulas() {
    for seed in 0..60 {
        let mut clauses = random_clauses(seed, 90, 280 + seed as usize, &[2, 3, 3, 3, 3, 3, 3, 4]);
        // Units among the clauses, a repeated literal, a tautology, and unused variables.
        clauses.insert(seed as usize * 4, vec![7]);
        clauses.insert(100, vec![5, 5, -9]);
        clauses.insert(3, vec![11, -11, 120]);
        clauses.push(vec![-20, -20]);
        on_formula(&clauses, &[]);
    }
}

#[test]
#[ignore = "needs minisat"]
fn with_each_of_its_options() {
    let seed = ("rnd_seed=7", "-rnd-seed=7");
    let choices: [&[(&str, &str)]; 7] = [
        &[("luby=false", "-no-luby"), ("rinc=1.5", "-rinc=1.5"), ("rfirst=30", "-rfirst=30")],
        &[("var_decay=0.8", "-var-decay=0.8"), ("cla_decay=0.9", "-cla-decay=0.9")],
        &[("phase_saving=0", "-phase-saving=0"), ("ccmin_mode=1", "-ccmin-mode=1")],
        &[("phase_saving=1", "-phase-saving=1")],
        &[("ccmin_mode=0", "-ccmin-mode=0")],
        &[("rnd_freq=0.1", "-rnd-freq=0.1"), seed],
        &[("rnd_init=true", "-rnd-init"), seed],
    ];
    for options in choices {
        let mut clauses = random_clauses(1, 150, 640, &[3]);
        on_formula(&clauses, options);
        clauses.push(vec![3]);
        on_formula(&clauses, options);
    }
}
