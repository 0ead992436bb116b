"""Runs batches on all cores, with progress, in a way that can be abandoned.

Work is either a question, for which someone waits, or in the background. Background work pauses while a
question is open. Taking only free cores would not do, since threads also share the interpreter lock.
"""

import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from smss_core.progress import report

Batch = TypeVar("Batch")
Result = TypeVar("Result")

# Sparse products release the interpreter lock, and are bound by memory beyond a few cores.
WORKERS = min(os.cpu_count() or 1, 8)
_NUMBERS_IN_A_BLOCK = 2_000_000
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BETWEEN_LOOKS = 0.02
# Background work keeps this part of every second. A question may be waiting for something that it builds.
_BACKGROUND_SHARE = 0.1

# Shared by every caller, so that thirty visitors need no more working memory than one.
_question_cores = threading.Semaphore(WORKERS)
_background_cores = threading.Semaphore(WORKERS)
_asking_threads: set[int] = set()


class _ThreadState(threading.local):
    abandoned: threading.Event | None = None
    background = False


_thread = _ThreadState()


class _AbandonedError(Exception):
    """Ends a worker whose caller no longer waits for it."""


@contextmanager
def question(open: bool = True) -> Iterator[None]:
    """Pause background work during a block. Inside such a block, `question(False)` lets it go on."""
    thread = threading.get_ident()
    was_open = thread in _asking_threads
    _set_asking(thread, open and not _thread.background)
    try:
        yield
    finally:
        _set_asking(thread, was_open)


def _set_asking(thread: int, asking: bool) -> None:
    if asking:
        _asking_threads.add(thread)
    else:
        _asking_threads.discard(thread)


@contextmanager
def background() -> Iterator[None]:
    """Make a block, and the batches that it starts, pause at each checkpoint while a question is open."""
    before, _thread.background = _thread.background, True
    try:
        yield
    finally:
        _thread.background = before


def checkpoint() -> None:
    """Give way to questions, and stop if the work was abandoned. Iterations call it once a step."""
    while _thread.background and _asking_threads and time.monotonic() % 1 > _BACKGROUND_SHARE:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    if _thread.abandoned is not None and _thread.abandoned.is_set():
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
    if _thread.abandoned is not None:
        # A worker that waited for further cores could wait for ever.
        return [work(item) for item in items]
    abandoned, in_background = threading.Event(), _thread.background

    def run(item: Batch) -> Result:
        _thread.abandoned, _thread.background = abandoned, in_background
        with _background_cores if in_background else _question_cores:
            checkpoint()
            return work(item)

    pool = ThreadPoolExecutor(WORKERS)
    try:
        with question():
            report(task, 0, len(items))
            futures = [pool.submit(run, item) for item in items]
            waiting = set(futures)
            while waiting := wait(waiting, _SECONDS_BETWEEN_REPORTS).not_done:
                report(task, len(items) - len(waiting), len(items))
            return [future.result() for future in futures]
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)
