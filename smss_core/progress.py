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

    Parameters
    ----------
    listener : callable or None
        None silences the work inside the block.

    Examples
    --------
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


@contextmanager
def part_of_task(task: str, start: float, end: float) -> Iterator[None]:
    """Report a block as `task`, from `start` to `end` per cent, so that there is one steady bar."""
    outer, reached = _listener.get(), start

    def listen(_: str, done: int, total: int) -> None:
        nonlocal reached
        # An inner step does not know whether more follow, so the bar never goes back.
        reached = max(reached, start + (end - start) * done / max(total, 1))
        if outer is not None:
            outer(task, int(reached), 100)

    listen(task, 0, 1)
    with reporting(listen):
        yield
