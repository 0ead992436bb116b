"""k-means on rows of scores, its agreement with labels, and the rows' main directions."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import SettingError
from smss_core.evaluation.threads import one_thread
from smss_core.network import Network
from smss_core.progress import report

SEEDS = 5
STARTS = 10
_SPARSE_BELOW = 0.25


def checked_seed(seed: int) -> int:
    """A seed that every library takes."""
    if not isinstance(seed, Integral) or not 0 <= seed < 2**31:
        raise SettingError(f"The seed must be a whole number from 0 to {2**31 - 1:,}, not {seed!r}.")
    return int(seed)


def clusterings(scores: np.ndarray, k: int, seeds: Sequence[int]) -> Iterator[np.ndarray]:
    """For each seed, the cluster of each row: the best of `STARTS` runs of k-means."""
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    if not isinstance(k, Integral) or not 1 <= k <= len(scores):
        raise SettingError(
            f"{len(scores):,} objects cannot form {k!r} clusters. Choose k from 1 to {len(scores):,}."
        )
    points, groups, counts = _distinct_rows(scores)
    for done, seed in enumerate(seeds):
        report("Clustering", done, len(seeds))
        with one_thread(), warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            means = KMeans(min(k, len(counts)), n_init=STARTS, random_state=seed)
            found = means.fit_predict(points, sample_weight=counts)
        yield found[groups]


def nmi(classes: Sequence[str] | np.ndarray, clusters: np.ndarray) -> float:
    """The normalised mutual information of two groupings.

    >>> nmi(["a", "a", "b"], np.array([1, 1, 0]))
    1.0
    """
    from sklearn.metrics import normalized_mutual_info_score

    return float(normalized_mutual_info_score(pd.factorize(np.asarray(classes))[0], clusters))


def cluster(scores: pd.DataFrame, k: int, seed: int = 0) -> pd.DataFrame:
    """Group the rows of a measure's matrix by k-means.

    This needs only the scores. `map_objects` takes the model, and also names the groups.

    Parameters
    ----------
    scores : DataFrame
        What a measure's `matrix` returns. Each row is one object's features.
    k : int
        The number of clusters.
    seed : int
        Equal seeds give equal clusters.

    Returns
    -------
    DataFrame
        The columns name, cluster (from 1), and x and y, the rows' first two principal components.

    Raises
    ------
    SettingError
        If `k` is not from 1 to the number of rows, or a cell is not a number.

    Examples
    --------
    >>> import smss_core as smss
    >>> smss.cluster(smss.SMSS(smss.load("toy"), "Author").matrix(), k=2)["cluster"].tolist()
    [1, 1, 2, 2, 2]
    """
    scores = _checked_scores(scores)
    values = scores.to_numpy()
    (found,) = clusterings(values, k, [seed if seed is None else checked_seed(seed)])
    x, y = principal_components(values).T
    return pd.DataFrame({"name": scores.index, "cluster": pd.factorize(found)[0] + 1, "x": x, "y": y})


def _checked_scores(scores: Any) -> pd.DataFrame:
    with suppress(TypeError, ValueError):
        frame = pd.DataFrame(scores).astype(float)
        if frame.size and np.isfinite(frame.to_numpy()).all():
            return frame
    raise SettingError("Clustering needs a table with a number in every cell. Give it model.matrix().")


def _distinct_rows(scores: np.ndarray) -> tuple[Any, np.ndarray, np.ndarray]:
    """Equal rows become one weighted point, which leaves the objective of k-means as it was."""
    groups = pd.factorize(np.array([hash(row.tobytes()) for row in scores]))[0]
    _, firsts, counts = np.unique(groups, return_index=True, return_counts=True)
    points = scores[firsts]
    thin = np.count_nonzero(points) < _SPARSE_BELOW * points.size
    return sparse.csr_array(points) if thin else points, groups, counts


def principal_components(values: np.ndarray) -> np.ndarray:
    """Each row's place along the two directions in which the rows differ most."""
    from sklearn.utils.extmath import randomized_svd

    with one_thread():
        left, sizes, _ = randomized_svd(values - values.mean(axis=0), 2, random_state=0)
    return np.pad(left * sizes, ((0, 0), (0, 2 - len(sizes))))


def nearest_classes(clusters: Sequence[int], classes: Sequence[str]) -> dict[int, str]:
    """Pair clusters with classes, one to one, so that as many objects as possible agree.

    >>> nearest_classes([1, 1, 2, 2], ["b", "b", "b", "a"])
    {1: 'b', 2: 'a'}
    """
    from scipy.optimize import linear_sum_assignment

    counts = pd.crosstab(np.asarray(clusters), np.asarray(classes))
    rows, columns = linear_sum_assignment(counts.to_numpy(), maximize=True)
    return dict(zip(counts.index[rows].tolist(), counts.columns[columns].tolist(), strict=True))


def best_connected(network: Network, type: str, most: int | None) -> tuple[str, ...]:
    """The ids of the objects with the most links, in the network's order: those worth a map."""
    chosen = np.sort(np.argsort(-network.degrees(type), kind="stable")[:most])
    return tuple(network.objects[type].ids[position] for position in chosen)
