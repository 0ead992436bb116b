"""The relation matrices of a stratified meta structure, under either matching rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from smss_core.network import Network
from smss_core.numerics.arrays import distinct_tuples, moved_columns, normalised
from smss_core.numerics.budget import Budget
from smss_core.numerics.elements import SideBySide, Step, Tuples
from smss_core.numerics.join import join
from smss_core.progress import report
from smss_core.structure import Layer, Structure, notation

_TASK = "Linking the layers"


@dataclass(frozen=True)
class Relations:
    """What a model stores of its network.

    `descent` holds W(L0, L1′), W(L1′, L2) … down to layer h0, and `recurrence` is V = W(L(h0+1), L(h0)).
    A finite structure has neither. W(L0, L1) is not here: the first term needs no tuples.
    """

    descent: tuple[Step, ...]
    recurrence: Step | None
    entries: int


def build_relations(network: Network, structure: Structure, match: str, limit: int) -> Relations:
    """Build the relation matrices, or raise `TooLargeError` before they would pass `limit` entries."""
    if structure.finite:
        return Relations((), None, 0)
    budget = Budget(limit)
    middle, beyond = structure.layers[structure.h0 : structure.h0 + 2]
    descent = steps_along(network, structure.path(structure.h0), match, budget)
    if match == "any":
        recurrence = _block_step(network, beyond, middle, budget)
    else:
        descent[-1], recurrence = _tuple_recurrence(network, descent[-1], beyond, budget)
    # The solver keeps V a second time, transposed.
    budget.spend(recurrence.matrix.nnz, f"{notation([middle])} to {notation([beyond])}")
    return Relations(tuple(descent), recurrence, budget.used)


def steps_along(network: Network, layers: Sequence[Layer], match: str, budget: Budget) -> list[Step]:
    """The relation matrix between each two neighbouring layers. The first layer has one type."""
    if match == "any":
        return [_block_step(network, upper, lower, budget) for upper, lower in pairwise(layers)]
    steps: list[Step] = []
    upper = Tuples.of_type(network, layers[0][0])
    for layer in layers[1:]:
        report(_TASK, len(steps), len(layers))
        steps.append(join(network, upper, layer, budget))
        upper = _tuples(steps[-1])
    return steps


def _tuples(step: Step) -> Tuples:
    assert isinstance(step.lower, Tuples)
    return step.lower


def _block_step(network: Network, upper: Layer, lower: Layer, budget: Budget) -> Step:
    entries = sum(network.links(*pair).nnz for pair in network.schema.pairs_between(upper, lower))
    budget.spend(entries, f"{notation([upper])} to {notation([lower])}")
    blocks = [[normalised(network.links(first, second)) for second in lower] for first in upper]
    matrix = sparse.block_array(blocks, format="csr")
    return Step(SideBySide.of_layer(network, upper), SideBySide.of_layer(network, lower), matrix)


def _tuple_recurrence(network: Network, last: Step, beyond: Layer, budget: Budget) -> tuple[Step, Step]:
    """V over more tuples than the sources reach, and `last` with its columns moved to match."""
    reached = _tuples(last)
    if len(reached.types) == 1:
        return last, join(network, reached, beyond, budget).reversed()
    if len(beyond) == 1:
        back = join(network, Tuples.of_type(network, beyond[0]), reached.types, budget)
        listed = _tuples(back)
    else:
        listed = _connected(network, reached, beyond, budget)
        back = join(network, listed, beyond, budget).reversed()
    positions, places = distinct_tuples(np.concatenate([reached.positions, listed.positions]))
    middle = Tuples(reached.types, positions)
    return (
        Step(last.upper, middle, moved_columns(last.matrix, places[: len(reached)], len(middle))),
        Step(back.upper, middle, moved_columns(back.matrix, places[len(reached) :], len(middle))),
    )


def _connected(network: Network, reached: Tuples, beyond: Layer, budget: Budget) -> Tuples:
    """The tuples that any number of recurrences leads to. The rest of R cannot bear on a score."""
    scratch = Budget(budget.limit)
    scratch.used = budget.used
    levels = [Tuples(beyond, np.empty((0, len(beyond)), dtype=np.int32)), reached]
    while len(levels[-1]):
        report(_TASK, len(levels), len(levels) + 2)
        # The search alternates between the two layers, so only the level before last can turn up again.
        known, frontier = levels[-2:]
        found = _tuples(join(network, frontier, known.types, scratch, keep=len(levels) % 2 == 0))
        positions, places = distinct_tuples(np.concatenate([known.positions, found.positions]))
        levels.append(Tuples(known.types, np.delete(positions, places[: len(known)], axis=0)))
    return Tuples(reached.types, np.concatenate([level.positions for level in levels[1::2]]))
