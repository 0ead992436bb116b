"""The map of a measure's objects, as a table."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from smss_core.errors import SettingError
from smss_core.evaluation.clustering import best_connected, checked_seed, clusterings
from smss_core.maps import layout
from smss_core.maps.naming import group_names
from smss_core.progress import part_of_task

MOST_OBJECTS = 2_000
UNMATCHED = "Like no other on this map"


def map_objects(
    model: Any,
    objects: Iterable[str] | None = None,
    *,
    most: int = MOST_OBJECTS,
    k: int | None = None,
    seed: int = 0,
    **settings: Any,
) -> pd.DataFrame:
    """Place objects on a plane so that similar ones lie together, and find and name their groups.

    Parameters
    ----------
    model : SMSS, PathSim, BPCRW or BSCSE
        The measure. A walk must end at the type that it starts from.
    objects : iterable of str, optional
        Ids or names. By default, the `most` objects that have the most links.
    most : int
        How many objects to draw if none are given. It is cut to `model.limits.matrix_side`.
    k : int, optional
        Form this many groups by k-means, as `evaluate` does. By default the Louvain method finds the
        groups, and how many there are.
    seed : int
        Equal seeds give equal maps.
    **settings
        For the model's `matrix`: SMSS takes `decay` and `weights`.

    Returns
    -------
    DataFrame
        A row for each object: id, name, its number of links, cluster (from 1, the largest first), group
        (the cluster's name), x, y, and nearest (the ids of its nearest on the map). Without `k`, objects that
        match no other form cluster 0. `attrs["total"]` is the number of objects in the type.

    Raises
    ------
    SettingError
        If a setting is not valid, or the measure compares two different types.
    UnknownNameError
        If one of `objects` is not in the network.
    TooLargeError
        If more `objects` are given than `model.limits.matrix_side`.

    Examples
    --------
    >>> import smss_core as smss
    >>> places = smss.map_objects(smss.SMSS(smss.load("toy"), "Author"), decay=0.2)
    >>> places.groupby("cluster")["name"].agg(list).tolist()
    [['Yizhou Sun', 'Jiawei Han', 'Xifeng Yan'], ['Chuan Shi', 'Philip S. Yu']]
    """
    seed, own = checked_seed(seed), model.objects
    positions = _chosen(model, objects, most)
    ids = np.array(own.ids, dtype=object)[positions]
    with part_of_task(f"Scoring every pair of {len(ids):,} objects", 0, 50):
        scores = model.matrix(objects=ids, **settings)
    with part_of_task("Finding the groups", 50, 60):
        close = layout.closeness(scores.to_numpy())
        neighbours = layout.nearest(close, seed)
        groups = _groups(scores.to_numpy(), close, neighbours, k, seed)
        names = group_names(model.network, own.type, positions, groups) | {0: UNMATCHED}
    with part_of_task("Placing similar objects together", 60, 100):
        x, y = layout.places(close, groups, seed).T
    table = pd.DataFrame(
        {
            "id": ids,
            "name": scores.index,
            "links": model.network.degrees(own.type)[positions],
            "cluster": groups,
            "group": [names[number] for number in groups],
            "x": x,
            "y": y,
            "nearest": [ids[others].tolist() for others in neighbours],
        }
    )
    table.attrs["total"] = len(own)
    return table


def _chosen(model: Any, objects: Iterable[str] | None, most: int) -> np.ndarray:
    own = model.objects
    if model.targets is not own:
        raise SettingError(
            f"A map compares objects of one type, but this measure goes from {own.type} to "
            f"{model.targets.type}. Use a path that ends at {own.type}."
        )
    if not isinstance(most, Integral) or most < 1:
        raise SettingError(f"The size of a map must be a whole number of 1 or more, not {most!r}.")
    if objects is None:
        objects = best_connected(model.network, own.type, min(most, model.limits.matrix_side))
    texts = [objects] if isinstance(objects, str) else objects
    positions = pd.unique(np.array([own.find(text) for text in texts], dtype=np.int64))
    if not len(positions):
        raise SettingError(f"There is no {own.type} to draw. Name at least one.")
    return positions


def _groups(
    scores: np.ndarray, close: np.ndarray, neighbours: list[np.ndarray], k: int | None, seed: int
) -> np.ndarray:
    if k is not None:
        (found,) = clusterings(scores, k, [seed])
        return layout.by_size(found)
    groups, matched = np.zeros(len(close), dtype=np.int64), close.any(axis=1)
    groups[matched] = layout.by_size(layout.communities(close, neighbours, seed)[matched])
    return groups
