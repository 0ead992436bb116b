"""Every object's scores against all others, a block of rows at a time."""

import itertools
from collections.abc import Iterator

import numpy as np

from smss_core.numerics.parallel import batches
from smss_core.numerics.terms import Commuting
from smss_core.progress import part_of_task


def every_row(commuting: Commuting, count: int) -> Iterator[tuple[int, np.ndarray]]:
    """Each object with its scores against all objects, a block of rows at a time."""
    blocks = batches(np.arange(count), count // 2, most=1024)
    marks = np.linspace(0, 100, 2 * len(blocks) + 1)
    stages = (part_of_task("Ranking every object", *ends) for ends in itertools.pairwise(marks))
    pieces = []
    for block in blocks:
        with next(stages):
            pieces.append(commuting.blocks(block, block).diagonal(axis1=1, axis2=2).copy())
    diagonals = np.concatenate(pieces, axis=1) if pieces else np.empty(0)
    for block in blocks:
        with next(stages):
            values = commuting.blocks(block).swapaxes(0, 1)
        for source, row in zip(block.tolist(), values, strict=True):
            yield source, commuting.score(row, diagonals[:, source], diagonals, source)
