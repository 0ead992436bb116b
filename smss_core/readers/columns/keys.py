"""The one finder of the key, the name and the type of a table's rows, be they records or a graph's nodes."""

import re
from collections import defaultdict
from collections.abc import Container

import numpy as np

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import file_kinds, file_type, file_words, possible_kinds
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import NEUTRAL, best_of, choose, weigh
from smss_core.readers.words import NAMES, THINGS, TYPES, is_number, key

UNNAMED_TYPE = "Item"
MAYBE_TYPES = ("bipartite", "label", "group", "mode", "nodelabel", "role", "partition")
TYPE_WORDS = ("type", "kind", "class", "category")
# These differ between linked nodes by chance, or because a drawing was made so.
DRAWING = re.compile(r"^(x|y|z|size|width|height|fixed|selected|hidden)$|degree|centrality|eccentricity")
# As the subject of a heading, these would make a poor name for a type.
VAGUE = (*headings.QUALIFIERS, *headings.SERIALS, *headings.NUMBERS, *headings.KEY_ENDINGS)
MOST_TYPES = 100
WRITTEN = (Content.WORDS, Content.CODES, Content.PROSE, Content.ADDRESSES)
SERIAL = re.compile(r"[A-Za-z]?_?\d+")


def key_column(profile: Profile) -> Column | None:
    """The id that tells the rows apart, though a few may come twice."""
    if declared := profile.table.key:
        return profile[declared[0]] if len(declared) == 1 else None
    if continued := _continued_key(profile):
        return continued
    unique = [one for one in profile.judged if one.filled > 0.95 and one.uniqueness > 0.9]
    name = name_and_surname(profile, None)[0] if unique else None
    return best_of({column: _key_score(profile, column, name) for column in unique if not column.separator})


def _continued_key(profile: Profile) -> Column | None:
    """A shop's export gives a product further rows, which repeat its key and leave its details blank."""
    sparse = [column for column in profile.judged if column.filled < 0.9]

    def score(key: Column) -> float:
        once = (one for one in sparse if 0.97 * one.count <= len(key.values) <= one.count > 2)
        details = sum(len(np.unique(key.codes[one.codes >= 0])) == len(key.values) for one in once)
        return weigh((2.0, details / 5), (0.1, key.is_worded))

    full = [one for one in profile.judged if sparse and one.filled == 1 and one.content is not Content.DATES]
    return best_of({column: score(column) for column in full})


def _key_score(profile: Profile, column: Column, name: Column | None) -> float:
    about, parts, in_file = column.subject, set(column.parts), file_kinds(profile.table)
    leads = column is next((one for one in profile.judged if not one.is_row_number), None)
    address = name and column.parts[-1:] and column.parts[-1] in headings.KEY_ENDINGS
    address = address and parts.isdisjoint((*THINGS, "image", "poster"))
    numbers = column.content is Content.INTEGERS and not headings.says_measure(column.heading)
    coded = column.is_worded and (headings.says(column.heading, headings.NUMBERS) or not profile.table.header)
    if column is name or not (column.is_id or address or (leads and (numbers or coded))):
        return 0.0
    other_ids = [one for one in profile.judged if one.is_id and one.subject != about]
    sure = len(profile.columns) > 5 and column.uniqueness == 1
    rivals = [one for one in other_ids if not sure or one.uniqueness * one.filled > 0.9]
    of_file = all(any(word.startswith(part) for word in in_file) for part in about)
    of_name = name and (column.kind == name.kind or (not name.kind and column.kind in headings.WORKS))
    return weigh(
        (0.7, column.is_id),
        (0.7, leads),
        (0.6, column.is_id and (of_file or of_name)),
        (0.4, not rivals and (column.is_id or column.is_serial or coded or name)),
        (1.1, address),
        (-0.5, column.is_id and 10 * (1 - column.uniqueness)),
        (-1.0, len(column.values) < (0.98 * len(name.values) if name else 0.97 * column.count)),
        # paper_author.csv is named after both of its ids, and lists neither.
        (-1.0, about and any(one.kind in set(in_file) - set(about) for one in other_ids)),
    )


def name_columns(profile: Profile, id: Column | None, taken: Container[str | None] = ()) -> list[Column]:
    """The columns that name the rows, best first. Each later one names rows that those before leave blank.

    In one table for all types, people may have a "name" and films a "title".
    """
    scores = _name_scores(profile, id, taken)
    found: list[Column] = []
    named = np.zeros(len(profile.table), dtype=bool)
    for column in sorted(scores, key=lambda column: -scores[column]):
        new = np.count_nonzero((column.codes >= 0) & ~named)
        if scores[column] > NEUTRAL and new > (0 if column.says_name else column.count / 2):
            found.append(column)
            named |= column.codes >= 0
    return found


def _name_scores(profile: Profile, id: Column | None, taken: Container[str | None]) -> dict[Column, float]:
    columns = [one for one in profile.judged if one is not id and one.heading not in taken]
    own = {*file_kinds(profile.table), id.kind if id else "", ""}
    # Beside a "team_id", the "team_name" is not the row's.
    foreign = {one.kind for one in columns if one.is_id and (id or one.recurs)} - own
    return {
        column: _name_score(column, place, id, own)
        for place, column in enumerate(one for one in columns if not one.is_row_number)
        if column.is_id or column.kind not in foreign
    }


def _name_score(column: Column, place: int, id: Column | None, own: set[str]) -> float:
    heading, kind, short = key(column.heading), column.kind, column.length < (80 if place == 0 else 50)
    describes = id and short and headings.says(column.heading, ("description", "desc", "summary"))
    # In a list of nodes with no header, whatever text follows the id is its name.
    bare = id and not column.table.header and place == 0 and len(column.table.columns) <= 3
    told = column.says_name or (bare and column.content in WRITTEN)
    written = column.content is Content.WORDS or (told and (bare or column.is_worded))
    if not (written or describes or heading in NAMES):
        return 0.0
    # Beside a number, an "identifier" of words is what people know the row by.
    if column.is_id and not told and not (id and are_serial(id) and kind in ("", "data")):
        return 0.0
    return weigh(
        (1.1, column.uniqueness),
        (0.8, told and kind in own),
        (0.3, told or describes),
        ({"name": 0.5, "label": 0.15, "title": 0.1}.get(heading, 0), True),
        (0.6, kind and kind in own | set(headings.WORKS) and column.uniqueness > 0.5),
        (0.3, 1 / (1 + place / 2)),
        (-0.5, kind in THINGS and kind not in own and place > 0),
        (-0.4, not told and column.uniqueness < (0.8 if id else 0.9)),
        (-0.4, not (told or short) and place > 0),
        (-1.0, column.uniqueness < 0.2 and column.count > 20 and heading != "name"),
        (-1.0, not told and id and id.content is Content.WORDS and not id.is_id),
        (-1.0, column.separator and not describes and heading != "name"),
    )


def name_and_surname(
    profile: Profile, id: Column | None, taken: Container[str | None] = ()
) -> tuple[Column | None, Column | None]:
    """The column that names a table's records, and any column of surnames to add to it."""
    scores = _name_scores(profile, id, taken)
    objects = len(id.values) if id and id.count else len(profile.table)
    filled = {one: min(one.count / objects, 1.0) for one in scores}
    name = best_of({one: scores[one] - 0.6 * (1 - filled[one]) for one in scores if filled[one] > 0.5})
    given, family = (profile.table.find(*keys) for keys in (headings.GIVEN_NAMES, headings.SURNAMES))
    if not (given and family) or (name and key(name.heading) in ("name", "fullname") and not name.recurs):
        return name, None
    # In a table of squads, they are the names of the "player_id" that the row refers to.
    ids = (one for one in profile.judged if one.is_id and one.recurs)
    theirs = any(one.determination(profile[given]) >= 0.95 for one in ids)
    return (None, None) if theirs else (profile[given], profile[family])


def are_serial(ids: Column) -> bool:
    """Whether ids are only numbers such as "n12", which tell a reader nothing."""
    return sum(bool(SERIAL.fullmatch(id)) for id in ids.probes) > max(2, 0.2 * len(ids.probes))


def row_type(profile: Profile, id: Column | None, name: Column | None, shared: Container[str] | None) -> str:
    """What to call the rows. `shared` is the words of all files' names, or None for a table on its own."""
    table, in_file = profile.table, file_kinds(profile.table)
    others = [one for one in profile.judged if one not in (id, name)]
    kinds = {one.kind for one in others if len(table) < 20 or (one.recurs and (one.is_worded or one.is_id))}
    scores: dict[str, float] = defaultdict(float)
    for column, weight in ((id, 1.3 if id and id.says_id else 1.05), (name, 1.2)):
        kind = column.kind if column and (column.is_id or column.is_worded) else ""
        if kind and kind not in VAGUE and len(kind.split()) <= 3:
            # "franchID" in TeamsFranchises.csv
            word = next((own for own in in_file[-1:] if own.startswith(kind)), kind)
            known = word in headings.KNOWN or word in in_file[-1:]
            scores[word] += weigh((weight, True), (1.0, known), (0.4, word in headings.PLACES))
    listed = file_type(table, shared or ()).lower().split()
    things = headings.KNOWN
    if shared is None and listed:
        # A lone file may be called anything, but a plural says what it lists: "planes", though not "scores".
        plural = listed[-1] not in map(str.lower, file_words(table.name))
        measured = name and listed[-1] in headings.MEASURES
        listed = listed[-1:] if plural and len(listed) < 3 and not measured else []
        things = possible_kinds(table)
    hints = {word: 1.5 + place / 100 for place, word in enumerate(in_file) if word in things}
    if len(listed) in (1, 2) and len(listed[-1]) > 2:
        hints.setdefault(" ".join(listed), 1.6 if len(listed) == 2 and not name else 1.1)
    for word, weight in hints.items():
        scores[word] += weigh((weight, word not in kinds))
    scores["paper"] += weigh((2.0, "author" in kinds and kinds & {"venue", "journal", "conference"}))
    scores["response"] += weigh((1.15, sum(headings.is_question(one.heading) for one in profile.judged) > 1))
    scores["movie"] += weigh((1.4, kinds & {"director", "actor"}))
    type = best_of(scores) or UNNAMED_TYPE
    return type.upper() if len(type) < 5 and type.upper() in file_words(table.name) else type.capitalize()


def type_column(
    profile: Profile, ids: Column, pairs: list[tuple[str, str]], taken: Container[str] = ()
) -> tuple[Column | None, list[Column | None]]:
    """The column that gives each node's type, and any close second. `pairs` are links, by `ids`."""
    rows = dict(zip(ids.table[ids.heading], range(len(ids.table)), strict=True))
    ends = np.array([(rows[one], rows[other]) for one, other in pairs if one in rows and other in rows], int)
    columns = (one for one in profile.judged if one.heading not in taken)
    return choose({column: _type_score(column, ends.reshape(-1, 2)) for column in columns}, margin=0.3)


def says_type(heading: str) -> bool:
    """Whether a heading says outright that its column gives the type."""
    return key(heading) in TYPES or bool(re.search(r":LABEL$|^~label$", heading, re.I))


def _type_score(column: Column, ends: np.ndarray) -> float:
    """Links run across types, but mostly stay within communities."""
    heading, count = column.heading, len(column.values)
    labels = re.search(r":LABEL$|^~label$|^_?labels$", heading, re.I)
    if says_type(heading):
        # Of several, the one that most nodes have: one that only some have describes those.
        first = 1 - TYPES.index(key(heading)) / len(TYPES) if key(heading) in TYPES else 1.0
        terms = (1.0, round(column.filled, 1)), (0.05, count > 1), (0.01, first), (2.0, labels)
        names = labels and count == len(column.table) > 4 and not column.separator
        return 0.0 if names else 3 + weigh(*terms, (-1.5, count > MOST_TYPES))
    telling = key(heading) in MAYBE_TYPES or not {*column.parts}.isdisjoint(TYPE_WORDS)
    few = 1 < count <= min(30 if telling else 12, 0.7 * len(column.table))
    if not few or column.filled < 0.9 or DRAWING.search(key(heading)):
        return 0.0
    numbers = all(map(is_number, column.values))
    across = float(np.mean(column.codes[ends[:, 0]] != column.codes[ends[:, 1]])) if len(ends) else 0.0
    return weigh(
        (1.0 if telling else 0.9, across),
        (0.0 if numbers else 0.71 if count <= 12 else 0.31, telling),
        (0.5, across > 0.9 if telling else across >= 0.98 and len(ends) > 20 and (not numbers or count == 2)),
    )
