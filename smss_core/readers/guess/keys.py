"""Finds the object that each row of a table is about, if there is one: its key, its name and its type."""

from collections.abc import Container

import numpy as np

from smss_core.readers.guess import headings
from smss_core.readers.guess.entities import TEXT, Entity
from smss_core.readers.guess.file_names import file_kinds, file_type, file_words
from smss_core.readers.guess.profile import Column, Content, Profile
from smss_core.readers.words import THINGS, key

UNNAMED_TYPE = "Item"
KEY_ENDINGS = ("link", "url", "uri", "doi", "isbn", "sku", "asin")


def own_entity(profile: Profile, shared: Container[str] = ()) -> Entity | None:
    """The row's own object. A table with none has a row for each pair, or for each event."""
    declared = profile.table.key
    if len(declared) > 1:
        return None
    id = profile[declared[0]] if declared else _key(profile)
    name, surname = row_name(profile, id)
    if not id and name:
        id = _key_of(profile, name)
    if not id and not (name and _is_unique(name, surname)):
        return None
    if id and not name and not declared and not _is_own(profile, id):
        return None
    entity = Entity(id, "", name, surname)
    if not id and name and not surname and not _has_namesakes(profile, name):
        entity.id, entity.name = name, None
    entity.type = row_type(profile, entity, shared)
    return entity


def row_name(profile: Profile, id: Column | None) -> tuple[Column | None, Column | None]:
    """The column that names the rows, and any column of surnames to add to it."""
    columns = [column for column in profile.columns if column is not id]
    scores = {column: _name_score(profile, column, id) for column in columns}
    best = max(scores, key=scores.__getitem__, default=None)
    given, family = (profile.table.find(*keys) for keys in (headings.GIVEN_NAMES, headings.SURNAMES))
    whole = best and scores[best][0] >= 3 and best.uniqueness > 0.9
    # In a table of squads, they are the names of the "player_id" that the row refers to.
    people = [one for one in columns if one.is_id and headings.kind(one.heading) in headings.PERSONS]
    theirs = given and any(one.recurs and one.determines(profile[given]) for one in people)
    if given and family and not whole and not theirs and (not id or _is_own(profile, id)):
        return profile[given], profile[family]
    return (best if best and scores[best][0] else None), None


def row_type(profile: Profile, entity: Entity, shared: Container[str] = ()) -> str:
    """What to call the rows, by their headings and the file's name."""
    of_id, of_name = (
        headings.kind(column.heading) if column and profile.table.header else ""
        for column in (entity.id, None if entity.surname else entity.name)
    )
    if entity.id and not (headings.says_id(entity.id.heading) or entity.id.content is Content.WORDS):
        of_id = of_id if of_id in headings.KNOWN else ""
    others = [one for one in profile.columns if one not in entity.columns]
    others = [one for one in others if not (one.is_id and one.uniqueness == 1 and len(profile.table) > 20)]
    kinds = {headings.kind(column.heading) for column in others}
    in_file, of_file = file_kinds(profile.table), file_type(profile.table, shared).lower()
    bibliography = "author" in kinds and kinds & {"venue", "journal", "conference"}
    # "franchID" in TeamsFranchises.csv
    spelt_out = [word for word in in_file[-1:] if len(of_id) > 3 and word.startswith(of_id)]
    choices = [
        *(kind for kind in (of_id, of_name) if kind in headings.KNOWN or kind == of_file),
        *spelt_out,
        *["paper"] * bool(bibliography),
        *[of_file] * bool(of_id and of_file.startswith(of_id[:3]) and len(in_file) < 3),
        *[of_file] * (len(in_file) == 2 and in_file[0] in headings.KNOWN and not of_id and not entity.name),
        *[of_id] * (of_id in headings.PLACES),
        *(word for word in reversed(in_file) if word in headings.KNOWN and word not in kinds),
        *["movie"] * bool(kinds & {"director", "actor"}),
        of_id,
        of_name if of_name not in ("original", "english", "common", "short") else "",
        of_file if len(of_file) > 2 and len(of_file.split()) < 3 and of_file not in kinds else "",
        UNNAMED_TYPE,
    ]
    type = next(filter(None, choices))
    return type.upper() if len(type) < 5 and type.upper() in file_words(profile.table) else type.capitalize()


def _key(profile: Profile) -> Column | None:
    """The id that differs on every row. Among several, the one headed like the table, or else the first."""
    ids = [
        column
        for column in profile.columns
        if column.filled > 0.95
        and column.uniqueness > 0.97
        and column.heading not in profile.table.references
        if (column.is_id or _leads(profile, column)) and not column.separator
        if not headings.says(column.heading, headings.SERIALS)
    ]
    own = [column for column in ids if _is_own(profile, column)]
    leading = [column for column in ids if _leads(profile, column)]
    lone = [one for one in ids if _is_only_id(profile, one)]
    return max(own or leading or lone, key=lambda column: round(column.uniqueness, 2), default=None)


def _leads(profile: Profile, column: Column) -> bool:
    """Whether a column comes first, and could be a key whatever its heading."""
    if column is not next(other for other in profile.columns if not _is_row_number(other) or other is column):
        return False
    coded = headings.says(column.heading, headings.NUMBERS) or not profile.table.header
    return column.is_id or (coded and column.content in (*TEXT, Content.INTEGERS))


def _is_only_id(profile: Profile, column: Column) -> bool:
    """Whether a wide table has no other id, and no name either, that could tell its rows apart."""
    rivals = (one for one in profile.columns if one.is_id or (one.content in TEXT and not one.recurs))
    return len(profile.columns) > 5 and all(one is column for one in rivals)


def _is_row_number(column: Column) -> bool:
    return headings.says(column.heading, headings.SERIALS) or not headings.parts(column.heading)


def _is_own(profile: Profile, id: Column) -> bool:
    """Whether an id is not that of something else which the rows refer to."""
    about, in_file = headings.subject(id.heading), file_kinds(profile.table)
    if not about or _is_only_id(profile, id):
        return True
    if headings.kind(id.heading) in headings.WORKS and profile.table.find("title"):
        return True
    named = [column for column in profile.columns if column is not id and column.content is Content.WORDS]
    if any(headings.subject(column.heading) == about for column in named):
        return _leads(profile, id) or headings.kind(id.heading) in (*headings.WORKS, *in_file)
    others = [column for column in profile.columns if column is not id and column.is_id]
    # paper_author.csv is named after both of its ids, and lists neither.
    joins = any(headings.kind(other.heading) in set(in_file) - set(about) for other in others)
    if all(any(word.startswith(part) for word in in_file) for part in about) or "".join(about) in in_file:
        return not joins or "".join(about) == "".join(in_file)
    return _leads(profile, id) and not joins and (len(others) != 1 or len(profile.columns) > 5)


def _name_score(profile: Profile, column: Column, id: Column | None) -> tuple[float, ...]:
    """A rank from 0, for no name at all, to 4; then what breaks a tie."""
    kind, heading, unique = headings.kind(column.heading), column.heading, column.uniqueness
    told, lone = headings.says_name(heading), id and len(profile.columns) <= 3
    describes = headings.says(heading, ("description", "desc")) and id and _is_short(column)
    if id and id.content is Content.INTEGERS and column.is_id and not kind:
        # Beside a number, an "identifier" of words is what people know the row by.
        return (1,) if column.content is Content.WORDS and unique > 0.9 else (0,)
    usable = column.content is Content.WORDS or (told and column.content is Content.CODES) or describes
    if not usable or column.filled < 0.5 or column.is_id or key(heading) in headings.SURNAMES:
        return (0,)
    own = {*file_kinds(profile.table), *([headings.kind(id.heading)] if id else [])}
    ids = {headings.kind(other.heading) for other in profile.columns if other is not id and other.is_id}
    if id and kind and kind in ids and kind not in own:
        return (0,)  # it names what that other id refers to
    if told and not kind:
        rank = 4 if unique > 0.5 else 1 if unique > 0.3 or lone else 0
    elif column.separator and not describes and not (lone and kind in own and unique == 1):
        rank = 0
    elif kind in own and (told or lone or unique > 0.9) and unique > 0.3:
        rank = 4 if told else 3
    elif kind in headings.WORKS or (told and headings.says(heading, ("title",)) and kind not in THINGS):
        rank = 3 if unique > (0.9 if id and headings.kind(id.heading) else 0.6) else 0
    elif unique > 0.9 and (told or kind not in THINGS or column is profile.columns[0] or lone):
        rank = 2 if told or profile.columns.index(column) < 3 else 1 if not id else 0
    else:
        rank = 1 if describes and unique > 0.5 else 0
    plain = headings.parts(heading)[-1:] in (("name",), ("title",))
    return rank, rank > 2 and plain, rank > 2 and round(unique, 1), -profile.columns.index(column)


def _is_short(column: Column) -> bool:
    return sum(map(len, column.sample)) < 40 * len(column.sample)


def _key_of(profile: Profile, name: Column) -> Column | None:
    """An id that tells namesakes apart, though a few rows come twice."""
    kinds = ("", headings.kind(name.heading), *file_kinds(profile.table))
    for column in profile.columns:
        parts = headings.parts(column.heading)
        if column.is_id:
            fits = headings.kind(column.heading) in kinds or _leads(profile, column)
        else:
            fits = bool(parts) and parts[-1] in KEY_ENDINGS and not {*THINGS, "image", "poster"} & set(parts)
        enough = column.uniqueness > 0.9 and len(column.values) >= 0.98 * len(name.values)
        if fits and enough and column is not name and column.filled > 0.95 and not column.separator:
            return column
    return None


def _is_unique(name: Column, surname: Column | None) -> bool:
    if not surname:
        return name.uniqueness > 0.9
    return len(np.unique(name.codes * (len(surname.values) + 1) + surname.codes)) > 0.9 * name.count


def _has_namesakes(profile: Profile, name: Column) -> bool:
    """Whether rows with one name differ in most else, as a film and its remake do."""
    named = np.flatnonzero(name.codes >= 0)
    first = named[np.unique(name.codes[named], return_index=True)[1]][name.codes[named]]
    again = first != named
    varied = [column for column in profile.columns if len(column.values) > 2 and not _is_row_number(column)]
    if not again.any() or len(varied) < 4:
        return False
    later, earlier = (np.array([column.codes[rows[again]] for column in varied]) for rows in (named, first))
    return bool((later != earlier).sum() > 0.4 * (np.maximum(later, earlier) >= 0).sum())
