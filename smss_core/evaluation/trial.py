"""The rows that one measure and structure gives: untuned, tuned, and along λ."""

import time
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from smss_core.errors import TooLargeError
from smss_core.evaluation.candidates import Candidate
from smss_core.evaluation.judge import METRICS, Judge
from smss_core.evaluation.tuning import GRID, search
from smss_core.limits import Limits
from smss_core.network import Network

Row = dict[str, Any]


@dataclass(frozen=True)
class Conditions:
    """What is the same for every candidate. Settings are tuned for `metric` if there is a `validation`."""

    network: Network
    limits: Limits
    judge: Judge
    validation: Judge | None
    metric: str
    curve: bool
    seed: int


def rows_for(candidate: Candidate, conditions: Conditions) -> list[Row]:
    """A model that is past a limit gives one row with no numbers, and the refusal as its note."""
    try:
        return list(_Trial(candidate, conditions).rows())
    except TooLargeError as error:
        return [candidate.columns | {"settings": "untuned", "note": str(error)}]


class _Trial:
    def __init__(self, candidate: Candidate, conditions: Conditions) -> None:
        self._candidate = candidate
        self._conditions = conditions
        start = time.perf_counter()
        self._model = candidate.build(conditions.network, conditions.limits)
        self._seconds = time.perf_counter() - start
        self._judged: dict[Candidate, dict[str, float]] = {}

    def rows(self) -> Iterator[Row]:
        candidate, conditions = self._candidate, self._conditions
        tried = {}
        yield self._row(candidate, "untuned") | {"seconds": self._seconds}
        if conditions.validation and candidate.measure != "PathSim":
            tried = self._search(conditions.validation)
            best = next(iter(tried))
            yield self._row(best, "tuned") | {"seconds": self._seconds, "validation": tried[best]}
        if conditions.curve and candidate.measure == "SMSS":
            for decay in reversed(GRID):
                point = next((one for one in tried if one.decay == decay), replace(candidate, decay=decay))
                yield self._row(point, "curve") | {"validation": tried.get(point)}

    def _search(self, judge: Judge) -> dict[Candidate, float]:
        metric, seed = self._conditions.metric, self._conditions.seed
        return dict(search(self._candidate, lambda one: self._quality(one, judge, [metric]), metric, seed))

    def _row(self, candidate: Candidate, settings: str) -> Row:
        if candidate not in self._judged:
            self._judged[candidate] = self._quality(candidate, self._conditions.judge, METRICS)
        return candidate.columns | self._judged[candidate] | {"settings": settings, "note": ""}

    def _quality(self, candidate: Candidate, judge: Judge, metrics: Collection[str]) -> dict[str, float]:
        def scores(ids: Sequence[str]) -> np.ndarray:
            start = time.perf_counter()
            values = candidate.matrix(self._model, ids).to_numpy()
            self._seconds += time.perf_counter() - start
            return values

        return judge.quality(scores, metrics)
