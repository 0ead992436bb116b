"""The current question on the map: its examples, its matches, and what its filters let pass."""

from typing import Any

import pandas as pd

from pages.parts.session import state

_MATCHES = 10


def marks(places: pd.DataFrame) -> tuple[dict[str, Any], str]:
    """What `object_map.show` is to mark, and a sentence on it."""
    source, objects, settings = state.source(), state.objects(), state.current()
    rows = {key: row for row, key in enumerate(places["id"].tolist())}
    ranking = state.model().rank(source, _MATCHES, settings.decay, settings.weights)
    found = {
        "examples": [rows[key] for key in [source] if key in rows],
        "matches": [rows[key] for key in ranking["id"] if key in rows],
    }
    name = objects.labels[objects.positions[source]]
    if source in rows:
        return found, f"{name} is ringed, in the group “{places['group'].iloc[rows[source]]}”."
    return found, f"{name} is not drawn."
