"""Results as pictures: pyvis networks and Plotly figures. They need no app, so a notebook can use them.

| Module | Draws |
|---|---|
| `palette` | The colour and shape of each type |
| `schema` | The types and their relations |
| `objects` | Some objects and the links among them |
| `layers` | The stratified meta structure |
| `overview`, `grids`, `workings` | The chain of matrices, one matrix, and the arithmetic of one cell |
| `quality` | The quality of SMSS against λ, beside the baselines |
| `cluster_map` | The objects by cluster or by label |
"""
