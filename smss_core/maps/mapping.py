"""The map of a measure's objects, as a table."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import SettingError
from smss_core.evaluation.clustering import best_connected, checked_seed, clusterings
from smss_core.maps import layout, neighbours
from smss_core.maps.groups import by_size, communities, topical_communities
from smss_core.maps.naming import Name, Namer
from smss_core.measures.base import Measure
from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.progress import part_of_task

MOST_OBJECTS = 2_000
# The explorer and the command take a selection past this. The time grows with the square of the number.
LARGEST_MAP = 60_000
UNMATCHED = "Like no other on this map"

# Up to this many objects, the exact matrix is as quick as the estimate.
_MOST_EXACT = 300
_WORTH_A_PREVIEW = 8_000
_WORTH_DRAFTS = 1_000
_WORTH_TOPICS = 1_000
_SUBGROUP_LEVELS = 2
_SMALLEST_SPLIT = 30
_SMALLEST_SUBGROUP = 5
_PAIRS = 50


@dataclass(frozen=True)
class Subgroup:
    """A part of a group at `depth` 1, or of such a part at depth 2. `rows` are its rows among the places."""

    name: Name
    depth: int
    rows: np.ndarray


@dataclass(frozen=True, eq=False)
class Map:
    """The table of `map_objects`, the `graph` of each row's nearest, and the groups within the groups."""

    places: pd.DataFrame
    graph: sparse.csr_array
    subgroups: list[Subgroup] = field(default_factory=list)

    def typical(self, rows: Iterable[int]) -> pd.DataFrame:
        """Some rows of the places. Those come first that the others most often have among their nearest."""
        rows = np.fromiter(rows, dtype=np.int64)
        pull = neighbours.affinities(self.graph)[rows][:, rows].sum(axis=0)
        return self.places.iloc[rows[np.argsort(-pull.round(9), kind="stable")]]


def map_objects(
    model: Any,
    objects: Iterable[str] | None = None,
    *,
    most: int | None = MOST_OBJECTS,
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
    most : int or None
        How many objects to draw if none are given. None draws all. A baseline, or `k`, needs the whole matrix
        of scores, so there a number is cut to `model.limits.matrix_side`.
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
        `attrs["shares"]` gives, for each part of each group's name, the share of its members that have it.

    Raises
    ------
    SettingError
        If a setting is not valid, or the measure compares two different types.
    UnknownNameError
        If one of `objects` is not in the network.
    TooLargeError
        If a baseline, or `k`, is to take more objects than `model.limits.matrix_side`.

    Examples
    --------
    >>> import smss_core as smss
    >>> places = smss.map_objects(smss.SMSS(smss.load("toy"), "Author"), decay=0.2)
    >>> places.groupby("cluster")["name"].agg(list).tolist()
    [['Yizhou Sun', 'Jiawei Han', 'Xifeng Yan'], ['Chuan Shi', 'Philip S. Yu']]
    """
    return make_map(model, objects, most=most, k=k, seed=seed, **settings).places


def make_map(
    model: Any,
    objects: Iterable[str] | None = None,
    *,
    most: int | None = LARGEST_MAP,
    k: int | None = None,
    seed: int = 0,
    on_draft: Callable[[Map], None] | None = None,
    **settings: Any,
) -> Map:
    """The work of `map_objects`. `on_draft` is given rough maps along the way, which change no result."""
    if not issubclass(type(model), Measure):
        raise SettingError(
            f'A map needs a model, such as SMSS(network, "Author"), but was given a {type(model).__name__}.'
        )
    seed, own = checked_seed(seed), model.objects
    needs_matrix = k is not None or not isinstance(model, SMSS)
    positions = _chosen(model, objects, most, needs_matrix)
    ids = np.array(own.ids, dtype=object)[positions]
    if on_draft and objects is None and len(ids) > _WORTH_A_PREVIEW:
        with part_of_task("Making a rough picture", 0, 4):
            on_draft(make_map(model, most=MOST_OBJECTS, k=k, seed=seed, **settings))
    with part_of_task("Finding each object's nearest", 4, 55):
        if needs_matrix or len(ids) <= min(_MOST_EXACT, model.limits.matrix_side):
            scores = model.matrix(objects=ids, **settings).to_numpy()
            graph = neighbours.from_scores(scores, seed)
        else:
            scores, graph = None, neighbours.estimated(model, positions, *_checked(model, **settings), seed)
    with part_of_task("Finding the groups", 55, 62):
        namer = Namer(model.network, own.type, positions)
        links = neighbours.affinities(graph)
        matched = np.diff(links.indptr) > 0
        if scores is not None and k is not None:
            groups = by_size(next(clusterings(scores, k, [seed])))
        else:
            groups = _groups(links, matched, namer, seed)
        table = _table(model, positions, groups, namer.names(groups), graph)

    def placed(found: np.ndarray) -> Map:
        x, y = layout.framed(found, matched, seed).T
        return Map(table.assign(x=x, y=y), graph)

    with part_of_task("Placing similar objects together", 62, 95):
        found = np.empty((0, 2))
        if matched.sum() > layout.FEW:
            for found in layout.embedded(links[matched][:, matched], groups[matched], seed):
                if on_draft and len(ids) > _WORTH_DRAFTS:
                    on_draft(placed(found))
        elif matched.any():
            among = graph[matched][:, matched].toarray() if scores is None else scores[matched][:, matched]
            found = layout.scaled(among, seed)
        made = placed(found)
    with part_of_task("Finding smaller groups", 95, 100):
        return replace(made, subgroups=_subgroups(links, groups, namer, seed))


def closest_pairs(model: SMSS, made: Map, top: int = _PAIRS, **settings: Any) -> pd.DataFrame:
    """The pairs of nearest that score highest: id, name, other_id, other_name, and their exact score.

    Where a score depends on the direction, it is the mean of the two.

    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> closest_pairs(model, make_map(model), top=1)[["name", "other_name"]].to_numpy().tolist()
    [['Yizhou Sun', 'Jiawei Han']]
    """
    pairs = sparse.triu(made.graph + made.graph.T, format="coo")
    sides = sparse.triu(made.graph.sign() + made.graph.sign().T, format="coo").data
    # A few more than wanted, since the estimates may be a little out of order.
    best = np.argsort(-pairs.data / sides, kind="stable")[: top + 10]
    first, second = pairs.row[best], pairs.col[best]
    ids, names = made.places["id"].to_numpy(), made.places["name"].to_numpy()
    scores, step = np.zeros(len(best)), max(1, min(2 * _PAIRS, model.limits.matrix_side // 2))
    for start in range(0, len(best), step):
        part = slice(start, start + step)
        rows, at = np.unique([first[part], second[part]], return_inverse=True)
        with part_of_task("Scoring the closest pairs", 100 * start / len(best), 100):
            exact = model.matrix(objects=ids[rows], **settings).to_numpy()
        scores[part] = (exact + exact.T)[tuple(at.reshape(2, -1))] / 2
    table = pd.DataFrame(
        {
            "id": ids[first],
            "name": names[first],
            "other_id": ids[second],
            "other_name": names[second],
            "score": scores,
        }
    )
    return table.iloc[np.lexsort((second, first, -scores.round(9)))[:top]].reset_index(drop=True)


def _checked(
    model: SMSS, decay: float = DEFAULT_DECAY, weights: Weights = None
) -> tuple[float, tuple[float, ...]]:
    return checked_decay(decay), checked_weights(weights, model.structure)


def _chosen(model: Any, objects: Iterable[str] | None, most: int | None, needs_matrix: bool) -> np.ndarray:
    own = model.objects
    if model.targets is not own:
        raise SettingError(
            f"A map compares objects of one type, but this measure goes from {own.type} to "
            f"{model.targets.type}. Use a path that ends at {own.type}."
        )
    if most is not None and (not isinstance(most, Integral) or most < 1):
        raise SettingError(f"The size of a map must be a whole number of 1 or more, not {most!r}.")
    if objects is None:
        most = min(most, model.limits.matrix_side) if most and needs_matrix else most
        objects = best_connected(model.network, own.type, most)
    texts = [objects] if isinstance(objects, str) else objects
    positions = pd.unique(np.array([own.find(text) for text in texts], dtype=np.int64))
    if not len(positions):
        raise SettingError(f"There is no {own.type} to draw. Name at least one.")
    return positions


def _groups(links: sparse.csr_array, matched: np.ndarray, namer: Namer, seed: int) -> np.ndarray:
    """Numbered from 1, with 0 for the objects that match no other."""
    groups = np.zeros(len(matched), dtype=np.int64)
    if matched.sum() >= _WORTH_TOPICS and (topics := namer.topics()) is not None:
        groups[matched] = by_size(topical_communities(links[matched][:, matched], topics[matched], seed))
    else:
        groups[matched] = by_size(communities(links, groups, seed)[matched])
    return groups


def _table(
    model: Any, positions: np.ndarray, groups: np.ndarray, names: dict[int, Name], graph: sparse.csr_array
) -> pd.DataFrame:
    """All but the places themselves."""
    own, names = model.objects, names | {0: Name(UNMATCHED, {})}
    ids = np.array(own.ids, dtype=object)[positions]
    table = pd.DataFrame(
        {
            "id": ids,
            "name": [own.display_names[position] for position in positions],
            "links": model.network.degrees(own.type)[positions],
            "cluster": groups,
            "group": [names[number].text for number in groups.tolist()],
            "x": 0.0,
            "y": 0.0,
            "nearest": [ids[others].tolist() for others in neighbours.in_order(graph)],
        }
    )
    table.attrs = {
        "total": len(own),
        "shares": {one.text: one.shares for one in names.values() if one.shares},
    }
    return table


def _subgroups(links: sparse.csr_array, groups: np.ndarray, namer: Namer, seed: int) -> list[Subgroup]:
    found = []
    for depth in range(1, _SUBGROUP_LEVELS + 1):
        parents, groups = groups, communities(links, groups, seed)
        whole = np.bincount(parents)[parents]
        members = pd.Series(groups).groupby(groups).indices
        found += [
            Subgroup(name, depth, rows)
            for number, name in namer.names(groups, parents).items()
            if _SMALLEST_SUBGROUP <= len(rows := members[number]) < whole[rows[0]] >= _SMALLEST_SPLIT
        ]
    return found
