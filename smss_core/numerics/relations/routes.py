"""One short, strong route from a source to an element, to show the links behind a number."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import normalised
from smss_core.numerics.relations.elements import Elements, Members, RelationMatrix

_MOST_RECURRENCES = 6


class Routes:
    """Walks down `steps`, then round `recurrence` over the `usable` elements as often as is needed."""

    def __init__(
        self,
        steps: Sequence[RelationMatrix],
        source: int,
        recurrence: RelationMatrix | None = None,
        usable: np.ndarray | None = None,
    ) -> None:
        self._recurrence = recurrence
        self._usable = usable
        self._depth = len(steps)
        self._matrices: list[sparse.sparray] = []
        self._layers: list[Elements] = [steps[0].upper]
        self._masses = [np.eye(1, len(steps[0].upper), source)[0]]
        for step in steps:
            self._advance(normalised(step.matrix), step.lower)

    def _advance(self, matrix: sparse.sparray, layer: Elements) -> None:
        self._matrices.append(matrix)
        self._layers.append(layer)
        self._masses.append(self._masses[-1] @ matrix)

    def _recur(self, recurrence: RelationMatrix) -> None:
        self._advance(recurrence.matrix.T, recurrence.upper)
        self._advance(recurrence.matrix, recurrence.lower)
        mass = np.zeros(len(recurrence.lower))
        mass[self._usable] = self._masses[-1][self._usable]
        self._masses[-1] = mass

    def to(self, element: int) -> tuple[Members, ...]:
        """The elements between the source and `element`, in order. Empty if it is too far to show."""
        height = self._depth
        while not self._masses[height][element]:
            if self._recurrence is None or height == self._depth + 2 * _MOST_RECURRENCES:
                return ()
            height += 2
            if height >= len(self._masses):
                self._recur(self._recurrence)
        route = []
        for above in range(height - 1, 0, -1):
            matrix = self._matrices[above]
            column = matrix @ np.eye(1, matrix.shape[1], element)[0]
            element = int(np.argmax(self._masses[above] * column))
            route.append(self._layers[above].members(element))
        return tuple(reversed(route))
