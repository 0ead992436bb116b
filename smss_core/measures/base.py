"""What every measure shares: finding objects, the size limit, and the shape of results."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from smss_core.errors import TooLargeError
from smss_core.limits import Limits
from smss_core.measures.query import texts
from smss_core.measures.settings import checked_count
from smss_core.network import Network
from smss_core.numerics.bounds import twins
from smss_core.numerics.ranking import BranchAndBound, best, more_tied
from smss_core.numerics.terms import Commuting
from smss_core.objects import Objects


def ranking_of(objects: Objects, scores: np.ndarray, top: int) -> pd.DataFrame:
    """The id, name and score of the best. `attrs["more_tied"]` counts those cut that tie with the last."""
    chosen = best(scores, top, objects.name_order)
    ranking = pd.DataFrame(
        {
            "id": pd.array([objects.ids[position] for position in chosen.tolist()], dtype="str"),
            "name": pd.array([objects.names[position] for position in chosen.tolist()], dtype="str"),
            "score": scores[chosen],
        }
    )
    ranking.attrs["more_tied"] = more_tied(scores, chosen)
    return ranking


class Measure:
    """Scores from the `objects` of one type to the `targets`, which are mostly the same objects.

    Every measure has `matrix`, `commuting`, `rank` and `rank_all`. A matrix is a DataFrame labelled by
    name, with the id added to namesakes. A ranking is a DataFrame of id, name and score.
    """

    _weighted = False

    def __init__(self, network: Network, source_type: str, target_type: str, limits: Limits) -> None:
        self.network = network
        self.objects: Objects = network.objects[source_type]
        self.targets: Objects = network.objects[target_type]
        self.limits = limits

    def _positions(self, group: Objects, wanted: Iterable[str] | None) -> np.ndarray:
        """The positions of one side of a matrix, within the limit. None stands for every object."""
        if wanted is None:
            positions = np.arange(len(group))
        else:
            positions = np.array([group.find(text) for text in texts(wanted)], dtype=np.int64)
        if len(positions) > self.limits.matrix_side:
            raise TooLargeError(
                f"A matrix of {len(positions):,} objects of type {group.type} a side is past the limit of "
                f"{self.limits.matrix_side:,}. Pick some objects (--object), rank them instead (rank --all), "
                "or raise the limit (--max-side).",
                len(positions),
                self.limits.matrix_side,
            )
        return positions

    def _frame(self, values: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> pd.DataFrame:
        index = [self.objects.labels[position] for position in rows]
        header = [self.targets.labels[position] for position in columns]
        return pd.DataFrame(values, index=index, columns=header, copy=False)

    def _ranking(self, source: int | None, scores: np.ndarray, top: int | None) -> pd.DataFrame:
        """The best of a source's scores against the targets, without the source and without zeros."""
        if self.targets is self.objects and source is not None:
            scores[source] = 0
        return ranking_of(self.targets, scores, self._top(top))

    def _normalised_ranking(self, commuting: Commuting, source: str, top: int | None) -> pd.DataFrame:
        """The ranking by 2 M(s, t) / (M(s, s) + M(t, t))."""
        position, everyone = self.objects.find(source), np.ones(len(self.objects), dtype=bool)
        search = BranchAndBound(
            commuting, np.array([position]), np.ones(1), everyone, self._top(top), lambda: self._twins
        )
        return self._ranking(position, search.scores(), top)

    def _rankings(
        self, rows: Iterable[tuple[int, np.ndarray]], top: int | None
    ) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each source's id with its ranking."""
        count = self._top(top)
        return ((self.objects.ids[source], self._ranking(source, scores, count)) for source, scores in rows)

    def _top(self, top: int | None) -> int:
        return max(1, len(self.targets)) if top is None else checked_count(top, "length of a ranking")

    @cached_property
    def _twins(self) -> np.ndarray:
        return twins.representatives(
            self.network if self._weighted else self.network.unweighted(), self.objects.type
        )
