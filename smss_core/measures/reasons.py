"""A line for each match: what a pair shares or, if it shares nothing directly, what connects it."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import islice

import numpy as np
import pandas as pd
from scipy import sparse

from smss_core.cache import SharedCache, one
from smss_core.errors import joined
from smss_core.features.stop_words import filler_among
from smss_core.network import Network
from smss_core.numerics.arrays import normalised, reciprocal, with_data
from smss_core.numerics.relations.budget import EntryBudget
from smss_core.numerics.relations.elements import Elements, Members, SideBySide
from smss_core.objects import folded
from smss_core.rules.matrices import Matrices

# A download gives the same line as the screen.
REASONS_IN_A_LINE = 3

_MOST_RECURRENCES = 8
_NAMES_OF_A_TYPE = 3
_COMMON = 0.1
_ROUTES_KEPT = 5_000


def reason_line(names: list[str], direct: bool) -> str:
    """Reasons as one line.

    >>> reason_line(["Christopher Nolan", "Sci-Fi"], True), reason_line(["Memento"], False)
    ('Christopher Nolan · Sci-Fi', 'via Memento')
    """
    return ("" if direct or not names else "via ") + " · ".join(names)


def _in_a_sentence(name: str) -> str:
    """A title loses its full stop, which would seem to end the sentence. An abbreviation keeps its own.

    >>> _in_a_sentence("Mining of data streams."), _in_a_sentence("Warner Bros."), _in_a_sentence("A B C Jr.")
    ('Mining of data streams', 'Warner Bros.', 'A B C Jr.')
    """
    return name[:-1] if name.count(" ") > 1 and re.search(r"\w{4}\.$", name) else name


def voter_line(names: list[str], votes: int) -> str:
    """A suggestion's voters as one line.

    >>> voter_line(["Up", "Cars"], 5)
    'Up · Cars · 3 more'
    """
    return " · ".join([*names, f"{votes - len(names)} more"] if votes > len(names) else names)


def with_reason_lines(ranking: pd.DataFrame) -> pd.DataFrame:
    """A ranking for a table or a CSV file: its lists of reasons, examples and voters become one line each."""
    lines = {}
    if "reasons" in ranking:
        lines["reasons"] = list(map(reason_line, ranking["reasons"], ranking["direct"]))
    if "near" in ranking:
        lines["near"] = list(map(" · ".join, ranking["near"]))
    if "voters" in ranking:
        lines["voters"] = list(map(voter_line, ranking["voters"], ranking["votes"]))
    texts = {name: pd.array(column, dtype="str") for name, column in lines.items()}
    return ranking.drop(columns="direct", errors="ignore").assign(**texts)


def rare_first(merits: np.ndarray, degrees: np.ndarray, top: int | None = None) -> np.ndarray:
    """The order from the highest merit down, or its `top`. Of equals but for rounding, the rare come first.

    >>> rare_first(np.array([1.0, 2.0, 2.0, 3.0]), np.array([1, 9, 5, 9]), top=2).tolist()
    [3, 2]
    """
    rounded = merits.astype(np.float32)
    if top is None or len(merits) <= top:
        return np.lexsort((degrees, -rounded))
    best = np.flatnonzero(rounded >= np.partition(rounded, -top)[-top])
    return best[np.lexsort((degrees[best], -rounded[best]))[:top]]


def filler(network: Network, type: str) -> np.ndarray:
    """Which objects of a type are never a reason: words such as "of", anchors, and what most have."""
    objects = network.objects[type]
    if network.features and type == network.features.value_type:
        found = np.isin(np.arange(len(objects)), list(network.features.scales))
        for owner in network.schema.neighbours(type):
            found |= 2 * network.links(owner, type).sum(axis=0) > network.counts[owner]
        return found
    return network.derived.get("filler", objects, lambda: [filler_among(objects.names)])[0]


class _Meeting:
    """A layer on which two walks may meet. `step` leads there from the layer before."""

    def __init__(self, matrices: Matrices, elements: Elements, step: sparse.csr_array) -> None:
        network = matrices.network
        self.step = step
        self.objects = SideBySide.of_layer(network, elements.types)
        self.members = elements.membership(self.objects)
        self.names = [name for type in elements.types for name in network.objects[type].names]
        self.degrees = np.concatenate([network.degrees(type) for type in elements.types])
        self.filler = np.concatenate([filler(network, type) for type in elements.types])
        self.source = self.objects.offset(matrices.structure.source)

    def start(self, sources: np.ndarray, targets: np.ndarray) -> sparse.csr_array:
        """The mean of the sources' rows, and then the targets' rows."""
        if len(sources) == 1:
            return self.step[np.concatenate([sources, targets])]
        mean = sparse.csr_array(np.full((1, len(sources)), 1 / len(sources))) @ self.step[sources]
        return sparse.vstack([mean, self.step[targets]], format="csr")

    def shared(self, rows: sparse.csr_array, sources: np.ndarray, targets: np.ndarray) -> sparse.csr_array:
        """What each object adds to the overlap of the first row with each other one, those asked left out."""
        others = rows[1:]
        products = with_data(others, others.data * rows[:1].toarray()[0][others.indices])
        values = products if self.members is None else products @ self.members
        if self.source is not None:
            places = values.indices - self.source
            values.data[np.isin(places, sources) | (places == np.repeat(targets, np.diff(values.indptr)))] = 0
        return values

    def leading(
        self, places: np.ndarray, merits: np.ndarray, said: Callable[[int], str] | None = None
    ) -> Iterator[str]:
        """The names from the highest merit down, each once. `said` words what would else be passed over."""
        seen = {""}
        for place in places[rare_first(merits, self.degrees[places])].tolist():
            name = (said(place) if said else "") if self.filler[place] else self.names[place]
            if name.casefold() not in seen:
                seen.add(name.casefold())
                yield name


class Reasons:
    """Reasons depend on the links and the rule, but not on λ or the weights, so they hold still in a drag."""

    def __init__(self, matrices: Matrices) -> None:
        self.matrices = matrices
        # The routes that explanations have shown, since those do not depend on λ or the weights either.
        self.routes: SharedCache[tuple[Members, ...]] = SharedCache(_ROUTES_KEPT, one)
        self._commonness: dict[int, tuple[np.ndarray, np.ndarray]] = {}
        network, rule, layers = matrices.network, matrices.rule, matrices.structure.layers
        if matrices.starts_side_by_side:
            self._near = _Meeting(matrices, matrices.descent[0].lower, matrices.factors[0])
        else:
            near = rule.side_by_side(network, layers[0], layers[1], EntryBudget(2 * network.link_count))
            self._near = _Meeting(matrices, near.lower, rule.step(near.matrix))
        self._types = np.repeat(np.arange(len(layers[1])), self._near.objects.counts)
        features = network.features
        self._values = np.isin(layers[1], [features.value_type] if features else [])[self._types]
        self._words = np.isin(layers[1], network.feature_types)[self._types] & ~self._values
        self._appeal = np.ones(len(self._types))
        if features and (start := self._near.objects.offset(features.value_type)) is not None:
            for place, scale in features.scales.items():
                self._appeal[start + place] = 2 if scale.dates else 1 / max(1, len(scale.heading.split()))
        self._onward = np.isin(layers[1], matrices.structure.onward)

    def commonness(self, term: int) -> tuple[np.ndarray, np.ndarray]:
        """For each element in the middle of a term, its objects' links, and whether one is a filler word."""
        if term not in self._commonness:
            network, elements = self.matrices.network, self.matrices.steps(term + 1)[-1].lower
            degrees = [network.degrees(type) for type in elements.types]
            words = [filler(network, type) & (type not in network.feature_types) for type in elements.types]
            members = elements.membership(SideBySide.of_layer(network, elements.types))
            links, fillers = (
                each if members is None else members @ each for each in map(np.concatenate, (degrees, words))
            )
            self._commonness[term] = links, fillers > 0
        return self._commonness[term]

    def table(self, sources: np.ndarray, targets: np.ndarray, most: int) -> pd.DataFrame:
        """The `reasons` for each target, and whether they are `direct`: its neighbours and a source's."""
        near = self._near
        shared = _positive_rows(near.shared(near.start(sources, targets), sources, targets))
        names = [
            self._line(sources, target, *self._counting(*row), most)
            for target, row in zip(targets.tolist(), shared, strict=True)
        ]
        direct = np.array([bool(found) for found in names], dtype=bool)
        waiting, rows = np.flatnonzero(~direct), None
        for meeting, usual in self._further if len(waiting) else ():
            rows = meeting.start(sources, targets[waiting]) if rows is None else rows @ meeting.step
            if usual is None:
                continue
            shared = _positive_rows(meeting.shared(rows, sources, targets[waiting]))
            for row, (places, values) in zip(waiting, shared, strict=True):
                # Common objects lie on most walks, so what counts is how far above the usual it is.
                merits = np.sqrt(values) * np.log(values / usual[places])
                names[row] = list(islice(meeting.leading(places, merits), most))
            left = np.flatnonzero([not names[row] for row in waiting])
            if not len(left):
                break
            waiting, rows = waiting[left], rows[np.r_[0, left + 1]]
        return pd.DataFrame({"reasons": pd.Series(names, dtype=object), "direct": direct})

    def sentence(self, source: int, target: int, through: Sequence[str]) -> str:
        """All that a pair shares, type by type, or else what the two are linked `through`."""
        near, sources, targets = self._near, np.array([source]), np.array([target])
        places, values = self._counting(
            *next(_positive_rows(near.shared(near.start(sources, targets), sources, targets)))
        )
        # A word that is also a shared keyword is said once.
        linked = {near.names[place].casefold() for place in places[~self._words[places]].tolist()}
        new = [not self._words[place] or near.names[place].casefold() not in linked for place in places]
        places, values = places[new], values[new]
        types = self._types[places]
        parts, alike = [], ""
        for index in sorted(set(types.tolist()), key=lambda index: -values[types == index].max()):
            own, type = types == index, near.objects.types[index]
            valued = self._values[places[own][0]]
            names = list(
                (partial(self._agreeing, sources, target) if valued else near.leading)(
                    places[own], values[own]
                )
            )
            # "1 more" would take as much room as its name.
            if len(names) > _NAMES_OF_A_TYPE + 1:
                names[_NAMES_OF_A_TYPE:] = [f"{len(names) - _NAMES_OF_A_TYPE:,} more"]
            if names and valued:
                alike = f"Their values agree: {'; '.join(names)}."
            elif names:
                parts.append(f"{joined(list(map(_in_a_sentence, names)))} ({type})")
        if parts or alike:
            return f"They share {'; '.join(parts)}. {alike}".strip() if parts else alike
        through = list(map(_in_a_sentence, through))
        onward = f", but chains of links connect them, above all through {joined(through)}" if through else ""
        return f"They share {'little' if len(places) else 'nothing'} directly{onward}."

    def _line(
        self, sources: np.ndarray, target: int, places: np.ndarray, merits: np.ndarray, most: int
    ) -> list[str]:
        """Words and values each say little. So the best word stands for all, and one value for the rest."""
        valued, worded, merits = self._values[places], self._words[places], merits.copy()
        if worded.any():
            merits[np.argmax(merits * worded)] = merits[worded].sum()
        if self.matrices.network.features:
            # Beside so many small reasons, one that a quarter of all objects have tells least.
            merits[~valued & (4 * self._near.degrees[places] > self._near.step.shape[0])] *= _COMMON
        names = list(islice(self._near.leading(places[~valued], merits[~valued]), most))
        if not valued.any():
            return names
        # A value under a long heading, such as "actor 2 facebook likes", only fills a line up.
        plain = self._appeal[places] >= 1 / 2
        values, rest = (
            list(islice(self._agreeing(sources, target, places[own], merits[own]), most))
            for own in (valued & plain, valued & ~plain)
        )
        ahead = int((merits[~valued] > merits[valued].max()).sum())
        return [*names[:ahead], *values[:1], *names[ahead:], *values[1:], *rest][:most]

    def _agreeing(
        self, sources: np.ndarray, target: int, places: np.ndarray, merits: np.ndarray
    ) -> Iterator[str]:
        """The values that a target shares, in words. They give about equally, so the easiest to read lead.

        That is a date, and then a column with a short heading.
        """
        return self._near.leading(
            places, merits * self._appeal[places], partial(self._likeness, sources, target)
        )

    def _likeness(self, sources: np.ndarray, target: int, place: int) -> str:
        """For an anchor, how the target's own value agrees with a source's. For a common value, nothing."""
        features, ((_, position),) = self.matrices.network.features, self._near.objects.members(place)
        scale = features.scales.get(position) if features else None
        return scale.likeness(sources[sources < len(scale.ranks)], target) if scale else ""

    def _counting(self, places: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As part of a tuple, a dead end adds nothing unless the pair shares one object of every type.

        A word says nothing beside a shared phrase or keyword that holds it.
        """
        if self._words[places].any():
            parts = [[] if self._values[at] else _parts(self._near.names[at]) for at in places.tolist()]
            held = {part for own in parts if len(own) > 1 for part in own}
            new = [len(own) != 1 or own[0] not in held for own in parts]
            places, values = places[new], values[new]
        types = self._types[places]
        if not self.matrices.rule.tuples or len(set(types.tolist())) == len(self._onward):
            return places, values
        return places[self._onward[types]], values[self._onward[types]]

    @cached_property
    def _further(self) -> list[tuple[_Meeting, np.ndarray | None]]:
        """Each layer from 1 on and, past the first, what its objects add for two objects drawn at random."""
        matrices, back = self.matrices, self.matrices.recurrence
        if back is None:
            return []
        meetings = [
            _Meeting(matrices, each.lower, step)
            for each, step in zip(matrices.descent, matrices.factors, strict=True)
        ]
        meetings += [
            _Meeting(matrices, back.upper, normalised(back.reversed().matrix)),
            _Meeting(matrices, back.lower, normalised(back.matrix)),
        ] * (_MOST_RECURRENCES // 2)
        count = meetings[0].step.shape[0]
        mean, found = np.full(count, reciprocal(np.array(count))), []
        for meeting in meetings:
            mean = mean @ meeting.step
            found.append(mean**2 if meeting.members is None else mean**2 @ meeting.members)
        return list(zip(meetings, [None, *(np.maximum(usual, 1e-300) for usual in found[1:])], strict=True))


def _parts(name: str) -> list[str]:
    return [word.removesuffix("s") for word in folded(name).replace("-", " ").split()]


def _positive_rows(matrix: sparse.csr_array) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    for start, end in zip(matrix.indptr[:-1], matrix.indptr[1:], strict=True):
        kept = start + np.flatnonzero(matrix.data[start:end] > 0)
        yield matrix.indices[kept], matrix.data[kept]
