"""The objects of one type, and how a user's text finds one."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from smss_core.attributes import (
    CATEGORY,
    DATE,
    ID,
    KINDS,
    NUMBER,
    TEXT,
    Numbers,
    kind_of,
    numbers,
    tidy,
    years,
)
from smss_core.errors import InputError, UnknownNameError, listing, named, suggestion

# Letters that Unicode does not write as a plain one with an accent.
PLAIN_LETTERS = dict(zip("øłđðħıς", "olddhiσ", strict=True)) | {"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th"}
_TO_PLAIN = str.maketrans(PLAIN_LETTERS)
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_LONGEST_MARK = 24
_FLAGS = frozenset({"true", "false", "yes", "no", "y", "n", "t", "f"})


def plain(text: str) -> str:
    """A name without its accents, capitals and punctuation, as people type it to search.

    >>> plain("Stützle, T."), plain("Łukasz Bjørn-Weiß")
    ('stutzle t', 'lukasz bjorn weiss')
    """
    text = unicodedata.normalize("NFKD", text).lower()
    if not text.isascii():
        text = "".join(sign for sign in text if unicodedata.category(sign) != "Mn").translate(_TO_PLAIN)
    return re.sub(r"[\W_]+", " ", text).strip()


def folded(word: str) -> str:
    """A word without its capitals and accents. The vowel signs of Indian scripts and Thai are no accents.

    >>> folded("Stützle"), folded("Ёлка"), folded("हिंदी")
    ('stutzle', 'елка', 'हिंदी')
    """
    if word.isascii():
        return word.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", word).casefold())
    return unicodedata.normalize("NFC", bare).translate(_TO_PLAIN)


def _loose(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


class Objects:
    """Ids, names and attributes, in the order of the file. An object's position is its matrix row.

    An attribute has one text for each object, and "" where the object has none. `kinds` states the kind of
    some attributes: text, number, date, category or id. The others' kinds follow from their values.

    >>> authors = Objects("Author", ["a1", "a2", "a3"], ["Kim Lee", "Kim Lee", "Ana"])
    >>> authors.find("ana"), authors.labels
    (2, ('Kim Lee (a1)', 'Kim Lee (a2)', 'Ana'))
    """

    def __init__(
        self,
        type: str,
        ids: Iterable[str],
        names: Iterable[str] | None = None,
        attributes: Mapping[str, Sequence[str]] | None = None,
        kinds: Mapping[str, str] | None = None,
    ) -> None:
        self.type = type
        self.ids = tuple(ids)
        self.names = self.ids if names is None else tuple(names)
        self.attributes = {name: tuple(values) for name, values in (attributes or {}).items()}
        if any(len(column) != len(self.ids) for column in (self.names, *self.attributes.values())):
            raise InputError(f'Type "{type}" needs one name, and one value of each attribute, for each id.')
        self._numbers: dict[str, Numbers] = {}
        self.stated_kinds = {name: kind for name, kind in (kinds or {}).items() if name in self.attributes}
        for name, kind in self.stated_kinds.items():
            if kind not in KINDS:
                raise InputError(f'Column "{name}" cannot be of kind "{kind}". Use one of {listing(KINDS)}.')

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<{len(self):,} objects of type {self.type}>"

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The names, with the id added wherever several objects share one."""
        uses = Counter(self.names)
        return tuple(
            name if uses[name] == 1 else f"{name} ({key})"
            for key, name in zip(self.ids, self.names, strict=True)
        )

    @cached_property
    def kinds(self) -> dict[str, str]:
        """The kind of every attribute."""
        return {
            name: self.stated_kinds.get(name) or kind_of(name, values)
            for name, values in self.attributes.items()
        }

    def columns(self, names: Iterable[str]) -> list[str]:
        """The attributes that some names mean, in any letter case."""
        found = []
        for name in names:
            if not (meant := named(name, self.attributes)):
                raise UnknownNameError(
                    f'{self.type} has no column "{name}". {suggestion(name, self.attributes)}'
                )
            found.append(meant[0])
        return list(dict.fromkeys(found))

    def numbers(self, name: str) -> Numbers:
        """An attribute read as numbers or, for a date, as years with a fraction."""
        if name not in self._numbers:
            cells = self.attributes[name]
            dates = self.kinds[name] == DATE
            self._numbers[name] = (
                Numbers(years(cells), np.zeros(len(self), int), ("",)) if dates else numbers(cells)
            )
        return self._numbers[name]

    @cached_property
    def titled(self) -> bool:
        """Whether the names are titles, whose words say what an object is about."""
        return kind_of(self.type, list(dict.fromkeys(self.names))) == TEXT

    @property
    def main_date(self) -> str:
        """The attribute that tells when an object is from, or ""."""
        return next((name for name in self._telling if self.kinds[name] == DATE), "")

    @cached_property
    def display_names(self) -> tuple[str, ...]:
        """The names, with namesakes told apart by an attribute, or else by a short id or a number."""
        namesakes: dict[str, list[int]] = {}
        for position, name in enumerate(self.names):
            namesakes.setdefault(name, []).append(position)
        shown = list(self.names)
        for name, positions in namesakes.items():
            if len(positions) > 1:
                for position, mark in zip(positions, self._marks(positions), strict=True):
                    shown[position] = f"{name} ({mark})"
        return tuple(shown)

    def _marks(self, positions: list[int]) -> list[str]:
        for column in (*(self.attributes[name] for name in self._telling), self.ids):
            marks = [tidy(column[position]) for position in positions]
            short = all(0 < len(mark) <= _LONGEST_MARK and "://" not in mark for mark in marks)
            if short and len(set(marks)) == len(marks):
                return marks
        return [str(number) for number in range(1, len(positions) + 1)]

    @cached_property
    def details(self) -> tuple[str, ...]:
        """For each object, a date and a category to show beside its name, where the type has them."""
        shown = []
        for kind in (DATE, CATEGORY):
            for name in self._telling:
                values = [tidy(value) for value in self.attributes[name]]
                # "True" or "3" says nothing without its heading.
                wordy = (
                    kind == DATE
                    or len({value.lower() for value in values if value[:1].isalpha()} - _FLAGS) > 1
                )
                if self.kinds[name] == kind and wordy and 2 * values.count("") < len(values):
                    shown.append([value if len(value) <= _LONGEST_MARK else "" for value in values])
                    break
        return tuple(" · ".join(filter(None, row)) for row in zip([""] * len(self), *shown, strict=True))

    @cached_property
    def _telling(self) -> list[str]:
        """The attributes that tell objects apart at a glance, best first."""

        def rank(name: str) -> tuple[int, bool, float]:
            commonest = Counter(self.attributes[name]).most_common(1)[0][1]
            return (
                (DATE, CATEGORY, NUMBER, ID).index(self.kinds[name]),
                "year" not in name.lower(),
                commonest > 0.9 * len(self),
            )

        return (
            sorted((name for name, kind in self.kinds.items() if kind != TEXT), key=rank) if self.ids else []
        )

    @cached_property
    def positions(self) -> dict[str, int]:
        """The position of each id."""
        return {key: position for position, key in enumerate(self.ids)}

    @cached_property
    def name_order(self) -> np.ndarray:
        """Each object's place when sorted by name, then id. Rankings break ties with it."""
        order = sorted(range(len(self)), key=lambda position: (self.names[position], self.ids[position]))
        return np.argsort(order)

    @cached_property
    def _by_loose_name(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, (name, label) in enumerate(zip(self.names, self.labels, strict=True)):
            for text in {name, label}:
                found.setdefault(_loose(text), []).append(position)
        return found

    @cached_property
    def _plain_labels(self) -> list[str]:
        return [plain(label) for label in self.labels]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the ids and names, equal for equal lists."""
        return hashlib.sha256(repr((self.type, self.ids, self.names)).encode()).hexdigest()

    def matches(self, text: str) -> list[int]:
        """The positions that `text` can mean: by id, then by name, then by name in any letter case."""
        text = str(text)
        for key in (text, text.strip()):
            if key in self.positions:
                return [self.positions[key]]
        loose = self._by_loose_name.get(_loose(text), [])
        if not loose and text.endswith(")"):
            return [position for position, name in enumerate(self.display_names) if name == text]
        return [position for position in loose if self.names[position] == text] or list(loose)

    def find(self, text: str) -> int:
        """The position of the one object that `text` means.

        Parameters
        ----------
        text : str
            An id, or a name in any letter case.

        Returns
        -------
        int
            The object's row in every matrix of its type.

        Raises
        ------
        UnknownNameError
            If no object is meant, with the nearest names; or if several are, with their ids.
        """
        found = self.matches(text)
        if not found:
            raise UnknownNameError(f'There is no {self.type} "{text}". {self._suggestion(str(text))}')
        if len(found) > 1:
            ids = listing([self.ids[position] for position in found])
            raise UnknownNameError(
                f'{len(found)} objects of type {self.type} are called "{text}". Give one of their ids: {ids}.'
            )
        return found[0]

    def search(self, text: str, most: int = 50) -> list[int]:
        """Look for objects by a part of their name, whatever the accents, letter case and punctuation.

        Parameters
        ----------
        text : str
            An id, or words that the name must all contain, in any order.
        most : int
            How many positions to return at most.

        Returns
        -------
        list of int
            The positions of the objects whose id or name is `text`, and then of the others, in file order.

        Examples
        --------
        >>> Objects("Author", ["Holger Hoos", "Thomas Stützle"]).search("stutzle, t")
        [1]
        """
        words = plain(text).split() or text.split()
        found = dict.fromkeys(self.matches(text))
        for position, (label, name) in enumerate(zip(self.labels, self._plain_labels, strict=True)):
            if len(found) >= most:
                break
            if all(word in name or word in label for word in words):
                found[position] = None
        return list(found)[:most]

    def _suggestion(self, text: str) -> str:
        hint = suggestion(text, self.names)
        if not hint.startswith("Did you mean") and text.strip() and (found := self.search(text, 3)):
            return "Did you mean " + " or ".join(f'"{self.labels[position]}"' for position in found) + "?"
        return hint
