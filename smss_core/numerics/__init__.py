"""Matrices, solvers and bounds, on positions. Nothing here knows a matching rule.

| Part | Job |
|---|---|
| `relations` | Relation matrices and their products |
| `solvers` | The series of recurrences |
| `bounds` | Lower bounds on a diagonal |
| `terms` | The terms of M, and their weighted sum |
| `ranking` | Scores, and an exact top k from few diagonals |
"""
