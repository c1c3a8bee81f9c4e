# An analysis with no runs of its own, for a table with a row for each shape of bridge:
#
#   dokulab analyze published_means.csv --spec examples/bridge_means.yaml
#
# On the means that Raj and Baars published, it gives their Table 1 and their Figure A.3.
name: bridge_means
title: Correlations of solver counters with a bridge's area

tests:
  - name: table_1
    kind: pearson
    x: area
    y: [restarts, conflicts, decisions, propagations, conflict_literals, cpu_time]
  - { name: conflicts_and_propagations, kind: pearson, x: conflicts, y: propagations }

figures:
  - { name: robustness, kind: bayes_robustness, from: table_1, where: measure == "cpu_time" }

claims:
  - &exact
    id: bayes_restarts
    claim: The published log Bayes factor follows from the published means.
    published: 15.203
    from: table_1
    where: measure == "restarts"
    measured: ln_bf10
    holds_if: abs(ln_bf10 - published) < 0.001
  - { <<: *exact, id: bayes_conflicts, published: 35.818, where: measure == "conflicts" }
  - { <<: *exact, id: bayes_decisions, published: 39.067, where: measure == "decisions" }
  - { <<: *exact, id: bayes_propagations, published: 37.192, where: measure == "propagations" }
  - { <<: *exact, id: bayes_conflict_literals, published: 27.274, where: measure == "conflict_literals" }
