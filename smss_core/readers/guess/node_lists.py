"""The tables that list the nodes of edge lists, each with its names, types and attributes."""

from dataclasses import replace
from typing import Any

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_says, file_type
from smss_core.readers.columns.keys import name_and_surname, name_columns
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.dialects.nodes import DEFAULT_TYPE, attributes, type_column
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.entities import Entity
from smss_core.readers.guess.joins import Listing
from smss_core.readers.recipe import End, LinkRows, ObjectRows
from smss_core.readers.words import IDS, NODE_FILES, TYPES, key

PREFIX_MARK = "::"
MOST_TABLES = 100


def is_prefixed(column: Column) -> bool:
    """Whether ids carry their type, as "Gene::2625" does."""
    cells = column.table[column.heading][:1000]
    return sum(PREFIX_MARK in cell[1:] for cell in cells) > 0.95 * len(cells)


class NodeLists:
    """Finds the lists among some tables, and adds a block for each one when links first refer to it."""

    def __init__(self, candidates: list[Profile], shared: set[str], draft: RecipeDraft) -> None:
        self.candidates, self.shared, self.draft = candidates[:MOST_TABLES], shared, draft
        self.listings: dict[Profile, Listing] = {}
        self._keys = {one: _possible_keys(one) for one in self.candidates}
        self._profiles = {one.table: one for one in self.candidates}

    def type_of(self, profile: Profile) -> str:
        """The type that a list's name gives. A lone "lab-nodes.csv" is named after its network."""
        type = file_type(profile.table, self.shared)
        lone = len(self.candidates) == 1 and file_says(profile.table, NODE_FILES) and "/" not in profile.name
        of_network = lone or set(type.lower().split()) <= self.shared
        return DEFAULT_TYPE if not type or (of_network and type.lower() not in headings.KNOWN) else type

    def best(self, end: Column, among: list[Profile] | None = None, least: float = 0.8) -> Column | None:
        """The key that holds most of an end's ids, and the fewest others."""

        def fit(ids: Column) -> tuple[float, float]:
            return round(end.within(ids), 1), end.coverage(ids)

        keys = [ids for one in (self.candidates if among is None else among) for ids in self._keys[one]]
        ids = max(keys, key=fit, default=None)
        if ids and len(keys) and file_says(ids.table, NODE_FILES) and len(self.candidates) == 1:
            least = 0.01
        return ids if ids and end.within(ids) >= least else None

    def shared_kinds(self, links: Profile) -> set[str]:
        """The words that a table of links shares with the name of a table of all nodes."""
        of_nodes = (one.table for one in self.candidates if set(file_kinds(one.table)) & set(NODE_FILES))
        return {word for table in of_nodes for word in file_kinds(table)} & set(file_kinds(links.table))

    def mixed(self, first: Column, second: Column) -> bool:
        """Whether one table lists the objects at both ends, and says that it is of all nodes or all types."""
        ids = self.best(first)
        if not ids or ids is not self.best(second):
            return False
        return bool(ids.table.find(*TYPES)) or self.type_of(self._profiles[ids.table]) == DEFAULT_TYPE

    def typed(self, end: End, profile: Profile, type: str) -> End:
        """An end of a known type. Tables named after that type list its objects."""
        for one in self.candidates:
            if key(self.type_of(one)) == key(type) and (ids := self.best(profile[end.id], [one], 0.01)):
                self._list(ids, type, [])
        return replace(end, type=type, add=True, whole_numbers=profile[end.id].has_points)

    def list_typed(self, block: LinkRows, profile: Profile) -> None:
        """List the objects of links whose rows give their types."""
        for end in (block.source, block.target):
            types = {key(type): type for type in profile[end.type_column].values[:MOST_TABLES]}
            for one in self.candidates:
                own = types.get(key(self.type_of(one)))
                if (own or one.table.find(*TYPES)) and (ids := self.best(profile[end.id], [one], 0.001)):
                    self._list(ids, own or DEFAULT_TYPE, [])

    def listed_end(self, end: End, column: Column, ids: Column | None, ends: list[Column]) -> End | None:
        """An end whose ids one table lists, or several between them; None if they are not listed."""
        end = replace(end, whole_numbers=column.has_points)
        if ids and (column.within(ids) == 1 or not self._parts(column)):
            both = all(other.within(ids) > 0.5 for other in ends)
            type = self._list(ids, self.type_of(self._profiles[ids.table]), ends if both else [])
            alone = type == DEFAULT_TYPE and len(self.candidates) == 1
            return replace(end, type=type, add=True) if type and not alone else end
        parts = self._parts(column)
        for part in parts:
            self._list(part, self.type_of(self._profiles[part.table]), [])
        return end if parts else None

    def _parts(self, column: Column) -> list[Column]:
        """The keys of several tables, if each of the column's ids is in just one of them."""
        firsts = (self._keys[one][0] for one in self.candidates if self._keys[one])
        parts = [ids for ids in firsts if not column.items.isdisjoint(ids.items)]
        counts = [sum(item in ids.items for ids in parts) for item in column.probes]
        return parts if len(parts) > 1 and max(counts) == 1 and sum(counts) > 0.8 * len(counts) else []

    def _list(self, ids: Column, type: str, ends: list[Column]) -> str:
        """Add the block of a list, once. Returns its type, or nothing if a column gives the types."""
        profile, table = self._profiles[ids.table], ids.table
        if profile not in self.listings:
            types = self._type_column(profile, ids, ends) if ends or type == DEFAULT_TYPE else None
            name, surname = name_and_surname(profile, ids, {types})
            more = tuple(
                one.heading for one in name_columns(profile, ids, {types}) if one is not name and not surname
            )
            if more and not name:
                name, more = profile[more[0]], more[1:]
            entity = Entity(ids, type, name, surname)
            keys: dict[str, Any] = entity.keys() | {"missing": (), "split": None, "tidy": False}
            if types or (type == DEFAULT_TYPE and is_prefixed(ids)):
                entity.type = ""
                keys |= {"type": None, "type_column": types or ids.heading}
                keys |= {} if types else {"type_before": PREFIX_MARK}
            elif type == DEFAULT_TYPE:
                self.draft.notes.append(
                    f'"{table.name}": no column gives a type, so all its objects are of the type "{type}".'
                )
            taken = {types, *more, *(column.heading for column in entity.columns)}
            kept = attributes(table, taken) if table.header else {}
            self.draft.objects.append(ObjectRows(table=table.name, **keys, other_names=more, attributes=kept))
            self.listings[profile] = Listing(profile, entity)
        return self.listings[profile].entity.type

    def _type_column(self, profile: Profile, ids: Column, ends: list[Column]) -> str | None:
        if not profile.table.header:
            few = [
                column
                for column in profile.columns[:3]
                if column is not ids and column.filled == 1 and column.uniqueness <= 0.5
                if len(column.values) <= MOST_TABLES and not column.separator and len(profile.columns) < 6
            ]
            return min(reversed(few), key=lambda column: len(column.values)).heading if few else None
        cells = [end.table[end.heading][:: len(end.table) // 2000 + 1] for end in ends]
        return type_column(profile.table, ids.heading, list(zip(*cells, strict=True)), self.draft)


def _possible_keys(profile: Profile) -> list[Column]:
    """The columns that links could refer to, those headed like an id first."""
    headed = [
        profile[heading] for heading in map(profile.table.find, (*IDS, "index", "name", "label")) if heading
    ]
    leading = profile.columns[: 6 if profile.table.header else 2]
    unique = (column for column in leading if column.uniqueness > 0.9 and column.content is not Content.PROSE)
    return list(dict.fromkeys([*headed[:1], *(one for one in headed if one.uniqueness > 0.5), *unique]))
