"""The square matrices over the source objects: each term, M and SMSS. Their values are the model's own."""

from collections.abc import Sequence

import numpy as np

from smss_core.inspection.headings import Heading, indexed
from smss_core.inspection.matrix import Arithmetic, TracedMatrix
from smss_core.inspection.reach import ReachMatrix
from smss_core.inspection.recurrence import RecurrentReach
from smss_core.inspection.working import Factor, LinkSet, Sum, Summand, largest_parts, leading_links
from smss_core.numerics.ranking import score_matrix
from smss_core.numerics.relations.elements import Members
from smss_core.numerics.terms import Commuting, Entries, similarity

_OBJECTS_FOR_A_TERM = 8


class TermMatrix(TracedMatrix):
    """A term: `left` times the transpose of `right`."""

    def __init__(
        self,
        heading: Heading,
        term: Entries,
        left: ReachMatrix | RecurrentReach,
        right: ReachMatrix,
        decay: float,
    ) -> None:
        super().__init__(heading, right.rows, right.rows)
        self._term = term
        self._left = left
        self._right = right
        self._decay = decay

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self._term.block(self.rows.places(rows), self.rows.places(columns), self._decay)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        top = self._meetings(row, column, most)
        name = self._right.columns.name
        note = f"One product for each element of {name} where the two walks meet."
        return top, None, note if top.total else f"The two walks do not meet in {name}."

    def links(self, row: Members, column: Members, most: int) -> LinkSet:
        """The links of the strongest meetings."""
        return leading_links(self.network, self._meetings(row, column, most).parts, _OBJECTS_FOR_A_TERM)

    def _meetings(self, row: Members, column: Members, most: int) -> Sum:
        left, right = self._left.row(self.rows.place(row)), self._right.row(self.rows.place(column))

        def meeting(place: int) -> Summand:
            middle = self._right.columns.members(place)
            factors = (
                self._left.factor(row, middle, left[place]),
                self._right.factor(column, middle, right[place]),
            )
            links = self._left.links(row, middle) | self._right.links(column, middle)
            return Summand(self.rows.label(middle), factors, links)

        return largest_parts(left * right, meeting, most)


class ScaledTermMatrix(TracedMatrix):
    """A term with its diagonal scaled to 1, times what `blanks` leave of it."""

    def __init__(
        self, heading: Heading, term: Entries, plain: TermMatrix, decay: float, blanks: TracedMatrix | None
    ) -> None:
        super().__init__(heading, plain.rows, plain.rows)
        self._blanks = blanks
        self._term = term
        self._plain = plain
        self._decay = decay

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self._term.block(self.rows.places(rows), self.rows.places(columns), self._decay)

    def links(self, row: Members, column: Members, most: int) -> LinkSet:
        """The links of the strongest meetings."""
        return self._plain.links(row, column, most)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        plain = self._plain
        factors, note = [plain.factor(row, column)], "What they share, over the root of what each has alone."
        if self._blanks:
            factors.insert(0, self._blanks.factor(row, column))
            note += " C is what their blanks leave of it."
        shared = Summand("together", tuple(factors), plain.links(row, column, most))
        own = Summand("each alone", (plain.factor(row, row), plain.factor(column, column)))
        return Sum((shared,)), Sum((own,), root=True), note


class CommutingMatrix(TracedMatrix):
    """M."""

    def __init__(
        self,
        heading: Heading,
        commuting: Commuting,
        terms: Sequence[TermMatrix | ScaledTermMatrix],
        weights: Sequence[float],
        blanks: TracedMatrix | None,
    ) -> None:
        super().__init__(heading, terms[0].rows, terms[0].rows)
        self.commuting = commuting
        self._blanks = blanks
        self._weighted = list(zip(weights, terms, strict=True))

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.commuting.block(self.rows.places(rows), self.rows.places(columns))

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        parts = []
        for index, (weight, term) in enumerate(self._weighted):
            links = term.links(row, column, most) if weight else frozenset()
            factors = (Factor(indexed("w", index), weight), term.factor(row, column))
            parts.append(Summand(term.heading.title, factors, links))
        note = "Each term, times its weight."
        if self._blanks and (left := self._blanks.value(row, column)) < 1 - 1e-9:
            note += f" Each already has the factor C = {left:.4g}, for the pair's blanks."
        return Sum(tuple(parts)), None, note


class ScoreMatrix(TracedMatrix):
    """SMSS."""

    def __init__(self, heading: Heading, total: CommutingMatrix) -> None:
        super().__init__(heading, total.rows, total.rows)
        self._total = total

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        if rows == columns:
            return score_matrix(self._total.commuting, self.rows.places(rows))
        own, other = (self._total.commuting.diagonal(self.rows.places(side)) for side in (rows, columns))
        return similarity(self._total.block(rows, columns), own[:, None], other)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        total, label = self._total, self.rows.label
        factors = (Factor("", 2.0), total.factor(row, column))
        shared = Summand(
            f"{label(row)} with {label(column)}", factors, total.arithmetic(row, column, most)[0].links
        )
        own = tuple(Summand(f"{label(side)} alone", (total.factor(side, side),)) for side in (row, column))
        return Sum((shared,)), Sum(own), "Twice what they share, over what each has alone."
