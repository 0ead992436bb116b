"""Joins the tables whose rows describe an object, a pair or an event: wide tables, logs and databases."""

from smss_core.errors import listing
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess import headings
from smss_core.readers.guess.entities import Entity, entities
from smss_core.readers.guess.file_names import file_kinds, file_type
from smss_core.readers.guess.keys import own_entity, row_name, row_type
from smss_core.readers.guess.pairs import add_blocks
from smss_core.readers.guess.profile import Column, Content, Profile
from smss_core.readers.guess.references import Listing, coverage, reference
from smss_core.readers.guess.rows import Records, is_shared, link_own
from smss_core.readers.words import key


def add_records(profiles: list[Profile], listed: list[Listing], shared: set[str], draft: RecipeDraft) -> None:
    """Add the blocks of some tables. `listed` are further tables, whose objects have a block already."""
    found = [Listing(one, own) for one in profiles if (own := own_entity(one, shared))]
    listings = _one_for_each_type(listed, found, shared)
    owners = {one.profile: one.entity for one in (*listed, *found)}
    types = {one.entity.type.lower() for one in listings}
    unlisted: dict[str, Column] = {}
    tables = []
    for profile in [*(one.profile for one in listed if one.entity.type), *profiles]:
        own = owners.get(profile)
        free = [column for column in profile.columns if not own or column not in own.columns]
        references = {column: entity for column in free if (entity := reference(column, listings))}
        others = entities(profile, own, references)
        for entity in others:
            if not entity.home and entity.type.lower() in types:
                entity.type = _apart(entity, types)
            elif not entity.home and _is_namesake(entity.key, unlisted.setdefault(entity.type, entity.key)):
                entity.type = f"{file_type(profile.table, shared)} {entity.type}".strip().capitalize()
        tables.append(Records(profile, own, others, listed=profile not in profiles))
    homes = {
        entity.home for rows in tables for entity in rows.entities if entity is not rows.own or entity.home
    }
    for rows in tables:
        rows.referred_to = rows.own is not None and rows.own in homes
        add_blocks(rows, draft, shared)
        _doubt_weak_joins(rows, draft)


def add_objects(profile: Profile, draft: RecipeDraft) -> None:
    """Add the blocks of one table whose rows are said to be objects, with a key or without."""
    if not (own := own_entity(profile)):
        own = Entity(None, "", *row_name(profile, None))
        own.type = row_type(profile, own)
    others = list(filter(is_shared, entities(profile, own, {})))
    link_own(Records(profile, own, others, referred_to=True), own, others, draft)


def _one_for_each_type(listed: list[Listing], found: list[Listing], shared: set[str]) -> list[Listing]:
    """The tables that introduce a type. One whose key is another's only says more about those objects."""

    def rank(one: Listing) -> tuple[bool, bool, int]:
        in_file = one.entity.type.lower() in file_kinds(one.profile.table)
        return not one.entity.name, not in_file, -len(one.profile.table)

    listings = list(listed)
    for one in sorted(found, key=rank):
        own = one.entity
        same = own.id and reference(own.id, listings, is_key=True)
        if same and same.home and _names_agree(own, same):
            own.home, own.by = same.home, same.by
            continue
        for other in listings:
            if not same and _are_parts(one, other):
                own.type = other.entity.type
                break
        else:
            taken = {other.entity.type.lower() for other in listings}
            if own.type.lower() in taken:
                own.type = file_type(one.profile.table, shared).capitalize() or own.type
            if own.type.lower() in taken:
                own.type = f"{own.type} {len(listings) + 1}"
        listings.append(one)
    return listings


def _names_agree(own: Entity, same: Entity) -> bool:
    """Two catalogues may both count from "s1"."""
    other = same.home.name if same.home else None
    if not (own.name and own.id and other and same.by) or key(own.name.heading) != key(other.heading):
        return True
    names = dict(zip(other.table[same.by.heading], other.table[other.heading], strict=True))
    cells = zip(own.id.table[own.id.heading][:500], own.id.table[own.name.heading], strict=False)
    agree = [names[id] == name for id, name in cells if id in names]
    return sum(agree) >= len(agree) / 2


def _are_parts(one: Listing, other: Listing) -> bool:
    """Whether two tables are one, saved in parts: the same headings, and other ids."""
    first, second = (set(map(key, each.profile.table.columns)) for each in (one, other))
    types = {each.entity.type.lower() for each in (one, other)}
    if first != second or not one.profile.table.header or (len(types) > 1 and types <= headings.KNOWN):
        return False
    apart = not (one.entity.id and other.entity.id and one.entity.id.is_id) or (
        one.entity.id.within(other.entity.id) == 0
    )
    return apart and (len(first) > 2 or len(types) == 1)


def _is_namesake(column: Column, other: Column) -> bool:
    """Whether two tables mean different things by one heading: they have no word in common there."""
    worded = column.content is other.content is Content.WORDS and column.recurs and other.recurs
    personal = headings.kind(column.heading) in headings.PERSONS
    return (
        column.table is not other.table
        and worded
        and not personal
        and not column.uses.keys() & other.uses.keys()
    )


def _apart(entity: Entity, listed: set[str]) -> str:
    """A type for values that are not among the objects which their heading suggests."""
    column = entity.key
    whole = " ".join(headings.subject(column.heading))
    return (f"{whole} {'id' if column.is_id else 'name'}" if whole in listed else whole).capitalize()


def _doubt_weak_joins(rows: Records, draft: RecipeDraft) -> None:
    for entity in rows.entities:
        column, by = entity.key, entity.by
        if by and len(column.probes) >= 8 and max(column.within(by), coverage(column, by)) < 0.5:
            draft.doubt(
                f'Column "{column.heading}" of "{rows.profile.name}" was joined to "{by.heading}" of '
                f'"{by.table.name}", but most of its values are not there: {listing(column.probes, 2)}. '
                "Check that the files belong together."
            )
