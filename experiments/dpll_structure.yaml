name: dpll_structure
title: DPLL heuristics and the structure of the clauses
source: Kruijer, van Slobbe and van der Bijl, "Efficiency of popular DPLL heuristics for increasing N² size Sudoku's".
description: >
  The paper suspects that Jeroslow-Wang does badly because nearly all short clauses are negative, and
  proposes to study that. The same puzzles are stated in five ways. The extended and the efficient
  encoding say "at most one" with negative pairs, and the efficient one has fewer long positive clauses.
  The other three are the extended one with auxiliary variables, whose short clauses have both signs.
seed: 2019

encodings:
  ladder: &exactly { cells: [at_least_one, at_most_one], units: [at_least_one, at_most_one], at_most_one: ladder }
  commander: { <<: *exactly, at_most_one: commander }
  bitwise: { <<: *exactly, at_most_one: bitwise }

instances:
  - { name: 9×9, layout: square:9, count: 150, holes: { givens: minimal } }

solvers:
  - use: dpll
    encoding: [extended, efficient, ladder, commander, bitwise]
    heuristic: [shortest_pos, moms, jw, jw_literal]
budget: 10000

tables:
  - { name: formulas, caption: The size of each encoding., by: encoding, columns: { variables: max(variables), clauses: mean(clauses) } }
  - name: summary
    caption: PAR-2 counts a run that reaches its budget at twice the budget.
    by: [encoding, heuristic]
    columns: { solved: mean(solved), median_decisions: median(decisions), par2: par2(decisions) }

tests:
  - &wins
    name: shortest_pos_against_others
    caption: How often the first makes fewer decisions.
    kind: sign
    for_each: encoding
    y: decisions
    between: heuristic
    against: shortest_pos
  - { <<: *wins, name: against_extended, for_each: heuristic, between: encoding, against: extended }

figures:
  - { name: decisions, caption: Decisions on each puzzle., kind: box, x: encoding, y: 1 + decisions, y_scale: log, color: heuristic }

claims:
  - &ahead
    id: positive_clauses_help
    claim: Every heuristic makes fewer decisions with the extended encoding's long positive clauses than without.
    published: proposed
    from: against_extended
    where: second == "efficient"
    figure: decisions
    holds_if: p_holm < 0.05 and estimate > 0.5
    fails_if: p_holm < 0.05 and estimate < 0.5
  - <<: *ahead
    id: shortest_pos_best_in_every_encoding
    claim: Shortest-pos makes fewer decisions than each other heuristic, in every encoding.
    published: ~
    from: shortest_pos_against_others
    where: ~
  - id: negative_pairs_mislead_jw
    claim: Jeroslow-Wang makes fewer decisions when the short clauses have both signs.
    published: suspected
    from: against_extended
    where: heuristic in ["jw", "jw_literal"] and second != "efficient"
    figure: decisions
    holds_if: p_holm < 0.05 and estimate < 0.5
    fails_if: p_holm < 0.05 and estimate > 0.5

smoke: { count: 3, budget: 300 }
