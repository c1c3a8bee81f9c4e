# Run by `cargo run --release --example own_solver`, which supplies the solver `first_fit`.
name: own_solver
instances:
  - { name: nines, layout: square:9, count: 50, holes: { givens: 34 } }
solvers:
  - { use: first_fit, budget: 1000000 }
  - { use: backtrack, order: mrv }
tests:
  - { name: nodes, kind: wilcoxon, y: nodes, between: solver, levels: [first_fit, backtrack] }
figures:
  - { name: nodes, kind: versus, y: nodes, y_scale: log, between: solver, levels: [first_fit, backtrack] }
claims:
  - { id: order_matters, claim: Choosing cells well saves nodes., from: nodes, holds_if: ci_low > 0 }
