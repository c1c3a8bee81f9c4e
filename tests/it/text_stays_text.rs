//! Names that look like markup, formulas or paths.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::{PUZZLE, Sandbox, column};

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn in_every_output_and_inside_the_results_folder() {
    let spec = r#"
name: ../x
title: <script>alert(1)</script>
instances: [{ name: "=1+1", files: p.csv }]
solvers: [{ use: exact, name: "a|b\n# c" }]
labels: { guesses: "</text><script>" }
tables: [{ name: ../../t, caption: "[a](b) <img src=x>", by: [set, config, kind], columns: { "@g": mean(guesses) } }]
figures: [{ name: "/abs/../f\"><script>", kind: bar, x: kind, y: guesses, color: config }]
claims: [{ id: "=2+2", claim: "<script>|", published: "-cmd", from: ../../t, measured: "@g", holds_if: runs > 0 }]"#;
    let sandbox = Sandbox::with("deep/er/s.yaml", spec);
    sandbox.write(
        "deep/er/p.csv",
        format!("id,puzzle,kind\n+id,{PUZZLE},<script>\n../y,{PUZZLE},=1+1\n"),
    );
    assert!(
        sandbox
            .command("run s.yaml")
            .current_dir(sandbox.path("deep/er"))
            .output()
            .unwrap()
            .status
            .success()
    );
    let out = "deep/er/results/___x";
    for path in files(&sandbox.path("")) {
        let extension = path.extension().and_then(|extension| extension.to_str());
        assert!(
            path.starts_with(sandbox.path(out))
                || path.ends_with("s.yaml")
                || path.ends_with("p.csv"),
            "{path:?}"
        );
        if let Some(kind @ ("html" | "svg" | "md")) = extension {
            let text = fs::read_to_string(&path).unwrap();
            assert_eq!(
                text.matches("<script").count(),
                usize::from(kind == "html"),
                "only the report's own, in {path:?}"
            );
            assert!(!text.contains("<img src=x"));
        }
    }
    let markdown = sandbox.read(&format!("{out}/report.md"));
    assert!(
        markdown.contains(r"| =1+1 | a\|b \# c | &lt;script&gt; |")
            && markdown.contains(r"\[a\](b)"),
        "{markdown}"
    );
    let runs = sandbox.runs(out);
    assert_eq!(
        ["set", "instance", "kind"].map(|name| column(&runs, name)),
        [["'=1+1"; 2], ["'+id", "../y"], ["<script>", "'=1+1"]]
    );
    assert!(sandbox.read(&format!("{out}/claims.csv")).contains("'=2+2,<script>|,'-cmd,"));
    assert!(sandbox.read(&format!("{out}/tables/______t.csv")).starts_with("set,config,kind,'@g"));
}
