"""Foreign keys: finds the table that lists a column's values."""

from dataclasses import dataclass
from functools import cached_property

from smss_core.readers.guess import headings
from smss_core.readers.guess.entities import TEXT, Entity
from smss_core.readers.guess.file_names import file_kinds
from smss_core.readers.guess.profile import Column, Content, Profile
from smss_core.readers.words import key

KEY_CONTENTS = (*TEXT, Content.INTEGERS, Content.ADDRESSES)
# Without a hint in its heading, a column is compared with this many tables at most.
MOST_UNHINTED = 100
NO_HINT, RELATED, NAMED = range(3)


@dataclass(eq=False)
class Listing:
    """A table that has a row for each object of a type."""

    profile: Profile
    entity: Entity

    @cached_property
    def keys(self) -> list[Column]:
        """The columns by which other tables may refer to its rows, the id first."""
        id, name = self.entity.id, self.entity.name
        others = [
            column
            for column in self.profile.columns[:30]
            if column is not id and column.uniqueness > 0.97 and column.filled > 0.5
            if column is name or column.is_id or (column.content in TEXT and _is_abbreviated(column))
        ]
        return [*([id] if id else []), *others[:4]]

    @cached_property
    def aliases(self) -> set[str]:
        """What a heading may call its objects, as `key` spells it."""
        of_id = "".join(headings.subject(self.entity.id.heading)) if self.entity.id else ""
        return {key(self.entity.type), of_id, "".join(file_kinds(self.profile.table))} - {""}


def reference(column: Column, listings: list[Listing], is_key: bool = False) -> Entity | None:
    """The column as a reference to the listing that fits it best, if any does.

    With `is_key` it is its own table's key, and so a reference only if both tables list the same objects.
    """
    entity = Entity(column, headings.type_name(column.heading))
    if declared := column.table.references.get(column.heading):
        for listing in listings:
            if listing.profile.name == declared[0]:
                found = listing.profile.table.match(declared[1])
                entity.home = listing.entity
                entity.by = listing.profile[found] if found else listing.entity.id
                return entity
    if column.content not in KEY_CONTENTS and not headings.says_id(column.heading):
        return None
    best = (0.0, 0.0, 0.0)
    about = "".join(headings.subject(column.heading))
    named = [listing for listing in listings[MOST_UNHINTED:] if about in listing.aliases]
    for listing in (*listings[:MOST_UNHINTED], *named):
        if listing.profile.table is column.table and column in listing.entity.columns:
            continue
        for by in listing.keys[: 1 if is_key else None]:
            hint = _hint(column, listing, by)
            if by is not column and (score := _score(column, by, hint, is_key)) > best:
                best, entity.home, entity.by = score, listing.entity, by
    return entity if entity.home else None


def coverage(column: Column, by: Column) -> float:
    """The share of a key's values that a column mentions."""
    return min(1.0, column.within(by) * len(column.items) / max(len(by.items), 1))


def _hint(column: Column, listing: Listing, by: Column) -> int:
    about = headings.subject(column.heading)
    if not about or not column.table.header:
        return NO_HINT
    if key(column.heading) == key(by.heading) or "".join(about) in listing.aliases:
        return NAMED
    type, same_table = listing.entity.type.lower(), listing.profile.table is column.table
    if same_table and headings.says(column.heading, headings.KIN):
        return RELATED
    if headings.says(column.heading, (*headings.AGENTS, *headings.KIN)) and type in (
        "employee",
        "staff",
        "user",
        "person",
    ):
        return RELATED
    if _may_be_titled(column, listing):
        return RELATED
    if not column.is_id and column.content is Content.INTEGERS and about[-1] != "via":
        return NO_HINT
    # "part_cat_id" for part_categories, "original_language_id" for language, "ShipVia" for shippers.
    in_file = [*file_kinds(listing.profile.table)[-1:], type]
    last = about[-2] if about[-1] == "via" and len(about) > 1 else about[-1]
    return RELATED if len(last) > 2 and any(word.startswith(last) for word in in_file) else NO_HINT


def _may_be_titled(column: Column, listing: Listing) -> bool:
    """Whether a "movie_id" could be the "id" of a table of titles, whatever that file is called."""
    id, name = listing.entity.id, listing.entity.name
    if not (id and name and column.is_id) or listing.entity.type.lower() in headings.KNOWN:
        return False
    bare = not headings.subject(id.heading) and key(name.heading) == "title"
    return bare and headings.kind(column.heading) in headings.WORKS


def _score(column: Column, by: Column, hint: int, is_key: bool) -> tuple[float, float, float]:
    """How well a column fits a key; all 0 if it does not."""
    unfit = (0.0, 0.0, 0.0)
    numbers = column.content is Content.INTEGERS
    if hint == NO_HINT and (numbers != (by.content is Content.INTEGERS) or not _is_telling(column, by)):
        return unfit
    within = column.within(by)
    if by.table is column.table:
        fits = within >= 0.9 and not column.repeats(by)
    elif hint == NAMED and (column.is_id or not numbers):
        fits = within > 0
    elif hint == NO_HINT:
        covered = coverage(column, by) if within else 0
        many = len(column.probes) >= 10
        # The ids of another kind of object may well look like some of these.
        other_kind = numbers or (headings.says_id(column.heading) and bool(headings.subject(column.heading)))
        fits = (within >= 0.8 and (many or covered >= 0.3)) or (covered >= 0.8 and many and not other_kind)
    else:
        fits = within >= 0.8 and not is_key
    return (1 + hint + 2 * round(within, 1), within, coverage(column, by)) if fits else unfit


def _is_telling(column: Column, by: Column) -> bool:
    """Whether values could not be in a key by chance, as the numbers from 1 to 100 are."""
    if len(column.probes) < 2:
        return False
    if column.content is not Content.INTEGERS:
        return True
    could_be_id = column.is_id or not column.table.header
    return could_be_id and not by.is_serial and not column.is_serial and len(column.probes) >= 4


def _is_abbreviated(column: Column) -> bool:
    return all(len(cell) <= 8 and cell.isupper() for cell in column.sample[:50])
