"""W where each relation has a vote of its own: Σ importance(r) B̄(r, a→b)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from scipy import sparse

from smss_core.inspection.axes import Axis
from smss_core.inspection.headings import Heading
from smss_core.inspection.links import LinkMatrix
from smss_core.inspection.matrix import Arithmetic, StoredMatrix
from smss_core.inspection.working import Factor, Sum, Summand, largest_parts, links_along
from smss_core.network import Network, Relation
from smss_core.numerics.relations.elements import Members
from smss_core.rules import Rule


class VoteMatrix(StoredMatrix):
    """B̄ of one relation, from the type of its rows to the type of its columns."""

    def __init__(self, heading: Heading, rows: Axis, columns: Axis, relation: Relation, rule: Rule) -> None:
        super().__init__(heading, rows, columns)
        self.relation = relation
        self.types = (rows.types[0], columns.types[0])
        self.importance = rule.importance.get(relation, 1.0)
        self._rule = rule

    @cached_property
    def matrix(self) -> sparse.csr_array:
        alone = Network(self.network.objects.values(), [self.relation])
        return replace(self._rule, importance={}).votes(alone, *self.types)

    def _turned(self, matrix: sparse.csr_array) -> sparse.csr_array:
        return matrix if self.relation.types == self.types else matrix.T.tocsr()

    def summand(self, label: str, factors: tuple[Factor, ...], row: Members, column: Members) -> Summand:
        """A product that stands for the link of a cell, or for its absence from this relation."""
        ends = (row[0][1], column[0][1])
        links = links_along(self.network, [row, column])
        if self.relation.matrix[ends if self.relation.types == self.types else ends[::-1]]:
            return Summand(label, factors, links)
        # A link that another relation has is not drawn as missing.
        return Summand(
            label, factors, missing=frozenset() if self.network.links(*self.types)[ends] else links
        )

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        weights = self._turned(self.relation.values)[[self.rows.place(row)]].toarray()[0]
        weighted = self.relation.weights is not None

        def link(place: int) -> Summand:
            other = self.columns.members(place)
            weight = Factor("weight" if weighted else "", float(weights[place]))
            return self.summand(self.columns.label(other), (weight,), row, other)

        note = (
            "The link's weight, over the weights of all the row's links in this relation."
            if weighted
            else "A link is 1 and a missing link is 0. The vote is split evenly among the row's links."
        )
        return Sum((link(self.columns.place(column)),)), largest_parts(weights, link, most), note


class VotedLinks(LinkMatrix):
    """W, as the sum of the `votes`."""

    def __init__(
        self,
        heading: Heading,
        rows: Axis,
        columns: Axis,
        matrix: sparse.csr_array,
        votes: Sequence[VoteMatrix],
    ) -> None:
        super().__init__(heading, rows, columns, matrix)
        self._by_relation = votes

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        parts = tuple(
            vote.summand(
                vote.relation.name,
                (Factor("importance", vote.importance), vote.factor(row, column)),
                row,
                column,
            )
            for vote in self._by_relation
            if vote.types == (row[0][0], column[0][0])
        )
        if not parts:
            return Sum(()), None, "No relation joins these two types."
        return Sum(parts), None, "Each relation's vote, times its importance. Follow B̄ to the links."
