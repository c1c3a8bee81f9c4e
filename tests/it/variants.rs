//! Named layouts, patterns of givens, filling, and encodings of one's own.

use crate::sandbox::{PUZZLE, SOLUTION, SPEC, Sandbox, column, number};

fn puzzles(sandbox: &Sandbox, options: &str) -> Vec<Vec<u8>> {
    let made = sandbox.ok(&format!("generate --count 4 {options}"));
    if !options.contains("--allow-several") {
        sandbox.write("made.csv", &made.stdout);
        assert_eq!(
            column(&sandbox.ok("audit made.csv").rows(), "solutions"),
            ["1"; 4],
            "{options}"
        );
    }
    made.rows().iter().map(|row| row["puzzle"].clone().into_bytes()).collect()
}

#[test]
fn each_named_layout_keeps_its_own_rule_and_can_be_drawn() {
    let sandbox = Sandbox::new();
    type Rule = fn([i32; 2], [i32; 2]) -> bool;
    let differ: [(&str, Rule); 4] = [
        ("x:9", |a, b| (a[0] == a[1] && b[0] == b[1]) || (a[0] + a[1] == 8 && b[0] + b[1] == 8)),
        ("windoku", |a, b| (0..2).all(|i| a[i] % 4 != 0 && b[i] % 4 != 0 && a[i] / 4 == b[i] / 4)),
        ("anti_knight:9", |a, b| ((a[0] - b[0]) * (a[1] - b[1])).abs() == 2),
        ("anti_king:9", |a, b| ((a[0] - b[0]) * (a[1] - b[1])).abs() == 1),
    ];
    for (layout, must_differ) in differ {
        let (grid, at) = (
            puzzles(&sandbox, &format!("--layout {layout} --givens 100%")).remove(0),
            |cell: usize| [cell as i32 / 9, cell as i32 % 9],
        );
        assert!(
            (0..81).all(|a| (0..a).all(|b| grid[a] != grid[b] || !must_differ(at(a), at(b)))),
            "{layout}"
        );
    }
    for (layout, cells) in [("latin:7", 49), ("samurai", 405), ("anti_knight:9", 81)] {
        assert_eq!(puzzles(&sandbox, &format!("--layout {layout} --givens 50%"))[0].len(), cells);
        sandbox.ok("draw made.csv --out made.svg");
    }
}

#[test]
fn symmetric_and_balanced_patterns_are_what_they_say_with_the_exact_count() {
    let sandbox = Sandbox::new();
    type Image = fn(usize) -> usize;
    let images: [(&str, Image); 3] = [
        ("rotational", |cell| 80 - cell),
        ("mirror", |cell| cell / 9 * 9 + 8 - cell % 9),
        ("diagonal", |cell| cell % 9 * 9 + cell / 9),
    ];
    let holes = |cells: &mut dyn Iterator<Item = &u8>| cells.filter(|&&cell| cell == b'.').count();
    for (name, image) in images {
        for givens in ["30", "31", "minimal", "3 --allow-several", "41 --balanced"] {
            for puzzle in puzzles(&sandbox, &format!("--symmetry {name} --givens {givens}")) {
                assert!(
                    (0..81).all(|cell| (puzzle[cell] == b'.') == (puzzle[image(cell)] == b'.')),
                    "{name} {givens}"
                );
                assert!(
                    givens
                        .split(' ')
                        .next()
                        .unwrap()
                        .parse()
                        .ok()
                        .is_none_or(|count: usize| 81 - holes(&mut puzzle.iter()) == count)
                );
            }
        }
    }
    for (side, options, total) in
        [(9, "--givens 30", 51), (12, "--layout latin:12 --givens 20 --allow-several", 124)]
    {
        for puzzle in puzzles(&sandbox, &format!("--balanced {options}")) {
            let lines = (0..side).flat_map(|at| {
                [
                    holes(&mut puzzle[at * side..][..side].iter()),
                    holes(&mut puzzle[at..].iter().step_by(side)),
                ]
            });
            assert!(
                holes(&mut puzzle.iter()) == total
                    && lines
                        .into_iter()
                        .all(|count| count == total / side || count == total / side + 1)
            );
        }
    }
    for (options, cause) in [
        ("--layout square:4 --symmetry mirror --givens 7", "even"),
        ("--layout bridge:2x3 --symmetry mirror", "no mirror symmetry"),
        ("--layout samurai --balanced --givens 50%", "rectangle"),
        ("--balanced", "needs a count"),
        ("--symmetry mirror --balanced --givens 36", "odd number of holes"),
    ] {
        sandbox.refused(&format!("generate {options}"), &[cause]);
    }
}

#[test]
fn filling_adds_digits_of_the_solution_in_the_order_asked_for() {
    let sandbox = Sandbox::with(
        "s.yaml",
        "instances: [{ name: a, files: p.txt, fill: { to: 60%, order: reading } }]\nsolvers: [{ use: exact }]",
    );
    sandbox.write("p.txt", PUZZLE);
    let filled = |options: &str| {
        sandbox.ok(&format!("run s.yaml --out out {options}"));
        let row = sandbox.table("out/instances.csv").remove(0);
        let is_right =
            |at: usize| [&SOLUTION[at..=at], &PUZZLE[at..=at]].contains(&&row["puzzle"][at..=at]);
        assert!(row["givens"] == "49" && (0..81).all(is_right));
        row["puzzle"].clone()
    };
    assert!(filled("").starts_with(&SOLUTION[..25]) && filled("").ends_with(&PUZZLE[40..]));
    assert!(!filled("--set instances.a.fill.order=random").ends_with(&PUZZLE[40..]));
    sandbox.refused("check s.yaml --set instances.a.fill.to=20", &["p.txt:1", "givens already"]);
}

#[test]
fn an_encoding_of_the_spec_works_with_every_sat_solver_and_with_encode() {
    let spec = "instances: [{ name: a, layout: [square:4, bridge:3x3], count: 2, holes: { givens: 70% } }]
encodings: { chain: { cells: [at_least_one, at_most_one], units: [at_least_one, at_most_one], at_most_one: ladder, simplify: true } }
solvers: [{ use: cdcl, encoding: &all [efficient, chain] }, { use: dpll, encoding: *all }, { use: walksat, encoding: *all, simplify: true }]";
    let sandbox = Sandbox::with("s.yaml", spec);
    sandbox.ok("run s.yaml --out out");
    let rows = sandbox.runs("out");
    assert!(
        column(&rows, "status") == ["solved"; 24]
            && number(&rows[13], "clauses") < number(&rows[12], "clauses") / 4.0
    );
    assert!(
        sandbox
            .ok("run s.yaml --out out --set encodings.chain.at_most_one=bitwise")
            .stderr
            .contains("12 runs made, 12 reused")
    );
    assert!(
        sandbox
            .ok(&format!("encode {PUZZLE} --encoding efficient"))
            .stdout
            .starts_with("p cnf 729 11770\n")
    );
    sandbox.write(
        "f.cnf",
        sandbox.ok(&format!("encode {PUZZLE} --encoding chain --spec s.yaml")).stdout,
    );
    assert_eq!(sandbox.run("solve f.cnf --format competition").code, Some(10));
    sandbox.refused("check s.yaml --set 'encodings.chain.cells=[]'", &["break the rules"]);
}

#[test]
fn common_mistakes_say_what_to_write_instead() {
    let sandbox = Sandbox::with("s.yaml", SPEC);
    sandbox
        .refused("check s.yaml --set solvers.0.use=minisat", &["use: external, preset: minisat"]);
    sandbox.refused("check s.yaml --set solvers.0.use=mine.py", &["use: program"]);
    sandbox.refused("check s.yaml --set instances.0.givens=30", &["holes: { givens: 30 }"]);
    let warnings = |options: &str| sandbox.ok(&format!("run s.yaml {options}")).stderr;
    assert!(
        warnings("--set 'tests.link.where=solver == \"CDCL\"'")
            .contains("leaves no row; `solver` has the values cdcl, dpll")
    );
    let unpaired = warnings(
        "--set 'tests=[{name: t, kind: sign, y: decisions, between: clues, for_each: solver}]'",
    );
    assert!(unpaired.contains("`pair_by`") && unpaired.contains("mann_whitney"), "{unpaired}");
}
