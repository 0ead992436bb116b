"""The schema: which types of object are linked to which."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Schema:
    """An undirected graph on the types. A pair of equal types is a self-loop.

    >>> Schema(("Author", "Paper"), (("Author", "Paper"),)).neighbours("Paper")
    ('Author',)
    """

    types: tuple[str, ...]
    pairs: tuple[tuple[str, str], ...]

    @cached_property
    def _neighbours(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {name: set() for name in self.types}
        for first, second in self.pairs:
            found[first].add(second)
            found[second].add(first)
        return found

    def neighbours(self, *types: str) -> tuple[str, ...]:
        """The types linked to any of `types`, sorted by name."""
        return tuple(sorted({other for name in types for other in self._neighbours[name]}))

    def joins(self, first: str, second: str) -> bool:
        """Whether a relation links the two types."""
        return second in self._neighbours[first]

    def pairs_between(self, upper: Iterable[str], lower: Iterable[str]) -> tuple[tuple[str, str], ...]:
        """Every linked pair with one type from each layer."""
        lower = tuple(lower)
        return tuple((first, second) for first in upper for second in lower if self.joins(first, second))

    def distances(self, source: str) -> dict[str, int]:
        """The number of steps from `source` to each type that it reaches."""
        found = {source: 0}
        frontier = [source]
        while frontier:
            depth = found[frontier[0]] + 1
            frontier = [name for name in self.neighbours(*frontier) if name not in found]
            found.update(dict.fromkeys(frontier, depth))
        return found
