# Backtracking and relaxation on a file of rated puzzles, such as Bizzotto's db.csv:
#
#   dokulab run examples/rated_puzzles.yaml --set instances.rated.files=/path/to/db.csv --set bins.level.of=difficulty
name: rated_puzzles
instances:
  - { name: rated, files: ../datasets/rated }
solvers:
  - { use: backtrack }
  - { use: relaxation }
  # In the minimal encoding, unit propagation places the naked singles and nothing else.
  - { use: dpll, encoding: minimal }
bins:
  level: { of: rating, up_to: { easy: 0, medium: 2.7, hard: 5.4, expert: .inf } }
tables:
  - name: levels
    by: [solver, level]
    columns: { givens: mean(givens), nodes: mean(nodes), solved: sum(solved), naked_singles_suffice: sum(decisions == 0) }
