"""The two usual ways to compare the rows of a table. They share no code with SMSS."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer

# From some rows to their scores against all rows.
Scores = Callable[[np.ndarray], np.ndarray]

_words = TfidfVectorizer(stop_words="english", strip_accents="unicode").build_analyzer()


def items(cell: str, lists: str) -> list[str]:
    return [item.strip() for item in re.split(lists, cell) if item.strip()]


def _tokens(frame: pd.DataFrame, lists: str, titles: tuple[str, ...]) -> dict[str, pd.Series]:
    """The words of titles and prose, and elsewhere whole items, so that two Toms have nothing in common."""
    found = {}
    for name, column in frame.items():
        listed = column.map(lambda cell: items(cell, lists))
        prose = name in (*titles, "title") or listed.explode().str.count(" ").mean() >= 4
        found[name] = column.map(_words) if prose else listed
    return found


def tf_idf(frame: pd.DataFrame, lists: str, titles: tuple[str, ...]) -> Scores:
    """The cosine of TF-IDF vectors, with a row's cells as one document."""
    columns = _tokens(frame, lists, titles)
    documents = [[token for cell in row for token in cell] for row in zip(*columns.values(), strict=True)]
    vectors = TfidfVectorizer(analyzer=list, sublinear_tf=True).fit_transform(documents)
    return lambda rows: (vectors[rows] @ vectors.T).toarray()


def gower(frame: pd.DataFrame, lists: str, titles: tuple[str, ...]) -> Scores:
    """The mean over the columns that both rows fill: 1 − gap / range for numbers, or Jaccard's index."""
    numbers, sets = [], []
    for name, tokens in _tokens(frame, lists, titles).items():
        values = pd.to_numeric(frame[name].str.replace(r",| min$", "", regex=True), errors="coerce")
        if values.count() > 0.9 * (frame[name] != "").sum() and values.nunique() > 1:
            numbers.append((values / (values.max() - values.min())).to_numpy(np.float32))
        elif tokens.map(len).any():
            counts = CountVectorizer(analyzer=list, binary=True, dtype=np.float32).fit_transform(tokens)
            sets.append(sparse.csr_array(counts))

    def scores(rows: np.ndarray) -> np.ndarray:
        total, filled = np.zeros((2, len(rows), len(frame)), np.float32)
        for values in numbers:
            total += np.fmax(1 - np.abs(values[rows, None] - values), 0)
            filled += ~np.isnan(values[rows, None]) & ~np.isnan(values)
        for members in sets:
            sizes, both = members.sum(axis=1), (members[rows] @ members.T).toarray()
            total += both / np.maximum(sizes[rows, None] + sizes - both, 1)
            filled += (sizes[rows, None] > 0) & (sizes > 0)
        return total / np.maximum(filled, 1)

    return scores
