"""Link weights: which column holds them, and what its cells are worth."""

import math
import re
from collections.abc import Container

import numpy as np

from smss_core.readers.table import Table, numbered
from smss_core.readers.words import GAPS, key, vocabulary, words

# Best first. A "score" or a "value" may as well be a distance or a price, so those are left to the user.
HEADINGS = vocabulary("weight rating count playcount play frequency freq strength")
_MAY_WEIGH = re.compile("|".join(word[:6] for word in HEADINGS))
THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)


def weight_column(table: Table, taken: Container[str | None] = ()) -> str | None:
    """The column whose heading says that it weighs, rates or counts the links.

    >>> weight_column(Table.from_records("a.csv", [{"user": "Ana", "song": "Up", "Play count": 3}]))
    'Play count'
    """
    columns = [one for one in table.columns if one not in taken and _MAY_WEIGH.search(key(one))]
    columns = [column for column in columns if table[column].any()]
    exact = (column for word in HEADINGS for column in columns if key(column) == word)
    ending = (column for word in HEADINGS for column in columns if words(column)[-1:] == [word])
    return next(exact, None) or next(ending, None)


def as_weights(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The number in each cell, NaN in a gap; and the rows that hold a negative number or a word.

    >>> as_weights(np.array(["0,5", "", "-1", "high"], dtype=object))
    (array([ 0.5,  nan, -1. , -1. ]), array([2, 3]))
    """
    codes, texts = numbered(cells)
    grouped = all(THOUSANDS.fullmatch(text) for text in texts if "," in text)
    numbers = np.array([_number(text.replace(",", "" if grouped else ".")) for text in texts])[codes]
    return numbers, np.flatnonzero((numbers < 0) | np.isinf(numbers))


def _number(text: str) -> float:
    if len(text) < 400 and NUMBER.fullmatch(text):
        return float(text)
    return math.nan if not text or text.lower() in GAPS else -1.0
