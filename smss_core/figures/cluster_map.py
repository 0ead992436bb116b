"""The objects on a flat map, coloured by group or by any value of theirs.

`scene` decides what is drawn. The explorer paints that on a canvas, and `cluster_map` gives it as a figure.
"""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from smss_core.errors import shortened
from smss_core.evaluation.clustering import nearest_classes
from smss_core.figures.heatmap import literal
from smss_core.figures.palette import COLOURS, NEUTRAL
from smss_core.maps.mapping import Subgroup
from smss_core.maps.naming import Name

# A map has more groups than a network has types. Its groups are also named in place.
GROUP_COLOURS = (
    *COLOURS[:7],
    *("#8B5FD6", "#E0455E", "#6BAE2E", "#17B3B3", "#A9714B", "#D63FB0"),
    *("#4F62E0", "#F58F6E", "#5E8C76", "#B79BEA", "#9C8A1E", "#5BCB8E", "#B04A6A"),
)
_MOST_VALUES = 14
_BANDS = 7
_MOST_NAMED = 25
_MOST_LARGE_DOTS = 2_000
_LINES = 5
_MOST_SAMPLED = 150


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


def geometry(places: pd.DataFrame, subgroups: Sequence[Subgroup] = ()) -> dict[str, Any]:
    """What no colouring changes, as plain lists: the objects, and the captions of groups and subgroups."""
    rows = {key: row for row, key in enumerate(places["id"])}
    links, points = np.sqrt(places["links"].to_numpy()), places[["x", "y"]].to_numpy()
    names, members = _group_names(places), places.groupby("cluster").indices
    shares, numbers = places.attrs.get("shares", {}), {number: at for at, number in enumerate(names)}
    groups = [
        Subgroup(Name(text, shares.get(text, {})), 0, members[number]) for number, text in names.items()
    ]
    # For each level, the caption that each object falls under, or -1.
    levels = np.full((1 + max((one.depth for one in subgroups), default=0), len(places)), -1)
    levels[0] = [numbers[number] for number in places["cluster"].tolist()]
    for at, one in enumerate(subgroups, len(groups)):
        levels[one.depth, one.rows] = at
    return {
        "name": places["name"].tolist(),
        **{name: places[name].round(4).tolist() for name in ("x", "y")},
        "size": np.clip(links / (np.median(links) or 1), 0.7, 2.6).round(1).tolist(),
        "nearest": [[rows[key] for key in others[:_LINES]] for others in places["nearest"]],
        "levels": levels.tolist(),
        "regions": [_region(one, points[one.rows]) for one in (*groups, *subgroups)],
        "token": hashlib.sha256(points.tobytes()).hexdigest()[:16],
    }


def legend(colouring: Colouring) -> dict[str, Any]:
    """A colouring as plain lists: the legend, and each object's entry in it."""
    counts = Counter(colouring.codes)
    return {
        "entry": colouring.codes,
        "legend": [
            {"name": name, "colour": colour, "count": counts[code]}
            for code, (name, colour) in enumerate(zip(colouring.names, colouring.colours, strict=True))
        ],
    }


def scene(places: pd.DataFrame, colouring: Colouring) -> dict[str, Any]:
    """The result of `smss.map_objects` as plain lists: the objects, the legend, and the groups' captions.

    >>> import smss_core as smss
    >>> places = smss.map_objects(smss.SMSS(smss.load("toy"), "Author"))
    >>> [entry["count"] for entry in scene(places, by_group(places))["legend"]]
    [3, 2]
    """
    return geometry(places) | legend(colouring)


def cluster_map(
    places: pd.DataFrame, classes: Sequence[str] | None = None, by: str = "cluster", height: int | None = None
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
    height : int, optional
        In pixels. By default 360 for a few objects, and else 640.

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
            marker={
                "color": colouring.colours[code],
                "size": 11 if few else 6 if len(places) <= _MOST_LARGE_DOTS else 3,
                "opacity": 0.85,
            },
        )
        for code, part in places.groupby(np.array(colouring.codes))
    ]
    hidden: dict[str, Any] = {"visible": False}
    layout = {
        "height": height or (360 if few else 640),
        "margin": dict.fromkeys("lrtb", 40 if few else 10),
        "xaxis": hidden,
        "yaxis": hidden if few else hidden | {"scaleanchor": "x"},
        "showlegend": True,
    }
    return go.Figure(traces, layout)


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


def _region(group: Subgroup, points: np.ndarray) -> dict[str, Any]:
    """A caption, which stands amid the half of the members that lie closest together."""
    sample = points[:: -(-len(points) // _MOST_SAMPLED)]
    distances = np.linalg.norm(sample[:, None] - sample, axis=2)
    half = max(3, len(sample) // 2)
    core = np.argmin(np.sort(distances, axis=1)[:, :half].sum(axis=1))
    x, y = sample[np.argsort(distances[core])[:half]].mean(axis=0).round(4).tolist()
    shares = [[part, round(100 * share)] for part, share in group.name.shares.items()]
    return {
        "name": group.name.text,
        "shares": shares,
        "depth": group.depth,
        "x": x,
        "y": y,
        "count": len(points),
    }
