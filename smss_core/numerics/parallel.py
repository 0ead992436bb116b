"""Runs batches on all cores, with progress, in a way that can be abandoned."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from smss_core.progress import report

Batch = TypeVar("Batch")
Result = TypeVar("Result")

# Sparse products release the interpreter lock, and are bound by memory beyond a few cores.
WORKERS = min(os.cpu_count() or 1, 8)
_NUMBERS_IN_A_BLOCK = 2_000_000
_SECONDS_BETWEEN_REPORTS = 0.1

# Shared by every caller, so that thirty visitors need no more working memory than one.
_cores = threading.Semaphore(WORKERS)
_worker = threading.local()


class _AbandonedError(Exception):
    """Ends a worker whose caller no longer waits for it."""


def checkpoint() -> None:
    """Stop here if the work was abandoned. Iterations call it once a step."""
    abandoned = getattr(_worker, "abandoned", None)
    if abandoned is not None and abandoned.is_set():
        raise _AbandonedError


def batches(items: np.ndarray, width: int, most: int) -> list[np.ndarray]:
    """Split items evenly, so that a dense block of `width` numbers for each stays small."""
    size = max(1, min(most, _NUMBERS_IN_A_BLOCK // max(width, 1)))
    count = -(-len(items) // size)
    return np.array_split(items, count) if count else []


def in_parallel(task: str, work: Callable[[Batch], Result], items: Sequence[Batch]) -> list[Result]:
    """Apply `work` to each item on worker threads, while the calling thread reports progress."""
    if not items:
        return []
    abandoned = threading.Event()

    def run(item: Batch) -> Result:
        _worker.abandoned = abandoned
        with _cores:
            checkpoint()
            return work(item)

    pool = ThreadPoolExecutor(WORKERS)
    try:
        report(task, 0, len(items))
        futures = [pool.submit(run, item) for item in items]
        waiting = set(futures)
        while waiting := wait(waiting, _SECONDS_BETWEEN_REPORTS).not_done:
            report(task, len(items) - len(waiting), len(items))
        return [future.result() for future in futures]
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)
