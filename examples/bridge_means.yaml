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
