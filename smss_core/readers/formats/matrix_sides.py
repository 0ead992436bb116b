"""Works out which type the rows and columns of some matrices are, and which lists name them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from smss_core.readers.formats.matrices import Types, numbers
from smss_core.readers.words import ITEMS, THINGS, stem, vocabulary, words

FILLER = vocabulary(
    "mat matrix mtx adj adjacency admat incidence association assoc interaction network net data table x "
    "by to vs name id list label dict all sheet txt binary count new final"
)
KINDS = (
    *THINGS,
    *ITEMS,
    *vocabulary("protein target plant pollinator species site event person word document"),
)
UNNAMED = ("Row", "Column")
ONE_TYPE = "Node"


@dataclass(eq=False)
class Side:
    """The rows or the columns of a matrix. `listed_in` is the list that their names came from."""

    size: int
    ids: np.ndarray | None = None
    names: np.ndarray | None = None
    type: str = ""
    listed_in: str = ""

    def described(self) -> tuple[str, np.ndarray, np.ndarray]:
        """Their type, ids and names."""
        ids = numbers(self.size) if self.ids is None else self.ids
        return self.type, ids, ids if self.names is None else self.names

    def is_like(self, other: "Side") -> bool:
        """Whether two sides hold the same objects, by their headings or else by their number."""
        if self.ids is None or other.ids is None:
            return self.ids is other.ids and self.size == other.size
        shared = set(self.ids) & set(other.ids)
        if all(map(str.isdigit, shared)):  # two types may both count from 1
            return len(shared) == self.size == other.size
        return len(shared) > 0.5 * min(self.size, other.size)


@dataclass(eq=False)
class SidedMatrix:
    """A matrix of links, and the name of its file or variable."""

    name: str
    entries: sparse.coo_array
    rows: Side
    columns: Side
    relation: str = ""
    doubts: list[str] = field(default_factory=list)

    def part(self) -> tuple[Types, sparse.coo_array, np.ndarray, np.ndarray]:
        """The matrix as `edge_table` takes it."""
        types = (self.rows.type, self.relation, self.columns.type)
        return types, self.entries, self.rows.described()[1], self.columns.described()[1]


def settle(matrices: Sequence[SidedMatrix], lists: Mapping[str, np.ndarray]) -> None:
    """Give every side a type and, where it has no headings, the names in a list of its length."""
    listed = {type_word(name): name for name in lists}
    uses = Counter(word for matrix in matrices for word in set(_words(matrix.name)))
    known = {*listed, *KINDS, *(word for word, count in uses.items() if count > 1)}
    for matrix in matrices:
        _by_name(matrix, known, {word: len(lists[name]) for word, name in listed.items()})
    sides = [side for matrix in matrices for side in (matrix.rows, matrix.columns)]
    for matrix in matrices:
        _by_lists(matrix, lists)
    for place, side in enumerate(sides):
        side.type = side.type or next(
            (other.type for other in sides if other.type and side.is_like(other)), ""
        )
        if not side.type:
            word = ONE_TYPE if side.is_like(sides[place ^ 1]) else UNNAMED[place % 2]
            taken = {other.type for other in sides if other.type.startswith(word)}
            side.type = f"{word} {len(taken) + 1}" if taken else word
    pairs = Counter(frozenset((matrix.rows.type, matrix.columns.type)) for matrix in matrices)
    for matrix in matrices:
        if pairs[frozenset((matrix.rows.type, matrix.columns.type))] > 1:
            matrix.relation = stem(matrix.name)
        for side in (matrix.rows, matrix.columns):
            if other := next((one for one in sides if _clash(one, side)), None):
                matrix.doubts.append(
                    f'"{matrix.name}" has {side.size:,} objects of the type "{side.type}", and another '
                    f"matrix has {other.size:,}. Give them headings, so that their objects can be matched."
                )


def type_word(name: str) -> str:
    """The type in the name of a list or a heading: "drug" for drug_names.txt."""
    return " ".join(_words(name))


def _words(name: str) -> list[str]:
    bare = re.sub(r"\.\w{1,5}$", "", stem(name))
    return [word for word in words(bare) if word not in FILLER and not word.isdigit()]


def _clash(one: Side, other: Side) -> bool:
    return one.type == other.type and one.ids is None and other.ids is None and one.size != other.size


def _by_name(matrix: SidedMatrix, known: set[str], sizes: Mapping[str, int]) -> None:
    """A name such as "drug_protein" gives both types, though perhaps the other way round."""
    found = _words(matrix.name)
    pair = found if len(found) == 2 else [word for word in found if word in known]
    rows, columns = matrix.rows, matrix.columns
    if len(pair) != 2 or known.isdisjoint(pair) or columns.type:
        return
    one_type = rows.is_like(columns) and (rows.ids is not None or not set(pair) <= known)
    if one_type != (pair[0] == pair[1]) and (one_type or not rows.is_like(columns)):
        return
    turned = (
        sizes.get(pair[0]) == columns.size != rows.size or sizes.get(pair[1]) == rows.size != columns.size
    )
    rows.type, columns.type = reversed(pair) if turned or rows.type.lower() == pair[1] else pair


def _by_lists(matrix: SidedMatrix, lists: Mapping[str, np.ndarray]) -> None:
    for side in (matrix.rows, matrix.columns):
        fitting = [name for name, names in lists.items() if len(names) == side.size and side.ids is None]
        named = [name for name in fitting if side.type and side.type in _words(name)]
        if len(fitting) > 1 and not named and side is matrix.columns and matrix.rows.listed_in:
            fitting = [name for name in fitting if name != matrix.rows.listed_in]
        if chosen := named or fitting:
            side.listed_in = max(
                chosen, key=lambda name: ("name" in words(name), type_word(name) == side.type)
            )
            side.names, side.type = lists[side.listed_in], side.type or type_word(side.listed_in)
            if len({type_word(name) for name in chosen}) > 1 and not named:
                matrix.doubts.append(
                    f'Several lists are as long as a side of "{matrix.name}", and "{side.listed_in}" was '
                    "taken for its names. Name the matrix after its two lists, as in drug_protein.txt."
                )
