"""R, its normalised form, the series, and X. Only the rows that are asked for are formed."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from smss_core.errors import counted
from smss_core.inspection import headings
from smss_core.inspection.axes import Axis, OneColumn
from smss_core.inspection.headings import Heading
from smss_core.inspection.links import LinkMatrix
from smss_core.inspection.matrix import Arithmetic, RowWiseMatrix, TracedMatrix
from smss_core.inspection.reach import ReachMatrix
from smss_core.inspection.working import Factor, LinkSet, Sum, Summand, largest_parts, links_along
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.relations.elements import Members, RelationMatrix
from smss_core.numerics.relations.routes import Routes
from smss_core.numerics.solvers.sweep import summed
from smss_core.numerics.terms.recurrent import RecurrentTerm
from smss_core.rules.matrices import Matrices

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_ROUTES = 3


class RecurrenceMatrix(RowWiseMatrix):
    """R = Vᵀ V."""

    def __init__(self, way_back: LinkMatrix, h0: int) -> None:
        super().__init__(headings.recurrence(h0), way_back.columns, way_back.columns)
        self.way_back = way_back

    def row(self, place: int) -> np.ndarray:
        return self.way_back.column(place) @ self.way_back.matrix

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        back = self.way_back
        left, right = (back.column(place) for place in self.rows.places([row, column]))

        def through(place: int) -> Summand:
            middle = back.rows.members(place)
            factors = (back.factor(middle, row, left[place]), back.factor(middle, column, right[place]))
            return Summand(self.rows.label(middle), factors, links_along(self.network, [row, middle, column]))

        top = largest_parts(left * right, through, most)
        note = "One product for each" if top.total else "There is no"
        return top, None, f"{note} element of {back.rows.name} that is linked to both."

    def links(self, row: Members, column: Members) -> LinkSet:
        return self.arithmetic(row, column, _MOST_ROUTES)[0].links

    def entry(self, row: Members, column: Members, value: float | None = None) -> Summand:
        """A cell as one part of a sum."""
        return Summand(self.rows.label(column), (self.factor(row, column, value),), self.links(row, column))

    def row_sum(self, row: Members, kept: np.ndarray, most: int) -> Sum:
        """The sum of a row over the columns `kept`."""
        values = self.row(self.rows.place(row))[kept]
        return largest_parts(
            values, lambda at: self.entry(row, self.columns.members(kept[at]), values[at]), most
        )


class SourceWalk:
    """One source's recurrences, over vectors that span the whole of layer h0. They keep to `kept`."""

    def __init__(self, matrices: Matrices, source: int, decay: float) -> None:
        term = matrices.terms[-1]
        assert matrices.recurrence is not None and isinstance(term, RecurrentTerm)
        self.back = matrices.recurrence
        self.term = term
        self.decay = decay
        self.kept, self._walk = term.series.walk(source)
        # R's row sums, and the diagonal matrices left and right of R that normalise it.
        self.sums, self.left, self.right = (
            self._spanning(values[self._walk.group])
            for values in (self._walk.degrees, self._walk.left, self._walk.right)
        )

    def unit(self, place: int) -> np.ndarray:
        return np.eye(1, len(self.back.lower), place)[0]

    def _spanning(self, values: np.ndarray) -> np.ndarray:
        vector = np.zeros(len(self.back.lower))
        vector[self.kept] = values
        return vector

    def recur(self, mass: np.ndarray) -> np.ndarray:
        """A vector after one recurrence."""
        return self._spanning(self._walk.recur(mass[self.kept]))

    def series(self, mass: np.ndarray) -> np.ndarray:
        """A vector times the series."""
        return self._spanning(summed(self._walk, mass[self.kept], self.decay))

    def column(self, place: int) -> np.ndarray:
        """A column of the series. R is symmetric, so the row gives it, with left and right exchanged."""
        row, ratios = self.series(self.unit(place)), self.left * reciprocal(self.right)
        return row * ratios / ratios[place] if ratios[place] else row

    def routes_from(self, place: int) -> Routes:
        """Routes through the recurrences. Each starts with the element at `place`."""
        layer = self.back.lower
        stay = RelationMatrix(layer, layer, sparse.eye_array(len(layer), format="csr"))
        return Routes([stay], place, self.back, self.kept)


class NormalisedRecurrence(RowWiseMatrix):
    """R̄, over the elements that the walk keeps."""

    def __init__(self, heading: Heading, plain: RecurrenceMatrix, axis: Axis, walk: SourceWalk) -> None:
        super().__init__(heading, axis, axis)
        self.plain = plain
        self.walk = walk

    def row(self, place: int) -> np.ndarray:
        return self.walk.left[place] * self.plain.row(place) * self.walk.right

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        whole = len(self.walk.kept) == self.plain.rows.size
        note = "The cell, over the sum of its row" + ("." if whole else " within F.")
        return Sum((self.plain.entry(row, column),)), self.plain.row_sum(row, self.walk.kept, most), note


class RowSums(TracedMatrix):
    """D, as a list."""

    def __init__(self, plain: RecurrenceMatrix, walk: SourceWalk) -> None:
        super().__init__(headings.row_sums(), plain.rows, OneColumn(plain.network))
        self._plain = plain
        self._walk = walk

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self._walk.sums[self.rows.places(rows), None]

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        return self._plain.row_sum(row, self._walk.kept, most), None, "The cells of its row in R, added up."


class BalancedRecurrence(NormalisedRecurrence):
    """R̂ = D^(−½) R D^(−½)."""

    def __init__(self, heading: Heading, plain: RecurrenceMatrix, sums: RowSums, walk: SourceWalk) -> None:
        super().__init__(heading, plain, plain.rows, walk)
        self._sums = sums

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        sums = Summand("row sums", (self._sums.factor(row, ()), self._sums.factor(column, ())))
        note = "The cell, over the root of the two elements' row sums."
        return Sum((self.plain.entry(row, column),)), Sum((sums,), root=True), note


class SeriesMatrix(RowWiseMatrix):
    """(1 − λ) (I − λR̄)⁻¹, or the same of R̂."""

    def __init__(self, heading: Heading, shares: NormalisedRecurrence) -> None:
        super().__init__(heading, shares.rows, shares.columns)
        self.shares = shares
        self.walk = shares.walk

    def row(self, place: int) -> np.ndarray:
        return self.walk.series(self.walk.unit(place))

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        start, end = self.rows.places([row, column]).tolist()
        decay, mass, parts = self.walk.decay, self.walk.unit(start), []
        links = self.shares.plain.links(row, column)
        links = links or links_along(self.network, [*self.walk.routes_from(start).to(end), column])
        for count in range(most):
            power = str(count).translate(_SUPERSCRIPTS)
            share = Factor(self.shares.heading.symbol + power, float(mass[end]))
            share = self.shares.factor(row, column, share.value) if count == 1 else share
            factors = (Factor("1 − λ", 1 - decay), Factor(f"λ{power}", decay**count), share)
            name = counted(count, "recurrence")
            parts.append(Summand(name, factors, links if count and share.value else frozenset()))
            mass = self.walk.recur(mass)
        rest = max(0.0, self.value(row, column) - Sum(tuple(parts)).total)
        return Sum(tuple(parts), math.inf, rest), None, "The nearer λ is to 1, the more the long walks give."


class RecurrentReach(RowWiseMatrix):
    """X, which is A times the series. Under the local approximation, `series` is the row `source`'s."""

    def __init__(self, reach: ReachMatrix, series: SeriesMatrix, matrices: Matrices, source: int) -> None:
        super().__init__(headings.recurrent_reach(matrices), reach.rows, reach.columns)
        self._reach = reach
        self._series = series
        self._matrices = matrices
        self._source = source
        self._routes: dict[int, Routes] = {}

    def _walk(self, place: int) -> SourceWalk:
        if not self._matrices.local or place == self._source:
            return self._series.walk
        return SourceWalk(self._matrices, place, self._series.walk.decay)

    def row(self, place: int) -> np.ndarray:
        walk = self._series.walk
        return walk.term.walked(place, walk.decay)

    def links(self, row: Members, column: Members) -> LinkSet:
        """The direct routes from a row to a column or, if there are none, one through the recurrences."""
        source, end = self.rows.place(row), self.columns.place(column)
        if self._reach.row(source)[end]:
            return self._reach.links(row, column)
        if source not in self._routes:
            walk = self._walk(source)
            self._routes[source] = Routes(self._matrices.descent, source, walk.back, walk.kept)
        route = self._routes[source].to(end)
        return links_along(self.network, [row, *route, column] if route else [])

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        source, end = self.rows.place(row), self.columns.place(column)
        walk = self._walk(source)
        left, right, routes = self._reach.row(source), walk.column(end), walk.routes_from(end)

        def through(place: int) -> Summand:
            middle = self.columns.members(place)
            onward = self._series.factor(middle, column, right[place])
            onward = onward if walk is self._series.walk else replace(onward, cell=None)
            links = self._reach.links(row, middle) | links_along(self.network, [*routes.to(place), middle])
            return Summand(
                self.rows.label(middle), (self._reach.factor(row, middle, left[place]), onward), links
            )

        top = largest_parts(left * right, through, most)
        if not top.total:
            return top, None, "No recurrence leads there from what this row reaches."
        note = f"One product for each element of {self.columns.name} that the row reaches directly."
        if walk is not self._series.walk:
            note += " Make this row the source to see its series."
        return top, None, note
