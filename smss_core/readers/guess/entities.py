"""The columns of a table that stand for one object: an id, and perhaps a name that goes with it."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from smss_core.readers.columns import headings
from smss_core.readers.columns.profile import Column, Content
from smss_core.readers.columns.scores import NEUTRAL, best_of, weigh
from smss_core.readers.recipe import End
from smss_core.readers.words import CLASSES

# Below this many rows, what the values show may be chance.
ENOUGH_ROWS = 20
LONGEST_SCALE = 10


@dataclass(eq=False)
class Entity:
    """With no `id`, the object is the row itself. `listed` is the entity of the table that lists the objects.

    `by` is the column of that table which the ids are found in, and `others` are its names and further ids.
    `rival` is the same column joined to another table, which fitted nearly as well.
    """

    id: Column | None
    type: str
    name: Column | None = None
    surname: Column | None = None
    listed: "Entity | None" = None
    by: Column | None = None
    rival: "Entity | None" = None
    others: list[Column] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        """The columns that a recipe names it by."""
        return [column for column in (self.id, self.name, self.surname) if column]

    @property
    def key(self) -> Column:
        """The column that best tells its objects apart."""
        return self.columns[0]

    @property
    def final_type(self) -> str:
        """Its own type, or that of the objects which it refers to."""
        return self.listed.final_type if self.listed else self.type

    @property
    def is_known(self) -> bool:
        """Whether its type is a well-known kind of object."""
        return self.final_type.lower() in headings.KNOWN

    @property
    def is_looked_up(self) -> bool:
        """Whether its values are not the ids of its objects, but must be found in another table."""
        return bool(self.listed and self.by and (self.by is not self.listed.id or not self.final_type))

    @property
    def is_told(self) -> bool:
        """Whether more than its values say that it holds things: a join, a name, a heading or a list."""
        return self.key.kind in headings.KNOWN or bool(self.key.separator) or self.objecthood == 1

    @property
    def objecthood(self) -> float:
        """From 0 to 1, how plainly the column names objects, and not values that describe one."""
        column, kind = self.key, self.key.kind
        named = column.says_id or (column.says_name and not kind)
        if self.listed or self.name or named or kind in headings.WORKS:
            return 1.0
        variety = math.log(len(column.values)) / math.log(max(column.count, 2))
        told = 0.4 if kind in headings.PERSONS else 0.2 if kind in headings.KNOWN else 0.0
        return min(0.9, told + variety * (0.4 if column.content is Content.INTEGERS else 0.7))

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
            "tidy": bool(split),
            "whole_numbers": bool(id and id.has_points),
            "missing": tuple(dict.fromkeys(gap for column in named for gap in column.gaps)),
        }

    def end(self, ignore_case: bool = False) -> End:
        """The entity as one end of a link."""
        if self.by and self.is_looked_up:
            looked_up: dict[str, Any] = dict.fromkeys(("type", "name", "surname", "name_split"))
            return End(**self.keys() | looked_up, listed_in=(self.by.table.name,), by=self.by.heading)
        typed_by_hand = bool(self.id and self.id.content is Content.WORDS and not self.id.is_id)
        return End(**self.keys(), ignore_case=ignore_case and typed_by_hand and not self.listed, add=True)


def column_entity(column: Column) -> Entity:
    """The objects that a column would name, whether or not it is worth linking."""
    return Entity(column, headings.type_name(column.heading))


def entities(free: list[Column], own: Entity | None, joins: dict[Column, Entity]) -> list[Entity]:
    """The objects in the `free` columns, which are those that do not name the row's `own`."""
    linkable = {one for one in free if one in joins or _link_score(one, own, len(free)) > NEUTRAL}
    # "Ingredient 14" is too rare to judge, and goes with "Ingredient 1".
    families = {_family(column) for column in linkable} - {()}
    linkable |= {column for column in free if _family(column) in families}
    found: list[Entity] = []
    words = [column for column in free if column.is_worded or column in linkable]
    # Of columns that always go together, the first in this order is the id.
    ranks = {one: (one in joins, one.is_id, one.filled >= 0.9, one.kind in headings.KNOWN) for one in words}
    for column in sorted(words, key=ranks.__getitem__, reverse=True):
        if column in words and column in linkable:
            entity = joins.get(column) or column_entity(column)
            words.remove(column)
            entity.others = [one for one in words if _same_object(entity, one, joins) > NEUTRAL]
            words = [one for one in words if one not in entity.others]
            _take_name(entity)
            found.append(entity)
    found.sort(key=lambda entity: free.index(entity.key))
    found = _with_shared_types(found)
    for entity in found[1:] if not own else ():  # a user's friend is a user
        if not entity.listed and entity.key.kind in headings.KIN:
            entity.type = found[0].final_type or entity.type
    return found


def _link_score(column: Column, own: Entity | None, width: int) -> float:
    """How much the values look like things that rows can share."""
    heading, kind = column.heading, column.kind
    numbers, small = column.content is Content.INTEGERS, len(column.table) < ENOUGH_ROWS
    if not (column.is_worded or numbers) or column.is_row_number or kind in CLASSES[:2]:
        return 0.0
    known = kind in headings.KNOWN and not (own and kind in (own.type.lower(), own.key.kind))
    if numbers and not column.is_id and not column.separator:
        years = 1000 < column.span[0] <= column.span[1] < 2100
        counts = own or years or headings.says_measure(heading) or len(column.values) < 3
        return weigh((1.1, not counts and (known or (column.uniqueness < 0.7 and width <= 4))))
    sentences = sum(probe.count(" ") > 6 for probe in column.probes) > 0.2 * len(column.probes)
    constant = len(column.uses) == 1 and column.filled == 1 and column.count > 3
    return weigh(
        (1.1, column.recurs or column.is_tick_box),
        (1.1, known and (not column.is_id or len(column.table) < 50)),
        (1.1, not own and (column.is_id or (small and width == 2))),
        (-3.0, constant and (width > 5 or not known)),
        (-2.0, not known and sentences and len(column.values) > min(ENOUGH_ROWS, 0.4 * column.count)),
        (-2.0, numbers and own and not small and (len(column.values) <= 2 or not headings.subject(heading))),
    )


def _family(column: Column) -> tuple[str, ...]:
    """The words of a heading that has a number too, as "actor_2" has."""
    plain = tuple(word for word in column.parts if not word.isdigit())
    numbered = plain not in (column.parts, ("column",)) and not headings.is_question(column.heading)
    return plain if numbered and column.content is not Content.AMOUNTS else ()


def _same_object(entity: Entity, other: Column, joins: dict[Column, Entity]) -> float:
    """How much a column looks like another id, or a name, of the same objects."""
    id = entity.key
    kinds = {column.kind for column in (id, other)}
    counts = sorted(len(column.values) for column in (id, other))
    known = kinds <= headings.KNOWN
    joined_elsewhere = other in joins and joins[other].final_type != entity.final_type
    if joined_elsewhere or (known and len(kinds) == 2 and kinds != {"gene", "protein"}):
        return 0.0
    names = id.is_id and not other.says_id and bool(id.separator) == bool(other.separator)
    alike = names and id.table.header and (id.subject == other.subject or known)
    bare = names and other.says_name and not (other.subject or entity.listed)
    even, determined = counts[0] / counts[1], id.determination(other)
    # Columns that never repeat are one to one whatever they hold.
    shown = counts[0] > 2 and even > 0.8 and min(id.repeats, other.repeats) > 3
    return weigh(
        (1.1, shown and min(determined, other.determination(id)) >= 0.95),
        (1.1, alike and determined >= (0.6 if even > 0.5 else 0.95)),
        (1.1, bare and even >= 0.5 and determined >= 0.95),
        (1.1, even >= 0.5 and counts[0] > 2 and not _family(id) and id.agreement(other) > 0.8),
    )


def _take_name(entity: Entity) -> None:
    """Of the columns that go with an id, the one that people know the object by."""
    id = entity.key
    scores = {
        column: weigh(
            (1.1, (id.is_id and not column.says_id) or (column.says_name and not id.says_name)),
            (0.6, column.subject == id.subject),
            (0.3, column.says_name),
            (-0.5, column.is_id),
        )
        for column in entity.others
        if column.is_worded and bool(column.separator) == bool(id.separator)
    }
    if name := best_of(scores):
        entity.name = name
        if name.kind not in ("", "description") and not (id.says_id and id.kind):
            entity.type = headings.type_name(name.heading)


def _with_shared_types(found: list[Entity]) -> list[Entity]:
    """Columns that draw on the same values, such as "team1" and "winner", hold one type; others do not."""
    boxes = _typed_tick_boxes([one for one in found if one.key.is_tick_box])
    texts = [one for one in found if one not in boxes]
    texts.sort(key=lambda one: (not one.listed, not one.is_known, -len(one.key.values)))
    scales: set[Entity] = set()
    first_of: dict[Entity, Entity] = {}
    for place, entity in enumerate(texts):
        earlier = [] if entity.listed or entity.is_known else texts[:place]
        if other := best_of({one: _same_type(entity, one, len(found)) for one in earlier}):
            # "Agree" to one question has nothing to do with "Agree" to the next.
            few = len(other.key.values) <= LONGEST_SCALE
            if few and len(found) > 2 and entity.key.agreement(other.key) > 0.1:
                scales |= {entity, other}
            if headings.is_question(entity.key.heading):
                continue
            if {entity.type, other.type} == {"Winner", "Loser"}:
                other.type = "Competitor"
            entity.type, entity.listed, entity.by = other.type, other.listed, other.by
            first_of[entity] = first_of.get(other, other)
    # "Q1" and "Q2" with no answer in common are two questions, and keep their numbers.
    plain = [one for one in texts if not one.listed and not one.is_known]
    uses = Counter(one.type for one in plain if one not in first_of)
    for entity in (one for one in plain if uses[one.type] > 1):
        entity.type = first_of.get(entity, entity).key.heading[: headings.LONGEST_TYPE]
    return [entity for entity in found if entity not in scales or entity.is_told]


def _same_type(entity: Entity, other: Entity, count: int) -> float:
    first, second = (one.name or one.key for one in (entity, other))
    # Single letters are codes, which mean something else in each column.
    telling = first.is_worded and second.is_worded and max(map(len, first.probes), default=0) > 1
    sides = all(headings.says(one.key.heading, headings.SIDES) for one in (entity, other))
    repeated = any(re.search(r" \(\d+\)$", one.key.heading) for one in (entity, other))  # one heading, twice
    overlap = min(entity.key.within(other.key), first.within(second))
    comparable = telling and len(first.probes) > 2 and bool(entity.name) == bool(other.name)
    return weigh(
        (1.26, comparable and overlap),
        # Where a row has just these two objects, or two sides, a part in common is enough.
        (0.63, telling and (count == 2 or sides)),
        (1.1, entity.type == other.type and (overlap > 0 or sides or repeated or not first.recurs)),
    )


def _typed_tick_boxes(boxes: list[Entity]) -> list[Entity]:
    """The options of a question share the start of their headings, or only the first has one."""
    stems: list[str] = []
    for entity in boxes:
        heading, option = entity.key.heading, entity.key.values[0]
        stem = re.sub(re.escape(option), "", heading, flags=re.I)
        stem = re.sub(r"[\W_]*(\(\d+\)|[-_.]\d+)?[\W_]*$", "", stem)
        stems.append(stems[-1] if stems and re.fullmatch(r"column \d+", heading) else stem)
    uses = Counter(stems)
    # With no word in common, it takes a run of neighbours to make a question.
    places = {entity: list(entity.key.table.columns).index(entity.key.heading) for entity in boxes}
    taken = set(places.values())
    runs = {start + step for start in taken if taken >= {*range(start, start + 4)} for step in range(4)}
    options = {
        one: stem for one, stem in zip(boxes, stems, strict=True) if uses[stem] > 1 or places[one] in runs
    }
    for entity, stem in options.items():
        entity.type = headings.type_name(stem) if stem and uses[stem] > 1 else "Option"
    return list(options)
