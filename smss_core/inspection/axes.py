"""The rows or columns of a matrix, and which of them to show when there are many."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, islice, zip_longest
from typing import TypeVar

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import strongest
from smss_core.numerics.relations.elements import Elements, Members, Tuples, label

MOST_WHOLE = 40
PART = 8

Item = TypeVar("Item")


class Axis:
    """The elements of a layer, or those `among` them. If they are many, `choose` gives the places to show."""

    remark = ""

    def __init__(
        self,
        name: str,
        network: Network,
        elements: Elements,
        choose: Callable[[], Sequence[int]],
        among: np.ndarray | None = None,
        most_whole: int = MOST_WHOLE,
    ) -> None:
        self.name = name
        self.network = network
        self.elements = elements
        self.types = elements.types
        self.size = len(elements if among is None else among)
        self._choose = choose
        self._among = among
        self._most_whole = most_whole

    @cached_property
    def shown(self) -> tuple[Members, ...]:
        """Every element, or the part round the pair."""
        every = range(self.size) if self._among is None else self._among
        if self.size <= self._most_whole:
            return tuple(map(self.members, every))
        return tuple(map(self.members, first_distinct(chain(self._chosen, every), PART)))

    @property
    def leading(self) -> Members:
        """The shown element that matters most to the pair."""
        return self.members(self._chosen[0]) if self._chosen else self.shown[0]

    @cached_property
    def _chosen(self) -> list[int]:
        return [place for place in self._choose() if self._among is None or place in self._among]

    def cut(self, name: str, among: np.ndarray) -> "Axis":
        """The same layer, with only some of its elements."""
        return Axis(name, self.network, self.elements, self._choose, among, self._most_whole)

    def members(self, place: int) -> Members:
        return self.elements.members(int(place))

    def label(self, members: Members) -> str:
        return label(self.network, members)

    def places(self, elements: Iterable[Members]) -> np.ndarray:
        return np.array([self.place(members) for members in elements], dtype=np.int64)

    def place(self, members: Members) -> int:
        """Where an element stands in the layer, or -1 if it is not there."""
        types, positions = [name for name, _ in members], [position for _, position in members]
        if not all(0 <= position < self.network.counts.get(name, 0) for name, position in members):
            return -1
        if isinstance(self.elements, Tuples):
            if tuple(types) != self.types:
                return -1
            listed = self.elements.positions
            found = np.flatnonzero(listed[:, 0] == positions[0])
            found = found[(listed[found] == positions).all(axis=1)]
            return int(found[0]) if len(found) else -1
        if len(members) != 1 or types[0] not in self.types:
            return -1
        return sum(self.elements.counts[: self.types.index(types[0])]) + positions[0]

    def holds(self, members: Members) -> bool:
        place = self.place(members)
        return place >= 0 and (self._among is None or place in self._among)


class OneColumn(Axis):
    """The only column of a list, such as a layer's. It stands for no element."""

    def __init__(self, network: Network) -> None:
        super().__init__("", network, Tuples((), np.empty((1, 0), dtype=np.int32)), list)

    def place(self, members: Members) -> int:
        return -1 if members else 0


def round_the_pair(source: np.ndarray, target: np.ndarray) -> list[int]:
    """Where two walks overlap most, and then in turn where each goes alone."""
    shared = strongest(source * target, PART).tolist()
    alone = np.where(target == 0, source, 0), np.where(source == 0, target, 0)
    return mixed(shared, *(strongest(values, PART).tolist() for values in alone))


def mixed(shared: list[Item], first: list[Item], second: list[Item]) -> list[Item]:
    """Enough shared items to fill most of a part, and then the two other kinds in turn."""
    in_turn = [item for items in zip_longest(first, second) for item in items if item is not None]
    return [*shared[: PART - 2], *in_turn, *shared[PART - 2 :]]


def first_distinct(items: Iterable[Item], most: int) -> list[Item]:
    """The first `most` items without repeats. The rest are never read."""
    seen: dict[Item, None] = {}
    fresh = (item for item in items if item not in seen)
    for item in islice(fresh, most):
        seen[item] = None
    return list(seen)
