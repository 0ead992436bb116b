"""Foreign keys: finds the table that lists a column's values."""

from dataclasses import replace

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds
from smss_core.readers.columns.profile import Column, Content
from smss_core.readers.columns.scores import choose, weigh
from smss_core.readers.guess.entities import Entity, column_entity
from smss_core.readers.guess.rows import Records
from smss_core.readers.words import key

# Without a hint in its heading, a column is compared with this many tables at most.
MOST_TABLES = 100


def join(column: Column, listings: list[Records], is_key: bool = False) -> Entity | None:
    """The column as a reference to the table that fits it best, if any does.

    With `is_key` it is its own table's key, and so a reference only if both tables list the same objects.
    """
    entity = column_entity(column)
    table, heading = column.table.references.get(column.heading, ("", ""))
    for listing in (one for one in listings if one.profile.name == table):
        found = listing.profile.table.match(heading)
        entity.listed, entity.by = listing.row, listing.profile[found] if found else listing.row.id
        return entity
    if column.content in (Content.AMOUNTS, Content.DATES, Content.FLAGS):
        return None
    about = "".join(column.subject)
    near = (one for place, one in enumerate(listings) if place < MOST_TABLES or about in one.aliases)
    scores = {
        replace(entity, listed=listing.row, by=by): _score(column, listing, by)
        for listing in near
        for by in listing.keys[: 1 if is_key else None]
        if by is not column
    }
    best, close = choose(scores)
    if best:
        best.rival = next((one for one in close if one and one.listed is not best.listed), None)
    return best


def overlap(column: Column, by: Column) -> float:
    """How far a column's values are found in a key, and how far beyond chance. The tighter fit wins a tie."""
    return weigh((0.65, column.within(by)), (0.65, column.beyond_chance(by)), (0.01, column.coverage(by)))


def _score(column: Column, listing: Records, by: Column) -> float:
    """The overlap of the values, and what the headings add to that."""
    about = "".join(column.subject) if column.table.header else ""
    numbers, within = column.content is Content.INTEGERS, column.within(by)
    if not within or (by.table is column.table and (within < 0.9 or column.agreement(by) > 0.7)):
        return 0.0
    named = about and (key(column.heading) == key(by.heading) or about in listing.aliases)
    hinted = named or (about and _is_related(column, listing))
    return overlap(column, by) + weigh(
        (0.5, hinted),
        (0.5, named and (column.is_id or not numbers)),
        (-0.25, about and not hinted and column.says_id),
        (-0.5, not hinted and len(column.probes) < 10 and (numbers or column.coverage(by) < 0.3)),
    )


def _is_related(column: Column, listing: Records) -> bool:
    """Whether a heading could mean a table's objects, though it does not name them."""
    own, type = listing.row, listing.row.type.lower()
    kin = headings.says(column.heading, headings.KIN)
    staff = type in headings.STAFF and (kin or headings.says(column.heading, headings.AGENTS))
    side = column.says_id and column.subject[-1] in headings.SIDES  # a "winner_id" could be anyone's
    if staff or side or (kin and listing.profile.table is column.table):
        return True
    # A "movie_id" could be the "id" of a table of titles, whatever that file is called.
    titles = own.name and key(own.name.heading) == "title" and type not in headings.KNOWN
    if titles and column.is_id and column.kind in headings.WORKS:
        return True
    # "part_cat_id" for part_categories, "original_language_id" for language, "ShipVia" for shippers.
    last = [word for word in column.subject if word != "via"][-1:]
    refers = column.is_id or column.content is not Content.INTEGERS or "via" in column.subject
    words = (*file_kinds(listing.profile.table)[-1:], type)
    return refers and any(len(start) > 2 and word.startswith(start) for word in words for start in last)
