"""Long work reports here, and whoever started it decides how to show that."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting(listener: Listener | None) -> Iterator[None]:
    """Call `listener(task, done, total)` during long work, always on the calling thread.

    An exception from the listener abandons the work and leaves every model usable.

    >>> import smss_core as smss
    >>> tasks = []
    >>> with smss.reporting(lambda task, done, total: tasks.append(task)):
    ...     scores = smss.SMSS(smss.load("toy"), "Author").matrix()
    >>> len(tasks) > 0
    True
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(task: str, done: int, total: int) -> None:
    """Tell the listener, if there is one, how far a task has come."""
    listener = _listener.get()
    if listener is not None:
        listener(task, done, total)
