name: bridge_givens
title: Givens inside the bridge, at a fixed total
source: Raj and Baars, "Difficulty in solving a M×N Bridge Sudoku", 2017.
description: >
  The paper leaves the effect of givens inside the bridge to future work. Here every puzzle has 30
  givens, a shared cell counting once, and the share of them that lies in the bridge is varied.
seed: 2017

instances:
  - name: thirty_givens
    sweep: { side: [5, 6, 7], inside: 0..24 by 3 }
    derive: { percent_inside: 100 * inside / 30 }
    layout: "bridge:{side}x{side}"
    count: 1000
    holes: { givens: 30, shared_givens: inside, unique: false }

solvers:
  - { use: cdcl }

labels: { percent_inside: givens inside the bridge (%), side: bridge side }

tables:
  - name: means
    caption: Conflicts, with intervals for the means.
    by: [side, percent_inside]
    columns: { conflicts: mean_ci(conflicts), median_conflicts: median(conflicts), decisions: mean_ci(decisions) }

tests:
  - { name: inside_and_conflicts, kind: spearman, for_each: side, x: percent_inside, y: conflicts }

figures:
  - { name: share_inside, caption: Means with 95% intervals., kind: line, from: means, x: percent_inside, y: [conflicts, decisions], color: side }

claims:
  - id: bridge_givens_help
    claim: At a fixed total, the more givens lie inside the bridge, the fewer the conflicts.
    published: no correlation found
    from: inside_and_conflicts
    holds_if: ci_high < 0
    fails_if: ci_low > 0

smoke: { count: 3 }
