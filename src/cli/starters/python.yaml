# Run with `dokulab run study.yaml`. The solver is in solver.py.
name: study
title: Is my solver better than these?

instances:
  - { name: classic, layout: square:9, count: 40, holes: { givens: 30 } }

solvers:
  - name: mine
    use: program
    protocol: json
    command: [python3, solver.py]
    counters: [nodes]             # numbers in its answers, which become columns
    params: { pick: fewest }      # passed to it; a list is a sweep
  - { use: backtrack }
  - { use: cdcl }
timeout: 5                        # seconds for each run
