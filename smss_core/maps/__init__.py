"""A map of a collection: where each object lies, which group it is in, and what each group is about.

| Module | Job |
|---|---|
| `mapping` | `map_objects`, which runs the others on a measure |
| `neighbours` | Each object's nearest, as a sparse graph |
| `groups` | The Louvain method on that graph |
| `layout` | The places, by t-SNE on that graph |
| `naming` | A name for each group, from the network |
"""
