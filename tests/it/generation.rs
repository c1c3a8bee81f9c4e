//! Generated and shipped puzzles are what they claim to be.

use std::collections::HashSet;
use std::process::Command;

use dokulab::{Grid, Layout};

use crate::baselines::encoding;
use crate::sandbox::{Ran, Sandbox, column, dimacs, number, repository};

#[test]
fn counts_and_shares_are_met_exactly() {
    let sandbox = Sandbox::new();
    // A bridge's 12 shared cells count once.
    for (layout, givens, expected) in [
        ("square:9", "30", 30..=30),
        ("square:9", "50%", 41..=41),
        ("circle:12", "50%", 144..=144),
        ("square:25", "50%", 313..=313),
        ("bridge:3x4", "60", 60..=72),
    ] {
        sandbox.write(
            "p.csv",
            sandbox.ok(&format!("generate --layout {layout} --count 2 --givens {givens}")).stdout,
        );
        for row in sandbox.ok("audit p.csv").rows() {
            assert!(
                expected.contains(&(number(&row, "givens") as u32)) && row["solutions"] == "1",
                "{row:?}"
            );
        }
    }
}

#[test]
fn no_given_of_a_minimal_puzzle_can_go() {
    let sandbox = Sandbox::new();
    for layout in ["square:9", "circle:4"] {
        let puzzle = sandbox
            .ok(&format!("generate --layout {layout}"))
            .rows()
            .remove(0)
            .remove("puzzle")
            .unwrap();
        let without = |(cell, _)| format!("{}.{}\n", &puzzle[..cell], &puzzle[cell + 1..]);
        sandbox.write(
            "p.txt",
            format!(
                "{puzzle}\n{}",
                puzzle.match_indices(|c| c != '.').map(without).collect::<String>()
            ),
        );
        let audit = sandbox.ok(&format!("audit p.txt --layout {layout}")).rows();
        assert!(
            audit[0]["solutions"] == "1" && audit[1..].iter().all(|row| row["solutions"] == "2"),
            "{puzzle}"
        );
    }
}

#[test]
fn full_grids_are_not_relabellings_of_one() {
    let sandbox = Sandbox::new();
    let all_fours = sandbox.ok("generate --layout square:4 --count 6000 --givens 100%").rows();
    assert_eq!(
        column(&all_fours, "solution").into_iter().collect::<HashSet<_>>().len(),
        288,
        "there are 288 grids of 4×4"
    );
    // The number of 2×2 Latin subsquares is the same however rows, columns and digits are permuted.
    let subsquares = |grid: &str| {
        let (at, pairs) = (
            |row: usize, column: usize| grid.as_bytes()[9 * row + column],
            || (0..9).flat_map(|a| (0..a).map(move |b| (a, b))),
        );
        pairs()
            .flat_map(|rows| pairs().map(move |columns| (rows, columns)))
            .filter(|&((r, s), (c, d))| at(r, c) == at(s, d) && at(r, d) == at(s, c))
            .count()
    };
    let nines = sandbox.ok("generate --count 100 --givens 100%").rows();
    assert!(
        column(&nines, "solution").into_iter().map(subsquares).collect::<HashSet<_>>().len() > 10
    );
}

#[test]
fn seeds_decide_the_puzzles_and_threads_do_not() {
    let generate =
        |options: &str| Sandbox::new().ok(&format!("generate --count 20 {options}")).stdout;
    assert_eq!(generate("--seed 1 --jobs 1"), generate("--seed 1 --jobs 3"));
    assert_ne!(generate("--seed 1"), generate("--seed 2"));
}

#[test]
fn what_cannot_be_made_ends_with_a_message() {
    let sandbox =
        Sandbox::with("none.yaml", "{cells: 3, digits: 2, units: [[1, 2], [2, 3], [1, 3]]}");
    sandbox.refused("generate --givens 82", &["do not fit"]);
    sandbox.refused("generate --layout none.yaml", &["no grid can fill"]);
    sandbox.refused("generate --layout square:4 --givens 3", &["gave up", "fewest reached was 4"]);
    sandbox.refused("generate --layout square:4 --givens 12 --rating 3..", &["gave up", "rating"]);
}

#[test]
fn bridge_givens_follow_the_spec() {
    let spec = "instances:
  - { name: apart, layout: 'bridge:4x4', count: 20, holes: { givens: cells - 120, unique: false, shared_cells: apart } }
  - { name: inside, layout: 'bridge:4x4', count: 20, holes: { givens: 30, shared_givens: 7, unique: false } }
solvers: [{ use: exact }]";
    let sandbox = Sandbox::with("s.yaml", spec);
    sandbox.ok("run s.yaml --out out");
    let layout: Layout = "bridge:4x4".parse().unwrap();
    let mut lone_copies = 0;
    for row in sandbox.table("out/instances.csv") {
        let puzzle: Grid = row["puzzle"].parse().unwrap();
        let copies = |count: usize| {
            layout
                .links()
                .iter()
                .filter(|&&(a, b)| [a, b].iter().filter(|&&c| puzzle[c] != 0).count() == count)
                .count()
        };
        if row["set"] == "apart" {
            assert_eq!(puzzle.filled(), 42);
            lone_copies += copies(1);
        } else {
            assert_eq!((puzzle.filled(), copies(2), copies(1)), (37, 7, 0));
        }
    }
    assert!(lone_copies > 0);
}

#[test]
fn every_shipped_dataset_has_unique_solutions_and_true_ratings() {
    let sandbox = Sandbox::new();
    let bands =
        [("easy", 0.0..=0.0), ("expert", 5.5..=99.0), ("hard", 2.8..=5.4), ("medium", 0.1..=2.7)];
    let everything = sandbox.ok(&format!("audit '{}'", repository("datasets"))).rows();
    assert!(everything.iter().all(|row| row["solutions"] == "1"));
    for (level, band) in bands {
        let path = repository(&format!("datasets/rated/{level}.csv"));
        let (stored, audit) = (sandbox.table(&path), sandbox.ok(&format!("audit --rate '{path}'")));
        assert!(
            stored.len() >= 100 && stored.iter().all(|row| band.contains(&number(row, "rating")))
        );
        assert_eq!(column(&stored, "rating"), column(&audit.rows(), "rating"));
        assert_eq!(audit.stderr, "", "a wrong solution would be warned of");
    }
}

/// PicoSAT, on the textbook encoding with the known solution ruled out.
#[test]
#[ignore = "needs picosat"]
fn an_independent_check_finds_no_second_solution() {
    let mut sets = vec![
        "{ name: s, layout: ['square:4', 'square:9', 'square:16', 'square:25'], count: 2, holes: { givens: 50% } }",
    ];
    sets.push(
        "{ name: c, sweep: { r: 2..12 }, layout: 'circle:{r}', count: 3, holes: { givens: 50% } }",
    );
    sets.push("{ name: b, layout: ['bridge:1x1', 'bridge:5x7', 'bridge:8x8'], count: 2 }");
    let sandbox = Sandbox::with(
        "s.yaml",
        format!("instances: [{}]\nsolvers: [{{ use: exact }}]", sets.join(", ")),
    );
    sandbox.ok("run s.yaml --out out");
    for row in sandbox.table("out/instances.csv") {
        let layout: Layout = row["layout"].parse().unwrap();
        let [puzzle, solution]: [Grid; 2] =
            ["puzzle", "solution"].map(|name| row[name].parse().unwrap());
        let mut clauses = encoding::extended(&layout, &puzzle);
        let verdict = |clauses: &[Vec<i32>]| {
            sandbox.write("f.cnf", dimacs(clauses));
            Ran::of(Command::new("picosat").arg("-n").arg(sandbox.path("f.cnf"))).code
        };
        assert_eq!(verdict(&clauses), Some(10), "{row:?}");
        clauses.push(
            solution
                .iter()
                .enumerate()
                .map(|(cell, &digit)| -encoding::variable(&layout, cell, digit.into()))
                .collect(),
        );
        assert_eq!(verdict(&clauses), Some(20), "{row:?}");
    }
}

/// Wedges and diagonals each make two slices hold complementary digits. With an odd number of rings
/// these pairs chain all slices together, and with an even number only four at a time.
#[test]
fn a_circledoku_with_odd_rings_is_two_latin_squares() {
    for rings in 3..=12 {
        let made = Sandbox::new()
            .ok(&format!("generate --layout circle:{rings} --givens 100% --count 10"));
        let sets_of_digits = |row: &crate::sandbox::Row| {
            let slice = |at: usize| row["solution"].bytes().skip(at).step_by(2 * rings).collect();
            let slices: Vec<std::collections::BTreeSet<u8>> = (0..2 * rings).map(slice).collect();
            assert!(rings % 2 == 0 || (0..2 * rings).all(|at| slices[at] == slices[at % 2]));
            slices.iter().collect::<std::collections::BTreeSet<_>>().len()
        };
        let most = made.rows().iter().map(sets_of_digits).max();
        assert_eq!(most, Some(if rings % 2 == 1 { 2 } else { rings }), "{rings} rings");
    }
}
