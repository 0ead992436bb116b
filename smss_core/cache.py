"""A bounded cache that threads fill without doing the same work twice."""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

from cachetools import LRUCache

from smss_core.progress import report

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")
# Costs are counted in whole parts of the room. A sum of floats drifts, and an empty cache then seems full.
PARTS = 2**48


def one(value: object) -> int:
    """The cost for a cache whose room is a number of values."""
    return 1


class SharedCache(Generic[Value]):
    """Keeps the values used last, up to a total `cost` of `room`. Each value belongs to an owner.

    A value is built once, however many threads ask for it at the same time, and other keys do not wait.
    A copy or a pickle is an empty cache. To be pickled, `cost` must be a named function, and no lambda.
    """

    def __init__(self, room: float, cost: Callable[[Value], float]) -> None:
        self._room, self._cost = room, cost
        self._values: LRUCache[tuple[str, Hashable], Value] = LRUCache(PARTS, self._parts)
        self._changed = threading.Condition()
        self._claimed: set[tuple[str, Hashable]] = set()
        self._gone: list[str] = []

    def __reduce__(self) -> tuple[type, tuple[float, Callable[[Value], float]]]:
        return type(self), (self._room, self._cost)

    def _parts(self, value: Value) -> int:
        cost = self._cost(value)
        return PARTS if cost >= self._room else math.floor(cost / self._room * PARTS)

    def get(self, owner: str, key: Hashable, build: Callable[[], Value]) -> Value:
        """The stored value, or else the result of `build`. If that raises, nothing is stored."""
        return self.get_many(owner, [key], lambda _: [build()])[0]

    def get_many(
        self,
        owner: str,
        keys: Sequence[Key],
        build: Callable[[list[Key]], Sequence[Value]],
        fits: Callable[[Value], bool] = lambda _: True,
    ) -> list[Value]:
        """A value for each key. `build` gets the keys that have none that `fits`, and no thread at work."""
        found: dict[Key, Value] = {}
        while missing := [key for key in dict.fromkeys(keys) if key not in found]:
            with self._changed:
                known = {key: value for key, value in self.stored(owner, missing).items() if fits(value)}
                free = [key for key in missing if key not in known and (owner, key) not in self._claimed]
                self._claimed.update((owner, key) for key in free)
                if not known and not free:
                    self._changed.wait(0.1)
            found |= known
            if free:
                found |= self._built(owner, free, build)
            elif not known:
                report("Waiting for the same work in another tab", 0, 1)
        return [found[key] for key in keys]

    def stored(self, owner: str, keys: Sequence[Key]) -> dict[Key, Value]:
        """The values that are there already. Nothing is built or waited for."""
        with self._changed:
            self._sweep()
            return {key: self._values[owner, key] for key in keys if (owner, key) in self._values}

    def _built(
        self, owner: str, keys: list[Key], build: Callable[[list[Key]], Sequence[Value]]
    ) -> dict[Key, Value]:
        built: dict[Key, Value] = {}
        try:
            built = dict(zip(keys, build(keys), strict=True))
        finally:
            with self._changed:
                self._claimed.difference_update((owner, key) for key in keys)
                self._changed.notify_all()
                self._values.update(((owner, key), value) for key, value in built.items())
        return built

    def forget(self, owner: str) -> None:
        """Drop an owner's values at the next use. It takes no lock, so a finalizer may call it."""
        self._gone.append(owner)

    def _sweep(self) -> None:
        while self._gone:
            owner = self._gone.pop()
            for key in [key for key in self._values if key[0] == owner]:
                del self._values[key]
