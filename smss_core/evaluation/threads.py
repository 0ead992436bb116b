"""Runs scikit-learn on one thread, and leaves the process's thread pools as they were.

One thread gives the same sums whatever the number of cores, and is far quicker on a busy machine.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from smss_core.progress import report

_turn = threading.Lock()


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS and OpenMP. Callers take turns, so keep the block short.

    BLAS has one limit for the whole process. Of two blocks that overlapped, the second would take the
    first one's limit for the original, and put that back for good.
    """
    while not _turn.acquire(timeout=0.1):
        report("Waiting for a clustering in another tab", 0, 1)
    try:
        with thread_pools().limit(limits=1):
            yield
    finally:
        _turn.release()


@cache
def thread_pools() -> Any:
    """The controller of the libraries' pools."""
    # It knows only the libraries that are loaded when it is made.
    import sklearn.cluster  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
