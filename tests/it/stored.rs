//! Stored runs are never lost, never stale, and never written over anyone else's files.

use std::collections::BTreeMap;
use std::fs;
use std::process::Stdio;

use crate::sandbox::{PUZZLE, SPEC, Sandbox, column, draws, number, repository, wait_until};

/// Logs each run's instance, and reports the number of that line. Even instances fail while there is
/// a file `flaky`, and the run whose number is in `block` never ends.
const LOGGER: &str = r#"instance=$(head -n 1 "$1" | cut -d ' ' -f 3)
token=$(($(wc -l < log) + 1))
if [ "$token" = "$(cat block)" ]; then touch blocked; exec sleep 1000; fi
echo "$instance" >> log
echo "c token $token"
if [ -e flaky ] && [ $((instance % 2)) = 0 ]; then exit 1; fi
exit 20"#;

/// How many instances there are, and the solver's version.
type Edit = (usize, usize);

/// What a folder should hold: by instance and version, the run's number in the log, and whether it failed.
#[derive(Default)]
struct Folder {
    runs: BTreeMap<(usize, usize), (usize, bool)>,
    edit: Option<Edit>,
}

struct Model {
    sandbox: Sandbox,
    /// The whole experiment's, then each of two shards'.
    folders: [Folder; 3],
    shard_of: BTreeMap<usize, usize>,
    edit: Edit,
}

impl Model {
    fn new() -> Self {
        let sandbox = Sandbox::with("logger.sh", LOGGER);
        sandbox.write(
            "s.yaml",
            r"instances: [{ name: a, files: '*.cnf' }]
solvers: [{ use: external, command: [sh, logger.sh], patterns: { token: 'token (\d+)' } }]",
        );
        (1..=6).for_each(|n| {
            sandbox.write(&format!("{n}.cnf"), format!("p cnf {n} 2\n{n} 0\n-{n} 0\n"))
        });
        ["log", "block"].iter().for_each(|name| sandbox.write(name, ""));
        sandbox.ok("run s.yaml --shard 1/2 --out probe");
        let mut model =
            Self { sandbox, folders: Default::default(), shard_of: BTreeMap::new(), edit: (6, 1) };
        model.shard_of =
            (1..=6).map(|n| (n, if model.log().contains(&n) { 1 } else { 2 })).collect();
        assert!((1..6).contains(&model.log().len()));
        model
    }

    fn log(&self) -> Vec<usize> {
        self.sandbox.read("log").lines().map(|line| line.parse().unwrap()).collect()
    }

    /// Runs all instances, or one shard's, into a folder. With `kill`, only so many runs finish.
    fn run(&mut self, folder: usize, shard: usize, flag: &str, kill: Option<usize>) {
        let ((count, version), before) = (self.edit, self.log().len());
        let is_own = |instance: usize| {
            instance <= count && (shard == 0 || self.shard_of[&instance] == shard)
        };
        let runs = &mut self.folders[folder].runs;
        runs.retain(|key, _| {
            flag != "--fresh" || (shard > 0 && !(is_own(key.0) && key.1 == version))
        });
        let is_due = |&n: &usize| {
            is_own(n) && runs.get(&(n, version)).is_none_or(|run| run.1 && flag == "--retry")
        };
        let mut due: Vec<usize> = (1..=count).filter(is_due).collect();
        let part = if shard > 0 { format!("--shard {shard}/2") } else { String::new() };
        let line = format!(
            "run s.yaml -j 1 --out f{folder} {part} {flag} --set instances.a.count={count} --set solvers.0.version={version}"
        );
        let kill = kill.filter(|&kill| kill < due.len());
        if let Some(finished) = kill {
            self.sandbox.write("block", (before + finished + 1).to_string());
            let mut child = self.sandbox.command(&line).stderr(Stdio::null()).spawn().unwrap();
            wait_until(|| fs::remove_file(self.sandbox.path("blocked")).is_ok());
            child.kill().and_then(|()| child.wait()).unwrap();
            self.sandbox.write("block", "");
            due.truncate(finished);
        } else {
            self.sandbox.ok(&line);
        }
        let made = self.log().split_off(before);
        assert_eq!(made, due, "{line}");
        let is_flaky = self.sandbox.path("flaky").exists();
        let Folder { runs, edit } = &mut self.folders[folder];
        runs.extend(
            made.iter()
                .zip(before + 1..)
                .map(|(&n, token)| ((n, version), (token, is_flaky && n % 2 == 0))),
        );
        runs.retain(|key, _| {
            flag != "--prune" || kill.is_some() || (key.0 <= count && key.1 == version)
        });
        *edit = Some(self.edit);
        if kill.is_none() {
            self.check(folder);
        }
    }

    /// Merges the shards that were last run with the current spec.
    fn merge(&mut self) {
        let shards: Vec<usize> =
            (1..=2).filter(|&shard| self.folders[shard].edit == Some(self.edit)).collect();
        for (key, run) in
            shards.iter().flat_map(|&shard| self.folders[shard].runs.clone()).collect::<Vec<_>>()
        {
            let own = self.folders[0].runs.entry(key).or_insert(run);
            *own = run.max(*own);
        }
        if !shards.is_empty() {
            let names: Vec<String> = shards.iter().map(|shard| format!("f{shard}")).collect();
            self.sandbox.ok(&format!("merge {} --partial --out f0", names.join(" ")));
            self.folders[0].edit = Some(self.edit);
            self.check(0);
        }
    }

    fn check(&self, folder: usize) {
        let (count, version) = self.edit;
        let expected =
            self.folders[folder].runs.iter().filter(|(key, _)| key.0 <= count && key.1 == version);
        let found = self.sandbox.table(&format!("f{folder}/runs.csv"));
        assert_eq!(
            found
                .iter()
                .map(|row| (number(row, "token") as usize, row["status"] == "error"))
                .collect::<Vec<_>>(),
            expected.map(|(_, &run)| run).collect::<Vec<_>>()
        );
    }
}

#[test]
fn no_sequence_of_commands_loses_a_run_or_brings_a_stale_one_back() {
    for seed in 0..4 {
        let (mut model, mut draw) = (Model::new(), draws(seed));
        model.run(0, 0, "", Some(draw(6)));
        for _ in 0..45 {
            let (shard, flag) =
                (1 + draw(2), ["", "", "--retry", "--retry", "--prune", "--fresh"][draw(6)]);
            let kill = (draw(4) == 0).then(|| draw(3));
            match draw(12) {
                0..=1 => model.run(0, 0, flag, kill),
                2..=3 => model.run(0, shard, flag, kill),
                4..=6 => model.run(shard, shard, flag, kill),
                7..=9 => model.merge(),
                10 => model.edit = ([4, 6][draw(2)], 1 + draw(2)),
                _ => drop(
                    fs::remove_file(model.sandbox.path("flaky"))
                        .map_err(|_| model.sandbox.write("flaky", "")),
                ),
            }
        }
    }
}

#[test]
fn no_command_writes_over_its_input_or_a_strangers_file() {
    let sandbox = Sandbox::with("s.yaml", SPEC);
    let parquet = fs::read(repository("tests/fixtures/mixed_types.parquet")).unwrap();
    sandbox.write("d/runs.parquet", &parquet);
    sandbox.write("a.yaml", "tables: [{ name: t, by: solver }]");
    assert!(
        sandbox
            .ok("analyze d/runs.parquet --spec a.yaml --out ./d/")
            .stdout
            .contains("analysis/report.html")
    );
    assert_eq!(fs::read(sandbox.path("d/runs.parquet")).unwrap(), parquet);
    for (index, name) in
        ["report.md", "runs.csv", "tables/means.csv", "figures/plot.png"].into_iter().enumerate()
    {
        sandbox.write(&format!("{index}/{name}"), "mine");
        sandbox.refused(&format!("run s.yaml --out {index}"), &[name, "did not write"]);
        assert_eq!(sandbox.read(&format!("{index}/{name}")), "mine");
    }
    sandbox.ok("run s.yaml --out out");
    sandbox.refused(
        "run s.yaml --out out --set 'instances=[{name: a, files: out/instances.csv}]'",
        &["is an input"],
    );
    sandbox.write("out/tables/other.csv", "mine");
    sandbox.write("t.yaml", "tables: [{ name: other, by: solver }]");
    sandbox.refused("report out --spec t.yaml", &["other.csv", "did not write"]);
    sandbox.write("p.svg", PUZZLE);
    sandbox.refused("draw p.svg --out p.svg", &["did not draw"]);
    for picture in ["q.svg", "q.svg", "q.png", "q.png"] {
        sandbox.ok(&format!("draw p.svg --out {picture}"));
    }
}

#[test]
fn a_fresh_clone_loses_the_figures_and_tables_that_the_spec_no_longer_names() {
    for command in ["report out --spec s.yaml", "run s.yaml --out out"] {
        let sandbox = Sandbox::with("s.yaml", SPEC);
        sandbox.ok("run s.yaml --out out");
        [".generated", "journal"]
            .iter()
            .for_each(|name| fs::remove_file(sandbox.path("out").join(name)).unwrap());
        sandbox.write(
            "s.yaml",
            SPEC.replace("name: plot", "name: other").replace("name: link", "name: tie"),
        );
        sandbox.ok(command);
        let names = ["figures/plot.svg", "figures/plot.png", "tables/link.csv", "tables/tie.csv"];
        assert_eq!(
            names.map(|name| sandbox.path("out").join(name).exists()),
            [false, false, false, true]
        );
    }
}

/// Gives the machines in a folder's journal another processor.
fn move_to_processor(sandbox: &Sandbox, folder: &str, name: &str) {
    let rewrite = |line: &str| {
        let Some(Ok(mut record)) = line.get(42..).map(serde_json::from_str::<serde_json::Value>)
        else {
            return format!("{line}\n");
        };
        let mut key = line[9..41].to_owned();
        if record.get("processor").is_some() {
            (record["processor"], key) = (name.into(), format!("{:032x}", 7));
        } else if record.get("on").is_some() {
            record["on"] = 7.into();
        }
        let rest = format!("{key} {record}\n");
        format!("{:08x} {rest}", crc32fast::hash(rest.as_bytes()))
    };
    let path = format!("{folder}/journal");
    sandbox.write(&path, sandbox.read(&path).lines().map(rewrite).collect::<String>());
}

#[test]
fn each_run_keeps_its_machine_and_times_from_two_models_are_warned_of() {
    let sandbox = Sandbox::with("s.yaml", SPEC.replace("mean(decisions)", "mean(seconds)"));
    (1..=2).for_each(|shard| drop(sandbox.ok(&format!("run s.yaml --shard {shard}/2"))));
    move_to_processor(&sandbox, "results/small/shards/1-of-2", "Abacus 9");
    assert!(
        sandbox
            .ok("merge results/small/shards --out both")
            .stderr
            .contains("more than one CPU model")
    );
    let moved = sandbox.runs("results/small/shards/1-of-2").len();
    assert_eq!(
        column(&sandbox.runs("both"), "cpu_model")
            .iter()
            .filter(|model| **model == "Abacus 9")
            .count(),
        moved
    );
    let ran = sandbox.ok(
        "run s.yaml --out again --reuse both --set 'tables.means.where=cpu_model == \"Abacus 9\"'",
    );
    assert!(
        !ran.stderr.contains("CPU model") && sandbox.read("again/report.md").contains("Abacus 9")
    );
    sandbox.ok("run s.yaml --out one --shard 1/2 --reuse both");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("one/manifest.json")).unwrap();
    assert_eq!(manifest["machine"]["processor"], "Abacus 9");
}
