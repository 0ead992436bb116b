"""Suggestions of a linked type (ours), and a check of how often they find a hidden link.

    suggest(x) = Σ find(t)² · [t is linked to x] / Σ find(t)²          over the 50 best t

The score is a share of the vote, and no probability.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.errors import SettingError, listing
from smss_core.measures.base import ranking_of
from smss_core.measures.examples import Examples
from smss_core.measures.filters import linked_types, passing
from smss_core.measures.model import Model, Weights
from smss_core.measures.query import Query
from smss_core.network import Network, Relation
from smss_core.numerics.arrays import equal_rows, normalised, reciprocal, scaled_columns
from smss_core.numerics.parallel import batches
from smss_core.numerics.ranking import best
from smss_core.progress import part_of_task

VOTERS = 50
_TASK = "Checking the suggestions"
_DAMPING, _PAGERANK_STEPS = 0.85, 40
# A column still follows from a link if it differs this share as often as it would by chance.
_SLIPS = 0.2
_METHODS = ("SMSS", "most popular", "personalised PageRank")


def suggestible(network: Network, source: str) -> list[tuple[str, list[str]]]:
    """Each type that can be suggested for a source type, with the names of the relations to it.

    >>> import smss_core as smss
    >>> suggestible(smss.load("toy"), "Author")
    [('Paper', ['Author-Paper'])]
    """
    return [
        (type, [relation.name for relation in network.relations if {source, type} == set(relation.types)])
        for type in linked_types(network, source)
    ]


def links_to(network: Network, source: str, type: str, relation: str | None) -> sparse.csr_array:
    """The 0/1 links that vote, with a row for each source object: those of one relation, or of all."""
    offered = dict(suggestible(network, source))
    if type not in offered:
        way = f"Choose from {listing(list(offered))}." if offered else "It is linked to no type of the file."
        raise SettingError(
            f"Nothing of type {type} is linked to type {source}, so none can be suggested. {way}"
        )
    if relation is None:
        return network.links(source, type)
    meant = [each for each in network.find_relations(relation) if {source, type} == set(each.types)]
    if not meant:
        raise SettingError(
            f'"{relation}" does not link {source} to {type}. Choose from {listing(offered[type])}.'
        )
    return Network(network.objects.values(), meant).links(source, type)


def ballots(
    examples: Examples, type: str, relation: str | None, where: Iterable[str] = ()
) -> sparse.csr_array:
    """What each source object would vote for: its links, but for those of the examples or filtered out."""
    model = examples.model
    links = links_to(model.network, model.objects.type, type, relation)
    own = examples.positions < len(model.objects)
    offered = passing(model.network, type, where)
    offered[links[examples.positions[own & (examples.coefficients > 0)]].indices] = False
    if type == model.objects.type:
        offered[examples.positions[own]] = False
    # The copy keeps the network's own matrix whole.
    votes = scaled_columns(links, offered.astype(float)).copy()
    votes.eliminate_zeros()
    return votes


def suggestions(
    model: Model,
    query: Query,
    type: str,
    relation: str | None,
    top: int,
    decay: float,
    weights: Weights,
    most: int,
) -> pd.DataFrame:
    """The columns id, name and score and, if `most` is not 0, that many `voters` and the count of `votes`."""
    examples = Examples(model, replace(query, where=()))
    offered = ballots(examples, type, relation, query.where)
    found = examples.scores(VOTERS, decay, weights)
    voters = best(found, VOTERS, model.objects.name_order)
    votes = offered[voters].tocsc()
    scores = np.minimum(found[voters] ** 2 @ votes * reciprocal(np.sum(found[voters] ** 2)), 1)
    objects = model.network.objects[type]
    table = ranking_of(objects, scores, top)
    if most:
        own = [voters[np.sort(votes[:, [objects.positions[key]]].indices)] for key in table["id"]]
        names = [[model.objects.display_names[voter] for voter in each[:most]] for each in own]
        table["voters"], table["votes"] = (
            pd.Series(names, dtype=object),
            np.array([*map(len, own)], dtype=int),
        )
    table.attrs["unknown_words"] = examples.unknown_words
    return table


@dataclass(frozen=True)
class SuggestionCheck:
    """How often a hidden link came back. `sentence` says it in words.

    `table` has a row for each method: how many were `found` of those `hidden`, the `rate`, and its 95%
    Wilson interval from `low` to `high`.
    """

    table: pd.DataFrame
    sentence: str

    def __repr__(self) -> str:
        return f"{self.sentence}\n{self.table.round(3).to_string(index=False)}"


def check(
    model: Model,
    rebuilt: Callable[[Network], Model],
    type: str,
    relation: str | None,
    top: int,
    sample: int,
    seed: int,
    decay: float,
    weights: Weights,
) -> SuggestionCheck:
    """Hide one link of each of a sample, all at once, and ask a model that is `rebuilt` without them."""
    source, objects = model.objects.type, model.network.objects[type]
    rows, columns = hidden_links(model.network, source, type, relation, sample, seed)
    network = model.network.without_links((source, type), rows, columns)
    for telling in _telling_columns(model.network, source, links_to(model.network, source, type, relation)):
        owners, values = telling.matrix[rows].nonzero()
        network = network.without_links(telling.types, rows[owners], values)
    with part_of_task(_TASK, 0, 5):
        blind, walks = rebuilt(network), _pagerank(network.without_features(), source, type, rows)
    links = links_to(network, source, type, relation)
    popular, hits = links.sum(axis=0), np.zeros((len(_METHODS), len(rows)), dtype=bool)
    for at, (row, column) in enumerate(zip(rows.tolist(), columns.tolist(), strict=True)):
        with part_of_task(_TASK, 5 + 95 * at / len(rows), 5 + 95 * (at + 1) / len(rows)):
            ours = suggestions(
                blind, Query((model.objects.ids[row],)), type, relation, top, decay, weights, 0
            )
        offered = np.ones(len(objects))
        offered[[*links[[row]].indices, *([row] if type == source else [])]] = 0
        peers = [column in best(scores * offered, top, objects.name_order) for scores in (popular, walks[at])]
        hits[:, at] = [objects.ids[column] in ours["id"].tolist(), *peers]
    return _reported(hits, f"{type} link was hidden from each of {len(rows):,} objects of type {source}", top)


def hidden_links(
    network: Network, source: str, type: str, relation: str | None, sample: int, seed: int
) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of one link for each of a seeded sample of the objects that have another link too."""
    links, random = links_to(network, source, type, relation), np.random.default_rng(seed)
    able = np.flatnonzero((np.diff(links.indptr) > 0) & (network.degrees(source) > 1))
    pairs: dict[int, int] = {}
    touched: set[int] = set()
    for row in random.permutation(able).tolist():
        column = int(random.choice(links.indices[links.indptr[row] : links.indptr[row + 1]]))
        # Within one type a link belongs to both its ends.
        if type != source or (row != column and touched.isdisjoint((row, column))):
            pairs[row] = column
            touched |= {row, column}
        if len(pairs) == sample:
            break
    if not pairs:
        raise SettingError(f"No {source} has a link to a {type} and another link too, so none can be hidden.")
    return np.array(list(pairs)), np.array(list(pairs.values()))


def _telling_columns(network: Network, source: str, links: sparse.csr_array) -> Iterator[Relation]:
    """The columns whose value follows from an object's one link, such as a venue's code or its city."""
    single = np.flatnonzero(np.diff(links.indptr) == 1)
    ends = links.indices[links.indptr[single]]
    for relation in network.relations:
        if network.features and relation.types == (source, network.features.value_type):
            filled = np.diff(relation.matrix.indptr)[single] > 0
            order = np.argsort(ends[filled], kind="stable")
            values = equal_rows(relation.values[single[filled][order]])[1]
            together = np.diff(ends[filled][order]) == 0
            if together.any():
                by_chance = np.sum((np.bincount(values) / len(values)) ** 2)
                if np.mean(np.diff(values)[together] != 0) <= _SLIPS * (1 - by_chance):
                    yield relation


def _pagerank(network: Network, source: str, type: str, rows: np.ndarray) -> np.ndarray:
    """For each row, where a walk that keeps restarting there stays among the objects of `type`."""
    graph = sparse.block_array(
        [[network.links(a, b) for b in network.types] for a in network.types], format="csr"
    )
    step = normalised(graph).T.tocsr()
    starts = dict(zip(network.types, np.cumsum([0, *network.counts.values()]).tolist(), strict=False))
    found = []
    for batch in batches(rows, graph.shape[0], most=64):
        mass = np.zeros((graph.shape[0], len(batch)))
        for _ in range(_PAGERANK_STEPS):
            mass = _DAMPING * (step @ mass)
            mass[starts[source] + batch, np.arange(len(batch))] += 1 - _DAMPING
        found.append(mass[starts[type] :][: network.counts[type]].T.copy())
    return np.concatenate(found)


def _reported(hits: np.ndarray, hidden: str, top: int) -> SuggestionCheck:
    from scipy.stats import binomtest

    count, found = hits.shape[1], hits.sum(axis=1)
    low, high = np.array([binomtest(int(each), count).proportion_ci(method="wilson") for each in found]).T
    table = pd.DataFrame(
        {"method": _METHODS, "found": found, "hidden": count, "rate": found / count, "low": low, "high": high}
    )
    verdicts = []
    for name, theirs in zip(("suggesting the most popular", _METHODS[2]), hits[1:], strict=True):
        won, lost = int((hits[0] & ~theirs).sum()), int((theirs & ~hits[0]).sum())
        # A sign test on the links that only one of the two found.
        clear = won + lost > 0 and binomtest(won, won + lost).pvalue < 0.05
        verdict = ("better than" if won > lost else "worse than") if clear else "not clearly different from"
        verdicts.append(f"{verdict} {name} ({theirs.mean():.0%})")
    return SuggestionCheck(
        table,
        f"One {hidden}, and {found[0] / count:.0%} came back in the top {top} (95% interval {low[0]:.0%} to "
        f"{high[0]:.0%}). That is {verdicts[0]}, and {verdicts[1]}.",
    )
