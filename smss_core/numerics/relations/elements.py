"""The elements of a layer: what the rows and columns of a relation matrix stand for."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.network import Network
from smss_core.structure import Layer

Members = tuple[tuple[str, int], ...]


@dataclass(frozen=True, eq=False)
class Tuples:
    """Elements that are one object of each type: a row of `positions`."""

    types: Layer
    positions: np.ndarray

    @classmethod
    def of_type(cls, network: Network, type: str) -> "Tuples":
        """Every object of one type."""
        return cls((type,), np.arange(len(network.objects[type]), dtype=np.int32)[:, None])

    def __len__(self) -> int:
        return len(self.positions)

    def members(self, index: int) -> Members:
        """The objects of one element, each as (type, position)."""
        return tuple(zip(self.types, self.positions[index].tolist(), strict=True))

    def membership(self, objects: "SideBySide") -> sparse.csr_array | None:
        """Which of `objects` are in each element."""
        columns = (self.positions + np.cumsum([0, *objects.counts[:-1]])).ravel()
        starts = np.arange(len(self) + 1) * len(self.types)
        return sparse.csr_array((np.ones(len(columns)), columns, starts), shape=(len(self), len(objects)))


@dataclass(frozen=True, eq=False)
class SideBySide:
    """Elements that are the objects of all the types, one type after another."""

    types: Layer
    counts: tuple[int, ...]

    @classmethod
    def of_layer(cls, network: Network, layer: Layer) -> "SideBySide":
        """Every object of a layer's types."""
        return cls(layer, tuple(len(network.objects[name]) for name in layer))

    def __len__(self) -> int:
        return sum(self.counts)

    def members(self, index: int) -> Members:
        """The one object of an element, as (type, position)."""
        block = int(np.searchsorted(np.cumsum(self.counts), index, side="right"))
        return ((self.types[block], int(index) - sum(self.counts[:block])),)

    def membership(self, objects: "SideBySide") -> sparse.csr_array | None:
        """None, since the elements are the objects themselves."""
        return None

    def offset(self, type: str) -> int | None:
        """Where the objects of a type start, if it is on this layer."""
        return sum(self.counts[: self.types.index(type)]) if type in self.types else None


Elements = Tuples | SideBySide


@dataclass(frozen=True, eq=False)
class RelationMatrix:
    """A relation matrix W, not normalised, with the elements of its rows and of its columns."""

    upper: Elements
    lower: Elements
    matrix: sparse.csr_array

    def reversed(self) -> "RelationMatrix":
        """The transposed matrix."""
        return RelationMatrix(self.lower, self.upper, self.matrix.T.tocsr())


def label(network: Network, members: Members) -> str:
    """An element as text: an object's name, or several in brackets."""
    names = [network.objects[type].display_names[position] for type, position in members]
    return names[0] if len(names) == 1 else f"({', '.join(names)})"
