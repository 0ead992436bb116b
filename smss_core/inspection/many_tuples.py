"""Layer 1 where its tuples are too many to list, as for genes with many tissues, terms and compounds.

A source object matches every combination of its neighbours, so all of this follows from its links alone.
"""

from collections.abc import Sequence
from functools import cached_property
from math import prod

import numpy as np
from scipy import sparse

from smss_core.inspection.axes import PART, Axis, first_distinct, mixed
from smss_core.inspection.headings import Heading
from smss_core.inspection.links import LinkMatrix, NormalisedLinks, one_match
from smss_core.inspection.reach import ReachMatrix
from smss_core.inspection.scores import TermMatrix
from smss_core.inspection.working import Sum, Summand, largest_parts, links_along
from smss_core.measures.reach import shared_tuples
from smss_core.numerics.relations.elements import Members, Tuples
from smss_core.rules.matrices import Matrices

_MOST_FIRST_ENTRIES = 100_000


def too_many_tuples(matrices: Matrices) -> bool:
    """Whether W(L0, L1), which the model does without, is too large to list as tuples."""
    structure = matrices.structure
    if len(structure.layers[1]) == 1 or not structure.dead_ends:
        return False
    degrees = [matrices.network.links(structure.source, name).sum(axis=1) for name in structure.layers[1]]
    most = min(_MOST_FIRST_ENTRIES, matrices.limit / (len(degrees) + 1))
    return bool(np.prod(degrees, axis=0).sum() > most)


class ManyTuplesAxis(Axis):
    """The whole cartesian product of layer 1."""

    remark = "They are too many to list, so the size is that of the whole cartesian product."

    def __init__(self, name: str, matrices: Matrices, pair: tuple[int, int]) -> None:
        types = matrices.structure.layers[1]
        super().__init__(
            name, matrices.network, Tuples(types, np.empty((0, len(types)), dtype=np.int32)), list
        )
        self.size = prod(matrices.network.counts[name] for name in types)
        self.matrices = matrices
        self._pair = pair

    @cached_property
    def shown(self) -> tuple[Members, ...]:
        groups = (self._pair, self._pair[:1], self._pair[1:])
        found = mixed(*(shared_tuples(self.matrices, group, PART)[1] for group in groups))
        return tuple(first_distinct(found or [tuple((name, 0) for name in self.types)], PART))

    def holds(self, members: Members) -> bool:
        types, counts = tuple(name for name, _ in members), self.network.counts
        return types == self.types and all(0 <= position < counts[name] for name, position in members)


class ManyTuplesLinks(LinkMatrix):
    """W(L0, L1)."""

    def __init__(self, heading: Heading, rows: Axis, columns: ManyTuplesAxis) -> None:
        super().__init__(heading, rows, columns, sparse.csr_array((rows.size, 0)))
        self.matrices = columns.matrices
        self._links = {name: self.network.links(rows.types[0], name) for name in columns.types}

    @cached_property
    def sums(self) -> np.ndarray:
        return np.prod([links.sum(axis=1) for links in self._links.values()], axis=0)

    def _sources(self, column: Members) -> np.ndarray:
        return np.prod(
            [self._links[name][:, [position]].toarray()[:, 0] for name, position in column], axis=0
        )

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        places = self.rows.places(rows)
        return np.array([self._sources(column)[places] for column in columns]).T

    def row_sum(self, row: Members, most: int) -> Sum:
        count, tuples = shared_tuples(self.matrices, (self.rows.place(row),), most)
        return _equal_parts([self.entry(row, column, 1.0) for column in tuples], count, 1.0)

    def matches_of_row(self, row: Members, most: int) -> Sum:
        count, tuples = shared_tuples(self.matrices, (self.rows.place(row),), most)
        return _equal_parts([one_match(self.columns, row, column) for column in tuples], count, 1.0)

    def matches_of_column(self, column: Members, most: int) -> Sum:
        rows = self.rows
        return largest_parts(
            self._sources(column), lambda at: one_match(rows, column, rows.members(at)), most
        )


class ManyTuplesReach(ReachMatrix):
    """A1."""

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.step.block(rows, columns)


class ManyTuplesTerm(TermMatrix):
    """A1 A1ᵀ, in which every shared tuple gives the same."""

    def _meetings(self, row: Members, column: Members, most: int) -> Sum:
        reach, places = self._right, self.rows.places([row, column])
        step = reach.step
        assert isinstance(step, NormalisedLinks) and isinstance(step.relation, ManyTuplesLinks)
        count, tuples = shared_tuples(step.relation.matrices, tuple(places.tolist()), most)
        left, right = step.scale[places]
        parts = [
            Summand(
                self.rows.label(middle),
                (reach.factor(row, middle, left), reach.factor(column, middle, right)),
                links_along(self.network, [row, middle, column]),
            )
            for middle in tuples
        ]
        return _equal_parts(parts, count, float(left * right))


def _equal_parts(parts: list[Summand], count: int, each: float) -> Sum:
    return Sum(tuple(parts), count - len(parts), (count - len(parts)) * each)
