//! Tables that tempt a wrong verdict, and what a table from elsewhere is taken to mean.

use crate::sandbox::{Ran, Row, SPEC, Sandbox, column, number, repository};

/// Analyses a case of `tests/fixtures/verdicts` into `out`.
fn case(name: &str) -> (Sandbox, Ran, Row) {
    let (sandbox, stem) = (Sandbox::new(), repository(&format!("tests/fixtures/verdicts/{name}")));
    let ran = sandbox.ok(&format!("analyze '{stem}.csv' --spec '{stem}.yaml' --out out"));
    let claim = sandbox.table("out/claims.csv").remove(0);
    (sandbox, ran, claim)
}

#[test]
fn what_unanswered_runs_leave_open_is_inconclusive_and_says_why() {
    for name in
        ["band", "filter_on_bound", "unequal_limits", "failed_is_not_fast", "crash_is_not_fast"]
    {
        let (sandbox, _, claim) = case(name);
        assert_eq!(claim["verdict"], "inconclusive", "{name}");
        assert!(sandbox.read("out/report.md").contains("unanswered runs"), "{name}");
    }
}

#[test]
fn a_test_that_cannot_be_made_decides_nothing() {
    assert_eq!(case("no_variance").2["verdict"], "inconclusive");
}

#[test]
fn the_median_difference_covers_the_equal_pairs() {
    let (sandbox, _, claim) = case("equal_pairs");
    assert!(claim["verdict"] != "holds" && claim["measured"] == "0");
    let row = &sandbox.table("out/tables/pairs.csv")[0];
    assert_eq!([&row["n"], &row["equal"]], ["40", "32"]);
}

#[test]
fn repetitions_are_averaged_and_swept_options_are_not() {
    for (name, test, n, verdict) in
        [("swept_option", "slope", "24", "holds"), ("trials", "families", "6", "inconclusive")]
    {
        let (sandbox, _, claim) = case(name);
        let row = &sandbox.table(&format!("out/tables/{test}.csv"))[0];
        assert_eq!([&row["n"], &claim["verdict"]], [n, verdict]);
    }
}

#[test]
fn an_order_that_is_taken_from_the_rows_is_reported() {
    let (sandbox, ran, _) = case("row_order");
    for text in [&ran.stderr, &sandbox.table("out/tables/rise.csv")[0]["note"]] {
        assert!(text.contains("hard, medium, easy") && text.contains("`levels`"), "{text}");
    }
}

#[test]
fn other_peoples_statuses_are_understood() {
    let claim = case("status_words").2;
    assert!(claim["verdict"] == "holds" && (number(&claim, "measured") - 410.0 / 6.0).abs() < 1e-9);
}

#[test]
fn an_unknown_status_is_refused_until_roles_explain_it_and_the_folder_keeps_them() {
    let sandbox = Sandbox::with("t.csv", "job,how,spent\na,done,1\nb,oom,7\nc,UNSAT,4\n");
    let analysis = "tables: [{ name: t, columns: { mean: mean(spent), answered: sum(answered), solved: sum(solved) } }]";
    sandbox.write("s.yaml", format!("roles: {{ instance: job, status: how }}\n{analysis}"));
    sandbox.refused("analyze t.csv --spec s.yaml", &["t.csv", "`done`, `oom`", "statuses"]);
    sandbox.refused("analyze t.csv --spec s.yaml --set roles.status=hwo", &["did you mean `how`?"]);
    sandbox.ok(
        "analyze t.csv --spec s.yaml --out out --set 'roles.statuses={ done: solved, oom: limit }'",
    );
    let table = sandbox.read("out/tables/t.csv");
    assert_eq!(table, "mean,mean_at_least,answered,solved,runs,censored,errors\n,4,2,1,3,1,0\n");
    sandbox.write("s.yaml", analysis);
    sandbox.ok("report out --spec s.yaml");
    assert_eq!(sandbox.read("out/tables/t.csv"), table);
}

/// The rows come as hard, easy, medium. pandas wrote one fixture, and polars the other.
#[test]
fn an_ordered_categorical_keeps_its_order() {
    let spec = "tables: [{ name: t, by: level }]\ntests: [{ name: u, kind: trend, y: nodes, between: level }]";
    for writer in ["pandas", "polars"] {
        let (sandbox, file) = (
            Sandbox::with("s.yaml", spec),
            repository(&format!("tests/fixtures/ordered_{writer}.parquet")),
        );
        assert!(
            !sandbox
                .ok(&format!("analyze '{file}' --spec s.yaml --out out"))
                .stderr
                .contains("warning")
        );
        sandbox.ok("report out");
        assert_eq!(column(&sandbox.table("out/tables/t.csv"), "level"), ["easy", "medium", "hard"]);
        assert!(number(&sandbox.table("out/tables/u.csv")[0], "estimate") > 0.8);
    }
}

#[test]
fn pooled_solvers_and_a_sweep_that_changes_nothing_are_warned_of() {
    let sandbox = Sandbox::with("s.yaml", SPEC);
    assert!(!sandbox.ok("run s.yaml").stderr.contains("warning"));
    assert!(
        sandbox
            .ok("run s.yaml --set tests.link.where=null")
            .stderr
            .contains("pools rows that differ in `solver`")
    );
    assert!(
        sandbox
            .ok("check s.yaml --set instances.nines.holes=null")
            .stderr
            .contains("sweeps `clues`, but nothing uses it")
    );
}

#[test]
fn a_files_own_rating_is_kept_and_a_formula_has_no_encoding() {
    let spec = "instances: [{ name: a, files: p.csv, rate: true }, { name: b, files: f.cnf }]\nsolvers: [{ use: cdcl }]";
    let sandbox = Sandbox::with("s.yaml", spec);
    sandbox.write("p.csv", "puzzle,rating\n1..4..1..3..4..3,7.5\n");
    sandbox.write("f.cnf", "1 0");
    assert!(sandbox.ok("run s.yaml --out out").stderr.contains("`input_rating`"));
    let runs = sandbox.runs("out");
    assert_eq!(
        ["input_rating", "rating", "encoding"].map(|name| column(&runs, name)),
        [["7.5", ""], ["0", ""], ["minimal", ""]]
    );
}

#[test]
fn groups_on_one_bent_curve_are_not_told_apart() {
    let (sandbox, _, claim) = case("one_bent_curve");
    assert_eq!(claim["verdict"], "inconclusive");
    assert!(sandbox.table("out/tables/slopes.csv")[0]["note"].contains("lack of fit"));
}
