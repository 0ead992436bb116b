"""Results as pictures: pyvis networks and Plotly figures. They need no app, so a notebook can use them.

| Module | Draws |
|---|---|
| `palette` | The colour and shape of each type |
| `schema` | The types and their relations |
| `objects` | Some objects and the links among them |
| `layers` | The stratified meta structure |
"""
