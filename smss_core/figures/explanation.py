"""Pictures of why a pair scores as it does."""

from collections import defaultdict
from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go

from smss_core.figures.graph import Graph
from smss_core.figures.objects import object_graph
from smss_core.figures.palette import ACCENT, TypeStyle
from smss_core.measures.explanation import Explanation
from smss_core.measures.smss import SMSS
from smss_core.numerics.relations.elements import Members

_MOST_VALUES = 2


def decay_curve(curve: pd.DataFrame, decay: float, score: float, height: int = 240) -> go.Figure:
    """A pair's score against λ, from `SMSS.curve`, with a dot at the current setting.

    >>> import smss_core as smss
    >>> curve = smss.SMSS(smss.load("toy"), "Author").curve("Jiawei Han", "Xifeng Yan")
    >>> decay_curve(curve, 0.5, 0.72).data[1].x
    (0.5,)
    """
    hover = "λ = %{x}<br><b>%{y:.4f}</b><extra></extra>"
    line = go.Scatter(x=curve["decay"], y=curve["score"], mode="lines", line={"color": ACCENT, "width": 2.5})
    dot = go.Scatter(x=[decay], y=[score], mode="markers", marker={"color": ACCENT, "size": 12})
    layout = {
        "height": height,
        "margin": {"l": 4, "r": 8, "t": 8, "b": 4},
        "showlegend": False,
        "xaxis": {"title": {"text": "λ", "standoff": 4}, "range": [-0.03, 1.04], "fixedrange": True},
        "yaxis": {"rangemode": "tozero", "fixedrange": True},
    }
    return go.Figure([line, dot], layout).update_traces(hovertemplate=hover)


def shared_graph(
    model: SMSS, why: Explanation, term: int, styles: Mapping[str, TypeStyle] | None = None
) -> Graph:
    """The elements that give most to one term, each with a route to it from either object of the pair.

    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> graph = shared_graph(model, model.explain("Jiawei Han", "Xifeng Yan"), 0)
    >>> [node["label"] for node in graph.nodes]
    ['Jiawei Han', 'PathSelClus', 'PathSim', 'Xifeng Yan']
    """
    source, target = (((model.objects.type, position),) for position in why.positions)
    # A typed text is no object of the network, so its side of each route is left out.
    typed = why.positions[0] == len(model.objects)
    start = [] if typed else [source]
    by_length: dict[int, list[tuple[float, list[Members]]]] = defaultdict(list)
    rows = [row for row in why.elements[why.elements["term"] == term].itertuples() if row.objects]
    # Values have long names, and would crowd out the rest.
    features = model.network.features
    values = [row.Index for row in rows if features and row.objects[0][0] == features.value_type]
    for row in rows:
        if row.Index not in values[_MOST_VALUES:] or len(values) == len(rows):
            walk = [
                *start,
                *(() if typed else row.source_route),
                row.objects,
                *reversed(row.target_route),
                target,
            ]
            by_length[len(walk)].append((row.contribution, walk))
    # Routes that go round the recurrence are longer than the others, and no columns fit them all.
    drawn = max(by_length.values(), key=lambda walks: sum(part for part, _ in walks), default=[])
    columns = zip(*(walk for _, walk in drawn), strict=True) if drawn else [start, [target]]
    graph = object_graph(
        model.network,
        styles=styles,
        lit=[*(() if typed else source), *target],
        columns=[[node for element in column for node in element] for column in columns],
        most=model.limits.graph_objects,
    )
    if len(by_length) > 1:
        graph.note = f"Not all chains are drawn. {graph.note}".strip()
    return graph
