"""The square matrices over the source objects: each term, M and SMSS. Their values are the model's own."""

from collections.abc import Sequence

import numpy as np

from smss_core.inspection import headings
from smss_core.inspection.headings import Heading, indexed
from smss_core.inspection.matrix import Arithmetic, Matrix
from smss_core.inspection.reach import Reach
from smss_core.inspection.recurrence import Spread
from smss_core.inspection.working import Factor, Part, Sum, largest_parts, leading_links
from smss_core.numerics.ranking import score_matrix
from smss_core.numerics.relations.elements import Members
from smss_core.numerics.terms import Commuting, Term, similarity

_OBJECTS_FOR_A_TERM = 8


class Overlap(Matrix):
    """A term: `left` times the transpose of `right`."""

    def __init__(
        self, heading: Heading, term: Term, left: Reach | Spread, right: Reach, decay: float
    ) -> None:
        super().__init__(heading, right.rows, right.rows)
        self.term = term
        self._left = left
        self._right = right
        self._decay = decay

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.term.block(self.rows.places(rows), self.rows.places(columns), self._decay)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        top = self._meetings(row, column, most)
        name = self._right.columns.name
        note = f"One product for each element of {name} where the two walks meet."
        return top, None, note if top.total else f"The two walks do not meet in {name}."

    def _meetings(self, row: Members, column: Members, most: int) -> Sum:
        left, right = self._left.row(self.rows.place(row)), self._right.row(self.rows.place(column))

        def meeting(place: int) -> Part:
            middle = self._right.columns.members(place)
            factors = (
                self._left.factor(row, middle, left[place]),
                self._right.factor(column, middle, right[place]),
            )
            links = self._left.links(row, middle) | self._right.links(column, middle)
            return Part(self.rows.label(middle), factors, links)

        return largest_parts(left * right, meeting, most)


class WeightedSum(Matrix):
    """M."""

    def __init__(self, terms: Sequence[Overlap], weights: Sequence[float], decay: float) -> None:
        super().__init__(headings.commuting(len(terms)), terms[0].rows, terms[0].rows)
        self.commuting = Commuting([overlap.term for overlap in terms], weights, decay)
        self._weighted = list(zip(weights, terms, strict=True))

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.commuting.block(self.rows.places(rows), self.rows.places(columns))

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        parts = []
        for index, (weight, term) in enumerate(self._weighted):
            meetings = term.arithmetic(row, column, most)[0].parts if weight else ()
            links = leading_links(self.network, meetings, _OBJECTS_FOR_A_TERM)
            factors = (Factor(indexed("w", index), weight), term.factor(row, column))
            parts.append(Part(term.heading.title, factors, links))
        return Sum(tuple(parts)), None, "Each term, times its weight."


class Scores(Matrix):
    """SMSS."""

    def __init__(self, total: WeightedSum) -> None:
        super().__init__(headings.score(), total.rows, total.rows)
        self._total = total

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        if rows == columns:
            return score_matrix(self._total.commuting, self.rows.places(rows))
        own, other = (self._total.commuting.diagonal(self.rows.places(side)) for side in (rows, columns))
        return similarity(self._total.block(rows, columns), own[:, None], other)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        total, label = self._total, self.rows.label
        factors = (Factor("", 2.0), total.factor(row, column))
        shared = Part(
            f"{label(row)} with {label(column)}", factors, total.arithmetic(row, column, most)[0].links
        )
        own = tuple(Part(f"{label(side)} alone", (total.factor(side, side),)) for side in (row, column))
        return Sum((shared,)), Sum(own), "Twice what they share, over what each has alone."
