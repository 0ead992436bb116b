"""What one object reaches, layer by layer."""

from dataclasses import dataclass
from itertools import islice, product
from math import prod

import numpy as np
import pandas as pd

from smss_core.network import Network
from smss_core.numerics.arrays import normalised, reciprocal, strongest
from smss_core.numerics.relations.elements import Elements, Members, label
from smss_core.rules.matrices import Matrices
from smss_core.structure import Layer


@dataclass(frozen=True)
class Reach:
    """The `count` elements that a source reaches on one layer; the local approximation drops `dropped`.

    `elements` lists the strongest, with the columns label, share, dropped and objects, the last as
    (type, position) pairs. If any are dropped, some of those are listed too.
    """

    height: int
    types: Layer
    count: int
    dropped: int
    elements: pd.DataFrame


def shared_tuples(
    matrices: Matrices, objects: tuple[int, ...], top: int, rarest: bool = False
) -> tuple[int, list[Members]]:
    """How many tuples of layer 1 are linked to all of `objects`, and the first few, or the `rarest`."""
    choices = []
    for type in matrices.structure.layers[1]:
        links = matrices.network.links(matrices.structure.source, type)[list(objects)]
        places = np.flatnonzero(links.sum(axis=0) == len(objects))
        if rarest:
            places = places[np.argsort(matrices.network.degrees(type)[places], kind="stable")]
        choices.append([(type, int(place)) for place in places])
    return prod(map(len, choices)), list(islice(product(*choices), top))


def reach_from(matrices: Matrices, source: int, depth: int, top: int) -> list[Reach]:
    """Follow a source's row down the layers, and then round the recurrence."""
    network, structure = matrices.network, matrices.structure

    def listed(height: int, elements: Elements, mass: np.ndarray, kept: np.ndarray) -> Reach:
        lost = strongest(mass * ~kept, top // 3)
        shown = np.concatenate([strongest(mass * kept, top - len(lost)), lost])
        members = [elements.members(index) for index in shown]
        frame = _frame(network, members, mass[shown] * reciprocal(mass.sum()), ~kept[shown])
        return Reach(height, elements.types, int((mass > 0).sum()), int((mass[~kept] > 0).sum()), frame)

    origin = _frame(network, [((structure.source, source),)], 1.0, False)
    layers = [Reach(0, structure.layers[0], 1, 0, origin)]
    start = np.eye(1, len(network.objects[structure.source]), source)[0]
    if matrices.rule.tuples:
        count, members = shared_tuples(matrices, (source,), top)
        layers.append(
            Reach(1, structure.layers[1], count, 0, _frame(network, members, 1 / (count or 1), False))
        )
    else:
        mass = start @ normalised(matrices.first_step.matrix)
        layers.append(listed(1, matrices.first_step.lower, mass, mass > 0))

    mass = start
    for height, step in enumerate(matrices.descent, start=1):
        mass = mass @ normalised(step.matrix)
        if height > 1:
            layers.append(listed(height, step.lower, mass, mass > 0))

    recurrence = matrices.recurrence
    # A rule with no local approximation drops nothing.
    direct = (mass > 0) | (not matrices.rule.takes_local)
    for height in range(len(layers), depth + 1):
        if recurrence is None:
            layers.append(Reach(height, (), 0, 0, _frame(network, [], 0.0, False)))
        elif (height - structure.h0) % 2:
            # Half of R̄ = D⁻¹ Vᵀ V, scaled so that the two halves pass on the same mass.
            sums = recurrence.matrix.sum(axis=1)
            beyond = recurrence.matrix @ (mass * reciprocal(sums @ recurrence.matrix))
            layers.append(listed(height, recurrence.upper, beyond * sums, recurrence.matrix @ direct > 0))
        else:
            mass = beyond @ recurrence.matrix
            layers.append(listed(height, recurrence.lower, mass, direct))
    return layers[: depth + 1]


def _frame(
    network: Network, members: list[Members], shares: np.ndarray | float, dropped: np.ndarray | bool
) -> pd.DataFrame:
    labels = [label(network, element) for element in members]
    return pd.DataFrame({"label": labels, "share": shares, "dropped": dropped, "objects": members})
