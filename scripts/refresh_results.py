#!/usr/bin/env python3
"""Runs every shipped spec, and writes results/README.md from their claims.

Runs that a results folder's journal holds are reused, unless --fresh is given.
"""

import argparse
import json
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "results"
INTRODUCTION = """# Results

Every claim of every shipped spec, as its report states it. `scripts/refresh_results.py` reruns the
specs and writes this page; [the findings](../docs/findings.md) say what it means. Intervals are
95%, and each report gives the rule behind each verdict.
"""


def section(folder: Path) -> str:
    spec = json.loads((folder / "manifest.json").read_text())["spec"]
    report = (folder / "report.md").read_text()
    title = report.splitlines()[0].removeprefix("# ")
    table = report.split("## Claims\n\n")[1].split("\n\n")[0]
    # The last column holds the warnings, which are left to the report.
    rows = [row.removesuffix("|").rpartition("|")[0] + "|" for row in table.splitlines()]
    links = f"[Report]({folder.name}/report.md), [spec](../experiments/{folder.name}.yaml)."
    return "\n".join(
        [f"## {title}", "", f"{spec.get('source', '')} {links}".strip(), "", *rows, ""]
    )


def page() -> str:
    def place(folder: Path) -> tuple[bool, str, int]:
        """Papers in order, and of one paper's specs the one with most claims first."""
        spec = json.loads((folder / "manifest.json").read_text())["spec"]
        return "source" not in spec, spec.get("source", ""), -len(spec["claims"])

    folders = [RESULTS / spec.stem for spec in sorted(ROOT.glob("experiments/*.yaml"))]
    return "\n".join([INTRODUCTION, *map(section, sorted(folders, key=place))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--fresh", action="store_true", help="make every run again")
    mode.add_argument("--check", action="store_true", help="only check that the page is current")
    arguments = parser.parse_args()
    if arguments.check:
        if (RESULTS / "README.md").read_text() != page():
            raise SystemExit("results/README.md does not match the reports")
        return
    for spec in sorted(ROOT.glob("experiments/*.yaml")):
        command = ["cargo", "run", "-q", "--release", "--", "run", str(spec.relative_to(ROOT))]
        subprocess.run(command + ["--fresh"] * arguments.fresh, cwd=ROOT, check=True)
    (RESULTS / "README.md").write_text(page())


if __name__ == "__main__":
    main()
