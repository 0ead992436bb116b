"""Finds where a row with too many cells was split by a separator that should have been quoted."""

import re

import numpy as np

from smss_core.readers.table import mapped, numbered


def split_places(cells: np.ndarray, texts: np.ndarray, long: np.ndarray, width: int) -> np.ndarray:
    """For each long row, the column that its extra cells belong to; `width` if they simply follow the last.

    `cells` are numbers into `texts`. The best place leaves the other cells most like those of regular rows.
    """
    shapes = numbered(mapped(texts, _shape))[0]
    usual, rows = cells[~long][:5000], cells[long]
    extra = cells.shape[1] - (rows[:, ::-1] != 0).argmax(axis=1) - width
    here, moved = np.zeros((2, len(rows), width))
    lengths = np.zeros(width)
    for column in range(width):
        kinds, counts = np.unique(shapes[usual[:, column]], return_counts=True)
        for fit, codes in ((here, rows[:, column]), (moved, rows[np.arange(len(rows)), column + extra])):
            at = np.searchsorted(kinds, shapes[codes]).clip(max=len(kinds) - 1)
            alike = np.where(kinds[at] == shapes[codes], counts[at] / len(usual), 0) if len(kinds) else 0
            fit[:, column] = np.isin(codes, usual[:, column]) + alike
        lengths[column] = sum(len(text) for text in texts[usual[:50, column]] if not text.isdigit())
    before = np.cumsum(here, axis=1) - here
    after = np.cumsum(moved[:, ::-1], axis=1)[:, ::-1] - moved
    # Between equal places, the column with the longest texts is the likeliest to hold a separator.
    scores = before + after + 0.1 * lengths / max(lengths.max(), 1)
    return np.where(scores.max(axis=1) > here.sum(axis=1) + 0.2, scores.argmax(axis=1), width)


def _shape(text: str) -> str:
    """A cell with its runs of letters and of digits reduced to one sign: "Rua 12" is "a 0"."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+(?: [^\W\d_]+)*", "a", text[:40]))[:8]
