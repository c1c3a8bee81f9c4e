name: dpll_heuristics
title: DPLL branching heuristics on Sudokus of three sizes
source: Kruijer, van Slobbe and van der Bijl, "Efficiency of popular DPLL heuristics for increasing N² size Sudoku's".
description: >
  The paper's nine one-way ANOVAs with their pairwise comparisons, and beside them the tests that fit
  the design: the same puzzles go to every heuristic, and the question is an interaction with size.
  Every heuristic is repeated ten times, so that all are timed alike, and each puzzle counts once.
seed: 2019

instances:
  - { name: 4×4, layout: square:4, count: 50, holes: { givens: minimal } }
  - { name: 9×9, layout: square:9, count: 50, holes: { givens: minimal } }
  - { name: 16×16, layout: square:16, count: 50, holes: { givens: 60% } }

solvers:
  - use: dpll
    encoding: extended
    heuristic: [shortest_pos, moms, random_abs, random, longest_pos, jw, jw_literal]
repetitions: 10

labels: { set: size, milliseconds: time (ms) }

tables:
  - name: puzzles
    hidden: true
    by: [set, instance, heuristic]
    columns: { milliseconds: mean(1000 * seconds), decisions: mean(decisions), backtracks: mean(backtracks) }
  - name: means
    caption: Means over the puzzles, with intervals for the decisions.
    from: puzzles
    by: [set, heuristic]
    columns: { milliseconds: mean(milliseconds), decisions: mean_ci(decisions), backtracks: mean(backtracks) }
  - name: search_needed
    caption: The share of runs in which a heuristic is called at all.
    by: set
    columns: { share: mean(decisions > 0), most_decisions: max(decisions), solved: mean(solved) }

tests:
  - &nine
    name: anova
    caption: The paper's nine one-way ANOVAs.
    kind: anova
    from: puzzles
    for_each: set
    y: [milliseconds, decisions, backtracks]
    between: heuristic
  - { <<: *nine, name: tukey, caption: Their pairwise comparisons., kind: tukey }
  - { <<: *nine, name: welch, caption: The same without assuming equal variances., kind: welch_anova }
  - { <<: *nine, name: kruskal_wallis, caption: The same by ranks., kind: kruskal_wallis }
  - { <<: *nine, name: friedman, caption: By ranks within each puzzle., kind: friedman }
  - name: size_by_heuristic
    caption: The interaction of size and heuristic.
    kind: two_way_anova
    from: puzzles
    y: [decisions, ln(1 + decisions), ln(milliseconds)]
    between: [set, heuristic]
  - &pairs { name: pairs_9x9, caption: Decisions paired by puzzle., kind: wilcoxon, from: puzzles, where: set == "9×9", y: decisions, between: heuristic }
  - { <<: *pairs, name: jw_against_others, against: jw, levels: [jw, shortest_pos, moms, random_abs, random, longest_pos] }
  - { <<: *pairs, name: jw_literal_against_others, against: jw_literal, levels: [jw_literal, shortest_pos, moms, random_abs, random, longest_pos] }
  - { <<: *pairs, name: shortest_pos_against_others, against: shortest_pos }
  - name: random_against_jw_and_moms
    caption: Time on 16×16, paired by puzzle.
    kind: wilcoxon
    from: puzzles
    where: set == "16×16"
    y: milliseconds
    between: heuristic
    levels: [random, jw, jw_literal, moms]
    against: random

figures:
  - name: boxes
    caption: The paper's Figure 1. Each value is a puzzle's mean over its repetitions.
    kind: box
    from: puzzles
    facet: set
    x: heuristic
    y: [milliseconds, decisions, backtracks]
    hide_outliers: set == "9×9"
  - { name: pairs_by_tukey, caption: Decisions on 9×9 by Tukey's test., kind: significance, from: tukey, where: set == "9×9" and measure == "decisions" }
  - { name: pairs_by_wilcoxon, caption: Decisions on 9×9 by Wilcoxon's test with Holm's correction., kind: significance, from: pairs_9x9 }
  - { name: cactus, caption: Time on 9×9., kind: cactus, where: set == "9×9", y: seconds, y_scale: log, color: heuristic }
  - { name: jw_versus_shortest_pos, caption: Time on each puzzle., kind: versus, from: puzzles, y: milliseconds, y_scale: log, between: heuristic, levels: [shortest_pos, jw], color: set }

claims:
  - id: no_decisions_4x4
    claim: 4×4 puzzles need no decisions.
    published: 0
    from: search_needed
    where: set == "4×4"
    measured: most_decisions
    holds_if: most_decisions == 0
  - &most
    id: jw_worst_9x9
    claim: On 9×9, two-sided Jeroslow-Wang makes more decisions than each other kind of heuristic.
    published: 150 against 1 to 12
    from: jw_against_others
    holds_if: p_holm < 0.05 and estimate > 0
    fails_if: p_holm < 0.05 and estimate < 0
  - { <<: *most, id: jw_literal_worst_9x9, claim: So does Jeroslow-Wang on single literals., from: jw_literal_against_others }
  - id: shortest_pos_best_9x9
    claim: On 9×9, shortest-pos makes fewer decisions than each other heuristic.
    published: 1 against 2 to 150
    from: shortest_pos_against_others
    holds_if: p_holm < 0.05 and estimate < 0
    fails_if: p_holm < 0.05 and estimate > 0
  - id: heuristics_matter_16x16
    claim: With 60% given, most 16×16 puzzles need a decision, so that the heuristics can differ.
    published: assumed
    from: search_needed
    where: set == "16×16"
    measured: share
    holds_if: share > 0.5
  - id: jw_moms_faster_16x16
    claim: On 16×16, Jeroslow-Wang and MOM's are faster than random.
    published: significant
    from: random_against_jw_and_moms
    # A difference under a hundredth of a millisecond is of no account.
    holds_if: p_holm < 0.05 and estimate > 0.01
    fails_if: ci_high < 0.01
  - id: ranking_depends_on_size
    claim: How the heuristics compare depends on the size.
    published: by inspection
    from: size_by_heuristic
    where: term == "interaction" and measure != "decisions"
    holds_if: p_holm < 0.05
    note: An interaction also arises if the heuristics differ at one size and are never called at the others.

smoke: { count: 3, repetitions: 2 }
