"""The matrices that come straight from the links: W, the steps made of it, and the list of a layer."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from smss_core.inspection import headings
from smss_core.inspection.axes import Axis, OneColumn
from smss_core.inspection.headings import Heading
from smss_core.inspection.matrix import Arithmetic, RowWiseMatrix, StoredMatrix, TracedMatrix
from smss_core.inspection.working import Factor, Sum, Summand, largest_parts, link, links_along, needed_links
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.relations.elements import Members, Tuples
from smss_core.rules import Rule


class LinkMatrix(StoredMatrix):
    """A relation matrix W."""

    def __init__(self, heading: Heading, rows: Axis, columns: Axis, matrix: sparse.csr_array) -> None:
        super().__init__(heading, rows, columns)
        self.matrix = matrix

    @cached_property
    def sums(self) -> np.ndarray:
        return self.matrix.sum(axis=1)

    def entry(self, row: Members, column: Members, value: float) -> Summand:
        """A cell as one part of a sum."""
        links = links_along(self.network, [row, column]) if value else frozenset()
        return Summand(self.rows.label(column), (self.factor(row, column, value),), links)

    def row_sum(self, row: Members, most: int) -> Sum:
        values, members = self.row(self.rows.place(row)), self.columns.members
        return largest_parts(values, lambda at: self.entry(row, members(at), values[at]), most)

    def matches_of_row(self, row: Members, most: int) -> Sum:
        """A count of the columns that are linked to a row."""
        return _count(row, self.row(self.rows.place(row)), self.columns, most)

    def matches_of_column(self, column: Members, most: int) -> Sum:
        """A count of the rows that are linked to a column."""
        return _count(column, self.column(self.columns.place(column)), self.rows, most)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        needed = needed_links(self.network, row, column)
        if not needed:
            return Sum(()), None, "No relation joins these two types."
        factors, missing = [], set()
        for one, other in needed:
            present = float(self.network.links(one[0], other[0])[one[1], other[1]])
            factors.append(
                Factor(f"{self.rows.label((one,))} – {self.rows.label((other,))}", present, named=True)
            )
            missing |= set() if present else {link(one, other)}
        links = links_along(self.network, [row, column]) - missing
        top = Sum((Summand("linked?", tuple(factors), links, frozenset(missing)),))
        if isinstance(self.columns.elements, Tuples):
            note = "A link is 1 and a missing link is 0."
            return top, None, f"{note} One 0 spoils the match." if len(needed) > 1 else note
        return (
            top,
            self._votes(row, column[0][0], most),
            f"The vote is split among its links to {column[0][0]}.",
        )

    def _votes(self, row: Members, type: str, most: int) -> Sum:
        ((own, position),) = row
        values = self.network.links(own, type)[[position]].toarray()[0]
        return largest_parts(values, lambda at: one_match(self.rows, row, ((type, at),)), most)


def _count(element: Members, values: np.ndarray, others: Axis, most: int) -> Sum:
    return largest_parts(np.sign(values), lambda at: one_match(others, element, others.members(at)), most)


def one_match(axis: Axis, element: Members, other: Members) -> Summand:
    """A match between two elements, as one part of a count."""
    return Summand(axis.label(other), (Factor("", 1.0),), links_along(axis.network, [element, other]))


class NormalisedLinks(RowWiseMatrix):
    """A relation matrix with each row divided by its sum."""

    def __init__(self, relation: LinkMatrix) -> None:
        super().__init__(headings.normalised(relation.heading), relation.rows, relation.columns)
        self.relation = relation

    @cached_property
    def scale(self) -> np.ndarray:
        return reciprocal(self.relation.sums)

    def row(self, place: int) -> np.ndarray:
        return self.relation.row(place) * self.scale[place]

    def column(self, place: int) -> np.ndarray:
        return self.relation.column(place) * self.scale

    def advance(self, mass: np.ndarray) -> np.ndarray:
        """A vector over the rows, one step on."""
        return (mass * self.scale) @ self.relation.matrix

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.relation.block(rows, columns) * self.scale[self.rows.places(rows), None]

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        top = self.relation.entry(row, column, self.relation.value(row, column))
        return Sum((top,)), self.relation.row_sum(row, most), "The cell, over the sum of its row."


class BalancedStep(StoredMatrix):
    """S = √W̄, entry by entry."""

    def __init__(self, heading: Heading, shares: NormalisedLinks, rule: Rule) -> None:
        super().__init__(heading, shares.rows, shares.columns)
        self.matrix = rule.step(shares.relation.matrix)
        self._shares = shares

    def advance(self, mass: np.ndarray) -> np.ndarray:
        """A vector over the rows, one step on."""
        return mass @ self.matrix

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        share = self._shares.factor(row, column)
        links = links_along(self.network, [row, column]) if share.value else frozenset()
        top = Sum((Summand(self.columns.label(column), (share,), links),), root=True)
        return top, None, "The square root of the share."


class LayerList(TracedMatrix):
    """A layer's elements, each with its number of matches on the other side of `relation`."""

    def __init__(self, heading: Heading, relation: LinkMatrix, of_rows: bool) -> None:
        layer, self._other = (
            (relation.rows, relation.columns) if of_rows else (relation.columns, relation.rows)
        )
        meaning = f"{heading.meaning} Its number counts its matches among those listed in {self._other.name}."
        super().__init__(
            replace(heading, meaning=f"{meaning} {layer.remark}".strip()), layer, OneColumn(layer.network)
        )
        self._matches = relation.matches_of_row if of_rows else relation.matches_of_column

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return np.array([[self._matches(row, 0).total] for row in rows])

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        count = self._matches(row, most)
        note = "Its matches" if count.total else "It has no match"
        return count, None, f"{note} in {self._other.name}."
