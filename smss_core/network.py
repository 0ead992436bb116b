"""A heterogeneous information network on sparse matrices."""

import hashlib
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from smss_core.errors import InputError, SettingError, UnknownNameError, suggestion
from smss_core.objects import Objects
from smss_core.schema import Schema


@dataclass(frozen=True, eq=False)
class Relation:
    """Links between two types: a 0/1 `matrix` with a row for each object of the first type.

    Links count once and run both ways, so the matrix of a self-loop is symmetric. `weights` is a matrix of
    the same shape with each link's weight, or None where the links have none. Only the open rule reads it.

    >>> Relation.from_positions(("A", "B"), [0, 0, 1], [1, 1, 0], (2, 2)).links
    2
    >>> Relation.from_positions(("A", "B"), [0, 0, 1], [1, 1, 0], (2, 2), weights=[2, 3, 0]).link_weights()
    array([5., 0.])
    """

    name: str
    types: tuple[str, str]
    matrix: sparse.csr_array
    weights: sparse.csr_array | None = None

    def __post_init__(self) -> None:
        if self.weights is not None:
            _check_weights(self.weights.data, self.name)

    @classmethod
    def from_positions(
        cls,
        types: tuple[str, str],
        rows: Any,
        columns: Any,
        shape: tuple[int, int],
        name: str = "",
        weights: Any = None,
    ) -> "Relation":
        """Build a relation from the positions of its links' ends. Repeats merge, and their weights add up."""
        name = name or "-".join(types)
        rows, columns = np.asarray(rows, dtype=np.int32), np.asarray(columns, dtype=np.int32)
        values = np.ones(len(rows)) if weights is None else np.asarray(weights, dtype=np.float64)
        _check_weights(values, name)
        if types[0] == types[1]:
            # A link from an object to itself is one entry, and so is not mirrored.
            apart = rows != columns
            rows, columns = np.concatenate([rows, columns[apart]]), np.concatenate([columns, rows[apart]])
            values = np.concatenate([values, values[apart]])
        summed = sparse.csr_array((values, (rows, columns)), shape=shape)
        matrix = sparse.csr_array((np.ones(summed.nnz), summed.indices, summed.indptr), shape=shape)
        return cls(name, types, matrix, None if weights is None else summed.copy())

    @property
    def links(self) -> int:
        """The number of distinct links."""
        return len(self.ends()[0]) if self.types[0] == self.types[1] else int(self.matrix.nnz)

    @property
    def values(self) -> sparse.csr_array:
        """B of the open rule: the links' weights, or 1 where they have none."""
        return self.matrix if self.weights is None else self.weights

    def ends(self) -> tuple[np.ndarray, np.ndarray]:
        """The positions at the two ends of each link, every link once."""
        entries = sparse.triu(self.matrix) if self.types[0] == self.types[1] else self.matrix.tocoo()
        return entries.row, entries.col

    def link_weights(self) -> np.ndarray:
        """The weight of each link, in the order of `ends`."""
        rows, columns = self.ends()
        return np.asarray(self.values[rows, columns]).ravel() if len(rows) else np.zeros(0)


def _check_weights(values: np.ndarray, name: str) -> None:
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(
            f'The link weights of "{name}" must be finite and not negative, also when repeats are added up. '
            "Mend those values, or read the links without weights."
        )


class Network:
    """Typed objects and the relations between them. It never changes: edits return a new network.

    Parameters
    ----------
    objects : iterable of Objects
        The objects of each type.
    relations : iterable of Relation
        The links.
    notes : iterable of str
        The import report, one sentence each.
    name : str
        What pages and files call it.
    doubts : iterable of str
        What in the import may be wrong, and how to mend it. A clean file has none.

    Raises
    ------
    InputError
        If a relation's matrix does not fit its two types.

    Examples
    --------
    >>> import smss_core as smss
    >>> network = smss.load("toy")
    >>> network.counts
    {'Author': 5, 'Paper': 6, 'Venue': 4, 'Term': 8}
    >>> [relation.name for relation in network.without("Term").relations]
    ['Author-Paper', 'Paper-Venue']
    """

    def __init__(
        self,
        objects: Iterable[Objects],
        relations: Iterable[Relation],
        notes: Iterable[str] = (),
        name: str = "network",
        doubts: Iterable[str] = (),
    ) -> None:
        self.objects = {group.type: group for group in objects}
        self.relations = tuple(relations)
        self.notes = tuple(notes)
        self.name = name
        self.doubts = tuple(doubts)
        self._links: dict[tuple[str, str], sparse.csr_array] = {}
        for relation in self.relations:
            if relation.matrix.shape != tuple(len(self.objects.get(end, ())) for end in relation.types):
                raise InputError(
                    f'The matrix of "{relation.name}" does not fit the objects of its two types.'
                )

    def __repr__(self) -> str:
        return f"<Network {self.name}: {sum(self.counts.values()):,} objects, {self.link_count:,} links>"

    @property
    def types(self) -> tuple[str, ...]:
        """The names of the types, in the order of the file."""
        return tuple(self.objects)

    @property
    def counts(self) -> dict[str, int]:
        """The number of objects of each type."""
        return {name: len(group) for name, group in self.objects.items()}

    @cached_property
    def link_count(self) -> int:
        """The number of links in all relations."""
        return sum(relation.links for relation in self.relations)

    @property
    def weighted(self) -> bool:
        """Whether any relation has link weights."""
        return any(relation.weights is not None for relation in self.relations)

    @cached_property
    def schema(self) -> Schema:
        """Which types are linked to which."""
        pairs = {frozenset(relation.types): relation.types for relation in self.relations}
        return Schema(self.types, tuple(pairs.values()))

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the contents, equal for equal networks. Caches use it as a key."""
        digest = hashlib.sha256(repr((self.name, self.notes, self.doubts)).encode())
        for group in self.objects.values():
            digest.update(repr((group.type, group.ids, group.names, group.attributes)).encode())
        for relation in self.relations:
            digest.update(repr((relation.name, relation.types, relation.matrix.nnz)).encode())
            digest.update(relation.matrix.indptr.tobytes() + relation.matrix.indices.tobytes())
            if relation.weights is not None:
                digest.update(relation.link_weights().tobytes())
        return digest.hexdigest()

    def find_type(self, text: str) -> str:
        """The type that `text` names, in any letter case."""
        found = _named(text, self.types)
        if not found:
            raise UnknownNameError(f'There is no type "{text}". {suggestion(str(text), self.types)}')
        return found[0]

    def find_relations(self, text: str) -> list[Relation]:
        """The relations that `text` names, in any letter case: by their name, or else as "Type-Type"."""
        found = self._relations_named(text)
        if not found:
            known = [relation.name for relation in self.relations]
            raise UnknownNameError(f'There is no relation "{text}". {suggestion(str(text), known)}')
        return found

    def links(self, first: str, second: str) -> sparse.csr_array:
        """The 0/1 union of the relations between two types, with a row for each object of `first`."""
        if (first, second) not in self._links:
            union = sparse.csr_array((len(self.objects[first]), len(self.objects[second])))
            for relation in self.relations:
                if relation.types == (first, second):
                    union = union + relation.matrix
                elif relation.types == (second, first):
                    union = union + relation.matrix.T
            union.data[:] = 1.0
            union.sort_indices()
            self._links[first, second] = union
        return self._links[first, second]

    def degrees(self, type: str) -> np.ndarray:
        """The number of neighbours of each object of a type."""
        total = np.zeros(len(self.objects[type]), dtype=np.int64)
        for other in self.schema.neighbours(type):
            total += np.diff(self.links(type, other).indptr)
        return total

    def without(self, *names: str) -> "Network":
        """The network without the named types and relations. A type takes its relations with it.

        Parameters
        ----------
        *names : str
            Types and relations, in any letter case.

        Returns
        -------
        Network
            The rest.

        Raises
        ------
        UnknownNameError
            If a name is neither a type nor a relation.
        SettingError
            If no type would be left.
        """
        types: set[str] = set()
        dropped: set[Relation] = set()
        for name in names:
            named_types = _named(name, self.types)
            named_relations = [] if named_types else self._relations_named(name)
            if not named_types and not named_relations:
                known = [*self.types, *(relation.name for relation in self.relations)]
                raise UnknownNameError(
                    f'There is no type or relation "{name}". {suggestion(str(name), known)}'
                )
            types.update(named_types)
            dropped.update(named_relations)
        if not names:
            return self
        if types == set(self.types):
            raise SettingError("That leaves out every type. Keep at least one.")
        return self._with(
            (kept for kept in self.relations if kept not in dropped and types.isdisjoint(kept.types)), types
        )

    def unweighted(self) -> "Network":
        """The same links, each with weight 1.

        Returns
        -------
        Network
            This network itself, if it has no weights.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.load("toy").unweighted().weighted
        False
        """
        return self._with(replace(each, weights=None) for each in self.relations) if self.weighted else self

    def with_link(self, first: tuple[str, str], second: tuple[str, str]) -> "Network":
        """The network with a link added between two objects.

        Parameters
        ----------
        first, second : (str, str)
            The two objects, each as its type and its id or name.

        Returns
        -------
        Network
            The link is in the first relation between the two types, with weight 1.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If the link exists, or no relation joins the two types.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.load("toy").with_link(("Author", "Chuan Shi"), ("Paper", "PathSim")).link_count
        43
        """
        return self._edited(first, second, present=True)

    def without_link(self, first: tuple[str, str], second: tuple[str, str]) -> "Network":
        """The network with the link between two objects removed from every relation.

        Parameters
        ----------
        first, second : (str, str)
            The two objects, each as its type and its id or name.

        Returns
        -------
        Network
            A new network.

        Raises
        ------
        UnknownNameError
            If a name fits no object, or several.
        SettingError
            If there is no such link.

        Examples
        --------
        >>> import smss_core as smss
        >>> smss.load("toy").without_link(("Author", "Jiawei Han"), ("Paper", "PathSim")).link_count
        41
        """
        return self._edited(first, second, present=False)

    def _with(self, relations: Iterable[Relation], dropped_types: Container[str] = ()) -> "Network":
        objects = (group for group in self.objects.values() if group.type not in dropped_types)
        return Network(objects, relations, self.notes, self.name, self.doubts)

    def _relations_named(self, text: str) -> list[Relation]:
        names = _named(text, [relation.name for relation in self.relations])
        return [relation for relation in self.relations if relation.name in names] or [
            relation
            for relation in self.relations
            if _named(text, ["-".join(relation.types), "-".join(reversed(relation.types))])
        ]

    def _edited(self, first: tuple[str, str], second: tuple[str, str], present: bool) -> "Network":
        types = (self.find_type(first[0]), self.find_type(second[0]))
        row, column = self.objects[types[0]].find(first[1]), self.objects[types[1]].find(second[1])
        if not self.schema.joins(*types):
            raise SettingError(
                f"No relation links {types[0]} to {types[1]}. Pick two types that the schema joins."
            )
        if bool(self.links(*types)[row, column]) == present:
            ends = f'"{self.objects[types[0]].labels[row]}" and "{self.objects[types[1]].labels[column]}"'
            raise SettingError(f"{ends} are {'already' if present else 'not'} linked. Pick another pair.")
        relations = list(self.relations)
        for index, relation in enumerate(relations):
            if set(relation.types) != set(types):
                continue
            rows, columns = ([row], [column]) if relation.types == types else ([column], [row])
            link = Relation.from_positions(relation.types, rows, columns, relation.matrix.shape).matrix
            matrix, values = (
                old + link if present else old - old.multiply(link)
                for old in (relation.matrix, relation.values)
            )
            weights = None if relation.weights is None else values
            relations[index] = replace(relation, matrix=matrix, weights=weights)
            if present:
                break
        return self._with(relations)


def _named(text: str, names: Iterable[str]) -> list[str]:
    """The names equal to `text` or, failing that, equal but for letter case and outer spaces."""
    names = list(names)
    key = str(text).strip().casefold()
    return [text] if text in names else [name for name in names if name.casefold() == key]
