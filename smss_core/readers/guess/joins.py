"""Foreign keys: finds the table that lists a column's values."""

from dataclasses import dataclass
from functools import cached_property

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import best_of, weigh
from smss_core.readers.guess.entities import Entity, column_entity
from smss_core.readers.words import key

KEY_CONTENTS = (Content.WORDS, Content.CODES, Content.INTEGERS, Content.ADDRESSES)
# Without a hint in its heading, a column is compared with this many tables at most.
MOST_TABLES = 100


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
            for column in self.profile.judged[:30]
            if column is not id and column.uniqueness > 0.97 and column.filled > 0.5
            if column is name
            or column.is_id
            or (column.is_worded and column.length <= 8 and column.sample[0].isupper())
        ]
        return [*([id] if id else []), *others[:4]]

    @cached_property
    def aliases(self) -> set[str]:
        """What a heading may call its objects, as `key` spells it."""
        of_id = "".join(self.entity.id.subject) if self.entity.id else ""
        return {key(self.entity.type), of_id, "".join(file_kinds(self.profile.table))} - {""}


def join(column: Column, listings: list[Listing], is_key: bool = False) -> Entity | None:
    """The column as a reference to the listing that fits it best, if any does.

    With `is_key` it is its own table's key, and so a reference only if both tables list the same objects.
    """
    entity = column_entity(column)
    table, heading = column.table.references.get(column.heading, ("", ""))
    for listing in (one for one in listings if one.profile.name == table):
        found = listing.profile.table.match(heading)
        entity.listed, entity.by = listing.entity, listing.profile[found] if found else listing.entity.id
        return entity
    if not listings or (column.content not in KEY_CONTENTS and not column.says_id):
        return None
    about = "".join(column.subject)
    named = [listing for listing in listings[MOST_TABLES:] if about in listing.aliases]
    scores = {
        (listing, by): _score(column, listing, by, is_key)
        for listing in (*listings[:MOST_TABLES], *named)
        if column not in listing.entity.columns
        for by in listing.keys[: 1 if is_key else None]
        if by is not column
    }
    if best := best_of(scores):
        entity.listed, entity.by = best[0].entity, best[1]
    return entity if best else None


def overlap(column: Column, by: Column) -> float:
    """How far a column's values are found in a key, and how far beyond chance. The tighter fit wins a tie."""
    return weigh((0.65, column.within(by)), (0.65, column.beyond_chance(by)), (0.01, column.coverage(by)))


def _score(column: Column, listing: Listing, by: Column, is_key: bool) -> float:
    """How far the values overlap beyond chance, and what the headings add to that."""
    about = "".join(column.subject) if column.table.header else ""
    numbers, within = column.content is Content.INTEGERS, column.within(by)
    if not within or (by.table is column.table and (within < 0.9 or column.agreement(by) > 0.7)):
        return 0.0
    named = about and (key(column.heading) == key(by.heading) or about in listing.aliases)
    related = about and not named and not is_key and _is_related(column, listing)
    hinted, many, covered = named or related, len(column.probes) >= 10, column.coverage(by)
    other_kind = about and not hinted and column.says_id
    if covered >= 0.8 and many and not (numbers or other_kind):
        within = max(within, covered)
    return weigh(
        (0.65, within),
        (0.65, column.beyond_chance(by) if numbers else within),
        (0.01, covered),
        (1.0 if column.is_id or not numbers else 0.5, named),
        (0.5, related),
        (-0.25, other_kind),
        (-0.5, not hinted and len(column.probes) < (4 if numbers else 2)),
        (-0.5, not hinted and not many and (covered < 0.3 or (numbers and about and not column.is_id))),
        (
            -0.5,
            not hinted and numbers and (headings.says_measure(column.heading) or by.table is column.table),
        ),
    )


def _is_related(column: Column, listing: Listing) -> bool:
    """Whether a heading could mean a listing's objects, though it does not name them."""
    heading, own, about = column.heading, listing.entity, column.subject
    type = own.type.lower()
    if headings.says(heading, headings.KIN) and listing.profile.table is column.table:
        return True
    if headings.says(heading, (*headings.AGENTS, *headings.KIN)) and type in headings.STAFF:
        return True
    # A "movie_id" could be the "id" of a table of titles, whatever that file is called.
    if own.id and own.name and type not in headings.KNOWN and key(own.name.heading) == "title":
        bare = not own.id.subject
        if bare and column.is_id and headings.kind(heading) in headings.WORKS:
            return True
    if not column.is_id and column.content is Content.INTEGERS and about[-1] != "via":
        return False
    # "part_cat_id" for part_categories, "original_language_id" for language, "ShipVia" for shippers.
    last = about[-2] if about[-1] == "via" and len(about) > 1 else about[-1]
    return len(last) > 2 and any(
        word.startswith(last) for word in (*file_kinds(listing.profile.table)[-1:], type)
    )
