name: circledoku_scaling
title: How does the cost of a circledoku grow?
source: Kooiman and Mohnert, "The solving complexity of circular sudokus", 2017.
description: >
  WalkSAT on puzzles with half their cells given, as in the paper, and its recommendations carried
  out: more orders, more puzzles, fitted curves and a complete solver. Every puzzle has one solution
  and its own full grid. The paper's own sizes are circles of 2, 3, 4, 6 and 7 rings and all three squares.
seed: 2017

instances:
  - name: circle
    sweep: { rings: 2..12 }
    layout: "circle:{rings}"
    count: 50
    holes: { givens: 50% }
  - name: square
    layout: [square:4, square:9, square:16]
    count: 50
    holes: { givens: 50% }

solvers:
  - { use: walksat, encoding: extended, noise: 0.5, cutoff: 100000, tries: 100, budget: 10000000, repetitions: 5 }
  - { use: cdcl, encoding: extended }

labels: { set: kind, flips: flips per solution, cpu_seconds: CPU time (s) }

tables:
  - name: sizes
    caption: The paper's Tables 1 and 2. Cells, and literals a clause in the extended encoding with the givens.
    where: solver == "cdcl"
    by: [set, layout, cells]
    columns: { variables: max(variables), clauses: max(clauses), literals_per_clause: max(literals_per_clause) }
  - { name: longest_clauses, hidden: true, from: sizes, columns: { highest: max(literals_per_clause) } }
  - name: walksat
    caption: All flips, failed tries included, over the solutions found.
    where: solver == "walksat"
    by: [set, layout, cells]
    columns: { flips_per_solution: per_solution(flips), median_flips: median(flips), solved: mean(solved) }
  - name: complete_solver
    caption: CDCL on the same formulas.
    where: solver == "cdcl"
    by: [set, layout, cells]
    columns: { solved: mean(solved), conflicts: mean(conflicts), propagations: mean(propagations), cpu_seconds: mean(cpu_seconds) }
  - name: puzzles
    caption: Flips per solution for each puzzle. With no solution in 50 million flips, that is a lower bound.
    where: solver == "walksat"
    by: [set, instance, cells]
    columns: { flips: per_solution(flips) }
  - { name: paper_sizes, hidden: true, from: puzzles, where: 'set == "square" or cells in [8, 18, 32, 72, 98]' }

tests:
  - { name: growth, caption: Three models of flips against cells., kind: growth, from: puzzles, for_each: set, x: cells, y: flips }
  - { name: growth_at_paper_sizes, kind: growth, from: paper_sizes, for_each: set, x: cells, y: flips }
  - &compare
    name: circles_against_squares
    caption: Power laws. The difference of the exponents, and the ratio of flips at equal size.
    kind: compare_growth
    from: puzzles
    x: cells
    y: flips
    between: set
    levels: [circle, square]
  - { <<: *compare, name: circles_against_squares_at_paper_sizes, from: paper_sizes }

figures:
  - name: flips
    caption: The paper's Figure 3, on log and linear axes, for all sizes. Each point is a puzzle.
    kind: scatter
    from: puzzles
    x: cells
    y: flips
    y_scale: [log, linear]
    color: set
    fit: [power, exponential]
  - name: flips_at_paper_sizes
    caption: The same for the paper's own sizes.
    kind: scatter
    from: paper_sizes
    x: cells
    y: flips
    y_scale: [log, linear]
    color: set
    fit: [power, exponential, linear]
  - name: complete_solver
    caption: CDCL's means.
    kind: line
    from: complete_solver
    x: cells
    y: [propagations, cpu_seconds]
    y_scale: log
    color: set

claims:
  - &same
    id: same_growth
    claim: Flips grow with size in the same way for circles and squares.
    published: by eye
    from: circles_against_squares
    where: term == "slope_difference"
    holds_if: ci_low > -0.25 and ci_high < 0.25
    fails_if: ci_low > 0 or ci_high < 0
  - &subexponential
    id: subexponential
    claim: Flips grow more slowly than exponentially in the cells.
    published: by eye
    from: growth
    where: term == "exponential"
    measured: aic_lead
    holds_if: aic_lead < -10
    fails_if: aic_lead > 10
  - &superlinear
    id: superlinear
    claim: Flips grow faster than linearly in the cells.
    published: by eye
    from: growth
    where: term == "power"
    holds_if: ci_low > 1
    fails_if: ci_high < 1
  - &harder
    id: circles_are_harder
    claim: At equal size, circles take more flips than squares.
    published: by eye
    from: circles_against_squares
    where: term == "ratio"
    holds_if: ci_low > 1
    fails_if: ci_high < 1
  - id: short_clauses
    claim: Every formula has fewer than 2.42 literals a clause.
    published: 2.07 to 2.21
    from: longest_clauses
    measured: highest
    holds_if: highest < 2.42
  - { <<: *same, id: same_growth_at_paper_sizes, claim: "At the paper's sizes, both kinds grow in the same way.", from: circles_against_squares_at_paper_sizes }
  - { <<: *subexponential, id: subexponential_at_paper_sizes, claim: "At the paper's sizes, growth is slower than exponential.", from: growth_at_paper_sizes }
  - { <<: *superlinear, id: superlinear_at_paper_sizes, claim: "At the paper's sizes, growth is faster than linear.", from: growth_at_paper_sizes }
  - { <<: *harder, id: circles_are_harder_at_paper_sizes, claim: "At the paper's sizes, circles take more flips.", from: circles_against_squares_at_paper_sizes }
  - id: complete_solver_copes
    claim: A complete solver finishes the circles that WalkSAT cannot.
    published: proposed
    from: complete_solver
    where: set == "circle"
    measured: solved
    holds_if: solved == 1

smoke: { count: 2, solvers.walksat.budget: 100000, solvers.walksat.repetitions: 2 }
