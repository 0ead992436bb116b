"""Each term's values for some objects, from which `web/score.js` gives their scores at any setting.

The last term is given at the Chebyshev points of −log(1 − λ), in which it is smooth right up to λ = 0.999.
"""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np

from smss_core.live.pool import MOST_CANDIDATES
from smss_core.live.scene import named, reason_lines
from smss_core.measures.settings import MOST_DECAY
from smss_core.measures.smss import SMSS
from smss_core.numerics.terms import Entries

_POINTS = 16
_MOST_BYTES = 1_000_000
# Few enough rows at a time that the core keeps their solutions from one λ to the next.
_MOST_ROWS = 40
_ROWS_TIMES_OBJECTS = 200_000


def table_bytes(model: SMSS, side: int, others: int = MOST_CANDIDATES) -> int:
    """The size of the numbers for a heatmap of `side` objects, and `others` more in the ranking."""
    return 8 * (side * side + side + 2 * others) * (len(model.terms) - 1 + len(_points(model)))


def fits(model: SMSS, side: int) -> bool:
    """Whether the table for a heatmap of `side` objects is small enough to send to every visitor."""
    return table_bytes(model, side) <= _MOST_BYTES


def table(model: SMSS, source: str, grid: Sequence[str], pool: Sequence[str] = ()) -> dict[str, Any]:
    """The table for a heatmap of the objects `grid`, and the source's ranking among those and `pool`.

    All are ids, and the source is in the grid. `values` holds little-endian doubles in Base64. Its entries
    are the grid's block row by row, the source's row for the other objects, and every object's diagonal.
    Each entry is a number for every term but the last, and then the last term's at each of `points`.

    >>> import smss_core as smss
    >>> made = table(smss.SMSS(smss.load("toy"), "Author"), "Chuan Shi", ["Chuan Shi"], ["Philip S. Yu"])
    >>> made["side"], [one["name"] for one in made["objects"]], len(made["points"])
    (1, ['Chuan Shi', 'Philip S. Yu'], 16)
    """
    objects, side = model.objects, len(grid)
    ids = list(dict.fromkeys([*grid, *pool]))
    positions = np.array([objects.positions[key] for key in ids])
    inner, outer, row = positions[:side], positions[side:], np.array([objects.positions[source]])
    points = _points(model)
    slices: list[tuple[Entries, float]] = [(term, 0.0) for term in model.terms[:-1]]
    slices += [(model.terms[-1], decay) for decay in np.minimum(-np.expm1(-points), MOST_DECAY)]

    block = np.empty((side, side, len(slices)))
    step = max(1, min(_MOST_ROWS, _ROWS_TIMES_OBJECTS // len(objects)))
    for start in range(0, side, step):
        rows = inner if step >= side else inner[start : start + step]
        for at, (term, decay) in enumerate(slices):
            block[start : start + step, :, at] = term.block(rows, inner, decay)
    parts = [block.reshape(side * side, -1), block[np.arange(side), np.arange(side)]]
    if len(outer):
        parts.insert(1, np.column_stack([term.block(row, outer, decay)[0] for term, decay in slices]))
        parts.append(np.column_stack([term.diagonal(outer, decay) for term, decay in slices]))
    return {
        "objects": [
            one | {"order": int(order)}
            for one, order in zip(named(model, ids), objects.name_order[positions], strict=True)
        ],
        "side": side,
        "points": points.tolist(),
        "values": base64.b64encode(np.concatenate(parts).astype("<f8").tobytes()).decode(),
        "reasons": [[source, reason_lines(model, source, ids)]],
    }


def _points(model: SMSS) -> np.ndarray:
    """Values of −log(1 − λ), the largest first."""
    if model.structure.finite:
        return np.zeros(1)
    return -np.log1p(-MOST_DECAY) * (1 + np.cos(np.linspace(0, np.pi, _POINTS))) / 2
