"""The objects found so far. Each has one number, whatever its type."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from smss_core.errors import TooLargeError, listing
from smss_core.objects import Objects
from smss_core.readers.table import mapped, numbered
from smss_core.readers.words import loose

ABSENT, AMBIGUOUS = -1, -2


def groups(codes: np.ndarray) -> Iterator[np.ndarray]:
    """The positions of each distinct value, in the order in which the values first come."""
    if len(codes):
        codes = numbered(codes)[0]
        yield from np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])


class Registry:
    """Numbers objects in the order of the file, and keeps their names and attributes."""

    def __init__(self, most_types: int) -> None:
        self.most_types = most_types
        self.numbers: dict[str, dict[str, int]] = {}
        self.count = 0
        self.names: dict[int, str] = {}
        self.attributes: dict[str, dict[int, str]] = defaultdict(dict)
        self.kinds: dict[str, dict[str, str]] = defaultdict(dict)

    def find(self, types: np.ndarray, ids: np.ndarray, add: np.ndarray) -> np.ndarray:
        """Each object's number. A new one is registered where `add` is true, and is ABSENT elsewhere."""
        self._check_types(types[add])
        numbers = np.full(len(ids), ABSENT)
        for members in groups(types):
            type = types[members[0]]
            known = self.numbers.setdefault(type, {}) if add[members].any() else self.numbers.get(type, {})
            codes, distinct = numbered(ids[members])
            new = [key for key in distinct[pd.unique(codes[add[members]])] if key not in known]
            known.update(zip(new, range(self.count, self.count + len(new)), strict=True))
            self.count += len(new)
            numbers[members] = np.array([known.get(key, ABSENT) for key in distinct])[codes]
        return numbers

    def find_loosely(self, type: str | None, texts: np.ndarray, by_name: bool = False) -> np.ndarray:
        """Numbers by id or by name, in any letter case, within one type or all."""
        found: dict[str, int] = {}
        for known in self.numbers.values() if type is None else [self.numbers.get(type, {})]:
            for key, number in known.items():
                text = loose(self.names.get(number, key) if by_name else key)
                found[text] = AMBIGUOUS if text in found else number
        return mapped(texts, lambda text: found.get(loose(text), ABSENT), int)

    def describe(self, values: dict[int, str], numbers: np.ndarray, cells: np.ndarray) -> None:
        """Store names or an attribute. The first value that an object gets stays."""
        given = (numbers >= 0) & cells.astype(bool)
        for number, cell in zip(numbers[given].tolist(), cells[given], strict=True):
            values.setdefault(number, cell)

    def state_kinds(self, numbers: np.ndarray, kinds: dict[str, str]) -> None:
        """Store the kinds of some attributes, for each type that one of these objects has."""
        if kinds:
            types = list(self.numbers)
            for index in np.unique(self.places()[0][numbers[numbers >= 0]]):
                self.kinds[types[index]].update(kinds)

    def places(self) -> tuple[np.ndarray, np.ndarray]:
        """For each number, the index of its type and its position within that type."""
        kinds, positions = np.zeros((2, self.count), dtype=np.int64)
        for index, known in enumerate(self.numbers.values()):
            numbers = np.fromiter(known.values(), dtype=np.int64, count=len(known))
            kinds[numbers], positions[numbers] = index, np.arange(len(known))
        return kinds, positions

    def objects(self) -> Iterator[Objects]:
        """The objects of each type."""
        for type, known in self.numbers.items():
            names = [self.names.get(number, key) for key, number in known.items()] if self.names else None
            attributes = {
                name: [values.get(number, "") for number in known.values()]
                for name, values in self.attributes.items()
                if not values.keys().isdisjoint(known.values())
            }
            kinds = {name: kind for name, kind in self.kinds[type].items() if name in attributes}
            yield Objects(type, known, names, attributes, kinds)

    def _check_types(self, types: np.ndarray) -> None:
        all_types = list(dict.fromkeys([*self.numbers, *numbered(types)[1]]))
        if len(all_types) > self.most_types:
            raise TooLargeError(
                f"The input has {len(all_types):,} object types ({listing(all_types, 4)}), and the limit is "
                f"{self.most_types:,}. Check that the right column gives the type, or raise the type limit.",
                len(all_types),
                self.most_types,
            )
