"""The objects of one type, and how a user's text finds one."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from smss_core.errors import InputError, UnknownNameError, listing, suggestion

# Letters that Unicode does not write as a plain one with an accent.
PLAIN_LETTERS = dict(zip("øłđðħıς", "olddhiσ", strict=True)) | {"ß": "ss", "æ": "ae", "œ": "oe", "þ": "th"}
_TO_PLAIN = str.maketrans(PLAIN_LETTERS)


def plain(text: str) -> str:
    """A name without its accents, capitals and punctuation, as people type it to search.

    >>> plain("Stützle, T."), plain("Łukasz Bjørn-Weiß")
    ('stutzle t', 'lukasz bjorn weiss')
    """
    text = unicodedata.normalize("NFKD", text).lower()
    if not text.isascii():
        text = "".join(sign for sign in text if unicodedata.category(sign) != "Mn").translate(_TO_PLAIN)
    return re.sub(r"[\W_]+", " ", text).strip()


def _loose(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


class Objects:
    """Ids, names and attributes, in the order of the file. An object's position is its matrix row.

    An attribute has one text for each object, and "" where the object has none.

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
    ) -> None:
        self.type = type
        self.ids = tuple(ids)
        self.names = self.ids if names is None else tuple(names)
        self.attributes = {name: tuple(values) for name, values in (attributes or {}).items()}
        if any(len(column) != len(self.ids) for column in (self.names, *self.attributes.values())):
            raise InputError(f'Type "{type}" needs one name, and one value of each attribute, for each id.')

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
