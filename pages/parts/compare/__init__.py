"""The parts of the Compare page.

| Part | Job |
|---|---|
| `memory` | The results and passing choices of one visit |
| `measures`, `builder` | The four measures, and the path and structure that the baselines follow |
| `rankings` | One source's rankings and heatmaps, side by side |
| `labelled`, `maps` | Judging by labels, and clusters with or without them |
| `graded` | Judging by grades |
| `results`, `quality_table` | Running and tuning an evaluation, and its table |
"""
