#!/usr/bin/env python3
"""Checks that the schema and `dokulab check` agree on the shipped specs, and on solvers."""

import json
import subprocess
import tempfile
from pathlib import Path

import yaml
from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parent.parent
SOLVERS = [
    "use: minisat",
    "use: dpll, heuristic: [jw, moms], k: 1..3",
    "use: dpll, heuristic: mom",
    "use: dpll, heurstic: jw",
    "use: dpll, then: jw",
    "use: exact, encoding: minimal",
    "use: cdcl, encoding: mine",
    "use: cdcl, luby: false, budget: null",
    "use: walksat, noise: 1.5",
    "use: backtrack, budget: 0",
    "use: program",
    "use: program, command: [sh], params: { a: [1, 2] }",
    "use: external, preset: kissat",
]


def main() -> None:
    schema = Draft202012Validator(json.loads(subprocess.check_output(["dokulab", "schema"])))
    for spec in ROOT.glob("experiments/*.yaml"):
        schema.validate(yaml.safe_load(spec.read_text()))
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        for solver in SOLVERS:
            text = (
                f"instances: [{{name: a, layout: 'square:4', count: 1}}]\nsolvers: [{{{solver}}}]"
            )
            Path(file.name).write_text(text)
            done = subprocess.run(["dokulab", "check", file.name], capture_output=True, check=False)
            if schema.is_valid(yaml.safe_load(text)) != (done.returncode == 0):
                raise SystemExit(f"the schema and `check` disagree on: {solver}")


if __name__ == "__main__":
    main()
