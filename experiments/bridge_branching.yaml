name: bridge_branching
title: Branching on the bridge first
source: Raj and Baars, "Difficulty in solving a M×N Bridge Sudoku", 2017.
description: >
  The paper proposes giving preference to variables in the bridge. Here the solver decides no other
  variable while one of the bridge is open.
seed: 2017

instances:
  - name: constant_density
    sweep: { side: 1..8 }
    layout: "bridge:{side}x{side}"
    count: 1000
    holes: { givens: 21%, unique: false }
  - name: proper
    sweep: { side: 1..8 }
    layout: "bridge:{side}x{side}"
    count: 200
    holes: { givens: minimal }

solvers:
  - { use: cdcl, prefer: [none, linked] }

labels: { side: bridge side, prefer: preferred variables }

tables:
  - name: means
    caption: Conflicts and decisions, with intervals for the means.
    by: [set, side, prefer]
    columns: { conflicts: mean_ci(conflicts), decisions: mean_ci(decisions) }

tests:
  - { name: preferring_less_plain, kind: wilcoxon, for_each: set, y: conflicts, between: prefer, levels: [linked, none] }
  - { name: by_side, kind: wilcoxon, for_each: [set, side], y: conflicts, between: prefer, levels: [linked, none] }

figures:
  - { name: branching, caption: Means with 95% intervals., kind: line, from: means, facet: set, x: side, y: [conflicts, decisions], color: prefer }

claims:
  - &helps
    id: bridge_first_helps
    claim: With 21% of the cells given, branching on the bridge first takes fewer conflicts.
    published: proposed
    from: preferring_less_plain
    where: set == "constant_density"
    holds_if: ci_high < 0
    fails_if: ci_low >= 0
  - <<: *helps
    id: bridge_first_helps_proper
    claim: On minimal puzzles, branching on the bridge first takes fewer conflicts.
    where: set == "proper"

smoke: { count: 3 }
