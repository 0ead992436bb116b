"""The columns of a table that stand for one object: an id, and perhaps a name that goes with it."""

from dataclasses import dataclass, field
from typing import Any

from smss_core.readers.guess import headings
from smss_core.readers.guess.profile import Column, Content, Profile
from smss_core.readers.recipe import End
from smss_core.readers.words import CLASSES

MOST_COLUMNS = 100
TEXT = (Content.WORDS, Content.CODES)


@dataclass(eq=False)
class Entity:
    """With no `id`, the object is the row itself. `home` is the entity of the table that lists these objects.

    `by` is the column of that table which the ids are found in, and `others` are further ids and names.
    """

    id: Column | None
    type: str
    name: Column | None = None
    surname: Column | None = None
    home: "Entity | None" = None
    by: Column | None = None
    others: list[Column] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        """All its columns."""
        return [column for column in (self.id, self.name, self.surname, *self.others) if column]

    @property
    def key(self) -> Column:
        """The column that best tells its objects apart."""
        return self.columns[0]

    @property
    def final_type(self) -> str:
        """Its own type, or that of the objects which it refers to."""
        return self.home.final_type if self.home else self.type

    def keys(self) -> dict[str, Any]:
        """The keys of a recipe that name its objects."""
        id, name = self.id, self.name
        named = [column for column in (id, name) if column]
        split = id.separator if id else None
        return {
            "type": self.final_type,
            "id": id and id.heading,
            "name": name and name.heading,
            "surname": self.surname and self.surname.heading,
            "numbered": not id and bool(name),
            "split": split,
            "name_split": name.separator if name and split and name.separator != split else None,
            "whole_numbers": bool(id and id.has_points),
            "missing": tuple(dict.fromkeys(gap for column in named for gap in column.gaps)),
        }

    def end(self, ignore_case: bool = False) -> End:
        """The entity as one end of a link."""
        if self.home and self.by and (self.by is not self.home.id or not self.final_type):
            looked_up: dict[str, Any] = dict.fromkeys(("type", "name", "surname", "name_split"))
            return End(**self.keys() | looked_up, listed_in=(self.by.table.name,), by=self.by.heading)
        typed_by_hand = bool(self.id and self.id.content is Content.WORDS and not self.id.is_id)
        return End(**self.keys(), ignore_case=ignore_case and typed_by_hand and not self.home, add=True)


def column_entity(column: Column) -> Entity:
    """The objects that a column would name, whether or not it is worth linking."""
    return Entity(column, headings.type_name(column.heading))


def entities(profile: Profile, own: Entity | None, references: dict[Column, Entity]) -> list[Entity]:
    """The objects that a row mentions besides its own, in the order of the columns."""
    free = [column for column in profile.columns if not own or column not in own.columns]
    linkable = {column for column in free if column in references or _could_link(column, own)}
    # "Ingredient 14" is too rare to judge, and goes with "Ingredient 1".
    families = {_family(column) for column in linkable} - {None}
    linkable |= {column for column in free if _family(column) in families and column.count}
    candidates = [column for column in free if column in linkable][:MOST_COLUMNS]
    found: list[Entity] = []
    for column in sorted(candidates, key=lambda column: _id_rank(column, references)):
        entity = references.get(column) or column_entity(column)
        twin = next((other for other in found if _same_object(other, entity)), None)
        if twin:
            twin.others.append(column)
        else:
            found.append(entity)
    names = [column for column in free if column.content in TEXT][:MOST_COLUMNS]
    for entity in list(found):
        if entity in found and (name := _name_of(entity, names, found)):
            found = [other for other in found if other.id is not name]
            names.remove(name)
            _give_name(entity, name)
    _share_types(found, own)
    return sorted(found, key=lambda entity: profile.columns.index(entity.key))


def _could_link(column: Column, own: Entity | None) -> bool:
    """Whether the values name things that rows can share."""
    kind = headings.kind(column.heading)
    if column.content not in (*TEXT, Content.INTEGERS) or kind in CLASSES[:2]:
        return False
    if kind in headings.SERIALS and not (column.content is Content.WORDS and column.recurs):
        return False
    if own and column.uniqueness > 0.9 and column.is_id and not column.separator:
        # An id that differs on every row is the row's own id elsewhere.
        own_kinds = (own.type.lower(), headings.kind(own.key.heading))
        return kind in headings.KNOWN and kind not in own_kinds and len(column.table) < 50
    if column.content is Content.INTEGERS:
        if own and len(column.values) <= 2 < len(column.table) / 10:
            return False
        counts = headings.is_plural(column.heading) or len(headings.subject(column.heading)) > 1
        return column.is_id or (not own and kind in headings.KNOWN and not counts)
    return column.recurs or kind in headings.KNOWN or not own


def _family(column: Column) -> tuple[str, ...] | None:
    found = headings.parts(column.heading)
    plain = tuple(word for word in found if not word.isdigit())
    return plain if plain and plain != found and column.content is not Content.AMOUNTS else None


def _id_rank(column: Column, references: dict[Column, Entity]) -> tuple[bool, ...]:
    """Of columns that always go together, the first in this order is the id."""
    reference = references.get(column)
    direct = bool(reference and reference.home and reference.by is reference.home.id)
    known = headings.kind(column.heading) in headings.KNOWN
    return not direct, not reference, not column.is_id, column.filled < 0.9, not known


def _same_object(first: Entity, second: Entity) -> bool:
    """Whether two columns are one to one, and not merely because neither repeats."""
    one, other = first.key, second.key
    kinds = {headings.kind(column.heading) for column in (one, other)}
    if second.home and first.final_type != second.final_type:
        return False
    if len(kinds) == 2 and kinds <= headings.KNOWN and kinds != {"gene", "protein"}:
        return False
    if _family(one) and _family(one) == _family(other):
        return False
    counts = sorted(len(column.values) for column in (one, other))
    shown = counts[0] > 2 and min(column.count - len(column.values) for column in (one, other)) > 3
    return (
        shown
        and counts[0] > 0.8 * counts[1]
        and bool(one.separator) == bool(other.separator)
        and one.determines(other)
        and other.determines(one)
    )


def _name_of(entity: Entity, names: list[Column], found: list[Entity]) -> Column | None:
    """The column that names an id's objects: one that goes with it, by its values and its heading."""
    id = entity.key
    if not id.is_id and not entity.home:
        return None
    taken = {column for other in found if other is not entity for column in other.others}
    taken |= {other.key for other in found if other.home or other.name or other.key.is_id}

    def fit(column: Column) -> tuple[bool, ...]:
        symbol = headings.says(column.heading, ("symbol",))
        return symbol, _about(column) == _about(id), headings.says_name(column.heading), not column.is_id

    def goes_with(column: Column) -> bool:
        if column in entity.others:
            return not column.is_id
        if _about(column) == _about(id):
            close = len(column.values) > 0.5 * len(id.values) and not column.is_id
            return id.determines(column) or (close and _mostly_determines(id, column))
        bare = headings.says_name(column.heading) and not headings.subject(column.heading)
        return (
            bare and not entity.home and len(column.values) > 0.5 * len(id.values) and id.determines(column)
        )

    usable = (
        column
        for column in names
        if column is not id and column not in taken and (id.separator or not column.separator)
        if not (id.separator and not column.separator) and not headings.says_id(column.heading)
    )
    return max(filter(goes_with, usable), key=fit, default=None)


def _mostly_determines(id: Column, name: Column) -> bool:
    """A few objects go by two names."""
    pairs = set(zip(id.codes[:20_000].tolist(), name.codes[:20_000].tolist(), strict=True))
    return len(pairs) < 1.2 * len(set(id.codes[:20_000].tolist()))


def _about(column: Column) -> tuple[str, ...]:
    """A heading without the word that tells an id from a name."""
    return tuple(
        word
        for word in headings.parts(column.heading)
        if word not in (*headings.IDS, *headings.NAMES, *headings.NUMBERS, "str")
    )


def _give_name(entity: Entity, name: Column) -> None:
    entity.name, entity.others = name, [column for column in entity.others if column is not name]
    told = headings.kind(name.heading)
    if told and not (headings.says_id(entity.key.heading) and headings.kind(entity.key.heading)):
        entity.type = told.capitalize()


def _share_types(found: list[Entity], own: Entity | None) -> None:
    """Columns that draw on the same values, such as "team1" and "winner", hold one type."""
    shown = {entity: entity.name or entity.key for entity in found}
    # Single letters are codes, which mean something else in each column.
    texts = [one for one in found if shown[one].content in TEXT and max(map(len, shown[one].probes)) > 1]
    texts.sort(key=lambda entity: (entity.type.lower() not in headings.KNOWN, -len(entity.key.values)))
    for place, entity in enumerate(texts):
        for other in texts[:place] if not entity.home and entity.type.lower() not in headings.KNOWN else ():
            # Where a row has just these two objects, or two sides, a part in common is enough.
            sides = all(headings.says(one.key.heading, headings.SIDES) for one in (entity, other))
            least = 0.3 if len(found) == 2 or sides else 0.8
            alike = bool(entity.name) == bool(other.name) and entity.key.within(other.key) >= least
            if len(entity.key.probes) > 2 and alike and shown[entity].within(shown[other]) >= least:
                if {entity.type, other.type} == {"Winner", "Loser"}:
                    other.type = "Competitor"
                entity.type, entity.home, entity.by = other.type, other.home, other.by
                break
    for entity in found[1:] if not own else ():
        if not entity.home and headings.kind(entity.key.heading) in headings.KIN:
            entity.type = found[0].final_type or entity.type
