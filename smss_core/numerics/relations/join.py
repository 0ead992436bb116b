"""The relation matrix between layers of tuples, as a join that lists only the tuples that occur."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from smss_core.network import Network
from smss_core.numerics.arrays import distinct_tuples, runs
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.elements import RelationMatrix, Tuples
from smss_core.structure import Layer, notation

_CANDIDATES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class _Choices:
    """For each upper tuple, the objects of one lower type that fit it: a slice of `objects`."""

    starts: np.ndarray
    counts: np.ndarray
    objects: np.ndarray


def join(
    network: Network, upper: Tuples, layer: Layer, budget: EntryBudget, keep: bool = True
) -> RelationMatrix:
    """Link the tuples `upper` to every tuple of `layer` that matches one. Counts first, builds second.

    Each type of `layer` needs a schema neighbour in `upper`. Given an upper tuple, the lower types are
    independent, so its row is the Kronecker product of one list of choices for each type.
    """
    purpose = f"{notation([upper.types])} to {notation([layer])}"
    # Floats, because a refused count can pass 2⁶³.
    matches = np.ones(len(upper))
    choices = []
    for type in layer:
        choices.append(_choices(network, upper, type, matches > 0, budget, purpose))
        matches *= choices[-1].counts
    # A match stores its link and, if the layer has several types, each member of its tuple.
    entries = matches.sum() * (1 if len(layer) == 1 else 1 + len(layer))
    (budget.spend if keep else budget.check)(entries, purpose)

    counts = matches.astype(np.int64)
    tuples = _combinations(choices, counts)
    if len(layer) == 1:
        lower, columns = Tuples.of_type(network, layer[0]), tuples[:, 0]
    else:
        positions, columns = distinct_tuples(tuples)
        lower = Tuples(layer, positions)
    starts = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    entries_by_row = (np.ones(len(columns)), columns.astype(np.int32), starts)
    return RelationMatrix(upper, lower, sparse.csr_array(entries_by_row, shape=(len(upper), len(lower))))


def _combinations(choices: list[_Choices], counts: np.ndarray) -> np.ndarray:
    """Read each match's offset as a mixed-radix number with one digit for each type."""
    owners, offsets = runs(counts)
    tuples = np.empty((len(owners), len(choices)), dtype=np.int32)
    for column, choice in reversed(list(enumerate(choices))):
        offsets, digits = np.divmod(offsets, choice.counts[owners])
        digits += choice.starts[owners]
        tuples[:, column] = choice.objects[digits]
    return tuples


def _choices(
    network: Network, upper: Tuples, type: str, alive: np.ndarray, budget: EntryBudget, purpose: str
) -> _Choices:
    sides = [
        (network.links(name, type), upper.positions[:, column])
        for column, name in enumerate(upper.types)
        if network.schema.joins(name, type)
    ]
    degrees = np.array([np.diff(links.indptr)[members] for links, members in sides])
    if len(sides) == 1:
        links, members = sides[0]
        return _Choices(links.indptr[members], degrees[0], links.indices)

    # Drawing candidates from the member with the fewest neighbours keeps hubs from costing anything.
    leads = degrees.argmin(axis=0)
    candidates = degrees.min(axis=0).astype(np.int64) * alive
    budget.check(candidates.sum(), purpose)
    owners, objects = [np.empty(0, dtype=np.int64)], [np.empty(0, dtype=np.int32)]
    for lead in range(len(sides)):
        rows = np.flatnonzero((leads == lead) & (candidates > 0))
        cuts = np.flatnonzero(np.diff(np.cumsum(candidates[rows]) // _CANDIDATES_AT_ONCE)) + 1
        for chunk in np.split(rows, cuts):
            found = _common_neighbours([sides[lead], *sides[:lead], *sides[lead + 1 :]], chunk)
            owners.append(found[0])
            objects.append(found[1])
    owner = np.concatenate(owners)
    counts = np.bincount(owner, minlength=len(upper))
    return _Choices(
        np.cumsum(counts) - counts, counts, np.concatenate(objects)[np.argsort(owner, kind="stable")]
    )


def _common_neighbours(
    sides: list[tuple[sparse.csr_array, np.ndarray]], rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The neighbours of the first side's member that every other side's member has too, with their rows."""
    links, members = sides[0]
    drawn = links[members[rows]]
    owners, objects = np.repeat(rows, np.diff(drawn.indptr)), drawn.indices
    for links, members in sides[1:]:
        if len(owners):
            linked = links[members[owners], objects] > 0
            owners, objects = owners[linked], objects[linked]
    return owners, objects
