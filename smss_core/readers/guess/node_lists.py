"""The tables that list the nodes of edge lists, each with its names, types and attributes."""

from collections.abc import Iterable
from typing import Any

from smss_core.readers.columns.file_names import file_says, file_type, possible_kinds
from smss_core.readers.columns.keys import key_column, name_and_surname, name_columns
from smss_core.readers.columns.profile import Column, Profile
from smss_core.readers.columns.scores import NEUTRAL, best_of
from smss_core.readers.dialects.edges import sample_pairs
from smss_core.readers.dialects.nodes import DEFAULT_TYPE, attributes, note_one_type, prefixed, type_column
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.entities import Entity
from smss_core.readers.guess.joins import MOST_TABLES, overlap
from smss_core.readers.guess.rows import Records
from smss_core.readers.recipe import ObjectRows
from smss_core.readers.words import IDS, NODE_FILES, TYPES, key


class NodeLists:
    """Finds the lists among some tables, and adds a block for each one when links first refer to it.

    `lone` says that there is one table, named as a list of all nodes.
    """

    def __init__(self, candidates: list[Profile], shared: set[str], draft: RecipeDraft) -> None:
        self.shared, self.draft = shared, draft
        self.lone = len(candidates) == 1 and file_says(candidates[0].table, NODE_FILES)
        self.listed: dict[Profile, Records] = {}
        self.keys: dict[Column, Records] = {}
        for one in (one for one in candidates[:MOST_TABLES] if one.columns):
            id = key_column(one) or one[one.table.find(*IDS) or one.columns[0].heading]
            listing = Records(one, Entity(id, self._type_of(one), name_and_surname(one, id)[0]))
            # Links may also refer to the number of a row.
            leading = (column for column in one.columns[:2] if column.uniqueness > 0.9)
            self.keys |= {ids: listing for ids in (*listing.keys, *leading) if ids.uniqueness > 0.5}

    def _type_of(self, profile: Profile) -> str:
        """The type that a list's name gives. A lone "lab-nodes.csv" is named after its network."""
        type = file_type(profile.table, self.shared)
        of_network = (self.lone and "/" not in profile.name) or set(type.lower().split()) <= self.shared
        return DEFAULT_TYPE if of_network and type.lower() not in possible_kinds(profile.table) else type

    def best(self, end: Column, named: Iterable[Column] = ()) -> Column | None:
        """The key that an end joins best. Where a table's name points to it, any overlap is enough."""
        hint = NEUTRAL if named or self.lone else 0.5
        return best_of({ids: overlap(end, ids) + hint for ids in named or self.keys})

    def mixed(self, first: Column, second: Column) -> bool:
        """Whether one table lists the objects at both ends, and says that it is of all nodes or all types."""
        ids = self.best(first)
        of_all = ids and (ids.table.find(*TYPES) or self.keys[ids].row.type == DEFAULT_TYPE)
        return bool(of_all) and ids is self.best(second)

    def list_types(self, end: Column, types: Iterable[str], mixed: bool = False) -> None:
        """List an end's objects from the tables named after its types and, if `mixed`, those of all types."""
        spellings = {key(type): type for type in types}
        for listing in dict.fromkeys(self.keys.values()):
            type = spellings.get(key(listing.row.type))
            keys = [ids for ids in self.keys if self.keys[ids] is listing]
            if (type or (mixed and listing.profile.table.find(*TYPES))) and (ids := self.best(end, keys)):
                self._list(ids, type or DEFAULT_TYPE, [])

    def type_of(self, end: Column, ids: Column | None, ends: list[Column]) -> str | None:
        """The type of an end that joins `ids`; "" if it must be looked up, and None if no table lists it."""
        parts = [one for one, own in self.keys.items() if one is own.row.id and one.items & end.items]
        counts = [sum(item in part.items for part in parts) for item in end.probes]
        if len(parts) > 1 and max(counts) == 1 and sum(counts) > 0.8 * len(counts):
            for part in parts:
                self._list(part, self.keys[part].row.type, [])
            return ""
        type = self._list(ids, self.keys[ids].row.type, ends) if ids else None
        return "" if type == DEFAULT_TYPE and len(set(self.keys.values())) == 1 else type

    def _list(self, ids: Column, type: str, ends: list[Column]) -> str:
        """Add the block of a list, once. Returns its type, or nothing if a column gives the types.

        `ends` are those of some links, if it lists the objects at both. Only then can it be of several types.
        """
        profile, table = self.keys[ids].profile, ids.table
        if profile in self.listed:
            return self.listed[profile].row.type
        types = self._type_column(profile, ids, ends) if ends or type == DEFAULT_TYPE else None
        by_column = {"type_column": types} if types else prefixed(table, ids.heading)
        name, surname = name_and_surname(profile, ids, {types})
        names = [] if surname else name_columns(profile, ids, {types})
        entity = Entity(ids, "" if by_column else type, name or next(iter(names), None), surname)
        if entity.type == DEFAULT_TYPE:
            note_one_type(table, self.draft)
        more = tuple(one.heading for one in names if one is not entity.name)
        taken = {types, *more, *(column.heading for column in entity.columns)}
        whole: dict[str, Any] = {"type": entity.type or None, "missing": (), "split": None, "tidy": False}
        kept = attributes(table, taken) if table.header else {}
        keys = entity.keys() | whole | by_column
        self.draft.objects.append(ObjectRows(table=table.name, **keys, other_names=more, attributes=kept))
        self.listed[profile] = Records(profile, entity, has_block=True)
        return entity.type

    def _type_column(self, profile: Profile, ids: Column, ends: list[Column]) -> str | None:
        if profile.table.header:
            pairs = sample_pairs(ends[0].table, [end.heading for end in ends]) if ends else []
            return type_column(profile.table, ids.heading, pairs, self.draft)
        few = min(reversed(profile.columns[:3]), key=lambda column: len(column.values))
        fits = few.filled == 1 and len(few.values) <= min(few.count / 2, MOST_TABLES) and not few.separator
        return few.heading if fits and len(profile.columns) < 6 else None
