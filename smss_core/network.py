"""A heterogeneous information network on sparse matrices."""

import hashlib
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from smss_core.cache import SharedCache
from smss_core.cards import card
from smss_core.errors import InputError, SettingError, UnknownNameError, named, suggestion
from smss_core.objects import Objects
from smss_core.relation import Relation as Relation
from smss_core.schema import Schema

if TYPE_CHECKING:
    from smss_core.features import Features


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
        self.features: Features | None = None
        # What follows from the objects alone, and so serves every network that is made from this one.
        self.derived: SharedCache[Any] = SharedCache(1000, _room_taken)
        self._degrees: dict[str, np.ndarray] = {}
        self._links: dict[tuple[str, str], sparse.csr_array] = {}
        for relation in self.relations:
            if relation.matrix.shape != tuple(len(self.objects.get(end, ())) for end in relation.types):
                raise InputError(
                    f'The matrix of "{relation.name}" does not fit the objects of its two types.'
                )

    def __repr__(self) -> str:
        return f"<Network {self.name}: {sum(self.counts.values()):,} objects, {self.link_count:,} links>"

    def _repr_html_(self) -> str:
        line = f"{sum(self.counts.values()):,} objects and {self.link_count:,} links. {' '.join(self.doubts)}"
        rows = [(type, f"{count:,} objects") for type, count in self.counts.items()]
        return card(self.name, line, rows + [(each.name, f"{each.links:,} links") for each in self.relations])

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
        """Whether any relation of the file has link weights."""
        return any(relation.weights is not None and not relation.column for relation in self.relations)

    @property
    def has_features(self) -> bool:
        """Whether it has links to words or values, from `with_features`."""
        return any(relation.column for relation in self.relations)

    @property
    def feature_types(self) -> tuple[str, ...]:
        """The types that `with_features` added."""
        added = self.features.objects if self.features else ()
        return tuple(group.type for group in added if group.type in self.objects)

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
            digest.update(repr(group.stated_kinds).encode())
        for relation in self.relations:
            digest.update(repr((relation.name, relation.types, relation.matrix.nnz)).encode())
            digest.update(relation.matrix.indptr.tobytes() + relation.matrix.indices.tobytes())
            if relation.weights is not None:
                digest.update(relation.link_weights().tobytes())
        return digest.hexdigest()

    def find_type(self, text: str) -> str:
        """The type that `text` names, in any letter case."""
        found = named(text, self.types)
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
            parts = [part.tocsr() for part in self._between(first, second)]
            union = parts[0] if parts else sparse.csr_array((self.counts[first], self.counts[second]))
            if len(parts) > 1:
                ends = np.concatenate([part.tocoo().coords for part in parts], axis=1)
                union = sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=union.shape)
            union = union if union.has_sorted_indices else union.sorted_indices()
            self._links[first, second] = sparse.csr_array(
                (np.ones(union.nnz), union.indices, union.indptr), union.shape
            )
        return self._links[first, second]

    def link_entries(self, first: str, second: str) -> int:
        """The entries of the relations between two types. It builds nothing."""
        return sum(part.nnz for part in self._between(first, second))

    def _between(self, first: str, second: str) -> list[sparse.sparray]:
        return [
            relation.matrix if relation.types == (first, second) else relation.matrix.T
            for relation in self.relations
            if relation.types in ((first, second), (second, first))
        ]

    def degrees(self, type: str) -> np.ndarray:
        """The number of neighbours of each object of a type. A word counts once for each column."""
        if type not in self._degrees:
            self._degrees[type] = self._counted_degrees(type)
        return self._degrees[type].copy()

    def _counted_degrees(self, type: str) -> np.ndarray:
        total = np.zeros(len(self.objects[type]), dtype=np.int64)
        for other in self.schema.neighbours(type):
            if {type, other}.isdisjoint(self.feature_types):
                total += np.diff(self.links(type, other).indptr)
            else:
                for part in self._between(type, other):
                    total += (
                        np.diff(part.indptr)
                        if part.format == "csr"
                        else np.bincount(part.indices, minlength=len(total))
                    )
        return total

    def with_features(self, columns: Mapping[str, Iterable[str]] | None = None) -> "Network":
        """The network with its text, numbers, dates and categories as links (ours).

        Each column becomes a relation to the type Word or Value. A column that cannot be used gets a note.

        Parameters
        ----------
        columns : mapping of str to list of str, optional
            The columns to use, by type, as in {"Paper": ["abstract", "year"]}. By default, all that serve.
            Where the objects' names are titles, they are the column "title".

        Returns
        -------
        Network
            A new network, on which `match="auto"` means the scaled rule.

        Raises
        ------
        UnknownNameError
            If a type or column is not in the network.

        Examples
        --------
        >>> import smss_core as smss
        >>> from smss_core.objects import Objects
        >>> films = Objects("Film", "abc", attributes={"length": ["90 min", "95 min", "3h 2m"]})
        >>> smss.Network([films], []).with_features().objects["Value"].names[1]
        'length up to 95 min (lower middle)'
        """
        from smss_core.features import chosen_columns, features, keyword_relations

        plain = self.without_features()
        chosen = chosen_columns(plain, columns)
        key = (tuple(plain.objects.values()), chosen, keyword_relations(plain))
        added = self.derived.get("features", key, lambda: features(plain, chosen))
        objects, notes = (*plain.objects.values(), *added.objects), (*plain.notes, *added.notes)
        network = Network(objects, (*plain.relations, *added.relations), notes, self.name, self.doubts)
        network.features, network.derived = added, self.derived
        return network

    def without_features(self) -> "Network":
        """The network as it was before `with_features`."""
        if self.features is None:
            return self
        plain = self._with((each for each in self.relations if not each.column), self.feature_types)
        plain.features, plain.notes = (
            None,
            tuple(note for note in self.notes if note not in self.features.notes),
        )
        return plain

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
            named_types = named(name, self.types)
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
        """The same links, each with weight 1. Words and values keep their weights.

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
        if not self.weighted:
            return self
        return self._with(each if each.column else replace(each, weights=None) for each in self.relations)

    def with_link(
        self,
        first: tuple[str, str],
        second: tuple[str, str],
        relation: str | None = None,
        weight: float = 1.0,
    ) -> "Network":
        """The network with a link added between two objects.

        Parameters
        ----------
        first, second : (str, str)
            The two objects, each as its type and its id or name.
        relation : str, optional
            The relation that gets the link. By default, the first between the two types.
        weight : float
            The link's weight.

        Returns
        -------
        Network
            A new network.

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
        return self._edited(first, second, relation, weight)

    def without_link(
        self, first: tuple[str, str], second: tuple[str, str], relation: str | None = None
    ) -> "Network":
        """The network with the link between two objects removed.

        Parameters
        ----------
        first, second : (str, str)
            The two objects, each as its type and its id or name.
        relation : str, optional
            The relation that loses the link. By default, every one.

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
        return self._edited(first, second, relation, None)

    def without_links(self, types: tuple[str, str], rows: np.ndarray, columns: np.ndarray) -> "Network":
        """The network without the links between some pairs of positions, in any relation."""
        return self._with(
            each.without(*((rows, columns) if each.types == types else (columns, rows)))
            if set(each.types) == set(types)
            else each
            for each in self.relations
        )

    def _with(self, relations: Iterable[Relation], dropped_types: Container[str] = ()) -> "Network":
        objects = (group for group in self.objects.values() if group.type not in dropped_types)
        network = Network(objects, relations, self.notes, self.name, self.doubts)
        network.features, network.derived = self.features, self.derived
        if self.features and not set(self.features.keywords) <= set(network.relations):
            return network._with_fresh_features(self.features)
        return network

    def _with_fresh_features(self, stale: "Features") -> "Network":
        """The same features made again, since a keyword that is gone must leave no words behind."""
        plain = Network(
            (group for group in self.objects.values() if group not in stale.objects),
            (each for each in self.relations if not each.column),
            (note for note in self.notes if note not in stale.notes),
            self.name,
            self.doubts,
        )
        plain.derived = self.derived
        fresh = plain.with_features(
            {type: [name for owner, name in stale.columns if owner == type] for type in plain.types}
        )
        gone = {each.name for each in stale.relations} - {each.name for each in self.relations}
        kept = (each for each in fresh.relations if each.name not in gone)
        return fresh._with(kept, {group.type for group in stale.objects} - set(self.types))

    def _relations_named(self, text: str) -> list[Relation]:
        names = named(text, [relation.name for relation in self.relations])
        return [relation for relation in self.relations if relation.name in names] or [
            relation
            for relation in self.relations
            if named(text, ["-".join(relation.types), "-".join(reversed(relation.types))])
        ]

    def _edited(
        self, first: tuple[str, str], second: tuple[str, str], name: str | None, weight: float | None
    ) -> "Network":
        """The network with one link added at `weight` or, for None, removed."""
        if not all(isinstance(end, tuple | list) and len(end) == 2 for end in (first, second)):
            raise SettingError('Give each end of a link as its type and its name, as in ("Author", "Ana").')
        types = (self.find_type(first[0]), self.find_type(second[0]))
        row, column = self.objects[types[0]].find(first[1]), self.objects[types[1]].find(second[1])
        meant = self.relations if name is None else self.find_relations(name)
        joining = [relation for relation in meant if set(relation.types) == set(types)]
        if not joining:
            subject = "No relation links" if name is None else f'"{name}" does not link'
            raise SettingError(f"{subject} {types[0]} to {types[1]}. Pick two types that the schema joins.")
        cells = {each: (row, column) if each.types == types else (column, row) for each in joining}
        holding = [relation for relation in joining if relation.matrix[cells[relation]]]
        if bool(holding) == (weight is not None):
            ends = f'"{self.objects[types[0]].labels[row]}" and "{self.objects[types[1]].labels[column]}"'
            raise SettingError(f"{ends} are {'already' if holding else 'not'} linked. Pick another pair.")
        if weight is None:
            changed = {each: each.without(*([end] for end in cells[each])) for each in holding}
        else:
            changed = {joining[0]: joining[0].with_link(*cells[joining[0]], weight)}
        return self._with(changed.get(relation, relation) for relation in self.relations)


def checked_network(network: Network) -> Network:
    """A network, and not the name or the table that it comes from."""
    if not isinstance(network, Network):
        raise SettingError(
            f"A network is needed here, not a {type(network).__name__}. Get one from smss.load(…)."
        )
    return network


def _room_taken(derived: object) -> int:
    """A list of columns is tiny. Three sets of features are kept."""
    return 1 if isinstance(derived, list) else 250
