"""The objects on a flat map, coloured by group or by any value of theirs.

`scene` decides what is drawn. The explorer paints that on a canvas, and `cluster_map` gives it as a figure.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from smss_core.evaluation.clustering import nearest_classes
from smss_core.figures.graph import shortened
from smss_core.figures.heatmap import literal
from smss_core.figures.palette import COLOURS, NEUTRAL

# A map has more groups than a network has types. Its groups are also named in place.
GROUP_COLOURS = (
    *COLOURS[:7],
    *("#8B5FD6", "#E0455E", "#6BAE2E", "#17B3B3", "#A9714B", "#D63FB0"),
    *("#4F62E0", "#F58F6E", "#5E8C76", "#B79BEA", "#9C8A1E", "#5BCB8E", "#B04A6A"),
)
_MOST_VALUES = 14
_BANDS = 7
_MOST_NAMED = 25
_LINES = 5


@dataclass(frozen=True)
class Colouring:
    """A legend of `names` and `colours`, and each object's place in it."""

    names: list[str]
    colours: list[str]
    codes: list[int]


def by_group(places: pd.DataFrame, classes: Sequence[str] | None = None) -> Colouring:
    """A colour for each cluster. Given the objects' `classes`, it is that of the class it is most like."""
    names = _group_names(places)
    known = _class_order(classes or ())
    pairs = nearest_classes(places["cluster"], classes) if classes else {}
    spare = iter(range(len(known), len(known) + len(names)))
    colours = [
        _colour(known.index(pairs[number]) if number in pairs else next(spare)) if number else NEUTRAL
        for number in names
    ]
    codes = {number: code for code, number in enumerate(names)}
    return Colouring(list(names.values()), colours, [codes[number] for number in places["cluster"]])


def by_class(classes: Sequence[str]) -> Colouring:
    """A colour for every class."""
    codes = {name: code for code, name in enumerate(_class_order(classes))}
    return Colouring(list(codes), list(map(_colour, codes.values())), [codes[name] for name in classes])


def by_value(values: Sequence[str]) -> Colouring:
    """Colours for an attribute: bands for many numbers, or else its commonest values. The rest is grey.

    >>> by_value(["b", "", "a", "b"]).names
    ['a', 'b', 'No value']
    """
    column = pd.Series(values, dtype=object)
    filled = column[column != ""]
    numbers = pd.to_numeric(filled, errors="coerce").astype(float)
    if np.isfinite(numbers).all() and numbers.nunique() > _BANDS:
        bands = (numbers.rank(method="min") - 1) * _BANDS // len(numbers)
        ends = [(filled[part.idxmin()], filled[part.idxmax()]) for _, part in numbers.groupby(bands)]
        names = [low if low == high else f"{low} to {high}" for low, high in ends]
        # The ends of the scale would vanish on one background or the other.
        colours = sample_colorscale("Plasma", np.linspace(0.15, 0.85, len(names)).tolist())
        codes = bands.rank(method="dense") - 1
    else:
        names = _class_order(filled.tolist())[:_MOST_VALUES]
        colours = [_colour(place) for place in range(len(names))]
        codes = filled.map({name: code for code, name in enumerate(names)})
    codes = codes.reindex(column.index).astype(float)
    for name, rest, grey in [
        ("Other values", codes.isna() & (column != ""), NEUTRAL),
        ("No value", column == "", "#B4B9C6"),
    ]:
        if rest.any():
            codes[rest] = len(names)
            names, colours = [*names, name], [*colours, grey]
    return Colouring(names, colours, codes.astype(int).tolist())


def scene(places: pd.DataFrame, colouring: Colouring) -> dict[str, Any]:
    """The result of `smss.map_objects` as plain lists: the objects, the legend, and the groups' captions.

    >>> import smss_core as smss
    >>> places = smss.map_objects(smss.SMSS(smss.load("toy"), "Author"))
    >>> [entry["count"] for entry in scene(places, by_group(places))["legend"]]
    [3, 2]
    """
    rows, counts = {key: row for row, key in enumerate(places["id"])}, Counter(colouring.codes)
    links = np.sqrt(places["links"].to_numpy())
    regions = _regions(places)
    numbers = {number: place for place, number in enumerate(_group_names(places))}
    return {
        **{name: places[name].tolist() for name in ("id", "name")},
        **{name: places[name].round(4).tolist() for name in ("x", "y")},
        "size": np.clip(links / (np.median(links) or 1), 0.7, 2.6).round(2).tolist(),
        "nearest": [[rows[key] for key in others[:_LINES]] for others in places["nearest"]],
        "region": [numbers[number] for number in places["cluster"]],
        "entry": colouring.codes,
        "regions": regions,
        "legend": [
            {"name": name, "colour": colour, "count": counts[code]}
            for code, (name, colour) in enumerate(zip(colouring.names, colouring.colours, strict=True))
        ],
    }


def cluster_map(
    places: pd.DataFrame, classes: Sequence[str] | None = None, by: str = "cluster", height: int = 360
) -> go.Figure:
    """Draw a map as a Plotly figure, for a notebook.

    Parameters
    ----------
    places : DataFrame
        The result of `smss.map_objects` or of `smss.cluster`.
    classes : sequence of str, optional
        Each object's known class. A cluster then takes the colour of the class that it is most like.
    by : {"cluster", "label"}
        What the colours show. "label" needs `classes`.
    height : int
        In pixels.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import smss_core as smss
    >>> places = smss.cluster(smss.SMSS(smss.load("toy"), "Author").matrix(), k=2)
    >>> [trace.name for trace in cluster_map(places, list("aabbb"), by="label").data]
    ['a', 'b']
    """
    colouring = by_group(places, classes) if by == "cluster" else by_class(classes or [""] * len(places))
    few = len(places) <= _MOST_NAMED
    traces = [
        go.Scatter(
            name=literal(shortened(colouring.names[code], 40)),
            x=part["x"],
            y=part["y"],
            text=[literal(shortened(str(name), 40)) for name in part["name"]],
            mode="markers+text" if few else "markers",
            textposition="top center",
            cliponaxis=False,
            hoverinfo="text",
            marker={"color": colouring.colours[code], "size": 11 if few else 6, "opacity": 0.85},
        )
        for code, part in places.groupby(np.array(colouring.codes))
    ]
    hidden = {"visible": False}
    return go.Figure(traces, {"height": height, "xaxis": hidden, "yaxis": hidden, "showlegend": True})


def _colour(place: int) -> str:
    return GROUP_COLOURS[place % len(GROUP_COLOURS)]


def _class_order(classes: Sequence[str]) -> list[str]:
    """A few classes by name, and many by size."""
    counts = Counter(classes)
    return sorted(counts, key=str if len(counts) <= _MOST_VALUES else lambda name: (-counts[name], name))


def _group_names(places: pd.DataFrame) -> dict[int, str]:
    """By cluster number, with the objects that match no other last."""
    names = places["group"] if "group" in places else "Cluster " + places["cluster"].astype(str)
    found = dict(zip(places["cluster"].tolist(), names, strict=True))
    return {number: found[number] for number in sorted(found, key=lambda number: (not number, number))}


def _regions(places: pd.DataFrame) -> list[dict[str, Any]]:
    """Each group's name, and where it stands: amid the members that lie closest together."""
    regions = []
    for number, name in _group_names(places).items():
        points = places.loc[places["cluster"] == number, ["x", "y"]].to_numpy()
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        half = max(3, len(points) // 2) if number else len(points)
        core = np.argmin(np.sort(distances, axis=1)[:, :half].sum(axis=1))
        x, y = points[np.argsort(distances[core])[:half]].mean(axis=0).round(4).tolist()
        regions.append({"name": name, "x": x, "y": y, "count": len(points)})
    return regions
