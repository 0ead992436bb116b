"""One object with its nearest: the ranking and the block of scores that a heatmap shows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from smss_core.errors import SettingError
from smss_core.measures.settings import DEFAULT_DECAY
from smss_core.measures.smss import SMSS, Weights

ORDERS = ("rank", "cluster", "file")


@dataclass(frozen=True)
class Nearest:
    """A source's `ranking`, and the `scores` among the objects `ids`."""

    ranking: pd.DataFrame
    scores: pd.DataFrame
    ids: tuple[str, ...]


def nearest(
    model: SMSS,
    source: str,
    size: int = 20,
    order: str = "rank",
    decay: float = DEFAULT_DECAY,
    weights: Weights = None,
    target: str | None = None,
    among: Sequence[str] | None = None,
) -> Nearest:
    """The source and its `size` − 1 nearest, or the whole type if that fits. `target` is always included.

    With `among`, the scores are among those ids, in that order, whoever is nearest.

    >>> import smss_core as smss
    >>> nearest(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", size=3).ids
    ('Jiawei Han', 'Yizhou Sun', 'Xifeng Yan')
    """
    if order not in ORDERS:
        raise SettingError(f'There is no order "{order}". Use "rank", "cluster" or "file".')
    objects, size = model.objects, min(size, model.limits.heatmap_side)
    ranking = model.rank(source, size - 1, decay, weights)
    if among is not None:
        return Nearest(ranking, model.matrix(decay, weights, among), tuple(among))
    ids = [objects.ids[objects.find(source)], *ranking["id"]]
    if len(objects) <= size:
        ids = list(dict.fromkeys([*ids, *objects.ids]))
    elif target is not None and (key := objects.ids[objects.find(target)]) not in ids:
        ids = [*ids[: size - 1], key]
    scores = model.matrix(decay, weights, ids)
    if order == "rank":
        return Nearest(ranking, scores, tuple(ids))
    in_file = [objects.positions[key] for key in ids]
    places = np.argsort(in_file) if order == "file" else cluster_order(scores.to_numpy())
    return Nearest(ranking, scores.iloc[places, places], tuple(ids[place] for place in places))


def cluster_order(scores: np.ndarray) -> np.ndarray:
    """An order that puts similar objects next to each other, by average linkage.

    >>> cluster_order(np.array([[1, 0, 0.9], [0, 1, 0.1], [0.9, 0.1, 1]])).tolist()
    [1, 2, 0]
    """
    from scipy.cluster.hierarchy import leaves_list, linkage

    if len(scores) < 3:
        return np.arange(len(scores))
    mutual = (scores + scores.T)[np.triu_indices(len(scores), 1)]
    return leaves_list(linkage(mutual.max() - mutual, "average", optimal_ordering=True))
