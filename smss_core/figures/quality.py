"""The paper's plot of quality against λ, with the best baselines as level lines."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from smss_core.errors import SettingError, listing
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.summary import best_of_each
from smss_core.evaluation.tuning import GRID
from smss_core.figures.heatmap import literal
from smss_core.figures.palette import ACCENT, COLOURS
from smss_core.rules import RULES

MEASURE_COLOURS = {"SMSS": ACCENT, "PathSim": COLOURS[1], "BPCRW": COLOURS[2], "BSCSE": COLOURS[3]}
_DASHES = {"PathSim": "dash", "BPCRW": "dot", "BSCSE": "dashdot"}
# Colour, symbol and width for each rule in turn. Each is thinner, so that all show where they coincide.
_LINES = (
    (ACCENT, "circle", 5),
    (COLOURS[5], "diamond", 3.6),
    (COLOURS[4], "square", 2.4),
    (COLOURS[0], "triangle-up", 1.4),
)


def quality_plot(table: pd.DataFrame, metric: str = "nmi", height: int = 360) -> go.Figure:
    """Plot the quality of SMSS against λ, a line for each rule, with each baseline's best as a level line.

    Parameters
    ----------
    table : DataFrame
        The result of `evaluate(..., curve=True)`.
    metric : {"nmi", "precision_at_k", "ndcg"}
        The column to plot.
    height : int
        In pixels.

    Returns
    -------
    plotly.graph_objects.Figure

    Raises
    ------
    SettingError
        If the table has no such metric.

    Examples
    --------
    >>> import smss_core as smss
    >>> labels = {"Chuan Shi": "a", "Philip S. Yu": "a", "Jiawei Han": "b", "Xifeng Yan": "b"}
    >>> figure = quality_plot(smss.evaluate(smss.load("toy"), "Author", labels, curve=True))
    >>> [trace.name for trace in figure.data]
    ['SMSS, "all"', 'Best PathSim', 'Best BPCRW', 'Best BSCSE']
    """
    present = [name for name in METRICS if isinstance(table, pd.DataFrame) and name in table]
    if not present:
        raise SettingError("This is not a table of quality. Give the result of evaluate(…, curve=True).")
    if metric not in present:
        raise SettingError(f'This table has no metric "{metric}". Choose from {listing(present)}.')
    points = table[table["settings"] == "curve"]
    traces = [_curve(rule, rows, metric) for rule, rows in points.groupby("match")]
    traces += [_level(row, metric) for _, row in best_of_each(table, metric).iterrows()]
    fixed = {"fixedrange": True, "automargin": True, "zeroline": False}
    layout = {
        "height": height,
        "margin": {"l": 4, "r": 4, "t": 4, "b": 4},
        "xaxis": {"title": {"text": "Decay λ", "standoff": 6}, "tickvals": GRID, "range": [0, 1], **fixed},
        "yaxis": {"title": {"text": METRICS[metric], "standoff": 6}, **fixed},
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 0},
        "showlegend": True,
        "dragmode": False,
    }
    return go.Figure(traces, layout)


def _curve(rule: str, rows: pd.DataFrame, metric: str) -> dict[str, Any]:
    colour, symbol, width = _LINES[list(RULES).index(rule) % len(_LINES)]
    return {
        "type": "scatter",
        "name": f'SMSS, "{rule}"',
        "x": rows["decay"].tolist(),
        "y": rows[metric].tolist(),
        "text": [", ".join(f"{weight:.3g}" for weight in weights) for weights in rows["weights"]],
        "mode": "lines+markers",
        "line": {"color": colour, "width": width},
        "marker": {"symbol": symbol, "size": 4 + 2 * width},
        "hovertemplate": "<b>%{y:.3f}</b> at λ = %{x}<br>weights %{text}<extra></extra>",
        "zorder": 1,
    }


def _level(row: pd.Series, metric: str) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": f"Best {row['measure']}",
        "x": [0, *GRID, 1],
        "y": [float(row[metric])] * (len(GRID) + 2),
        "mode": "lines",
        "line": {"color": MEASURE_COLOURS[row["measure"]], "dash": _DASHES[row["measure"]], "width": 2},
        "hovertext": f"<b>{row[metric]:.3f}</b> {row['measure']}<br>{literal(row['structure'])}",
        "hoverinfo": "text",
    }
