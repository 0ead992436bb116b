"""Writes a reading of a table's rows as the blocks of a recipe."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from smss_core.errors import listing
from smss_core.readers.cells import is_marked
from smss_core.readers.columns import headings
from smss_core.readers.columns.profile import MOST_COLUMNS, NO, Column, Content
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.entities import ENOUGH_ROWS, Entity
from smss_core.readers.guess.rows import Ends, Records
from smss_core.readers.recipe import End, LabelRows, LinkRows, ObjectRows, Recipe
from smss_core.readers.words import key

MOST_TYPES = 50
# A column with no more values than this, beside two plain objects, says what their link is like.
FEW_VALUES = 12


def add_objects_of(records: Records, own: Entity, draft: RecipeDraft) -> None:
    """Add the blocks in which an entity is linked to the row's other objects, and keeps the other columns."""
    profile, table = records.profile, records.profile.table
    # Rows named after a player are linked to that player too, unless few of them share one.
    names = [column for column in own.columns if own.surname or column.uniqueness > 0.5]
    others = _worth_linking(records, [one for one in records.others if one.key not in (own.id, *names)])
    taken = {column for entity in (own, *others) for column in entity.columns} | set(records.flags)
    kept = [column for column in profile.columns if column not in taken and column.count]
    if own.listed:
        _add_labels(own, kept, draft)
    elif not records.has_block:
        kinds = {one.heading: "id" for one in kept[:2] if one.is_row_number}
        named = {column.heading: column.heading for column in kept}
        draft.objects.append(ObjectRows(table=table.name, **own.keys(), attributes=named, kinds=kinds))
    source = own.end() if own.listed else End(**own.keys())
    for entity in others:
        role = " ".join(entity.key.subject) if entity.final_type == own.final_type else ""
        _link(source, entity, draft, role or None)
    if records.flags:
        _link_flags(source, records.flags, draft)
    if not records.has_block:
        columns = listing([entity.key.heading for entity in others], 20)
        links = f", linked to the columns {columns}" if others else ""
        draft.notes.append(f'"{table.name}": each row was taken for one "{own.final_type}"{links}.')
    if len({entity.final_type for entity in others}) == MOST_TYPES:
        draft.notes.append(
            f'"{table.name}": a guess links {MOST_TYPES} types at most; the rest are attributes.'
        )
    if unjudged := [column.heading for column in kept if column not in profile.judged]:
        draft.notes.append(
            f'"{table.name}": only its first {MOST_COLUMNS} columns could be linked. The other '
            f'{len(unjudged):,}, from "{unjudged[0]}" on, are attributes; link any of them {MEND}.'
        )


def add_links_of(records: Records, ends: Ends, draft: RecipeDraft) -> None:
    """Add the blocks in which a row links two ends. Its other columns go with one of them, or are a third."""
    profile, hub = records.profile, ends[0]
    source, target = sorted(ends, key=lambda entity: profile.judged.index(entity.key))
    draft.links.append(
        LinkRows(table=profile.name, source=source.end(), target=target.end(), weight=records.weight(ends))
    )
    rest = [entity for entity in records.others if entity not in ends]
    plain = min(end.objecthood for end in ends) > 0.7
    free = [one for one in rest if not _owner(records, one, [*ends, *rest])]
    thirds = [one for one in free if _is_shared(one, free)][:MOST_TYPES]
    thirds = [one for one in thirds if not (plain and _describes_link(records, one, ends))]
    linked = [*ends, *thirds]
    for entity in _worth_linking(records, [one for one in rest if one not in free]):
        owner = _owner(records, entity, linked[: 2 + len(thirds)])
        if owner and not _is_alias(entity, owner):
            _link(owner.end(ignore_case=owner in thirds), entity, draft)
            linked.append(entity)
            # A scorer is linked to a team already.
            thirds = [one for one in thirds if one is not owner or entity.final_type != hub.final_type]
    for entity in thirds:
        _link(hub.end(), entity, draft)
    if thirds:
        names = listing([entity.key.heading for entity in (ends[1], *thirds)])
        draft.notes.append(
            f'A row of "{profile.name}" joins more than two objects. '
            f'{names} were each linked to "{hub.key.heading}".'
        )
    taken = {column for entity in linked for column in entity.columns}
    for end in ends:
        kept = [one for one in records.details if one not in taken and records.describes(one, end)]
        _add_labels(end, kept, draft)
        taken.update(kept)


def _owner(records: Records, entity: Entity, among: list[Entity]) -> Entity | None:
    """The first entity that determines this one, and has no fewer values."""
    larger = (one for one in among if len(one.key.values) >= len(entity.key.values))
    owners = (one for one in larger if records.describes(entity.key, one))
    return next((one for one in owners if one.final_type != entity.final_type), None)


def _describes_link(records: Records, entity: Entity, ends: Ends) -> bool:
    """Whether a third column says how a link is known or how it acts, or is a finer code for an end."""
    column = entity.key
    if entity.listed or (entity.is_known and len(column.values) > 4):
        return False
    if column.separator:
        return any(end.listed for end in ends)
    coded = column.is_id or column.content is Content.CODES
    finer = any(column.agreement(end.key) > 0.5 or records.describes(end.key, entity) for end in ends)
    return (coded and finer) or (len(column.values) <= FEW_VALUES and entity.objecthood < 1)


def _is_alias(entity: Entity, owner: Entity) -> bool:
    """Whether a column is only a part of the owner's name, or what another database calls it."""
    other_id = not entity.listed and entity.key.is_id and len(entity.key.values) > 0.7 * len(owner.key.values)
    return other_id or key(entity.key.heading) in (*headings.GIVEN_NAMES, *headings.SURNAMES)


def _worth_linking(records: Records, others: list[Entity]) -> list[Entity]:
    """In a database, the keys say what is linked, and a plain column describes its row."""
    shared = [entity for entity in others if _is_shared(entity, others)]
    joins = {one.by.table for one in (records.row, *records.others) if one.by} - {records.profile.table}
    if records.has_block or records.referred_to or (joins and len(records.profile.columns) > 2):
        shared = [one for one in shared if one.listed or one.key.separator or _names_objects(one, records)]
    types = list(dict.fromkeys(one.final_type for one in sorted(shared, key=lambda one: not one.is_told)))
    return [entity for entity in shared if entity.final_type in types[:MOST_TYPES]]


def _is_shared(entity: Entity, others: list[Entity]) -> bool:
    """A value that most rows have, such as a film's "Color", says little and links everything."""
    column, large = entity.key, len(entity.key.table) >= ENOUGH_ROWS
    kin = [one.key for one in others if one.final_type == entity.final_type]
    most = max(kin, key=lambda one: one.count)
    if entity.listed or (column.is_tick_box and len({one.values[0] for one in kin}) > 2):
        return True
    serial = column.is_id and column.uniqueness == 1 and not column.separator
    rare = most.count < min(ENOUGH_ROWS, 0.3 * len(column.table)) and not entity.is_known
    if large and (serial or rare):
        return False
    if entity.is_told:
        return sum(len(one.uses) for one in kin) > (2 if large else 1 if len(others) > 3 else 0)
    common = max(most.uses.values()) > (0.7 if large else 0.99) * len(most.sample)
    # Only a pair shows plain numbers to be ids.
    return not (common or (large and len(most.uses) < 3) or column.content is Content.INTEGERS)


def _names_objects(entity: Entity, records: Records) -> bool:
    """A job's "Title" beside a person's name is a value, and so is a "Company" that no two rows share."""
    second_name = records.row.name and not entity.key.subject
    lonely = entity.key.uniqueness == 1 and (len(entity.key.table) >= ENOUGH_ROWS or entity.key.table.key)
    return entity.is_told and not (records.has_block or second_name or lonely)


def _link(source: End, entity: Entity, draft: RecipeDraft, relation: str | None = None) -> None:
    column, target = entity.key, entity.end(ignore_case=True)
    draft.links.append(LinkRows(table=column.table.name, source=source, target=target, relation=relation))
    for other in column.splits[1]:
        example = next(cell for cell in column.sample if str(other or column.separator) in cell)
        draft.doubt(
            f'Cells of column "{column.heading}" in "{column.table.name}", such as "{example[:60]}", were '
            f"each read as {'one name' if other else 'a list'}. "
            f"If that is wrong, say what separates their items, {MEND}.",
            f'Split at "{other}"' if other else "Keep each cell whole",
            partial(with_ends, column.table.name, [replace(target, split=other, tidy=bool(other))]),
        )


def with_ends(table: str, ends: Iterable[End], recipe: Recipe) -> Recipe:
    """The recipe in which a table's links have these ends, in place of those that read the same columns."""
    new = {(table, end.id): end for end in ends}
    return recipe.with_ends(lambda block, end: new.get((block.table, end.id)) or end)


def _link_flags(source: End, flags: list[Column], draft: RecipeDraft) -> None:
    table, names = flags[0].table.name, [column.heading for column in flags]
    first_words = {"".join(column.parts[:1]) for column in flags}
    type = min(first_words).capitalize() if len(first_words) == 1 and len(min(first_words)) > 3 else "Feature"
    noes = sorted({no for one in flags for no in one.values if no.lower() in NO and is_marked(no)})
    target = End(type=type, marked=tuple(names), missing=tuple(noes))
    draft.links.append(LinkRows(table=table, source=source, target=target))
    draft.notes.append(
        f'"{table}": {len(names):,} columns only say yes or no, so each was taken for one "{type}": '
        f"{listing(names, 3)}."
    )


def _add_labels(entity: Entity, columns: list[Column], draft: RecipeDraft) -> None:
    """Keep columns as attributes of objects that another block gives."""
    if columns and not entity.is_looked_up:
        keys: dict[str, Any] = entity.keys() | {"name": None, "surname": None, "name_split": None}
        kept = {column.heading: column.heading for column in columns}
        draft.labels.append(LabelRows(table=entity.key.table.name, **keys, attributes=kept))
