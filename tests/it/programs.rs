//! A user's own solver, under both protocols.

use crate::sandbox::{PUZZLE, Row, SOLUTION, Sandbox, column, number};

/// Solves five 4×4 puzzles with the worker that `init python` writes, after it has run `before` with
/// the request in `task`. The third puzzle alone has 9 givens.
fn with_worker(start: &str, before: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("init python");
    let script = format!(
        "import json, os, sys, time\nfrom solver import solve\n{start}
for line in sys.stdin:
    task = json.loads(line)
    third, flush = sum(map(bool, task['givens'])) == 9, True
    {before}
    print(json.dumps({{**solve(task), 'pid': os.getpid(), **task['params']}}), flush=flush)"
    );
    sandbox.write("w.py", script);
    sandbox.write("s.yaml", "instances: [{ name: a, layout: 'square:4', sweep: { k: 7..11 }, count: 1, holes: { givens: k } }]
solvers: [{ name: mine, use: program, protocol: json, command: [python3, -E, w.py], counters: [pid], timeout: 20 }]");
    sandbox
}

fn runs(sandbox: &Sandbox, options: &str) -> Vec<Row> {
    sandbox.ok(&format!("run s.yaml --out out -j 1 {options}"));
    sandbox.table("out/runs.csv")
}

#[test]
fn the_starter_solves_every_kind_of_layout() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("init python").stdout, "study.yaml\n");
    let layouts =
        "[bridge:3x3, circle:3, latin:5, x:9, windoku, anti_knight:9, anti_king:9, samurai]";
    sandbox.ok(&format!("run study.yaml --set 'instances=[{{name: a, layout: {layouts}, count: 1, holes: {{givens: 60%}}}}]' --set timeout=60"));
    assert_eq!(column(&sandbox.runs("results/study"), "status"), ["solved"; 24]);
    let solver = "--solver 'program:protocol=json,command=python3 solver.py' --format csv";
    assert_eq!(sandbox.ok(&format!("solve {PUZZLE} {solver}")).rows()[0]["solution"], SOLUTION);
    assert_eq!(
        sandbox.ok(&format!("solve 11.............. {solver}")).rows()[0]["status"],
        "unsolvable"
    );
}

#[test]
fn a_worker_that_misbehaves_costs_one_run_and_is_replaced() {
    for (fault, status, note) in [
        ("1 / 0", "error", "ZeroDivisionError"),
        ("time.sleep(1000)", "timeout", ""),
        ("[print('x' * 9999) for _ in range(10 ** 9)]", "error", "wrote more than"),
        (
            "[print('x' * 9999, file=sys.stderr) for _ in range(10 ** 9)]",
            "error",
            "wrote more than",
        ),
        ("print('nonsense', flush=True); continue", "error", "`nonsense`"),
        ("print('{\"status\": \"done\"}', flush=True); continue", "error", "not \"done\""),
    ] {
        let sandbox =
            with_worker("", &format!("if third: print('last words', file=sys.stderr); {fault}"));
        let rows =
            runs(&sandbox, if status == "timeout" { "--set solvers.mine.timeout=2" } else { "" });
        assert_eq!(
            column(&rows, "status"),
            ["solved", "solved", status, "solved", "solved"],
            "{fault}"
        );
        assert!(
            rows[2]["note"].contains(note)
                && (fault.contains("stderr") || rows[2]["note"].contains("last words")),
            "{:?}",
            rows[2]
        );
        assert!(rows[0]["pid"] == rows[1]["pid"] && rows[1]["pid"] != rows[3]["pid"]);
    }
}

#[test]
fn stray_prints_and_a_slow_start_do_no_harm_and_a_lie_is_caught() {
    let sandbox = with_worker(
        "print('loading'); time.sleep(2)",
        "print({'a': 1}); print('{\"depth\": 2}\\n..', end=''); task['givens'] = [0] * 16 if third else task['givens']",
    );
    let rows = runs(&sandbox, "--set solvers.mine.timeout=1.5");
    assert_eq!(column(&rows, "status"), ["solved", "solved", "wrong", "solved", "solved"]);
    assert!(rows.iter().all(|row| row["pid"] == rows[0]["pid"]));
}

#[test]
fn a_worker_that_cannot_start_or_never_flushes_ends_the_run_with_the_reason() {
    for (start, before, timeout, cause) in [
        ("import no_such_module", "pass", 500.0, "No module named"),
        ("", "flush = False", 500.0, "flush=True"),
        ("", "flush = False", 0.2, "flush=True"),
        ("sys.stdin = sys.stdin.readlines()", "pass", 500.0, "one line at a time"),
    ] {
        with_worker(start, before).refused(
            &format!("run s.yaml --set solvers.mine.timeout={timeout}"),
            &["`mine`", cause],
        );
    }
}

#[test]
fn params_are_swept_into_columns_requests_and_placeholders() {
    let rows = runs(
        &with_worker("", "task['params'] = {'pid': task['params']['heat']}"),
        "--set 'solvers.mine.params={heat: 0.1..0.3 by 0.1}'",
    );
    assert_eq!(column(&rows[..3], "heat"), ["0.1", "0.2", "0.3"]);
    assert!(column(&rows, "pid") == column(&rows, "heat") && rows[2]["config"] == "mine heat=0.3");
    for (solver, answer) in [("program", SOLUTION), ("external", "s UNKNOWN")] {
        let spec = format!(
            r"instances: [{{ name: a, files: p.txt }}]
solvers: [{{ use: {solver}, command: [echo, -e, 'seen {{depth}}\n{answer}\n'], params: {{ depth: [2, 5] }}, patterns: {{ seen: 'seen (\d)' }} }}]"
        );
        let sandbox = Sandbox::with("s.yaml", spec);
        sandbox.write("p.txt", PUZZLE);
        assert_eq!(column(&runs(&sandbox, ""), "seen"), ["2", "5"]);
        sandbox.refused(
            "check s.yaml --set solvers.0.params.status=1",
            &["cannot be called `status`"],
        );
    }
}

#[test]
fn a_plain_program_gets_its_puzzle_in_each_way_and_is_never_taken_at_its_word() {
    let sandbox = Sandbox::new();
    let status = |script: &str, argument: &str| {
        sandbox.write(
            "m.sh",
            script.replace("ANSWER", &format!("grep -qxF '{PUZZLE}' && echo {SOLUTION}")),
        );
        sandbox
            .ok(&format!(
                "solve {PUZZLE} --format csv --solver 'program:command=sh m.sh {argument}'"
            ))
            .rows()
            .remove(0)
            .remove("status")
            .unwrap()
    };
    assert_eq!(
        [
            status("ANSWER", ""),
            status("echo $1 | ANSWER", "{puzzle}"),
            status("cat $1 | ANSWER", "{input}")
        ],
        ["solved"; 3]
    );
    let others =
        ["cat", "tr . 1", "echo no solution", "echo No solution found; exit 1", "echo hello"];
    assert_eq!(
        others.map(|script| status(script, "")),
        ["failed", "wrong", "wrong", "failed", "error"]
    );
}

#[test]
#[ignore = "needs qqwing"]
fn qqwing_is_understood_in_each_of_its_forms() {
    let sandbox = Sandbox::with("p.txt", format!("{PUZZLE}\n{}\n", PUZZLE.replacen('.', "1", 1)));
    for form in ["--one-line", "--compact", "--readable", "--csv", "--puzzle"] {
        sandbox.write("s.yaml", format!(r"instances: [{{ name: a, files: p.txt }}]
solvers: [{{ use: program, command: [qqwing, --solve, --stats, {form}], patterns: {{ given: 'Givens: (\d+)' }} }}]"));
        let rows = runs(&sandbox, "");
        assert_eq!(column(&rows, "status"), ["solved", "unsolvable"], "{form}");
        assert!(form == "--csv" || number(&rows[0], "given") == number(&rows[0], "givens"));
    }
}
