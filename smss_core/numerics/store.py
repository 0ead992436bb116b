"""A cache of arrays that is bounded in bytes, and that threads fill without doing the same work twice."""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter
from typing import Any

from cachetools import LRUCache


class Store:
    """Keeps the items used last, up to `capacity` bytes."""

    def __init__(self, capacity: int) -> None:
        self._items: LRUCache[Hashable, Any] = LRUCache(capacity, getsizeof=attrgetter("nbytes"))
        self._claimed: set[int] = set()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            return self._items.get(key)

    def put(self, key: Hashable, item: Any) -> None:
        if item.nbytes <= self._items.maxsize:
            with self._lock:
                self._items[key] = item

    @contextmanager
    def claiming(
        self, keys: Sequence[int], fits: Callable[[Any], bool]
    ) -> Iterator[tuple[dict[int, Any], list[int]]]:
        """The stored items that fit, and the other keys on which no thread is at work.

        Those keys are this thread's until the block ends.
        """
        with self._lock:
            known = {key: self._items[key] for key in keys if key in self._items and fits(self._items[key])}
            free = [key for key in keys if key not in known and key not in self._claimed]
            self._claimed.update(free)
        try:
            yield known, free
        finally:
            with self._lock:
                self._claimed.difference_update(free)
