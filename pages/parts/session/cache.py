"""A bounded cache that the threads of many visitors can share."""

import threading
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar
from weakref import WeakValueDictionary

from cachetools import LRUCache

from smss_core.progress import report

Value = TypeVar("Value")


class SharedCache(Generic[Value]):
    """Keeps the values used last, up to a total `cost` of `room`. Each value belongs to an owner.

    A value is built once, however many visitors ask for it at the same time, and other keys do not wait.
    """

    def __init__(self, room: float, cost: Callable[[Value], float]) -> None:
        self._values: LRUCache[tuple[str, Hashable], Value] = LRUCache(
            room, lambda value: min(room, cost(value))
        )
        self._guard = threading.Lock()
        self._turns: WeakValueDictionary[Hashable, threading.Lock] = WeakValueDictionary()
        self._gone: list[str] = []

    def get(self, owner: str, key: Hashable, build: Callable[[], Value]) -> Value:
        """The stored value, or else the result of `build`. If that raises, nothing is stored."""
        with self._guard:
            self._sweep()
            if (owner, key) in self._values:
                return self._values[owner, key]
            turn = self._turns.setdefault((owner, key), threading.Lock())
        while not turn.acquire(timeout=0.1):
            report("Waiting for the same work in another tab", 0, 1)
        try:
            with self._guard:
                if (owner, key) in self._values:
                    return self._values[owner, key]
            value = build()
            with self._guard:
                self._values[owner, key] = value
            return value
        finally:
            turn.release()

    def forget(self, owner: str) -> None:
        """Drop an owner's values at the next use. It takes no lock, so a finalizer may call it."""
        self._gone.append(owner)

    def _sweep(self) -> None:
        while self._gone:
            owner = self._gone.pop()
            for key in [key for key in self._values if key[0] == owner]:
                del self._values[key]
