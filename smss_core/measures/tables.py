"""Rankings as tables that make sense on their own, away from the model."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

import pandas as pd

from smss_core.measures.reasons import REASONS_IN_A_LINE, with_reason_lines
from smss_core.measures.settings import checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.objects import Objects

_RANKINGS_IN_A_TABLE = 100


def with_sources(objects: Objects, rankings: Iterable[tuple[str, pd.DataFrame]]) -> Iterator[pd.DataFrame]:
    """Rankings joined into tables. One table for each would cost as much to write as to compute."""
    rankings = iter(rankings)
    while batch := dict(islice(rankings, _RANKINGS_IN_A_TABLE)):
        table = pd.concat(batch.values(), ignore_index=True)
        keys = [key for key, ranking in batch.items() for _ in range(len(ranking))]
        table.insert(0, "source_name", [objects.names[objects.positions[key]] for key in keys])
        table.insert(0, "source_id", keys)
        yield table


def ranking_table(
    model: SMSS, source: str | None, top: int, decay: float, weights: Weights, more: Mapping[str, str] = {}
) -> pd.DataFrame:
    """One source's ranking or, for None, every object's. Each row has its source, reasons and settings.

    `more` adds a column for each setting that the model cannot know, such as what was left out.

    >>> import smss_core as smss
    >>> table = ranking_table(smss.SMSS(smss.load("toy"), "Author"), "Chuan Shi", 10, 0.5, None)
    >>> table.loc[0, ["source_name", "rank", "name", "reasons", "rule", "weights"]].tolist()
    ['Chuan Shi', np.int64(1), 'Philip S. Yu', 'HeteSim · HeProjI', 'all', '0.5,0.5']
    """
    objects, weights = model.objects, checked_weights(weights, model.structure)
    rankings: Iterable[tuple[str, pd.DataFrame]]
    if source is None:
        rankings = model.rank_all(top, decay, weights, REASONS_IN_A_LINE)
    else:
        rankings = [
            (objects.ids[objects.find(source)], model.rank(source, top, decay, weights, REASONS_IN_A_LINE))
        ]
    table = with_reason_lines(pd.concat(with_sources(objects, rankings), ignore_index=True))
    table.insert(2, "rank", table.groupby("source_id").cumcount() + 1)
    return table.assign(
        network=model.network.name,
        type=objects.type,
        rule=model.match,
        local=model.local,
        decay=decay,
        weights=",".join(f"{weight:.12g}" for weight in weights),
        importance=", ".join(f"{name}={value:g}" for name, value in model.importance.items()),
        link_weights=model.network.weighted and model.rule.takes_link_weights,
        **more,
    )
