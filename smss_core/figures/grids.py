"""Matrices with a number in each cell, as plain data for a table in the browser."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from smss_core.figures.palette import TypeStyle
from smss_core.inspection import Excerpt
from smss_core.inspection.headings import VOTES
from smss_core.inspection.paper import PrintedMatrix
from smss_core.inspection.what_if import LinkGrid, ScoreChanges
from smss_core.network import Network
from smss_core.numerics.relations.elements import Members

Styles = Mapping[str, TypeStyle]
Drawing = dict[str, Any]


def number(value: float, digits: int = 4) -> str:
    """A number to a few significant digits. Only 0 is written as 0.

    >>> [number(value) for value in (0.0, 0.25, 1 / 3, 0.0000123, 12345.0)]
    ['0', '0.25', '0.3333', '1.23e−5', '12,345']
    """
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    if 0 < abs(value) < 0.0001 or 1e12 <= abs(value) < np.inf:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g}e{int(exponent)}".replace("-", "−")
    return f"{value:.{digits}g}".replace("-", "−")


def _short(value: float, decimals: int = 3) -> str:
    """A few decimals where they say enough, else two significant digits."""
    return number(value, 2) if abs(value) < 0.01 else f"{value:,.{decimals}f}"


def _texts(values: np.ndarray) -> list[list[str]]:
    decimals = next((count for count in range(3) if np.allclose(values, values.round(count), 0, 1e-9)), 3)
    return [[_short(value, decimals) for value in row] for row in values.tolist()]


def _marks(change: np.ndarray) -> list[list[str]]:
    return np.select([change > 0, change < 0], ["up", "down"], "").tolist()


def _side(network: Network, elements: Sequence[Members], styles: Styles) -> list[list[dict[str, str]]]:
    return [
        [
            {
                "name": network.objects[type].display_names[at],
                "glyph": styles[type].glyph,
                "colour": styles[type].colour,
            }
            for type, at in members
        ]
        for members in elements
    ]


def shades(values: np.ndarray) -> list[list[float]]:
    """A tint from 0 to 1 for each cell. The square root keeps small values in sight beside large ones.

    >>> shades(np.array([[0.0, 1.0, 4.0]]))
    [[0.0, 0.5, 1.0]]
    """
    return np.sqrt(values / (values.max(initial=0) or 1)).round(2).tolist()


def _grid(
    name: str,
    network: Network,
    sides: tuple[Sequence[Members], Sequence[Members]],
    values: np.ndarray,
    styles: Styles,
) -> Drawing:
    return {
        "name": name,
        "rows": _side(network, sides[0], styles),
        "columns": _side(network, sides[1], styles),
        "texts": _texts(values),
        "shades": shades(values),
    }


def matrix_grid(table: Excerpt, styles: Styles, change: np.ndarray | None = None) -> Drawing:
    """A matrix of the chain, with marks where an edit made a `change`. One column is drawn as a list.

    >>> import smss_core as smss
    >>> from smss_core.figures.palette import type_styles
    >>> from smss_core.inspection import Inspector
    >>> toy = smss.load("toy")
    >>> table = Inspector(smss.SMSS(toy, "Author"), "Jiawei Han", "Xifeng Yan").table("A1")
    >>> matrix_grid(table, type_styles(toy.types))["texts"][0]
    ['0.50', '0.50', '0', '0', '0', '0']
    """
    grid = _grid(table.heading.title, table.network, (table.rows, table.columns), table.values, styles)
    if (
        table.heading.group == VOTES
        and len(table.columns) > 1
        and table.columns[0][0][0] in table.network.feature_types
    ):
        # The values of one column all start with its name, which would be all that fits.
        names = [column[0] for column in grid["columns"]]
        while len({each["name"].split()[0] for each in names}) == 1 and all(
            " " in each["name"].strip() for each in names
        ):
            for each in names:
                each["name"] = each["name"].split(maxsplit=1)[1]
    return grid | {
        "list": table.listed,
        "marks": None if change is None else _marks(change),
    }


def changes_grid(changes: ScoreChanges, network: Network, styles: Styles) -> Drawing:
    """The scores after an edit, each with its change.

    >>> import smss_core as smss
    >>> from smss_core.figures.palette import type_styles
    >>> from smss_core.inspection.what_if import score_changes
    >>> toy = smss.load("toy")
    >>> edited = toy.with_link(("Author", "Chuan Shi"), ("Paper", "PathSim"))
    >>> models = smss.SMSS(toy, "Author"), smss.SMSS(edited, "Author")
    >>> changes = score_changes(*models, "Chuan Shi", "Xifeng Yan")
    >>> changes_grid(changes, toy, type_styles(toy.types))["marks"][0]
    ['', 'up', 'up', 'up', 'up']
    """
    side, change = [(node,) for node in changes.objects], changes.change.tolist()
    return _grid("Scores", network, (side, side), changes.after.to_numpy(), styles) | {
        "marks": _marks(changes.change),
        "notes": [[signed(value) for value in row] for row in change],
    }


def signed(change: float) -> str:
    """A change with an arrow for its sign, and nothing for none.

    >>> signed(-0.25), signed(0.0)
    ('▼ 0.250', '')
    """
    return f"{'▲' if change > 0 else '▼'} {_short(abs(change))}" if change else ""


def links_grid(links: LinkGrid, network: Network, styles: Styles) -> Drawing:
    """The links between two types, with those added and removed marked.

    >>> import smss_core as smss
    >>> from smss_core.figures.palette import type_styles
    >>> from smss_core.inspection.what_if import link_grid
    >>> toy = smss.load("toy")
    >>> links_grid(link_grid(toy, toy, ("Paper", "Venue"), []), toy, type_styles(toy.types))["texts"][0]
    ['1', '0', '0', '0']
    """
    sides = [(node,) for node in links.rows], [(node,) for node in links.columns]
    values = links.after.astype(float)
    marks = _marks(values - links.before)
    return _grid("Links", network, sides, values, styles) | {"marks": marks, "switches": True}


def paper_grids(matrix: PrintedMatrix) -> tuple[Drawing, Drawing]:
    """A matrix as printed and as computed, on one scale, with the entries that differ marked.

    >>> from smss_core.inspection.paper import printed_matrices
    >>> printed, ours = paper_grids(printed_matrices()[0])
    >>> printed["texts"][4][4], ours["texts"][4][4], ours["marks"][4][4]
    ('0220', '0.220', 'differs')
    """
    side = [[{"name": name.split()[-1]}] for name in matrix.ours.index]
    values = matrix.ours.to_numpy()
    digits = 0 if (values == values.round()).all() else 3
    shared = {"rows": side, "columns": side, "marks": np.where(matrix.differs, "differs", "").tolist()}
    tints = np.array(shades(values))
    printed = {"texts": matrix.printed.to_numpy().tolist(), "shades": (tints * ~matrix.differs).tolist()}
    ours = {"texts": [[f"{value:.{digits}f}" for value in row] for row in values], "shades": tints.tolist()}
    return (
        shared | printed | {"name": f"{matrix.title}, as printed"},
        shared | ours | {"name": f"{matrix.title}, as computed"},
    )


def extent(table: Excerpt) -> str:
    """A matrix's size and, if only a part is shown, a sentence that says so.

    >>> import smss_core as smss
    >>> from smss_core.inspection import Inspector
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> extent(inspector.table("W12")), extent(inspector.table("L2"))
    ('6 × 17', '17 in all')
    """
    sides = 1 if table.listed else 2
    size, shown = (
        " × ".join(f"{side:,}" for side in shape[:sides]) for shape in (table.shape, table.values.shape)
    )
    if table.whole:
        return f"{size} in all" if table.listed else size
    return f"A part near the pair: {shown} of {size}, with the numbers of the whole network."
