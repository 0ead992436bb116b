"""The way in: list the chain, show a matrix, and work out a cell."""

import numpy as np

from smss_core.errors import SettingError, UnknownNameError, suggestion
from smss_core.inspection.axes import Axis
from smss_core.inspection.builder import ChainBuilder
from smss_core.inspection.headings import Heading
from smss_core.inspection.matrix import TracedMatrix
from smss_core.inspection.table import Excerpt, difference
from smss_core.inspection.votes import VoteMatrix
from smss_core.inspection.working import Cell, Working
from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights
from smss_core.measures.smss import SMSS, Weights
from smss_core.numerics.relations.elements import Members

PARTS = 6


class Inspector:
    """The chain of matrices behind a model's scores. A large matrix shows its part round the pair.

    Layers list the tuples that occur. With `empty_tuples` they list their whole cartesian product,
    provided that `tuples_are_few`. Under the local approximation, R̄ and S are the source's.

    >>> import smss_core as smss
    >>> model = smss.SMSS(smss.load("toy"), "Author")
    >>> inspector = Inspector(model, "Jiawei Han", "Xifeng Yan", decay=0.999, weights=(0.3, 0.7))
    >>> print(*inspector.headings)
    L0 L1 L2 L3 W01 W01-bar W12 W12-bar A1 A2 V R R-bar S X T0 T1 M SMSS
    >>> working = inspector.working(inspector.opening("SMSS"))
    >>> round(working.top.total, 3), round(working.bottom.total, 3), round(working.value, 3)
    (0.29, 0.366, 0.792)
    """

    def __init__(
        self,
        model: SMSS,
        source: str,
        target: str,
        decay: float = DEFAULT_DECAY,
        weights: Weights = None,
        empty_tuples: bool = False,
    ) -> None:
        pair = (model.objects.find(source), model.objects.find(target))
        settings = (checked_decay(decay), checked_weights(weights, model.structure))
        builder = ChainBuilder(model, pair, *settings, empty_tuples)
        matrices = builder.chain
        self._matrices = {matrix.heading.key: matrix for matrix in matrices}
        self._tables: dict[tuple[object, ...], Excerpt] = {}
        self.network = model.network
        self.pair: tuple[Members, ...] = tuple(((model.objects.type, position),) for position in pair)
        self.headings: dict[str, Heading] = {matrix.heading.key: matrix.heading for matrix in matrices}
        self.shapes = {matrix.heading.key: (matrix.rows.size, matrix.columns.size) for matrix in matrices}
        self.votes = tuple(key for key, matrix in self._matrices.items() if isinstance(matrix, VoteMatrix))
        self.tuples_are_few = builder.tuples_are_few

    def _matrix(self, key: str) -> TracedMatrix:
        if key not in self._matrices:
            raise UnknownNameError(f'There is no matrix "{key}". {suggestion(str(key), self._matrices)}')
        return self._matrices[key]

    def holds(self, cell: Cell) -> bool:
        """Whether the chain has a cell. Another rule, source type or edit may have taken it away.

        >>> import smss_core as smss
        >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
        >>> inspector.holds(Cell("M", *inspector.pair)), inspector.holds(Cell("R", *inspector.pair))
        (True, False)
        """
        matrix = self._matrices.get(cell.matrix)
        return matrix is not None and matrix.rows.holds(cell.row) and matrix.columns.holds(cell.column)

    def table(self, key: str, including: Cell | None = None) -> Excerpt:
        """A matrix, or its part round the pair and the cell `including`.

        >>> import smss_core as smss
        >>> model = smss.SMSS(smss.load("toy"), "Author")
        >>> Inspector(model, "Jiawei Han", "Xifeng Yan", empty_tuples=True).table("R").shape
        (32, 32)
        """
        matrix = self._matrix(key)
        rows, columns = matrix.rows.shown, matrix.columns.shown
        if including is not None:
            rows, columns = _with(matrix.rows, including.row), _with(matrix.columns, including.column)
        if (key, rows, columns) not in self._tables:
            values = matrix.block(rows, columns) if rows and columns else np.zeros((len(rows), len(columns)))
            table = Excerpt(self.network, matrix.heading, rows, columns, values, self.shapes[key])
            self._tables[key, rows, columns] = table
        return self._tables[key, rows, columns]

    def change_to(self, table: Excerpt) -> np.ndarray:
        """An edited network's table minus the same cells here. A cell that is new counts from 0.

        >>> import smss_core as smss
        >>> toy = smss.load("toy")
        >>> edited = toy.without_link(("Author", "Xifeng Yan"), ("Paper", "PathSim"))
        >>> models = smss.SMSS(toy, "Author"), smss.SMSS(edited, "Author")
        >>> old, new = (Inspector(model, "Jiawei Han", "Xifeng Yan") for model in models)
        >>> old.change_to(new.table("A1"))[4].tolist()
        [0.0, 0.0, 0.5, -0.5, 0.0, 0.0]
        """
        matrix = self._matrix(table.heading.key)
        rows = [at for at, row in enumerate(table.rows) if matrix.rows.holds(row)]
        columns = [at for at, column in enumerate(table.columns) if matrix.columns.holds(column)]
        before = np.zeros_like(table.values)
        if rows and columns:
            sides = [table.rows[at] for at in rows], [table.columns[at] for at in columns]
            before[np.ix_(rows, columns)] = matrix.block(*sides)
        return difference(before, table.values)

    def opening(self, key: str) -> Cell | None:
        """A telling cell to start from: the pair's, or a large one. None if the matrix has no cell.

        >>> import smss_core as smss
        >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
        >>> inspector.opening("M")
        Cell(matrix='M', row=(('Author', 3),), column=(('Author', 4),))
        """
        matrix = self._matrix(key)
        if matrix.heading.group in ("Terms", "Score"):
            return Cell(key, *self.pair)
        table = self.table(key)
        if not table.values.size:
            return None
        row = matrix.rows.leading
        values = dict(zip(table.columns, table.values[table.rows.index(row)].round(12), strict=True))
        # Ties go to the pair's own column, and the diagonal, which shows least, comes last.
        merits = {
            column: (value > 0, column != row, value, column == matrix.columns.leading)
            for column, value in values.items()
        }
        return Cell(key, row, max(merits, key=merits.__getitem__))

    def working(self, cell: Cell, parts: int = PARTS) -> Working:
        """A cell's arithmetic. A sum lists its largest `parts`, and says what the others add up to.

        >>> import smss_core as smss
        >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
        >>> top = inspector.working(inspector.opening("T0"), parts=1).top
        >>> top.parts[0].value, top.more, top.rest
        (0.125, 1, 0.125)
        """
        matrix = self._matrix(cell.matrix)
        if not self.holds(cell):
            raise SettingError(
                f"{matrix.heading.symbol} has no such cell. Take a row and a column of its table."
            )
        value = matrix.value(cell.row, cell.column)
        return Working(cell, value, *matrix.arithmetic(cell.row, cell.column, parts))


def _with(axis: Axis, element: Members) -> tuple[Members, ...]:
    return axis.shown if element in axis.shown or not axis.holds(element) else (*axis.shown, element)
