//! Files as people save them give the clean file's result, or a message that names the cause.

use std::io::Write;

use crate::sandbox::{PUZZLE, SOLUTION, SPEC, Sandbox, column};

/// The puzzle with each row made by `row` from its cells.
fn grid(puzzle: &str, width: usize, row: impl Fn(Vec<String>) -> String) -> String {
    let cells: Vec<String> = puzzle.chars().map(String::from).collect();
    cells.chunks(width).map(|cells| row(cells.to_vec()) + "\n").collect()
}

fn framed(blank: &str, rule: &str) -> String {
    let rows = grid(PUZZLE, 9, |cells| {
        format!("| {} |", cells.chunks(3).map(|c| c.join(" ")).collect::<Vec<_>>().join(" | "))
    });
    let rows = rows.replace('.', blank);
    rows.lines()
        .collect::<Vec<_>>()
        .chunks(3)
        .map(|band| format!("{rule}\n{}\n", band.join("\n")))
        .collect::<String>()
        + rule
}

/// Every way in which the same text may be stored.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    vec![
        ("plain", text.into()),
        ("marked UTF-8", format!("\u{feff}{text}").into()),
        ("UTF-16", utf16("\u{feff}", u16::to_le_bytes)),
        ("big-endian UTF-16", utf16("\u{feff}", u16::to_be_bytes)),
        ("unmarked UTF-16", utf16("", u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end_matches('\n').into()),
        ("code fence", format!("```\n{text}\n```\n").into()),
        ("gzip", gzip.finish().unwrap()),
        ("zstd", zstd::encode_all(text.as_bytes(), 1).unwrap()),
    ]
}

/// The same rows in each table dialect. `{d}` stands for the delimiter and `{.}` for the decimal mark.
fn dialects(table: &str) -> Vec<String> {
    let with = |delimiter: &str, mark: &str| table.replace("{d}", delimiter).replace("{.}", mark);
    let quoted: String = with("\",\"", ".").lines().map(|line| format!("\"{line}\"\n")).collect();
    let (header, body) = table.split_once('\n').unwrap();
    let (header, body) = (header.replace("{d}", ";"), body.replace("{d}", ";").replace("{.}", ","));
    vec![
        with(",", "."),
        with(", ", "."),
        with(";", ","),
        with("\t", ","),
        with(",", ".").replace('\n', ",\n"),
        quoted,
        format!("sep=;\n{}", with(";", ".")),
        format!(
            "Week 3, final;;\n;;\nExported;2024-01-05;\n{}\n;;\n\n{body};;\n",
            header.to_uppercase()
        ),
        format!("{header}\n;-;(s)\n{body}Total;;9\n"),
    ]
}

#[test]
fn one_puzzle_in_many_forms() {
    let mut forms: Vec<String> = [".", "0", "_", "-", "*", "x", "X"]
        .iter()
        .flat_map(|blank| {
            [
                PUZZLE.replace('.', blank),
                grid(PUZZLE, 9, |cells| cells.concat().replace('.', blank)),
                framed(blank, "+-------+-------+-------+"),
            ]
        })
        .collect();
    forms.extend([
        format!("# mine\n\n{PUZZLE}  ED=2.3/1.2/1.2\n"),
        format!("My hardest puzzles, 2024\n==========\n{PUZZLE} # seen in a paper\n"),
        format!("0000183b305c {PUZZLE}  1.2\n"),
        format!("{PUZZLE},{SOLUTION}\n"),
        format!("puzzle\n'{PUZZLE}\n"),
        format!("Grid 01\n{}", grid(PUZZLE, 9, |cells| cells.concat())),
        format!("Difficult\n{}", grid(PUZZLE, 9, |cells| cells.concat())),
        format!("#Aanonymous\n[Puzzle]\n{}", grid(PUZZLE, 9, |cells| cells.concat())),
        format!("Can anyone help?\n\n{}\n\nThanks!", framed(".", ".-------.-------.-------.")),
        framed(".", "*-----------------------*"),
        framed(".", "┼───────┼───────┼───────┼").replace('|', "│"),
        grid(PUZZLE, 9, |cells| cells.join(";").replace('.', "")),
        format!(
            "Sudoku;;;;;;;;\n;;;;;;;;\n{};;;;;;;;\n",
            grid(PUZZLE, 9, |cells| cells.join(";").replace('.', ""))
        ),
        grid(PUZZLE, 9, |cells| cells.join("\t").replace('.', "")),
        grid(PUZZLE, 9, |cells| format!("[{}],", cells.join(", ").replace('.', "0"))),
        grid(PUZZLE, 81, |cells| cells.join(" ")),
        grid(PUZZLE, 81, |cells| {
            cells.chunks(9).map(|row| row.concat()).collect::<Vec<_>>().join(" ")
        }),
        format!("no,my thing\n1,{PUZZLE}\n"),
        format!("id;;quizzes;;solutions;;\n1,{PUZZLE},{SOLUTION};\n"),
    ]);
    for form in forms {
        let ran = Sandbox::with("p.txt", &form).run("audit p.txt");
        assert_eq!(column(&ran.rows(), "puzzle"), [PUZZLE], "{form}\n{}", ran.stderr);
    }
}

#[test]
fn an_empty_row_of_a_sheet_or_of_dashes_is_a_row_of_blanks() {
    let puzzle = format!("{}{}", ".".repeat(9), &PUZZLE[9..]);
    for form in [
        grid(&puzzle, 9, |cells| cells.join(",").replace('.', "")),
        grid(&puzzle, 9, |cells| cells.concat().replace('.', "-")),
    ] {
        assert_eq!(
            column(&Sandbox::with("p.txt", &form).ok("audit p.txt").rows(), "puzzle"),
            [&puzzle],
            "{form}"
        );
    }
}

#[test]
fn large_grids_in_every_alphabet() {
    let sandbox = Sandbox::new();
    for side in [16, 25] {
        let puzzle = sandbox
            .ok(&format!("generate --layout square:{side} --givens 60%"))
            .rows()
            .remove(0)
            .remove("puzzle")
            .unwrap();
        let spelt = |spell: &dyn Fn(u32) -> String, blank: &str, separator: &str, width: usize| {
            let cell =
                |cell: &String| u32::from_str_radix(cell, 36).map_or(blank.to_owned(), spell);
            grid(&puzzle, width, |cells| cells.iter().map(cell).collect::<Vec<_>>().join(separator))
        };
        let symbol = |digit: u32| char::from_digit(digit, 36).unwrap().to_string();
        for width in [side, side * side] {
            for form in [
                spelt(&symbol, "0", "", width),
                spelt(&|digit| symbol(digit - 1).to_uppercase(), ".", "", width),
                spelt(&|digit| symbol(digit + 9), "-", "", width),
                spelt(&|digit| symbol(digit + 9).to_uppercase(), ".", " ", width),
                spelt(&|digit| digit.to_string(), "0", ",", width),
                spelt(&|digit| format!("{digit:2}"), " .", " ", width),
            ] {
                sandbox.write("p.txt", &form);
                let ran = sandbox.run("audit p.txt");
                assert_eq!(column(&ran.rows(), "puzzle"), [&puzzle], "{form}\n{}", ran.stderr);
            }
        }
    }
}

#[test]
fn a_puzzle_table_survives_every_saving_and_dialect() {
    let table = format!(
        "Name{{d}}Quizzes{{d}}Level\ncafé{{d}}{PUZZLE}{{d}}2{{.}}5\nb{{d}}{}{{d}}10\n",
        PUZZLE.replace('.', "0")
    );
    let sandbox = Sandbox::with(
        "s.yaml",
        "instances: [{ name: a, files: p.csv }]\nsolvers: [{ use: exact }]",
    );
    let dialects = dialects(&table);
    for (how, bytes) in savings(&dialects[2])
        .into_iter()
        .chain(dialects.iter().map(|text| (text.as_str(), text.clone().into())))
    {
        sandbox.write("p.csv", bytes);
        sandbox.ok("run s.yaml --out out");
        let rows = sandbox.table("out/instances.csv");
        assert_eq!(
            ["puzzle", "name", "level"].map(|name| column(&rows, name)),
            [[PUZZLE; 2], ["café", "b"], ["2.5", "10"]],
            "{how}"
        );
    }
}

#[test]
fn an_analysis_table_survives_every_saving_and_dialect() {
    let table =
        "Solver{d}Size{d}Time (s)\ncafé{d}1{d}1{.}5\ncafé{d}2{d}2{.}25\nb{d}1{d}n/a\nb{d}2{d}1e3\n";
    let sandbox =
        Sandbox::with("s.yaml", "tables: [{ name: t, by: solver, columns: { sum: sum(time_s) } }]");
    let dialects = dialects(table);
    for (how, bytes) in savings(&dialects[2])
        .into_iter()
        .chain(dialects.iter().map(|text| (text.as_str(), text.clone().into())))
    {
        sandbox.write("t.csv", bytes);
        sandbox.ok("analyze t.csv --spec s.yaml --out out");
        let rows = sandbox.table("out/tables/t.csv");
        assert_eq!(
            [column(&rows, "solver"), column(&rows, "sum")],
            [["café", "b"], ["3.75", "1000"]],
            "{how}"
        );
    }
}

#[test]
fn a_spec_survives_every_saving() {
    for (how, bytes) in
        savings(&SPEC.replace("nines", "café").replace("count: 6", "count:\u{a0}'6'"))
    {
        assert!(
            Sandbox::with("s.yaml", bytes).ok("check s.yaml").stdout.contains("café: 12 instances"),
            "{how}"
        );
    }
}

#[test]
fn damage_is_named_with_its_line() {
    let rows = grid(PUZZLE, 9, |cells| cells.concat());
    for (content, parts) in [
        (format!("{PUZZLE}\n{}\n", &PUZZLE[1..]), ["p.txt:2", "80 cells where 81"]),
        (format!("{PUZZLE}\n{}\n{PUZZLE}", &PUZZLE[..7]), ["p.txt:2", "7 cells"]),
        (format!("{PUZZLE}\n\n{}\n", PUZZLE.replace('7', "?")), ["p.txt:3", "`?`"]),
        (PUZZLE.replacen('8', "B", 1), ["p.txt:1", "`B`"]),
        (format!("{rows}\n{}", &rows[10..]), ["p.txt:11", "8 rows"]),
        (rows.replacen("2915", "291", 1), ["p.txt:5", "8 cells where 9"]),
        ("quizzes,solutions\n4.30021E+78,8.64371E+80\n".into(), ["p.txt:2", "spreadsheet"]),
        (format!("id,puzzle\n\n1,{PUZZLE}\n\n2,\n"), ["p.txt:5", "no puzzle"]),
        (format!("puzzle,note\n{PUZZLE},\"open\n{PUZZLE},b\n"), ["p.txt:2", "never closed"]),
        (format!("puzzle,n\n{PUZZLE},1\n{PUZZLE},2,5\n"), ["p.txt:3", "more fields"]),
        (format!("layout,puzzle\nbridge:3,{PUZZLE}\n"), ["p.txt:2", "unknown layout"]),
        ("p cnf 2 1\n1 x 0\n".into(), ["p.txt:2", "`x`"]),
        (String::new(), ["p.txt", "no puzzle"]),
    ] {
        Sandbox::with("p.txt", content).refused("solve p.txt", &parts);
    }
}

#[test]
fn ambiguity_is_named_with_the_flag_that_settles_it() {
    let sixteen = format!("0123{}", "4".repeat(252));
    for (content, flag, value) in [
        (PUZZLE.repeat(2), "--layout", "bridge:0x0"),
        (format!("a,b\n{PUZZLE},{PUZZLE}\n"), "--column", "b"),
        (sixteen, "--alphabet", "0-F"),
        (format!("puzzle;n\n{PUZZLE};1,234\n"), "--decimal", "comma"),
    ] {
        let sandbox = Sandbox::with("p.txt", content);
        sandbox.refused("audit p.txt", &["p.txt:", flag]);
        assert_eq!(sandbox.ok(&format!("audit p.txt {flag} {value}")).rows().len(), 1);
    }
    let sandbox = Sandbox::with(
        "p.csv",
        encoding_rs::WINDOWS_1251.encode(&format!("id,puzzle\nЖук,{PUZZLE}\n")).0,
    );
    assert!(sandbox.ok("audit p.csv").stderr.contains("--text-encoding"));
    assert_eq!(sandbox.ok("audit p.csv --text-encoding cp1251").rows()[0]["id"], "Жук");
}

#[test]
fn dimacs_as_found_in_the_wild() {
    for (content, status, solution, warning) in [
        ("c p cnf 1 2\nc 1 0\np cnf 1 1\n-1 0\n", "solved", "-1", ""),
        ("p cnf 3 3\r\n1\r\n2 3 0 -1 0\r\n\t-2 0\r\n", "solved", "-1 -2 3", ""),
        ("p cnf 2 1\n1 0\n%\n0\n", "solved", "1 -2", ""),
        ("p cnf 1 1\n1 0\n-1 0\n", "unsolvable", "", "miscounts"),
        ("p cnf 2 2\n1 2 0\n-1", "solved", "-1 2", "does not end in 0"),
        ("p cnf 1 2\n1 0\n0\n", "unsolvable", "", ""),
        ("1 -2 0\n2 0\n", "solved", "1 2", ""),
    ] {
        for solver in ["cdcl", "dpll", "walksat:simplify=true"] {
            let ran =
                Sandbox::with("f", content).ok(&format!("solve f --solver {solver} --format csv"));
            assert_eq!(
                ["status", "solution"].map(|name| ran.rows()[0][name].clone()),
                [status, solution],
                "{solver} {content}"
            );
            assert!(
                ran.stderr.contains(warning) && ran.stderr.is_empty() == warning.is_empty(),
                "{}",
                ran.stderr
            );
        }
    }
}

#[test]
fn folders_globs_and_stdin_are_read() {
    let sandbox = Sandbox::with("in/a.txt", PUZZLE);
    sandbox.write("in/more/b.sdm", PUZZLE);
    sandbox.write("in/README.md", "Notes.");
    assert_eq!(column(&sandbox.ok("audit in").rows(), "id"), ["in/a.txt:1", "in/more/b.sdm:1"]);
    assert_eq!(sandbox.ok("audit 'in/**/*.sdm'").rows().len(), 1);
    sandbox.refused("audit 'in/*.none'", &["no file matches"]);
    let piped = crate::sandbox::Ran::of(
        sandbox.command("audit -").stdin(std::fs::File::open(sandbox.path("in/a.txt")).unwrap()),
    );
    assert_eq!(column(&piped.rows(), "solutions"), ["1"]);
}

#[test]
fn what_is_over_a_limit_is_refused() {
    let sandbox = Sandbox::with("f.cnf", "p cnf 1 1\n99999999999 0\n");
    sandbox.refused("solve f.cnf", &["f.cnf:2", "limit of 20000000"]);
    std::fs::File::create(sandbox.path("huge.txt")).unwrap().set_len(3 << 30).unwrap();
    sandbox.refused("audit huge.txt", &["huge.txt", "limit"]);
    sandbox.refused("generate --layout square:36", &["32 digits"]);
    let laughs: String = (1..9)
        .map(|n| format!("a{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 10].join(", ")))
        .collect();
    for (spec, cause) in [
        (format!("a0: &a0 x\n{laughs}"), "aliases"),
        (format!("a: &a [{}]\nb: [{}]", "1,".repeat(50_000), "*a,".repeat(50)), "aliases"),
        (format!("a: {}", "[".repeat(100_000)), "nesting"),
        (format!("a: {}x", "\n - ".to_owned() + &"- ".repeat(50)), "nesting"),
        (SPEC.replace("[28, 36]", "1..1000, b: 1..1000"), "combinations"),
        (SPEC.replace("count: 6", "count: 1000000000000"), "runs"),
    ] {
        sandbox.write("s.yaml", spec);
        sandbox.refused("check s.yaml", &["s.yaml", cause]);
    }
}
