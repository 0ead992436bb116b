"""The parts of the Compare page.

| Part | Job |
|---|---|
| `memory` | What a visitor has chosen, uploaded and computed here |
| `lineup`, `builder` | The path and the structure that the baselines use |
| `rankings` | One source's rankings and heatmaps, side by side |
| `labelled`, `maps` | Judging by labels, and clusters with or without them |
| `graded` | Judging by grades |
| `results`, `league` | Running and tuning an evaluation, and its table |
"""
