"""Judges measures against what a user knows to be right.

| Module | Job |
|---|---|
| `labels`, `grades` | What is right, read from `rows` and matched to the objects |
| `held_out` | Keeps the classes away from the measures that they judge |
| `clustering`, `ranking_quality` | NMI, precision at 10 and nDCG of a matrix of scores |
| `threads` | Runs scikit-learn on one thread, safely beside other visitors |
| `judge` | All of those at once, and the split into a validation part and the rest |
| `candidates`, `tuning` | A measure with its settings, and the search over the paper's grid |
| `trial`, `table` | The rows of one measure, and `evaluate` |
| `summary` | What a table comes to |
| `agreement` | Where rankings differ, for which no truth is needed |
"""
