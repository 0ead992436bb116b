"""A matrix of scores as a Plotly heatmap, on a colour scale that holds still."""

import html
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from smss_core.errors import shortened

COLOURS = {
    "light": ("#F3F5FA", "#C5E6E3", "#7CC6D3", "#4595CC", "#4059B8", "#262377"),
    "dark": ("#1B1F2C", "#2B3470", "#3560A8", "#3B97BC", "#74CDC8", "#DDF5E3"),
}
_ABOVE = ("#F5B942", "#D55E00")
_MARK = "#E8590C"
_TICKS = (0, 0.01, 0.1, 0.25, 0.5, 1)
_MOST_NUMBERED = 10
_MOST_LABELLED = 40


def heatmap(
    scores: pd.DataFrame,
    *,
    marked: tuple[int, int] | None = None,
    highest: float = 1.0,
    dark: bool = False,
    height: int = 480,
) -> go.Figure:
    """Draw a matrix of scores.

    Parameters
    ----------
    scores : DataFrame
        As `matrix` gives them. Rows are sources.
    marked : (int, int), optional
        The row and column of a cell to outline.
    highest : float
        The top of the colour scale. Anything above it is orange.
    dark : bool
        Whether it stands on a dark background.
    height : int
        In pixels.

    Returns
    -------
    plotly.graph_objects.Figure
        Colour follows the square root of a score, so that the small scores of real networks show.

    Examples
    --------
    >>> import smss_core as smss
    >>> figure = heatmap(smss.SMSS(smss.load("toy"), "Author").matrix())
    >>> figure.layout.yaxis.ticktext[:2]
    ('Chuan Shi', 'Philip S. Yu')
    """
    values = scores.to_numpy()
    colours = COLOURS["dark" if dark else "light"]
    roots = np.linspace(0, 1, len(colours))
    # The scale runs to twice `highest`. The step just past the middle spares a 1 with a rounding error.
    stops = [*zip(roots**2 / 2, colours, strict=True), (0.5002, colours[-1])]
    stops += [(0.5002, _ABOVE[0]), (1, _ABOVE[1])]
    cells = {
        "type": "heatmap",
        "z": values.tolist(),
        "zmin": 0,
        "zmax": 2 * highest,
        "colorscale": stops,
        "showscale": False,
        "xgap": _gap(values),
        "ygap": _gap(values),
        # Integer positions, because repeated labels would merge and numeric ones would move.
        "x": list(range(values.shape[1])),
        "y": list(range(values.shape[0])),
        "texttemplate": "%{z:.3f}" if max(values.shape) <= _MOST_NUMBERED else "",
        "textfont": {"size": 15 if max(values.shape) <= 6 else 11},
        **_hover(scores),
    }
    layout = {
        "height": height,
        "margin": {"l": 4, "r": 4, "t": 4, "b": 4},
        # Plotly is slow to find an angle for many labels, and would do so on every move of a slider.
        "xaxis": _axis(scores.columns) | ({"tickangle": -45} if values.shape[1] > _MOST_NUMBERED else {}),
        "yaxis": _axis(scores.index) | {"range": [len(values) - 0.5, -0.5]},
        "shapes": [_outline(*marked)] if marked else [],
        "plot_bgcolor": "rgba(0,0,0,0)",
        "dragmode": False,
        "showlegend": False,
    }
    return go.Figure([cells, _colour_bar(colours, highest)], layout)


def round_top(scores: pd.DataFrame) -> float:
    """A round `highest` for comparing measures whose scales differ. It ignores the diagonal, which dominates.

    >>> round_top(pd.DataFrame([[1, 0.0455], [0.001, 1]]))
    0.05
    """
    most = float(scores.to_numpy()[~np.eye(len(scores), dtype=bool)].max(initial=0)) or 1.0
    unit = 10 ** np.floor(np.log10(most))
    return float(np.ceil(round(most / unit, 6)) * unit)


def literal(text: object) -> str:
    """Plotly reads tags and entities, and `$` starts a formula wherever MathJax is loaded."""
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def _gap(values: np.ndarray) -> int:
    return 2 if max(values.shape) <= _MOST_NUMBERED else int(max(values.shape) <= _MOST_LABELLED)


def _hover(scores: pd.DataFrame) -> dict[str, Any]:
    rows, columns = ([literal(shortened(str(name), 48)) for name in axis] for axis in scores.axes)
    values = scores.to_numpy()
    mirrored = scores.index.equals(scores.columns)
    texts = [
        [
            f"{source} → {target}<br><b>{values[row, column]:.4f}</b>"
            + (f"   the way back: {values[column, row]:.4f}" if mirrored and row != column else "")
            for column, target in enumerate(columns)
        ]
        for row, source in enumerate(rows)
    ]
    return {"hovertext": texts, "hoverinfo": "text"}


def _axis(labels: pd.Index) -> dict[str, Any]:
    places = range(0, len(labels), -(-len(labels) // _MOST_LABELLED) or 1)
    return {
        "tickmode": "array",
        "tickvals": list(places),
        "ticktext": [literal(shortened(str(labels[place]), 22)) for place in places],
        "tickfont": {"size": 13 if len(labels) <= _MOST_NUMBERED else 11 if len(labels) <= 24 else 9},
        "autotickangles": [0, -40, -90],
        "range": [-0.5, len(labels) - 0.5],
        "automargin": True,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
        "ticks": "",
        "ticklabelstandoff": 3,
    }


def _outline(row: int, column: int) -> dict[str, Any]:
    corners = {"x0": column - 0.5, "x1": column + 0.5, "y0": row - 0.5, "y1": row + 0.5}
    return {"type": "rect", "line": {"color": _MARK, "width": 3}, **corners}


def _colour_bar(colours: tuple[str, ...], highest: float) -> dict[str, Any]:
    """An empty trace whose bar is spaced by square root. The heatmap's own would crush the low end."""
    top = 1.15
    stops = [*zip(np.linspace(0, 1 / top, len(colours)), colours, strict=True)]
    bar = {
        "thickness": 10,
        "outlinewidth": 0,
        "ypad": 8,
        "xpad": 6,
        "tickvals": [*np.sqrt(_TICKS), 1.09],
        "ticktext": [*(f"{tick * highest:.3g}" for tick in _TICKS), "above"],
        "tickfont": {"size": 11},
    }
    scale = [*stops, (1 / top, _ABOVE[0]), (1, _ABOVE[1])]
    marker = {"color": [0], "cmin": 0, "cmax": top, "colorscale": scale, "showscale": True, "colorbar": bar}
    return {"type": "scatter", "x": [None], "y": [None], "marker": marker, "hoverinfo": "skip"}
