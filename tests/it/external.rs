//! Other people's solvers, and stand-ins that misbehave.

use crate::sandbox::{PUZZLE, Row, Sandbox, column, number, wait_until};

const HONEST: &str =
    "echo 'c steps: 7'; echo 'c steps: 42'; echo 's SATISFIABLE'; echo 'v 1 -2 0'; exit 10";

/// Runs `script` as a solver on a formula whose one model is 1, -2.
fn with_script(script: &str, options: &str) -> (Sandbox, Row) {
    let solver = format!(
        r"{{ use: external, command: [sh, mock.sh], patterns: {{ steps: 'steps: (\d+)' }}, {options} }}"
    );
    let sandbox = Sandbox::with(
        "s.yaml",
        format!("instances: [{{ name: a, files: f.cnf }}]\nsolvers: [{solver}, {{ use: cdcl }}]"),
    );
    sandbox.write("f.cnf", "p cnf 2 2\n1 0\n-2 0\n");
    sandbox.write("mock.sh", script);
    sandbox.ok("run s.yaml --out out");
    let mut rows = sandbox.runs("out");
    assert_eq!(rows[1]["status"], "solved", "the other solver is not affected");
    (sandbox, rows.remove(0))
}

#[test]
fn an_honest_program_is_believed_and_its_last_count_is_kept() {
    let row = with_script(HONEST, "").1;
    assert_eq!([&row["status"], &row["steps"]], ["solved", "42"]);
}

#[test]
fn a_program_that_misbehaves_costs_one_row_and_its_stderr_is_kept() {
    for (script, options, status, note) in [
        ("kill -SEGV $$", "", "error", "SIGSEGV"),
        ("exit 3", "", "error", "status: 3"),
        ("echo hello", "", "error", "no answer"),
        ("echo 's SATISFIABLE'; echo 'v 1 2 0'", "", "wrong", "clause 2 is false"),
        ("echo 's UNSATISFIABLE'; exit 20", "", "wrong", "there is a model"),
        ("exec yes", "", "error", "wrote more than"),
        ("sleep 100", "timeout: 0.5", "timeout", ""),
        (
            "head -c 400000000 /dev/zero | tail -n 1 | sleep 100",
            "memory_mb: 30",
            "error",
            "memory limit",
        ),
    ] {
        let row = with_script(&format!("echo last words >&2; {script}"), options).1;
        assert!(
            row["status"] == status
                && row["note"].contains(note)
                && row["note"].contains("last words"),
            "{script}: {row:?}"
        );
    }
}

#[test]
fn a_timeout_ends_the_whole_process_group() {
    let (sandbox, _) = with_script("sleep 1000 & echo $! > child; wait", "timeout: 1");
    let stat = format!("/proc/{}/stat", sandbox.read("child").trim());
    wait_until(|| std::fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z")));
}

#[test]
fn errors_are_kept_until_retried_and_a_changed_program_is_run_again() {
    let (sandbox, row) = with_script(&format!("test -e mended || exit 1; {HONEST}"), "");
    let status_after = |options: &str| {
        sandbox.ok(&format!("run s.yaml --out out {options}"));
        sandbox.runs("out").remove(0).remove("status").unwrap()
    };
    sandbox.write("mended", "");
    assert_eq!(
        [row["status"].clone(), status_after(""), status_after("--retry")],
        ["error", "error", "solved"]
    );
    sandbox.write("mock.sh", "exit 20");
    assert_eq!(status_after(""), "wrong");
}

#[test]
fn arguments_never_pass_through_a_shell() {
    let sandbox = Sandbox::with("p.txt", PUZZLE);
    sandbox.write("mock.sh", "printf %s \"$1\" > seen");
    sandbox.ok(r#"solve p.txt --solver "external:command=sh mock.sh 'a; touch \$HOME *'""#);
    assert_eq!(sandbox.read("seen"), "a; touch $HOME *");
}

#[test]
#[ignore = "needs minisat, cadical and picosat"]
fn the_presets_answer_rightly_and_report_their_counters() {
    let sandbox = Sandbox::with("p.txt", format!("{PUZZLE}\n{}\n", PUZZLE.replacen('.', "1", 1)));
    for preset in ["minisat", "cadical", "picosat"] {
        let rows = sandbox
            .ok(&format!("solve p.txt --solver external:preset={preset} --format csv"))
            .rows();
        assert_eq!(column(&rows, "status"), ["solved", "unsolvable"], "{preset}");
        assert!(
            number(&rows[1], "conflicts") + number(&rows[1], "decisions") > 0.0
                && number(&rows[1], "propagations") > 0.0,
            "{:?}",
            rows[1]
        );
    }
}
