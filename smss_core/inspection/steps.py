"""The relation matrices to inspect: the model's own, or the same over whole cartesian products."""

from itertools import pairwise
from math import prod

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import moved_columns, normalised
from smss_core.numerics.relations.budget import Budget
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.relations.elements import RelationMatrix, Tuples
from smss_core.numerics.relations.join import join
from smss_core.numerics.solvers.walk import Walk
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.rules.matrices import Matrices
from smss_core.structure import Layer

MOST_CARTESIAN = 150
_MOST_FIRST_ENTRIES = 100_000


def tuples_are_few(built: Matrices) -> bool:
    """Whether some layers are made of tuples, and each has few enough to show the empty ones too."""
    counts = built.network.counts
    sizes = [prod(counts[name] for name in layer) for layer in built.structure.layers if len(layer) > 1]
    return built.rule.tuples and bool(sizes) and max(sizes) <= MOST_CARTESIAN


class Steps:
    """`first` is W(L0, L1), or None where it is too large to list. The rest is as in `Relations`."""

    def __init__(self, built: Matrices, cartesian: bool) -> None:
        self.local = built.local
        self.cartesian = cartesian and tuples_are_few(built)
        self.descent, self.recurrence = built.descent, built.recurrence
        last = built.terms[-1]
        self._tail = last.series if isinstance(last, RecurrentTerm) else None
        if self.cartesian:
            self._list_every_tuple(built)
        else:
            self.first = built.first_step if _first_is_small(built) else None

    def _list_every_tuple(self, built: Matrices) -> None:
        structure = built.structure
        self.first = _literal(built, *structure.layers[:2])
        if structure.recurrent and self._tail is not None:
            self.descent = tuple(_literal(built, *pair) for pair in pairwise(structure.path(structure.h0)))
            self.recurrence = _literal(built, *structure.recurrent[:2]).reversed()
            chain = Chain([normalised(step.matrix) for step in self.descent])
            # The same kind of tail as the model's, exact or local.
            self._tail = type(self._tail)(chain, self.recurrence.matrix, built.rule.normalisers)

    def walk(self, source: int) -> tuple[np.ndarray, Walk]:
        """The elements that a source's recurrences may use, and the walk over them."""
        assert self._tail is not None
        return self._tail.walk(source)


def _first_is_small(built: Matrices) -> bool:
    structure = built.structure
    if not built.rule.tuples or len(structure.layers[1]) == 1 or not structure.dead_ends:
        return True
    degrees = [built.network.links(structure.source, name).sum(axis=1) for name in structure.layers[1]]
    return bool(np.prod(degrees, axis=0).sum() <= min(_MOST_FIRST_ENTRIES, built.limit / (len(degrees) + 1)))


def _every_tuple(network: Network, layer: Layer) -> Tuples:
    grid = np.indices([network.counts[name] for name in layer], dtype=np.int32)
    return Tuples(layer, grid.reshape(len(layer), -1).T)


def _literal(built: Matrices, upper: Layer, lower: Layer) -> RelationMatrix:
    network = built.network
    step = join(network, _every_tuple(network, upper), lower, Budget(built.limit))
    assert isinstance(step.lower, Tuples)
    columns = _every_tuple(network, lower)
    places = np.ravel_multi_index(tuple(step.lower.positions.T), [network.counts[name] for name in lower])
    return RelationMatrix(step.upper, columns, moved_columns(step.matrix, np.asarray(places), len(columns)))
