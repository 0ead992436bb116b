"""Precision at k from class labels, and nDCG from grades. Tied scores share their places evenly."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from smss_core.numerics.parallel import batches
from smss_core.numerics.ranking import TIE

TOP = 10


def precisions(scores: np.ndarray, classes: Sequence[str], top: int = TOP) -> np.ndarray:
    """For each row, the share of its `top` nearest others that have its class.

    With fewer others than `top`, all of them count.

    >>> precisions(np.array([[1, 0.5, 0.5], [0.5, 1, 0], [0.5, 0, 1]]), ["a", "a", "b"], top=1).tolist()
    [0.5, 1.0, 0.0]
    """
    codes = pd.factorize(np.asarray(classes))[0]
    top = min(top, len(codes) - 1)
    shares = np.empty(len(codes))
    for rows in batches(np.arange(len(codes)), len(codes), most=256):
        block = scores[rows].astype(float, copy=False)
        block[np.arange(len(rows)), rows] = -np.inf
        # A sort, because a partition is slow on rows that are nearly all ties.
        ordered = np.sort(block, axis=1)
        last, slack = ordered[:, [-top]], TIE * ordered[:, [-1]]
        above = block > last + slack
        tied = (block >= last - slack) & ~above
        same = codes[rows, None] == codes
        left = top - above.sum(axis=1)
        shares[rows] = (above & same).sum(axis=1) + left * (tied & same).sum(axis=1) / tied.sum(axis=1)
    return shares / top


def best_precisions(classes: Sequence[str], top: int = TOP) -> np.ndarray:
    """For each object, the precision of a perfect ranking. A small class keeps it below 1."""
    codes = pd.factorize(np.asarray(classes))[0]
    return np.minimum((np.bincount(codes)[codes] - 1) / min(top, len(codes) - 1), 1)


def ndcg(scores: np.ndarray, grades: Sequence[float]) -> float:
    """The normalised discounted cumulative gain of one source's scores against graded targets.

    >>> round(ndcg(np.array([0.2, 0.9]), [3, 0]), 3)
    0.631
    """
    from sklearn.metrics import ndcg_score

    # Rounding lets scores that differ only by floating-point noise tie.
    return float(ndcg_score([grades], [np.round(scores / (scores.max() or 1) / TIE)]))
