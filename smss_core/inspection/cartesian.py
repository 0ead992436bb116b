"""The relation matrices as the paper writes them: over every tuple, also those that do not occur."""

from itertools import pairwise
from math import prod

import numpy as np

from smss_core.network import Network
from smss_core.numerics.arrays import moved_columns
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.elements import RelationMatrix, Tuples
from smss_core.numerics.relations.join import join
from smss_core.rules.matrices import Matrices
from smss_core.structure import Layer

MOST_CARTESIAN = 150


def tuples_are_few(matrices: Matrices) -> bool:
    """Whether some layers have several types, and each has few enough tuples to show the empty ones too."""
    counts = matrices.network.counts
    sizes = [prod(counts[name] for name in layer) for layer in matrices.structure.layers if len(layer) > 1]
    return bool(sizes) and max(sizes) <= MOST_CARTESIAN


class CartesianMatrices(Matrices):
    """A model's matrices, with each layer's whole cartesian product. The terms come out the same."""

    def __init__(self, own: Matrices) -> None:
        structure = own.structure
        super().__init__(own.network, structure.source, own.rule, own.local, own.limit)
        self.first_step = self._literal(*structure.layers[:2])
        if structure.recurrent:
            self.descent = tuple(self._literal(*pair) for pair in pairwise(structure.path(structure.h0)))
            self.recurrence = self._literal(*structure.recurrent[:2]).reversed()

    def _literal(self, upper: Layer, lower: Layer) -> RelationMatrix:
        network = self.network
        step = join(network, _every_tuple(network, upper), lower, EntryBudget(self.limit))
        assert isinstance(step.lower, Tuples)
        columns, counts = _every_tuple(network, lower), [network.counts[name] for name in lower]
        places = np.asarray(np.ravel_multi_index(tuple(step.lower.positions.T), counts))
        return RelationMatrix(step.upper, columns, moved_columns(step.matrix, places, len(columns)))


def _every_tuple(network: Network, layer: Layer) -> Tuples:
    grid = np.indices([network.counts[name] for name in layer], dtype=np.int32)
    return Tuples(layer, grid.reshape(len(layer), -1).T)
