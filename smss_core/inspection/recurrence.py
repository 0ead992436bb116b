"""R, R̄, the series S and X = A S. Only the rows that are asked for are formed."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from smss_core.inspection import headings
from smss_core.inspection.axes import Axis
from smss_core.inspection.matrix import Arithmetic, ByRows
from smss_core.inspection.reach import Reach
from smss_core.inspection.relations import Relation
from smss_core.inspection.steps import Steps
from smss_core.inspection.working import Factor, Links, Part, Sum, largest_parts, links_along
from smss_core.numerics.arrays import reciprocal
from smss_core.numerics.relations.elements import Members, RelationMatrix
from smss_core.numerics.relations.routes import Routes
from smss_core.numerics.solvers.sweep import solve
from smss_core.numerics.solvers.walk import Walk

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_ROUTES = 3


class Recurrence(ByRows):
    """R = Vᵀ V."""

    def __init__(self, way_back: Relation, h0: int) -> None:
        super().__init__(headings.recurrence(h0), way_back.columns, way_back.columns)
        self.way_back = way_back

    def row(self, place: int) -> np.ndarray:
        return self.way_back.column(place) @ self.way_back.matrix

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        back = self.way_back
        left, right = (back.column(place) for place in self.rows.places([row, column]))

        def through(place: int) -> Part:
            middle = back.rows.members(place)
            factors = (back.factor(middle, row, left[place]), back.factor(middle, column, right[place]))
            return Part(self.rows.label(middle), factors, links_along(self.network, [row, middle, column]))

        top = largest_parts(left * right, through, most)
        note = "One product for each" if top.total else "There is no"
        return top, None, f"{note} element of {back.rows.name} that is linked to both."

    def links(self, row: Members, column: Members) -> Links:
        return self.arithmetic(row, column, _MOST_ROUTES)[0].links


class RecurrenceShares(ByRows):
    """R̄, over the elements `kept`."""

    def __init__(self, plain: Recurrence, axis: Axis, kept: np.ndarray, local: bool) -> None:
        super().__init__(headings.recurrence_shares(local), axis, axis)
        self.plain = plain
        self._kept = np.isin(np.arange(len(axis.elements)), kept)

    def row(self, place: int) -> np.ndarray:
        values = self.plain.row(place) * self._kept
        return values / (values.sum() or 1)

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        values = self.plain.row(self.rows.place(row)) * self._kept

        def entry(place: int) -> Part:
            other = self.columns.members(place)
            factor = self.plain.factor(row, other, values[place])
            return Part(self.rows.label(other), (factor,), self.plain.links(row, other))

        note = "The cell, over the sum of its row" + ("." if self._kept.all() else " within F.")
        return Sum((entry(self.columns.place(column)),)), largest_parts(values, entry, most), note


class Walker:
    """One source's recurrences, over vectors that span the whole of layer h0."""

    def __init__(self, steps: Steps, kept: np.ndarray, walk: Walk, decay: float) -> None:
        assert steps.recurrence is not None
        self.back = steps.recurrence
        self.kept = kept
        self.decay = decay
        self._walk = walk

    def unit(self, place: int) -> np.ndarray:
        return np.eye(1, len(self.back.lower), place)[0]

    def _spanning(self, values: np.ndarray) -> np.ndarray:
        vector = np.zeros(len(self.back.lower))
        vector[self.kept] = values
        return vector

    def recur(self, mass: np.ndarray) -> np.ndarray:
        """x R̄."""
        return self._spanning(self._walk.recur(mass[self.kept]))

    def series(self, mass: np.ndarray) -> np.ndarray:
        """x S."""
        walk, mass = self._walk, mass[self.kept]
        tail = solve(walk.operator, walk.start(mass)[:, None], self.decay)[walk.group, 0]
        return self._spanning((1 - self.decay) * (mass + self.decay * np.maximum(tail, 0)))

    def column(self, place: int) -> np.ndarray:
        """A column of S. With D the row sums of R, D S is symmetric, so one row gives it."""
        sums = self._spanning(self._walk.degrees[self._walk.group])
        row = self.series(self.unit(place))
        return row * sums[place] * reciprocal(sums) if sums[place] else row

    def routes_from(self, place: int) -> Routes:
        """Routes through the recurrences. Each starts with the element at `place`."""
        layer = self.back.lower
        stay = RelationMatrix(layer, layer, sparse.eye_array(len(layer), format="csr"))
        return Routes([stay], place, self.back, self.kept)


class Series(ByRows):
    """S = (1 − λ) (I − λR̄)⁻¹."""

    def __init__(self, shares: RecurrenceShares, walker: Walker) -> None:
        super().__init__(headings.series(), shares.rows, shares.columns)
        self.shares = shares
        self.walker = walker

    def row(self, place: int) -> np.ndarray:
        return self.walker.series(self.walker.unit(place))

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        start, end = self.rows.places([row, column]).tolist()
        decay, mass, parts = self.walker.decay, self.walker.unit(start), []
        links = self.shares.plain.links(row, column)
        links = links or links_along(self.network, [*self.walker.routes_from(start).to(end), column])
        for count in range(most):
            power = str(count).translate(_SUPERSCRIPTS)
            share = Factor(f"R̄{power}", float(mass[end]))
            share = self.shares.factor(row, column, share.value) if count == 1 else share
            factors = (Factor("1 − λ", 1 - decay), Factor(f"λ{power}", decay**count), share)
            name = f"{count} recurrence{'s' * (count != 1)}"
            parts.append(Part(name, factors, links if count and share.value else frozenset()))
            mass = self.walker.recur(mass)
        rest = max(0.0, self.value(row, column) - Sum(tuple(parts)).total)
        return Sum(tuple(parts), math.inf, rest), None, "The nearer λ is to 1, the more the long walks give."


class Spread(ByRows):
    """X = A S. Under the local approximation, `series` is that of the row `source` alone."""

    def __init__(self, reach: Reach, series: Series, steps: Steps, source: int) -> None:
        super().__init__(headings.spread(reach.depth, steps.local), reach.rows, reach.columns)
        self._reach = reach
        self._series = series
        self._steps = steps
        self._source = source
        self._routes: dict[int, Routes] = {}

    def _walker(self, place: int) -> Walker:
        if not self._steps.local or place == self._source:
            return self._series.walker
        return Walker(self._steps, *self._steps.walk(place), self._series.walker.decay)

    def row(self, place: int) -> np.ndarray:
        return self._walker(place).series(self._reach.row(place))

    def links(self, row: Members, column: Members) -> Links:
        """The direct routes from a row to a column or, if there are none, one through the recurrences."""
        source, end = self.rows.place(row), self.columns.place(column)
        if self._reach.row(source)[end]:
            return self._reach.links(row, column)
        if source not in self._routes:
            walker = self._walker(source)
            self._routes[source] = Routes(self._steps.descent, source, walker.back, walker.kept)
        route = self._routes[source].to(end)
        return links_along(self.network, [row, *route, column] if route else [])

    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        source, end = self.rows.place(row), self.columns.place(column)
        walker = self._walker(source)
        left, right, routes = self._reach.row(source), walker.column(end), walker.routes_from(end)

        def through(place: int) -> Part:
            middle = self.columns.members(place)
            onward = self._series.factor(middle, column, right[place])
            onward = onward if walker is self._series.walker else replace(onward, cell=None)
            links = self._reach.links(row, middle) | links_along(self.network, [*routes.to(place), middle])
            return Part(
                self.rows.label(middle), (self._reach.factor(row, middle, left[place]), onward), links
            )

        top = largest_parts(left * right, through, most)
        if not top.total:
            return top, None, "No recurrence leads there from what this row reaches."
        note = f"One product for each element of {self.columns.name} that the row reaches directly."
        return (
            top,
            None,
            note + " Make this row the source to see its S." * (walker is not self._series.walker),
        )
