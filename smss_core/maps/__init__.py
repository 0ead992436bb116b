"""A map of a collection: where each object lies, which group it is in, and what each group is about.

| Module | Job |
|---|---|
| `mapping` | `map_objects`, which runs the others on a measure's scores |
| `layout` | Each object's nearest, the groups, and the places, from scores alone |
| `naming` | A name for each group, from the network |
"""
