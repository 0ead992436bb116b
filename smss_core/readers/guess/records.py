"""Joins the tables whose rows describe an object, a pair or an event: wide tables, logs and databases."""

from dataclasses import replace
from functools import partial

import numpy as np

from smss_core.errors import listing
from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_type
from smss_core.readers.columns.keys import are_serial, key_column, name_and_surname, row_type
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.draft import MEND, RecipeDraft
from smss_core.readers.guess.blocks import add_links_of, add_objects_of, with_ends
from smss_core.readers.guess.entities import ENOUGH_ROWS, Entity, entities
from smss_core.readers.guess.joins import join
from smss_core.readers.guess.rows import Ends, Records, best_ends
from smss_core.readers.recipe import Recipe
from smss_core.readers.words import key, stem


def add_records(profiles: list[Profile], listed: list[Records], shared: set[str], draft: RecipeDraft) -> None:
    """Add the blocks of some tables. `listed` are further tables, whose objects have a block already."""
    words = shared if len(profiles) + len(listed) > 1 or draft.links else None
    tables = [Records(profile, _own_entity(profile, words)) for profile in profiles]
    listings = _one_for_each_type(listed, [one for one in tables if one.row.columns], shared)
    tables[:0] = [one for one in listed if one.row.type]
    for records in tables:
        records.others = _mentioned(records, listings)
    _tell_types_apart(tables, listings, shared)
    joined = [one for own in tables for one in (own.row, *own.others) if one.listed is not own.row]
    referred_to = {each.listed for one in joined for each in (one, one.rival) if each}
    for records in tables:
        records.referred_to = records.row in referred_to
        best, close = best_ends(records)
        blocks = _blocks(records, best, words)
        if blocks.links or blocks.labels or records.referred_to:
            draft.extend(blocks)
            _doubt_joins(records, draft)
        for other in close if blocks.links else ():
            _doubt_reading(records, best or other, bool(best), _blocks(records, other, words), draft)
    # To tag a film is not to rate it: links with no weights must not add to those of another table.
    weighted = [{block.source.type, block.target.type} for block in draft.links if block.weight]
    for place, block in enumerate(draft.links):
        plain = not (block.weight or block.relation or block.relation_column)
        if plain and {block.source.type, block.target.type} in weighted:
            draft.links[place] = replace(block, relation=stem(block.table))


def add_objects(profile: Profile, draft: RecipeDraft) -> None:
    """Add the blocks of one table whose rows are objects, with a key or without, and linked or not."""
    records = Records(profile, _own_entity(profile, None))
    records.others = _mentioned(records, [])
    draft.extend(_blocks(records, (), None))


def _own_entity(profile: Profile, shared: set[str] | None) -> Entity:
    """The row's own object. It has columns if an id or a name tells the rows apart."""
    id = key_column(profile)
    name, surname = name_and_surname(profile, id)
    named = name and name.count_with(surname or name) > 0.9 * name.count
    if len(profile.table.key) > 1 or not (id or named):
        return Entity(None, row_type(profile, None, None, shared))
    if not id and name and not surname and not _has_namesakes(profile, name):
        return Entity(name, row_type(profile, None, name, shared))
    return Entity(id, row_type(profile, id, None if surname else name, shared), name, surname)


def _has_namesakes(profile: Profile, name: Column) -> bool:
    """Whether rows with one name differ in most else, as a film and its remake do; or some have no name."""
    varied = [one for one in profile.judged if len(one.values) > 2 and not one.is_row_number]
    if name.uniqueness == 1 or len(varied) < 4:
        return name.filled < 0.9
    return bool(np.mean([name.determination(column) for column in varied]) < 0.6)


def _mentioned(records: Records, listings: list[Records]) -> list[Entity]:
    free = [column for column in records.profile.judged if column not in records.row.columns]
    joins = {column: entity for column in free if (entity := join(column, listings))}
    return entities(free, records.row if records.row.columns else None, joins)


def _blocks(records: Records, ends: Ends, shared: set[str] | None) -> RecipeDraft:
    """The blocks of one reading of a table."""
    draft, profile = RecipeDraft(), records.profile
    for end in ends[:1]:
        if profile.table.header and not (end.key.subject or end.listed):
            end.type = row_type(profile, end.id, end.name, shared)
    if len(ends) == 2:
        _type_by_file_name(profile, *ends)
        add_links_of(records, ends, draft)
    else:
        add_objects_of(records, ends[0] if ends else _named_row(records, shared), draft)
    return draft


def _named_row(records: Records, shared: set[str] | None) -> Entity:
    """Rows with no key are numbered, and called after the most varied name that they hold, if any."""
    profile, row = records.profile, records.row
    if row.columns:
        return row
    name, surname = name_and_surname(profile, None)
    if name and (surname or name.uniqueness > 0.5):
        type = row_type(profile, None, None if surname else name, None) if shared is None else row.type
        return Entity(None, type, name, surname)
    names = [one.name or one.key for one in records.others if one.objecthood > 0.45]
    name = max(names, key=lambda column: len(column.values), default=None)
    fits = name and name.is_worded and len(name.values) >= ENOUGH_ROWS and name.filled > 0.9
    named = fits and name and not (name.separator or headings.is_question(name.heading))
    taken = row.type in [one.final_type for one in records.others]
    return Entity(None, "Row" if taken else row.type, name if named else None)


def _type_by_file_name(profile: Profile, hub: Entity, partner: Entity) -> None:
    """An id and its name may be headed after the databases that gave them. Then the file's name says more."""
    kinds = {column.kind for column in partner.columns} - {""}
    in_file = set(file_kinds(profile.table)) - {hub.final_type.lower()}
    if hub.listed and not partner.listed and len(kinds - headings.KNOWN) == 2 and len(in_file) == 1:
        partner.type = in_file.pop().capitalize()


def _doubt_reading(records: Records, ends: Ends, taken: bool, other: RecipeDraft, draft: RecipeDraft) -> None:
    """Doubt a reading by `ends` that was `taken`, or that nearly was. `other` is the blocks of the second."""
    columns = " to ".join(f'"{end.key.heading}"' for end in ends)
    reading, label = f"as links from {columns}", f"Link {columns}"
    if len(ends) == 1:
        reading = f"as {len(ends[0].key.items):,} objects, where rows that agree in {columns} were merged"
        label = f"Merge the rows by {columns}"
    text = f"each became an object. If they should be read {reading.replace('were', 'are')}"
    if taken:
        text, label = f"were read {reading}. If each is an object of its own", "Make each row an object"
    rows = f'The {len(records.profile.table):,} rows of "{records.profile.name}"'
    draft.doubt(f"{rows} {text}, say so, {MEND}.", label, partial(_instead, records.profile.name, other))


def _instead(table: str, blocks: RecipeDraft, recipe: Recipe) -> Recipe:
    return replace(
        recipe,
        objects=(*(block for block in recipe.objects if block.table != table), *blocks.objects),
        links=(*(block for block in recipe.links if block.table != table), *blocks.links),
        labels=(*(block for block in recipe.labels if block.table != table), *blocks.labels),
    )


def _one_for_each_type(listed: list[Records], found: list[Records], shared: set[str]) -> list[Records]:
    """The tables that introduce a type. One whose key is another's only says more about those objects."""

    def rank(one: Records) -> tuple[bool, bool, int]:
        in_file = one.row.type.lower() in file_kinds(one.profile.table)
        return not one.row.name, not in_file, -len(one.profile.table)

    listings = list(listed)
    for one in sorted(found, key=rank):
        own = one.row
        whole = next((other.row.type for other in listings if _are_parts(one, other)), "")
        same = not whole and own.id and join(own.id, listings, is_key=True)
        if same and _names_agree(own, same):
            own.listed, own.by = same.listed, same.by
            continue
        taken = {other.row.type.lower() for other in listings}
        names = own.type, file_type(one.profile.table, shared).capitalize(), f"{own.type} {len(listings) + 1}"
        own.type = whole or next(name for name in names if name and name.lower() not in taken)
        listings.append(one)
    return listings


def _names_agree(own: Entity, same: Entity) -> bool:
    """Two catalogues may both count from "s1"."""
    other = same.listed.name if same.listed else None
    if not (own.name and own.id and other and same.by) or key(own.name.heading) != key(other.heading):
        return True
    names = dict(zip(other.table[same.by.heading], other.table[other.heading], strict=True))
    cells = zip(own.id.table[own.id.heading][:500], own.id.table[own.name.heading], strict=False)
    agree = [names[id] == name for id, name in cells if id in names]
    return sum(agree) >= len(agree) / 2


def _are_parts(one: Records, other: Records) -> bool:
    """Whether two tables are one, saved in parts: the same headings, and mostly other ids."""
    first, second = (set(map(key, each.profile.table.columns)) for each in (one, other))
    id, both_known = one.row.id, one.row.is_known and other.row.is_known
    if not (id and other.row.id and id.table.header and first == second):
        return False
    # Two playlists may share a few tracks, but equal serial numbers are chance.
    apart = id.within(other.row.id) <= (0 if are_serial(id) else 0.3)
    return apart and (one.row.type == other.row.type or (len(first) > 2 and not both_known))


def _tell_types_apart(tables: list[Records], listings: list[Records], shared: set[str]) -> None:
    """Equal headings mean one type, unless the values plainly say otherwise."""
    types = {one.row.type.lower() for one in listings}
    first: dict[str, tuple[Column, str]] = {}
    numbered: set[str] = set()
    for place, records in enumerate(tables, 1):  # row 1 of one table is not row 1 of the next
        if not records.row.columns:
            if records.row.type.lower() in types | numbered:
                records.row.type += f" {place}"
            numbered.add(records.row.type.lower())
    for row, entity in ((own.row.final_type, one) for own in tables for one in own.others if not one.listed):
        column = entity.key
        other, other_row = first.setdefault(entity.type, (column, row))
        worded = column.content is other.content is Content.WORDS and column.recurs and other.recurs
        strangers = worded and row != other_row and column.uses.keys().isdisjoint(other.uses)
        if entity.type.lower() in types:
            whole = " ".join(column.subject) or entity.type.lower()
            ending = "id" if column.is_id else "name"
            entity.type = (f"{whole} {ending}" if whole in types else whole).capitalize()
        elif strangers and entity.type.lower() not in headings.PERSONS:
            entity.type = f"{file_type(column.table, shared)} {entity.type}".strip().capitalize()


def _doubt_joins(records: Records, draft: RecipeDraft) -> None:
    for entity in (records.row, *records.others):
        column, by = entity.id, entity.by
        if column and by and len(column.probes) >= 8 and max(column.within(by), column.coverage(by)) < 0.5:
            draft.doubt(
                f'Column "{column.heading}" of "{records.profile.name}" was joined to "{by.heading}" of '
                f'"{by.table.name}", but most of its values are not there: {listing(column.probes, 2)}. '
                "Check that the files belong together."
            )
        elif column and by and entity.rival and entity.rival.by and entity is not records.row:
            other = entity.rival.by.table.name
            draft.doubt(
                f'Column "{column.heading}" of "{records.profile.name}" was joined to "{by.table.name}", but '
                f'"{other}" fits as well. If that is meant, choose its type, {MEND}.',
                f'Join it to "{other}"',
                partial(with_ends, records.profile.name, [entity.rival.end()]),
            )
