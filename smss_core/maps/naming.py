"""Names each group by what its members are linked to and the other objects are not."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.network import Network

SEPARATOR = " · "

_PARTS = 3
_CANDIDATES = 8
# A further part of one type counts this much less, so that "query · database · VLDB" beats three venues.
_REPEAT = 0.6
# A part is left out if it says less than this share of what the first says.
_WEAKEST = 0.06
# A single letter or a whole title makes a poor name.
_GOOD_LENGTHS = range(2, 33)
_POOR = 0.1
_SMOOTHING = 0.01
_MOST_ENTRIES = 20_000_000


@dataclass(frozen=True)
class _Trait:
    merit: float
    type: str
    name: str


def group_names(network: Network, type: str, positions: np.ndarray, groups: np.ndarray) -> dict[int, str]:
    """A distinct name for each group number, given the objects' `positions` in their type.

    A trait is an object one or two links away. If its mean strength is p within a group and q outside it,
    its merit is p log(p / q): high when most members have it and few others do.

    >>> import smss_core as smss
    >>> group_names(smss.load("toy"), "Author", np.arange(5), np.array([2, 2, 1, 1, 1]))[2]
    'HeteSim · TKDE · HeProjI'
    """
    numbers, codes, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    members = sparse.csr_array((np.ones(len(codes)), (codes, np.arange(len(codes)))))
    traits: list[list[_Trait]] = [[] for _ in numbers]
    for other, strengths in _strengths(network, type, positions):
        sums, holders, totals = members @ strengths, members @ strengths.sign(), strengths.sum(axis=0)
        for code, size in enumerate(sizes):
            within = sums[[code]].toarray()[0]
            inside, outside = within / size, (totals - within) / max(1, len(codes) - size)
            merits = inside * np.log((inside + _SMOOTHING) / (outside + _SMOOTHING))
            merits[holders[[code]].toarray()[0] < min(2, size)] = 0
            best = np.argsort(-merits.round(9), kind="stable")[:_CANDIDATES]
            names = network.objects[other].names
            traits[code] += [
                _Trait(merits[at] * (1 if len(names[at]) in _GOOD_LENGTHS else _POOR), other, names[at])
                for at in best
                if merits[at] > 1e-9
            ]

    found: dict[int, str] = {}
    degrees = network.degrees(type)[positions]
    for code, number in enumerate(numbers.tolist()):
        parts = list(_best_first(traits[code]))
        leader = network.objects[type].labels[positions[np.argmax(np.where(codes == code, degrees, -1))]]
        options = [SEPARATOR.join(parts[:_PARTS]), SEPARATOR.join(parts[: _PARTS + 1]), f"Around {leader}"]
        found[number] = next((name for name in options if name and name not in found.values()), options[-1])
    return found


def _best_first(traits: list[_Trait]) -> Iterator[str]:
    chosen: list[_Trait] = []
    while traits:
        best = max(traits, key=lambda one: one.merit * _REPEAT ** sum(one.type == had.type for had in chosen))
        chosen.append(best)
        yield best.name
        traits = [
            one
            for one in traits
            if one.name.casefold() != best.name.casefold() and one.merit >= _WEAKEST * chosen[0].merit
        ]


def _strengths(network: Network, type: str, positions: np.ndarray) -> Iterator[tuple[str, sparse.csr_array]]:
    """For each type within two links: how many ways lead to each of its objects, against the row's most."""
    near = {other: network.links(type, other)[positions] for other in network.schema.neighbours(type)}
    yield from near.items()
    for far in (name for name in network.types if name != type and name not in near):
        steps = [(near[via], network.links(via, far)) for via in near if network.schema.joins(via, far)]
        entries = sum(
            (first @ np.diff(second.indptr)).clip(max=second.shape[1]).sum() for first, second in steps
        )
        if 0 < entries <= _MOST_ENTRIES:
            ways = sparse.csr_array(sum(first @ second for first, second in steps))
            most = ways.max(axis=1).toarray().ravel()
            yield far, sparse.diags_array(1 / np.maximum(most, 1)) @ ways
