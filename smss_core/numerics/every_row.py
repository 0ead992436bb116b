"""Every object's best scores, in order, with the blocks of work handed to joblib.

A score needs both objects' diagonal entries, and each of those costs as much as a row. So that rows come
from the start, the first rows solve only for the entries that could bear on their top. The other entries
come next, and then the other rows. With no joblib backend chosen, all of it runs here.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TypeVar

import joblib
import numpy as np

from smss_core.numerics.parallel import batches, checkpoint
from smss_core.numerics.ranking import TIE
from smss_core.numerics.terms import Commuting
from smss_core.progress import part_of_task

Result = TypeVar("Result")
# A source, the objects that are or tie with its top, and their scores.
Top = tuple[int, np.ndarray, np.ndarray]

# One row in this many is among the first. Those never leave this machine.
_FIRST_ROWS = 16
# From this many on, entries are cheaper as a block than one by one.
_WORTH_A_BLOCK = 200
# Each task carries the model with it, so a worker gets only a few.
_TASKS_PER_WORKER = 8


@dataclass(frozen=True)
class _Rows:
    """All that a worker needs. `diagonals` has a lower bound wherever the entry is not yet known.

    Dask would store large arguments on one worker, and lose them with it. Fields travel with each task.
    """

    commuting: Commuting
    top: int
    passing: np.ndarray
    diagonals: np.ndarray

    def solve(self, block: np.ndarray) -> np.ndarray:
        if len(block) < _WORTH_A_BLOCK:
            return self.commuting.diagonals(block)
        return self.commuting.blocks(block, block).diagonal(axis1=1, axis2=2).copy()

    def rank(self, block: np.ndarray) -> list[Top]:
        return self.tops(block, self.commuting.blocks(block), self.top)

    def tops(self, block: np.ndarray, values: np.ndarray, top: int) -> list[Top]:
        found = []
        for source, row in zip(block.tolist(), values.swapaxes(0, 1), strict=True):
            checkpoint()
            scores = self.commuting.score(row, row[:, source], self.diagonals, source) * self.passing
            scores[source] = 0
            least = np.partition(scores, -top)[-top] - 2 * TIE if top < len(scores) else 0
            best = np.flatnonzero((scores > 0) & (scores >= least))
            found.append((source, best, scores[best]))
        return found


class _Progress:
    """Counts a unit for each diagonal entry and each row."""

    def __init__(self, count: int) -> None:
        self._done, self._total = 0, max(2 * count, 1)

    def step(self, units: int) -> AbstractContextManager[None]:
        start, self._done = self._done, self._done + units
        return part_of_task("Ranking every object", 100 * start / self._total, 100 * self._done / self._total)


def every_row(
    commuting: Commuting, count: int, top: int | None = None, passing: np.ndarray | None = None
) -> Iterator[tuple[int, np.ndarray]]:
    """Each object with its scores: exact for its `top` among those `passing` and for their ties, else 0."""
    passing = np.ones(count, dtype=bool) if passing is None else passing
    rows = _Rows(commuting, top or count, passing, commuting.lower_bounds(tight=False))
    for source, best, values in _tops(rows, count):
        scores = np.zeros(count)
        scores[best] = values
        yield source, scores


def _tops(rows: _Rows, count: int) -> Iterator[Top]:
    progress, unknown = _Progress(count), rows.passing.copy()

    def blocks(objects: np.ndarray) -> list[np.ndarray]:
        return batches(objects, count // 2, most=1024)

    def solve(objects: np.ndarray) -> None:
        for block, entries in _handed_out(rows.solve, blocks(objects), progress):
            rows.diagonals[:, block], unknown[block] = entries, False

    start, first = 0, count // _FIRST_ROWS
    while start < first and unknown.any():
        block = blocks(np.arange(start, min(first, start + start // 2 + 2)))[0]
        with progress.step(len(block)):
            values = rows.commuting.blocks(block)
        # A lower bound caps a score, so a top with no unknown entry is exact.
        for turn in itertools.count():
            tops = rows.tops(block, values, rows.top)
            if not any(unknown[best].any() for _, best, _ in tops):
                break
            wider = rows.tops(block, values, rows.top * 2**turn + rows.top // 2)
            wanted = np.unique(np.concatenate([best for _, best, _ in wider]))
            solve(wanted[unknown[wanted]])
        yield from tops
        start += len(block)
    solve(np.flatnonzero(unknown))
    for _, tops in _handed_out(rows.rank, blocks(np.arange(start, count)), progress):
        yield from tops


def _handed_out(
    work: Callable[[np.ndarray], Result], blocks: Sequence[np.ndarray], progress: _Progress
) -> Iterator[tuple[np.ndarray, Result]]:
    """Each block with its result, in order. The blocks are the same however many workers there are."""
    workers = joblib.effective_n_jobs(None)
    size = 1 if workers == 1 else max(1, len(blocks) // (_TASKS_PER_WORKER * workers))
    tasks = [blocks[start : start + size] for start in range(0, len(blocks), size)]
    parallel = joblib.Parallel(return_as="generator", batch_size=1)
    results = parallel(joblib.delayed(_each)(work, task) for task in tasks)
    for task in tasks:
        with progress.step(sum(map(len, task))):
            found = next(results)
        yield from zip(task, found, strict=True)
    # joblib warns of a generator that is dropped before its end.
    next(results, None)


def _each(work: Callable[[np.ndarray], Result], blocks: Sequence[np.ndarray]) -> list[Result]:
    return [work(block) for block in blocks]
