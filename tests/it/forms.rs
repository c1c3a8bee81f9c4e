//! The forms of public collections and tools are read rightly, or refused by name.

use crate::sandbox::{PUZZLE, Row, SOLUTION, Sandbox, column, number, repository};

fn transposed(grid: &str) -> String {
    (0..81).map(|cell| char::from(grid.as_bytes()[cell % 9 * 9 + cell / 9])).collect()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(repository(&format!("tests/fixtures/inputs/{name}"))).unwrap()
}

/// The instances that a file gives.
fn instances(content: impl AsRef<[u8]>, keys: &str) -> Vec<Row> {
    let sandbox = Sandbox::with(
        "s.yaml",
        format!("instances: [{{ name: a, files: f, {keys} }}]\nsolvers: [{{ use: exact }}]"),
    );
    sandbox.write("f", content);
    sandbox.ok("run s.yaml --out out");
    sandbox.table("out/instances.csv")
}

fn refused(content: impl AsRef<[u8]>, cause: &str) {
    Sandbox::with("f", content).refused("solve f", &[cause]);
}

fn analysed(content: impl AsRef<[u8]>, table: &str) -> (Vec<Row>, String) {
    let sandbox = Sandbox::with("s.yaml", format!("tables: [{{ name: t, {table} }}]"));
    sandbox.write("f", content);
    let said = sandbox.ok("analyze f --spec s.yaml --out out").stderr;
    (sandbox.table("out/tables/t.csv"), said)
}

#[test]
fn two_puzzles_in_the_forms_of_collections() {
    for (name, has_solutions, factor) in [
        ("puzzle_then_solution.txt", true, None),
        ("two_on_a_line.txt", false, None),
        ("boards.json", false, Some(("name", ["first", "second"]))),
        ("puzzles.jsonl", true, Some(("rating", ["3", "4"]))),
        ("puzzles.parquet", true, Some(("rating", ["3", "4"]))),
        ("collection.opensudoku", false, Some(("level", ["hard", "hard"]))),
    ] {
        let rows = instances(fixture(name), "");
        assert_eq!(column(&rows, "puzzle"), [PUZZLE, &transposed(PUZZLE)], "{name}");
        assert!(
            !has_solutions || column(&rows, "solution") == [SOLUTION, &transposed(SOLUTION)],
            "{name}"
        );
        assert!(factor.is_none_or(|(factor, values)| column(&rows, factor) == values), "{name}");
    }
}

#[test]
fn one_puzzle_among_marks_and_keys_and_with_its_solution() {
    let list = |blank: &str| {
        PUZZLE
            .chars()
            .map(|c| if c == '.' { blank.to_owned() } else { c.to_string() })
            .collect::<Vec<_>>()
    };
    let rows = |blank: &str| {
        list(blank)
            .chunks(9)
            .map(|row| format!("[{}]", row.join(", ")))
            .collect::<Vec<_>>()
            .join(",\n")
    };
    let texts = [
        format!("{PUZZLE}\n{SOLUTION}"),
        format!("{SOLUTION},{PUZZLE}"),
        format!("[\"{PUZZLE}\", \"{SOLUTION}\"]"),
        format!("[{}]", list("null").join(",")),
        format!(
            "{{\"a\": {{\"b\": [{{\"value\": [{}], \"solution\": \"{SOLUTION}\"}}]}}}}",
            rows("\"\"")
        ),
        format!("{{\"puzzles\": [[{}]], \"solutions\": [\"{SOLUTION}\"]}}", rows("-1")),
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain(["minus_one_blanks.txt", "placed_marks.txt"].map(fixture))
    {
        assert_eq!(
            column(&instances(&bytes, ""), "puzzle"),
            [PUZZLE],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
    refused(format!("{PUZZLE} {}", &PUZZLE[1..]), "80 cells");
    refused(format!("[\"{PUZZLE}\", \"{}\"]", &PUZZLE[1..]), "80 cells");
    refused(format!("[{}]", rows("0").replacen(", 0],\n[", "],\n[0, ", 1)), "not as long");
}

#[test]
fn overlapping_grids_are_read_from_one_picture() {
    let samurai = [(0, 0), (0, 12), (6, 6), (12, 0), (12, 12)];
    for (layout, corners) in [("samurai", &samurai[..]), ("bridge:2x4", &[(0, 0), (7, 5)])] {
        let puzzle = Sandbox::new().ok(&format!("generate --layout {layout} --givens 45%")).rows()
            [0]["puzzle"]
            .clone();
        let last = corners[corners.len() - 1];
        let mut picture = vec![vec![" ".to_owned(); last.1 + 9]; last.0 + 9];
        for (cell, mark) in puzzle.chars().enumerate() {
            picture[corners[cell / 81].0 + cell % 81 / 9][corners[cell / 81].1 + cell % 9] =
                mark.to_string();
        }
        let drawn =
            |between: &str| picture.iter().map(|row| row.join(between) + "\n").collect::<String>();
        let stated = format!("layout: '{layout}'");
        for (text, keys) in [
            (drawn(""), ""),
            (drawn(" "), ""),
            (drawn("").replace(' ', "0"), &stated),
            (drawn(",").replace([' ', '.'], ""), &stated),
        ] {
            let rows = instances(format!("First one\n{text}\n{text}"), keys);
            assert_eq!(
                [column(&rows, "puzzle"), column(&rows, "layout")],
                [[puzzle.as_str(); 2], [layout; 2]],
                "{text}"
            );
        }
    }
}

#[test]
fn what_only_looks_like_a_puzzle_or_a_formula_is_refused_by_name() {
    refused(fixture("pencilmarks.txt"), "candidates");
    refused("| 4 1679 12679 | 139 2369 269 | 8 1239 5 |\n".repeat(9), "candidates");
    refused("123456789".repeat(81), "candidates");
    refused(fixture("weighted.wcnf"), "MaxSAT");
    for (text, name) in [
        ("p wcnf 2 1 9\n9 1 2 0", "MaxSAT"),
        ("h 1 2 0\n1 -1 0", "MaxSAT"),
        ("p cnf 2 1\na 1 0\n1 2 0", "quantified"),
        ("p cnf 2 1\nx1 -2 0", "XOR"),
        ("p edge 2 1\ne 1 2", "graph"),
        ("* #variable= 1\n+1 x1 >= 1;", "pseudo-Boolean"),
        ("%PDF-1.4", "PDF"),
        ("SQLite format 3\0", "SQLite"),
        ("<!DOCTYPE html>\n<html></html>", "web page"),
        (&format!("<opensudoku>{}</a>", "<a>".repeat(100_000)), "deeper"),
        (&"[".repeat(100_000), "deeper"),
    ] {
        refused(text, name);
    }
}

#[test]
fn compression_is_known_by_content() {
    for name in ["packed.cnf.xz", "packed.cnf.bz2"] {
        let ran = Sandbox::with("f", fixture(name)).run("solve f --format competition");
        assert!(ran.stdout.contains("v -1 2"), "{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn the_tables_of_aslib_and_benchexec() {
    let (rows, _) =
        analysed(fixture("runs.arff"), "by: algorithm, columns: { par: 'par2(runtime, 100)' }");
    assert!(
        number(&rows[0], "par") == 70.0 && (number(&rows[1], "par") - 280.0 / 3.0).abs() < 1e-9
    );
    let (rows, _) =
        analysed(fixture("three_headers.tsv"), "by: tool, columns: { answers: sum(answered) }");
    assert_eq!([column(&rows, "answers"), column(&rows, "runs")], [["2"; 2], ["3"; 2]]);
}

#[test]
fn parquet_of_every_type_and_compression() {
    let (rows, _) = analysed(fixture("every_type.parquet"), "where: instance == 1");
    let cells = ["tiny", "short", "narrow", "day", "at", "took", "price"]
        .map(|name| rows[0][name].as_str());
    assert_eq!(cells, ["-1", "300", "0.1", "2024-02-29", "2024-02-29 01:02:03 UTC", "1.5", "1.1"]);
    let (rows, said) = analysed(
        fixture("every_type.parquet"),
        "columns: { middle: median(nodes), mean: mean(nodes) }",
    );
    assert!(
        rows[0]["middle"] == "5" && rows[0]["mean"].is_empty() && said.contains("infinite"),
        "{rows:?}"
    );
}

#[test]
fn labels_keep_their_meaning() {
    let (rows, said) = analysed(fixture("labels.csv"), "by: solver, where: \"solver != 'x'\"");
    assert!(column(&rows, "runs") == ["2", "1", "1"] && said.contains("`MOMS` and `moms`"));
    assert_eq!(analysed(fixture("labels.csv"), "where: \"solver == 'Cafe\u{301}'\"").0.len(), 2);
    assert_eq!(
        column(&analysed("version,t\n1.1,1\n1.10,2", "by: version").0, "version"),
        ["1.1", "1.10"]
    );
    let sandbox = Sandbox::with(
        "s.yaml",
        "instances: [{ name: 2.0, layout: square:4, count: 1 }]\nsolvers: [{ use: exact, name: 1.10, sets: [2.0] }, { use: cdcl, name: a }]",
    );
    sandbox.ok("run s.yaml --out out --set solvers.a.name=0x10");
    let rows = sandbox.runs("out");
    assert_eq!([column(&rows, "set"), column(&rows, "config")], [["2.0", "2.0"], ["1.10", "0x10"]]);
}
