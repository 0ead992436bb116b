"""The current query on the map: its examples, its matches, and what its filters let pass."""

from typing import Any

import pandas as pd

from pages.parts.session import state
from smss_core.measures.filters import passing

_MATCHES = 10


def marks(places: pd.DataFrame) -> tuple[dict[str, Any], str]:
    """What `object_map.show` is to mark, and that in words."""
    settings, model = state.current(), state.model()
    query, objects = settings.query(state.source()), model.objects
    rows = {key: row for row, key in enumerate(places["id"].tolist())}
    matches = model.answer(query, _MATCHES, settings.decay, settings.weights)["id"]
    wanted = {"examples": query.like, "counter_examples": query.unlike, "matches": matches}
    found: dict[str, Any] = {
        name: [rows[key] for key in keys if key in rows] for name, keys in wanted.items()
    }
    words = []
    if len(query.like) == 1:
        name, row = objects.display_names[objects.positions[query.like[0]]], rows.get(query.like[0])
        where = "not drawn" if row is None else f"ringed, in the group “{places['group'].iloc[row]}”"
        words.append(f"{name} is {where}.")
    elif found["examples"]:
        words.append("The examples are ringed.")
    if found["counter_examples"]:
        words.append("A dashed ring is a counter-example.")
    if found["matches"]:
        words.append(f"Thin rings mark the best matches{' for the text' if not query.like else ''}.")
    if query.where:
        mask = passing(model.network, objects.type, query.where).tolist()
        found["passing"] = "".join("1" if mask[objects.positions[key]] else "0" for key in rows)
        words.append(f"The {found['passing'].count('1'):,} with {' and '.join(query.where)} are lit.")
    return found, " ".join(words)
