"""The objects on a flat map, coloured by cluster or by label."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from smss_core.evaluation.clustering import nearest_classes
from smss_core.figures.graph import shortened
from smss_core.figures.heatmap import literal
from smss_core.figures.palette import COLOURS

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "hexagon", "star", "triangle-down")
_MOST_NAMED = 60
_NAME_LENGTHS = (18, 7)
# The room that a letter takes, as shares of a map about 450 by 300 pixels.
_LETTER = np.array([0.02, 0.06])
_SIDES = {"top center": 0.9, "bottom center": -0.9}


def cluster_map(
    places: pd.DataFrame, classes: Sequence[str] | None = None, by: str = "cluster", height: int = 360
) -> go.Figure:
    """Draw the result of `smss.cluster`, coloured `by` "cluster" or "label".

    Given the objects' `classes`, a cluster takes the colour of the class that it is most like.

    >>> import smss_core as smss
    >>> places = smss.cluster(smss.SMSS(smss.load("toy"), "Author").matrix(), k=2)
    >>> [trace.name for trace in cluster_map(places, list("aabbb"), by="label").data]
    ['a', 'b']
    """
    names = sorted(set(classes or ()))
    points = places.assign(label=classes or "").join(_names(places))
    styles: dict[Any, int] = {name: place for place, name in enumerate(names)}
    if by == "cluster":
        pairs = nearest_classes(places["cluster"], classes) if classes else {}
        styles = {key: styles.get(pairs.get(key), len(names) + key - 1) for key in places["cluster"]}
    traces = [
        _trace(
            points[points[by] == key],
            f"Cluster {number}" if by == "cluster" else key,
            styles[key],
            len(points),
        )
        for number, key in enumerate(sorted(styles, key=styles.__getitem__), start=1)
    ]
    # A fixed margin, so that two maps side by side line up.
    legend = 50 if classes or len(styles) > 5 else 30
    layout = {
        "height": height,
        "margin": {"l": 4, "r": 4, "t": legend + 10, "b": 4, "pad": 0, "autoexpand": False},
        "xaxis": _axis(places["x"], 0.16),
        "yaxis": _axis(places["y"], 0.12),
        "legend": {
            "orientation": "h",
            "y": 1,
            "yref": "container",
            "yanchor": "top",
            "x": 0,
            "maxheight": legend,
        },
        "showlegend": True,
        "plot_bgcolor": "rgba(138,146,166,0.08)",
    }
    return go.Figure(traces, layout)


def _trace(points: pd.DataFrame, name: str, style: int, total: int) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": literal(shortened(name, 26)),
        "x": points["x"].tolist(),
        "y": points["y"].tolist(),
        "mode": "markers+text",
        "text": points["text"].tolist(),
        "textposition": points["side"].tolist(),
        "textfont": {"size": 11},
        "hovertext": [
            f"<b>{literal(shortened(str(own), 60))}</b><br>{literal(shortened(label, 60))}"
            for own, label in zip(points["name"], points["label"], strict=True)
        ],
        "hoverinfo": "text",
        "marker": {
            "color": COLOURS[style % len(COLOURS)],
            "symbol": _SYMBOLS[style % len(_SYMBOLS)],
            "size": 11 if total <= _MOST_NAMED else 7 if total <= 500 else 4,
            "opacity": 0.85,
        },
    }


def _names(places: pd.DataFrame) -> pd.DataFrame:
    """A name above or below each point that has room for one. The others show on hover."""
    names = pd.DataFrame({"text": "", "side": "top center"}, index=places.index)
    if len(places) > _MOST_NAMED:
        return names
    points = places[["x", "y"]].to_numpy()
    points = (points / np.maximum(np.ptp(points, axis=0), 1e-12) / _LETTER).round(3)
    # Each box is its centre and half its size, in letters.
    boxes = [(point, np.array([0.8, 0.3])) for point in points]
    for index, point in enumerate(points):
        together = np.flatnonzero((points == point).all(axis=1))
        if together[0] != index:
            continue
        for length, (side, shift) in product(_NAME_LENGTHS, _SIDES.items()):
            name = shortened(str(places["name"].iloc[index]), length)
            name += f" +{len(together) - 1}" * (len(together) > 1)
            centre, half = point + np.array([0, shift]), np.array([len(name) / 2, 0.45])
            if all((abs(centre - other) > half + size).any() for other, size in boxes):
                boxes.append((centre, half))
                names.iloc[index] = [literal(name), side]
                break
    return names


def _axis(values: pd.Series, margin: float) -> dict[str, Any]:
    room = margin * (float(np.ptp(values)) or 1.0)
    return {"visible": False, "range": [float(values.min()) - room, float(values.max()) + room]}
