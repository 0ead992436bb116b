"""What every matrix of the chain can do. None is ever formed whole."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from smss_core.inspection.axes import Axis
from smss_core.inspection.headings import Heading
from smss_core.inspection.working import Cell, Factor, Sum
from smss_core.numerics.relations.elements import Members
from smss_core.progress import report

# A sum, its divisor if it has one, and a remark.
Arithmetic = tuple[Sum, Sum | None, str]


class TracedMatrix(ABC):
    """A labelled matrix that gives any block of its values, and the arithmetic of any cell."""

    def __init__(self, heading: Heading, rows: Axis, columns: Axis) -> None:
        self.heading = heading
        self.rows = rows
        self.columns = columns
        self.network = rows.network

    @abstractmethod
    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        """The values where some rows and columns cross. Neither list is empty."""

    @abstractmethod
    def arithmetic(self, row: Members, column: Members, most: int) -> Arithmetic:
        """How a cell comes about, with at most `most` parts listed in a sum."""

    def value(self, row: Members, column: Members) -> float:
        return float(self.block([row], [column]).item())

    def factor(self, row: Members, column: Members, value: float | None = None) -> Factor:
        """A cell as a number in another cell's arithmetic."""
        value = self.value(row, column) if value is None else float(value)
        return Factor(self.heading.symbol, value, Cell(self.heading.key, row, column))


class RowWiseMatrix(TracedMatrix):
    """A matrix that is worked out one whole row at a time."""

    @abstractmethod
    def row(self, place: int) -> np.ndarray:
        """One row, dense, over every element of the columns' layer."""

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        places, values = self.columns.places(columns), []
        for done, place in enumerate(self.rows.places(rows).tolist()):
            report("Working out the rows", done, len(rows))
            values.append(self.row(place)[places])
        return np.array(values)


class StoredMatrix(RowWiseMatrix):
    """A matrix that comes straight from the links, and so is sparse enough to be kept in `matrix`."""

    matrix: sparse.csr_array

    def row(self, place: int) -> np.ndarray:
        return self.matrix[[place]].toarray()[0]

    def column(self, place: int) -> np.ndarray:
        return self.matrix[:, [place]].toarray()[:, 0]

    def block(self, rows: Sequence[Members], columns: Sequence[Members]) -> np.ndarray:
        return self.matrix[self.rows.places(rows)][:, self.columns.places(columns)].toarray()
