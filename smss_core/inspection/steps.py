"""The relation matrices to inspect: the model's own, or the same over whole cartesian products."""

from itertools import pairwise
from math import prod

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import moved_columns, normalised
from smss_core.numerics.assembly import Assembly
from smss_core.numerics.budget import Budget
from smss_core.numerics.chain import Chain
from smss_core.numerics.elements import Step, Tuples
from smss_core.numerics.join import join
from smss_core.numerics.recurrent import RecurrentTerm
from smss_core.numerics.walk import Walk
from smss_core.structure import Layer

MOST_CARTESIAN = 150
_MOST_FIRST_ENTRIES = 100_000


def tuples_are_few(assembly: Assembly) -> bool:
    """Whether some layers are made of tuples, and each has few enough to show the empty ones too."""
    counts = assembly.network.counts
    sizes = [prod(counts[name] for name in layer) for layer in assembly.structure.layers if len(layer) > 1]
    return assembly.match == "all" and bool(sizes) and max(sizes) <= MOST_CARTESIAN


class Steps:
    """`first` is W(L0, L1), or None where it is too large to list. The rest is as in `Relations`."""

    def __init__(self, assembly: Assembly, cartesian: bool) -> None:
        self.local = assembly.local
        self.cartesian = cartesian and tuples_are_few(assembly)
        self.descent, self.recurrence = assembly.relations.descent, assembly.relations.recurrence
        last = assembly.terms[-1]
        self._tail = last.tail if isinstance(last, RecurrentTerm) else None
        if self.cartesian:
            self._list_every_tuple(assembly)
        else:
            self.first = assembly.first_step if _first_is_small(assembly) else None

    def _list_every_tuple(self, assembly: Assembly) -> None:
        structure = assembly.structure
        self.first = _literal(assembly, *structure.layers[:2])
        if structure.recurrent and self._tail is not None:
            self.descent = tuple(_literal(assembly, *pair) for pair in pairwise(structure.path(structure.h0)))
            self.recurrence = _literal(assembly, *structure.recurrent[:2]).reversed()
            chain = Chain([normalised(step.matrix) for step in self.descent])
            # The same kind of tail as the model's, exact or local.
            self._tail = type(self._tail)(chain, self.recurrence.matrix)

    def walk(self, source: int) -> tuple[np.ndarray, Walk]:
        """The elements that a source's recurrences may use, and the walk over them."""
        assert self._tail is not None
        return self._tail.walk(source)


def _first_is_small(assembly: Assembly) -> bool:
    structure = assembly.structure
    if assembly.match == "any" or len(structure.layers[1]) == 1 or not structure.dead_ends:
        return True
    degrees = [assembly.network.links(structure.source, name).sum(axis=1) for name in structure.layers[1]]
    return bool(
        np.prod(degrees, axis=0).sum() <= min(_MOST_FIRST_ENTRIES, assembly.limit / (len(degrees) + 1))
    )


def _every_tuple(network: Network, layer: Layer) -> Tuples:
    grid = np.indices([network.counts[name] for name in layer], dtype=np.int32)
    return Tuples(layer, grid.reshape(len(layer), -1).T)


def _literal(assembly: Assembly, upper: Layer, lower: Layer) -> Step:
    network = assembly.network
    step = join(network, _every_tuple(network, upper), lower, Budget(assembly.limit))
    assert isinstance(step.lower, Tuples)
    columns = _every_tuple(network, lower)
    places = np.ravel_multi_index(tuple(step.lower.positions.T), [network.counts[name] for name in lower])
    return Step(step.upper, columns, moved_columns(step.matrix, np.asarray(places), len(columns)))
