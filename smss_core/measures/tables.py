"""Rankings as tables that make sense on their own, away from the model."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
import pandas as pd

from smss_core.measures.query import Query
from smss_core.measures.reasons import REASONS_IN_A_LINE, with_reason_lines
from smss_core.measures.settings import checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.numerics.ranking import TIE
from smss_core.objects import Objects

_RANKINGS_IN_A_TABLE = 100


def with_sources(objects: Objects, rankings: Iterable[tuple[str, pd.DataFrame]]) -> Iterator[pd.DataFrame]:
    """Rankings joined into tables. One table for each would cost as much to write as to compute."""
    rankings, size = iter(rankings), 1
    while batch := dict(islice(rankings, size)):
        # The first rows should not wait for the next hundred.
        size = min(2 * size, _RANKINGS_IN_A_TABLE)
        table = pd.concat(batch.values(), ignore_index=True)
        keys = [key for key, ranking in batch.items() for _ in range(len(ranking))]
        table.insert(0, "source_name", [objects.names[objects.positions[key]] for key in keys])
        table.insert(0, "source_id", keys)
        yield table


def places(scores: Iterable[float]) -> list[int]:
    """The place of each score of a ranking. Ties share one.

    >>> places([0.9, 0.5, 0.5, 0.1])
    [1, 2, 2, 4]
    """
    found: list[int] = []
    leader = math.inf
    for place, score in enumerate(scores, start=1):
        tied = abs(leader - score) <= TIE
        found.append(found[-1] if tied else place)
        leader = leader if tied else score
    return found


def ranking_table(
    model: SMSS,
    source: str | None,
    top: int,
    decay: float,
    weights: Weights,
    more: Mapping[str, str] = {},
    where: Sequence[str] = (),
    columns: Sequence[str] = (),
) -> pd.DataFrame:
    """One source's ranking or, for None, every object's. Each row has its source, reasons and settings.

    `more` adds a column for each setting that the model cannot know, such as that the network is edited.

    >>> import smss_core as smss
    >>> table = ranking_table(smss.SMSS(smss.load("toy"), "Author"), "Chuan Shi", 10, 0.5, None)
    >>> table.loc[0, ["source_name", "rank", "name", "reasons", "rule", "weights"]].tolist()
    ['Chuan Shi', np.int64(1), 'Philip S. Yu', 'HeteSim · HeProjI', 'all', '0.5,0.5']
    """
    objects, weights = model.objects, checked_weights(weights, model.structure)
    rankings: Iterable[tuple[str, pd.DataFrame]]
    if source is None:
        rankings = model.rank_all(top, decay, weights, REASONS_IN_A_LINE, where, columns)
    else:
        found = model.find([source], (), None, where, top, decay, weights, REASONS_IN_A_LINE, columns)
        rankings = [(objects.ids[objects.find(source)], found.drop(columns="near"))]
    table = with_reason_lines(pd.concat(with_sources(objects, rankings), ignore_index=True))
    ranks = [
        place for _, scores in table.groupby("source_id", sort=False)["score"] for place in places(scores)
    ]
    table.insert(2, "rank", np.array(ranks, dtype=np.int64))
    return with_settings(
        table, model, decay, weights, ({"where": "; ".join(where)} if where else {}) | dict(more)
    )


def answer_table(
    found: pd.DataFrame,
    model: SMSS,
    query: Query,
    decay: float,
    weights: Weights,
    of: str | None = None,
    relation: str | None = None,
    more: Mapping[str, str] = {},
) -> pd.DataFrame:
    """What a query `found` or, with `of`, suggested. Each row has its place, the query and the settings.

    >>> import smss_core as smss
    >>> model, query = smss.SMSS(smss.load("toy"), "Author"), Query(("Chuan Shi",))
    >>> table = answer_table(model.answer(query, reasons=3), model, query, 0.5, None)
    >>> table.loc[0, ["rank", "name", "near", "like", "rule"]].tolist()
    [np.int64(1), 'Philip S. Yu', 'Chuan Shi', 'Chuan Shi', 'all']
    """
    table = with_reason_lines(found)
    table.insert(0, "rank", np.array(places(table["score"]), dtype=np.int64))
    asked = query_columns(model, query) | ({"suggested": of, "relation": relation or ""} if of else {})
    return with_settings(table, model, decay, weights, asked | dict(more))


def query_columns(model: SMSS, query: Query) -> dict[str, str]:
    """A query in words, as the columns like, unlike, text and where."""
    names = model.objects.display_names
    like, unlike = query.positions(model.network, model.objects.type)
    return {
        "like": "; ".join(names[place] for place in like),
        "unlike": "; ".join(names[place] for place in unlike),
        "text": query.text,
        "where": "; ".join(query.where),
    }


def with_settings(
    table: pd.DataFrame, model: SMSS, decay: float, weights: Weights, more: Mapping[str, str]
) -> pd.DataFrame:
    """A table with a column for each setting. An attribute of the same name gets its type in front."""
    settings = {
        "network": model.network.name,
        "type": model.objects.type,
        "rule": model.match,
        "local": model.local,
        "decay": decay,
        "weights": ",".join(f"{weight:.12g}" for weight in checked_weights(weights, model.structure)),
        "importance": ", ".join(f"{name}={value:g}" for name, value in model.importance.items()),
        "link_weights": model.network.weighted and model.rule.takes_link_weights,
        "features": ", ".join(relation.name for relation in model.network.relations if relation.column),
        "without": ", ".join(model.spec.without),
        **more,
    }
    owner = more.get("suggested", model.objects.type)
    return table.rename(columns={name: f"{owner}.{name}" for name in settings}).assign(**settings)
