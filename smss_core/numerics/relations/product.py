"""The product of the relation matrices along a meta structure, kept as two halves."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from smss_core.network import Network
from smss_core.numerics.arrays import SPARSE_COST
from smss_core.numerics.parallel import batches
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.chain import Chain, chain_of
from smss_core.numerics.relations.elements import RelationMatrix, Tuples
from smss_core.numerics.relations.join import join
from smss_core.numerics.terms import Effort
from smss_core.progress import report
from smss_core.structure import Layer, notation

_TASK = "Multiplying the layers"
# Through a middle layer this narrow, one dense product beats both.
_NARROW = 32


def relation_matrices(
    network: Network, layers: Sequence[Layer], budget: EntryBudget
) -> list[sparse.csr_array]:
    """W between each two neighbouring layers of tuples."""
    steps: list[RelationMatrix] = []
    upper = Tuples.of_type(network, layers[0][0])
    for layer in layers[1:]:
        report("Linking the layers", len(steps), len(layers))
        # The way back to one type is the way there, transposed. Back to tuples it can reach new ones.
        if steps and len(layer) == 1 and steps[-1].upper.types == layer:
            budget.spend(steps[-1].matrix.nnz, f"{notation([upper.types])} to {notation([layer])}")
            steps.append(steps[-1].reversed())
        else:
            steps.append(join(network, upper, layer, budget))
        assert isinstance(steps[-1].lower, Tuples)
        upper = steps[-1].lower
    return [step.matrix for step in steps]


class Product:
    """left · rightᵀ: one half walks from the sources, the other back from the targets."""

    def __init__(self, left: Chain, right: Chain) -> None:
        self.left = left
        self.right = right

    @classmethod
    def of(cls, factors: Sequence[sparse.csr_array]) -> "Product":
        """Cut a product in the middle."""
        middle = (len(factors) + 1) // 2
        back = [factor.T.tocsr() for factor in reversed(factors[middle:])]
        stay = sparse.eye_array(factors[-1].shape[1], format="csr")
        return cls(chain_of(factors[:middle]), chain_of(back or [stay]))

    def block(self, rows: np.ndarray, columns: np.ndarray | None = None, decay: float = 0.0) -> np.ndarray:
        """Some entries, dense. None stands for every column."""
        right = self.right.select(columns)
        if len(rows) > 1 and right.explicit and right.factors[0].shape[1] <= _NARROW:
            return self.left.rows(rows).toarray() @ right.factors[0].toarray().T
        values = np.empty((len(rows), len(right)))
        if len(rows) > 1 and self._stays_sparse(rows, right):
            back = right.factors[0].T.tocsr()
            for places in batches(np.arange(len(rows)), len(right), most=1024):
                report(_TASK, int(places[0]), len(rows))
                (self.left.rows(rows[places]) @ back).toarray(out=values[places[0] : places[-1] + 1])
            return values
        for places in batches(np.arange(len(rows)), max(self.left.width, right.width), most=64):
            report(_TASK, int(places[0]), len(rows))
            left = self.left.rows(rows[places]).T.toarray(order="C")
            values[places[0] : places[-1] + 1] = right.apply(left).T
        return values

    def _stays_sparse(self, rows: np.ndarray, right: Chain) -> bool:
        if not (self.left.explicit and right.explicit):
            return False
        (last,) = right.factors
        meetings = np.bincount(last.indices, minlength=last.shape[1])[self.left.rows(rows).indices].sum()
        return bool(SPARSE_COST * meetings < len(rows) * (last.nnz + last.shape[1]))

    def diagonal(self, objects: np.ndarray, decay: float = 0.0) -> np.ndarray:
        """Some entries of the diagonal, if both ends have one type."""
        values = np.empty(len(objects))
        for places in batches(np.arange(len(objects)), max(self.left.width, self.right.width), most=256):
            report(_TASK, int(places[0]), len(objects))
            left = self.left.rows(objects[places])
            right = left if self.right is self.left else self.right.rows(objects[places])
            values[places] = left.multiply(right).sum(axis=1)
        return values

    def lower_bound(self, decay: float = 0.0, tight: bool = False) -> np.ndarray:
        """A lower bound on the whole diagonal."""
        return self.left.squares() if self.right is self.left else np.zeros(len(self.left))

    def refine(self, objects: np.ndarray, decay: float, effort: Effort) -> np.ndarray:
        """The same bound for some objects. The next closer one is the diagonal itself."""
        return self.lower_bound()[objects]
