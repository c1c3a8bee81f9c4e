#!/usr/bin/env python3
"""Checks the reports in the results folders that are named, as their readers meet them.

Every LaTeX table must compile in a plain article and fit its page. Every HTML report must fit a
phone, sort its tables and lead from its links to their targets, in headless Chromium.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PREAMBLE = r"\documentclass{article}\usepackage{booktabs,longtable,graphicx}\begin{document}"
# Runs in a page that holds the report in a frame of each width.
PROBE = """
function probe(frame) {
  const page = frame.contentDocument, faults = [];
  const all = (selector) => [...page.querySelectorAll(selector)];
  if (!all("h1").length) faults.push("the report did not load");
  for (const link of all("a[href^='#']"))
    if (!page.getElementById(link.hash.slice(1))) faults.push("no target for " + link.hash);
  if (all("[src]:not([src^='data:']), link[href]").length) faults.push("it needs other files");
  if (all("table").some((t) => t.rows.length > 30 && !t.closest("details") && !t.closest(".open")))
    faults.push("a long table is not folded");
  for (const fold of all("details")) fold.open = true;
  if (all("img").some((image) => !image.naturalWidth)) faults.push("a picture is broken");
  if (page.documentElement.scrollWidth > frame.width) faults.push("wider than " + frame.width);
  for (const heading of all(".sortable th.number").slice(0, 40))
    for (const sign of [1, -1]) {
      heading.querySelector("button").click();
      const values = [...heading.closest("table").tBodies[0].rows]
        .map((row) => row.cells[heading.cellIndex].dataset.value).filter(Boolean);
      if (values.some((value, at) => at > 0 && sign * (value - values[at - 1]) < 0))
        faults.push("a click does not sort " + heading.textContent);
    }
  return faults;
}
onload = () => {
  const faults = [...document.querySelectorAll("iframe")].flatMap(probe);
  document.body.textContent = "FAULTS " + JSON.stringify(faults);
};
"""


def latex_faults(folder: Path, work: Path) -> list[str]:
    tables = sorted(folder.glob("tables/*.tex"))
    body = "\n\\clearpage\n".join(
        f"\\typeout{{TABLE {table.stem}}}\n{table.read_text()}" for table in tables
    )
    (work / "all.tex").write_text(f"{PREAMBLE}\nTables\n{body}\\end{{document}}\n")
    # A longtable knows the widths of its columns only on the second pass.
    (work / "all.aux").unlink(missing_ok=True)
    for _ in range(2):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
        done = subprocess.run(command, cwd=work, capture_output=True, check=False)
    faults, table = [], ""
    for line in done.stdout.decode(errors="replace").splitlines():
        if line.startswith("TABLE "):
            table = line
        elif re.search(r"^!|Overfull|Float too large|Missing character", line):
            faults.append(f"{table}: {line}")
    return faults + ["pdflatex failed"] * (done.returncode != 0)


def html_faults(folder: Path, work: Path) -> list[str]:
    report = (folder / "report.html").resolve().as_uri()
    frames = "".join(f'<iframe width="{width}" src="{report}"></iframe>' for width in [360, 1200])
    (work / "probe.html").write_text(f"<body>{frames}<script>{PROBE}</script>")
    command = ["chromium", "--headless", "--no-sandbox", "--disable-background-networking"]
    command += ["--allow-file-access-from-files", f"--user-data-dir={work / 'profile'}"]
    command += ["--dump-dom", (work / "probe.html").as_uri()]
    page = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    found = re.search(r"<body>FAULTS (.*)</body>", page, re.DOTALL)
    return list(json.loads(found[1])) if found else ["the probe did not finish"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        found = [
            f"{folder}: {fault}"
            for folder in map(Path, sys.argv[1:])
            for check in (latex_faults, html_faults)
            for fault in check(folder, Path(scratch))
        ]
    if found:
        raise SystemExit("\n".join(found))
