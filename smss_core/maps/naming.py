"""Names each group by what many of its members are linked to, and the other objects are not."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np
from scipy import sparse

from smss_core.maps.groups import membership, unit_rows
from smss_core.measures.reasons import filler
from smss_core.network import Network
from smss_core.numerics.arrays import scaled_columns
from smss_core.progress import report

SEPARATOR = " · "
# An unmarked part of a name holds for at least this share of the group.
LEAST_SHARE = 0.4
# Rarer topics, down to this share, are marked: "Drama · some War, History", or "Mixed: War, History".
_LEAST_IN_A_MIX = 0.1
_SOME, MIXED = "some ", "Mixed: "

_PARTS = 3
_CANDIDATES = 12
# A further part of one type counts this much less, so that "query · database · VLDB" beats three venues.
_REPEAT = 0.7
# A part is left out if it says less than this share of what the first says.
_WEAKEST = 0.1
# A single letter, a whole title or a word of any title makes a poor name.
_GOOD_LENGTHS = range(2, 33)
_EMPTY = re.compile(r"\d+|based|using|approach|new|paper|study", re.I)
_POOR = 0.01
# A topic of several words goes before each of them alone, as "stir-fry" before "fry".
_PHRASE = 1.3
_SMOOTHING = 0.01
# A part is at least this many times as strong within the group as outside it.
_LEAST_LIFT = 1.3
_MOST_ENTRIES = 20_000_000
# How well a type's objects say what a group is about, by the type's name. Any other type counts half.
_TOPICS = re.compile(r"word|term|topic|subject|genre|tag|categor|theme|concept|mesh|listed|field", re.I)
_CREDITS = re.compile(
    r"author|editor|actor|cast|director|writer|person|people|artist|user"
    r"|journal|venue|conference|publisher|booktitle|series|value",
    re.I,
)
_LAST_RESORTS = re.compile(r"rating|year|colou?r", re.I)


@dataclass(frozen=True)
class Name:
    """A group's name, and for each of its parts the share of the members that have it."""

    text: str
    shares: dict[str, float]


@dataclass(frozen=True)
class _Trait:
    merit: float
    type: str
    name: str
    share: float
    # Such as an age rating, or a range of numbers.
    last_resort: bool


class Namer:
    """Names groups of the objects at `positions` in their type.

    A trait is an object one or two links away. If its mean strength is p within a group and q outside it,
    its merit is p log(p / q): high when most members have it and few others do.

    >>> import smss_core as smss
    >>> Namer(smss.load("toy"), "Author", np.arange(5)).names(np.array([1, 1, 0, 0, 0]))[1].text
    'HeteSim · HeProjI · TKDE'
    """

    def __init__(self, network: Network, type: str, positions: np.ndarray) -> None:
        self._network, self._type, self._positions = network, type, positions
        self._value_type = network.features.value_type if network.features else ""
        self._strengths = list(_strengths(network, type, positions, self._value_type))

    def topics(self) -> sparse.csr_array | None:
        """Each object's words and topics, with a length of 1 in each type. None if there are none."""
        found = [
            unit_rows(scaled_columns(strengths, ~filler(self._network, other)))
            for other, strengths in self._strengths
            if _TOPICS.search(other)
        ]
        return sparse.hstack(found, format="csr") if found else None

    def names(self, groups: np.ndarray, parents: np.ndarray | None = None) -> dict[int, Name]:
        """A distinct name for each group number. Where traits do not serve, it names the best-linked member.

        With `parents`, a group is told from the rest of its parent alone, and gets a name only from traits.
        """
        numbers, codes = np.unique(groups, return_inverse=True)
        traits = self._traits(codes, np.zeros_like(codes) if parents is None else parents)
        order = np.lexsort((-self._network.degrees(self._type)[self._positions], codes))
        leaders = self._positions[order[np.searchsorted(codes[order], np.arange(len(numbers)))]]
        found: dict[int, Name] = {}
        taken: set[str] = set()
        for number, own, leader in zip(numbers.tolist(), traits, leaders, strict=True):
            options = _options(own)
            if parents is None:
                options.append(_around(self._network.objects[self._type].display_names[leader], options))
                found[number] = next((name for name in options if name.text not in taken), options[-1])
                taken.add(found[number].text)
            elif options and not options[0].text.startswith(MIXED):
                found[number] = options[0]
        return found

    def _traits(self, codes: np.ndarray, parents: np.ndarray) -> list[list[_Trait]]:
        members, kin = membership(codes), membership(parents)
        sizes, parent = np.bincount(codes), parents[np.unique(codes, return_index=True)[1]]
        rest = np.maximum(np.bincount(parents)[parent] - sizes, 1)
        traits: list[list[_Trait]] = [[] for _ in sizes]
        for other, strengths in self._strengths:
            report("Naming the groups", 0, 1)
            least = _LEAST_IN_A_MIX if _TOPICS.search(other) else LEAST_SHARE
            holders = (members @ strengths.sign()).tocoo()
            common = holders.data >= np.maximum(least * sizes, np.minimum(sizes, 2))[holders.row]
            fillers = filler(self._network, other)
            if other != self._value_type:
                common &= ~fillers[holders.col]
            resorts = fillers | bool(_LAST_RESORTS.search(other))
            if not common.any():
                continue
            group, trait = holders.row[common], holders.col[common]
            within = _entries(members @ strengths, group, trait)
            inside = within / sizes[group]
            outside = (_entries(kin @ strengths, parent[group], trait) - within) / rest[group]
            lifts = (inside + _SMOOTHING) / (outside + _SMOOTHING)
            merits, shares = inside * np.log(lifts) * _preference(other), holders.data[common] / sizes[group]
            order = np.lexsort((trait, -merits.round(9), resorts[trait], shares < LEAST_SHARE, group))
            order = order[lifts[order] >= _LEAST_LIFT]
            places = np.arange(len(order)) - np.searchsorted(group[order], group[order])
            for at in order[places < _CANDIDATES]:
                name = self._network.objects[other].names[trait[at]]
                merit = merits[at] * _quality(name, other)
                traits[group[at]].append(_Trait(merit, other, name, float(shares[at]), resorts[trait[at]]))
        return traits


def _entries(matrix: sparse.csr_array, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    matrix.sort_indices()
    return np.asarray(matrix[rows, columns]).ravel()


def _quality(name: str, type: str) -> float:
    if len(name) not in _GOOD_LENGTHS or _EMPTY.fullmatch(name):
        return _POOR
    return _PHRASE if len(_words(name)) > 1 and _TOPICS.search(type) else 1.0


def _preference(type: str) -> float:
    if _TOPICS.search(type):
        return 1.0
    return 0.12 if _CREDITS.search(type) else 0.5


def _options(traits: list[_Trait]) -> list[Name]:
    """A name for a group, and a longer one: what it has in common, and then its rarer topics."""
    common = [one for one in traits if one.share >= LEAST_SHARE and not one.last_resort]
    common = list(islice(_best_first(common), _PARTS + 1))
    rare = [one for one in traits if one.share < LEAST_SHARE]
    rare = [one for one in rare if not any(_repeats(one.name, other.name) for other in common)]
    rare = list(islice(_best_first(rare), _PARTS + 1))
    if not common and not rare:
        common = list(islice(_best_first(traits), _PARTS + 1))
    parts = common + rare
    return [_joined(parts[:count]) for count in (_PARTS, _PARTS + 1) if parts]


def _around(leader: str, options: list[Name]) -> Name:
    """For a group with no name of its own, or whose name a larger one has."""
    if options:
        return Name(f"{options[0].text}{SEPARATOR}around {leader}", options[0].shares)
    return Name(f"Around {leader}", {})


def _joined(parts: list[_Trait]) -> Name:
    common = [part.name for part in parts if part.share >= LEAST_SHARE]
    if rare := ", ".join(part.name for part in parts[len(common) :]):
        common.append(_SOME + rare if common else MIXED + rare)
    return Name(SEPARATOR.join(common), {part.name: part.share for part in parts})


def _best_first(traits: list[_Trait]) -> Iterator[_Trait]:
    chosen: list[_Trait] = []
    while traits:
        best = max(traits, key=lambda one: one.merit * _REPEAT ** sum(one.type == had.type for had in chosen))
        chosen.append(best)
        yield best
        traits = [
            one
            for one in traits
            if not _repeats(one.name, best.name) and one.merit >= _WEAKEST * chosen[0].merit
        ]


@lru_cache(maxsize=4096)
def _words(name: str) -> frozenset[str]:
    return frozenset(
        re.sub("(ies|y|s)$", "", word) for word in re.split(r"[\s/<>(),:-]+", name.casefold()) if word
    )


def _repeats(name: str, other: str) -> bool:
    """Whether one name says nothing beyond the other, as "ant" beside "Ant colonies"."""
    words, others = _words(name), _words(other)
    return words <= others or others <= words


def _strengths(
    network: Network, type: str, positions: np.ndarray, value_type: str
) -> Iterator[tuple[str, sparse.csr_array]]:
    """For each type within two links: how many ways lead to each of its objects, against the row's most."""
    near = {other: network.links(type, other)[positions] for other in network.schema.neighbours(type)}
    if value_type in near:
        # A number is linked to the anchors on both sides, and has only the nearer.
        values = sum(one.values for one in network.relations if one.types == (type, value_type))
        near[value_type] = sparse.csr_array(sparse.csr_array(values)[positions] > 0.5, dtype=float)
    yield from near.items()
    # What shares only a word or a value with a member says nothing of the group.
    ways_on = [via for via in near if via not in network.feature_types]
    for far in (name for name in network.types if name not in (type, value_type, *near)):
        steps = [(near[via], network.links(via, far)) for via in ways_on if network.schema.joins(via, far)]
        entries = sum(
            (first @ np.diff(second.indptr)).clip(max=second.shape[1]).sum() for first, second in steps
        )
        if 0 < entries <= _MOST_ENTRIES:
            ways = sparse.csr_array(sum(first @ second for first, second in steps))
            most = ways.max(axis=1).toarray().ravel()
            yield far, sparse.diags_array(1 / np.maximum(most, 1)) @ ways
