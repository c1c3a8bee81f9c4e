//! `submit` on the one-node Slurm of `scripts/with_slurm.sh`, whose arrays hold two tasks at most.

use std::process::Command;

use crate::sandbox::{Ran, SPEC, Sandbox, wait_until};

fn slurm(line: &str) -> String {
    let words: Vec<&str> = line.split(' ').collect();
    let ran = Ran::of(Command::new(words[0]).args(&words[1..]));
    assert_eq!(ran.code, Some(0), "{line}: {}", ran.stderr);
    ran.stdout
}

fn wait_for_the_queue() {
    wait_until(|| {
        std::thread::sleep(std::time::Duration::from_millis(3));
        slurm("squeue --noheader").is_empty()
    });
}

#[test]
#[ignore = "needs scripts/with_slurm.sh"]
fn a_run_through_slurm_survives_a_failed_task_and_equals_a_local_one() {
    assert!(
        std::env::var_os("DOKULAB_TEST_SLURM").is_some(),
        "this must not be run on a real cluster"
    );
    let sandbox = Sandbox::with("my specs/s.yaml", SPEC);
    let (out, submit) = (
        "100% of it",
        "submit 'my specs/s.yaml' --shards 3 --out '100% of it' --partition test --time 5 --mem 200M --account lab",
    );
    // A file where its folder should be makes the second shard fail.
    sandbox.write(&format!("{out}/shards/2-of-3"), "");
    slurm("scontrol update partition=test state=down");
    let ids = sandbox.ok(submit).stdout;
    assert_eq!(ids.lines().count(), 3, "two arrays and the merge");
    assert_eq!(
        slurm("squeue --noheader --format=%P,%l,%m,%a").lines().collect::<Vec<_>>(),
        ["test,5:00,200M,lab"; 3]
    );
    assert!(sandbox.run(submit).stderr.contains("still queued"));
    slurm("scontrol update partition=test state=up");
    wait_for_the_queue();
    assert!(sandbox.read(&format!("{out}/report.md")).contains("Partial results"));

    std::fs::remove_file(sandbox.path(out).join("shards/2-of-3")).unwrap();
    assert!(sandbox.ok(submit).stderr.contains("shards to run: 2\n"));
    wait_for_the_queue();
    sandbox.ok("run 'my specs/s.yaml' --out local");
    assert_eq!(sandbox.runs(out), sandbox.runs("local"));
    assert!(sandbox.ok(submit).stderr.contains("nothing to submit"));
}
