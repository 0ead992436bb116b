"""Recognises a table with a row for each link between two nodes, and which columns are its ends."""

import re
from collections.abc import Container

from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import DESCRIBING, file_says, is_numbering, named_types
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import NEUTRAL, best_of, weigh
from smss_core.readers.dialects.edges import relation_column
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table
from smss_core.readers.weights import as_weights, weight_column
from smss_core.readers.words import END_PAIRS, LINK_FILES, NODE_FILES, TYPES, key, vocabulary

RATINGS = vocabulary("rating review")
MOST_TYPES = 100
MOST_TABLES = 100
WEAK = ("start", "x", "1", "subject", "origin", "head", "from")
TYPE_WORDS = ("type", "nodetype", "kind", "labels")
ID_WORDS = ("id", "nodeid", "", "node", "key", "name", "label")
NODE_CONTENTS = (Content.INTEGERS, Content.CODES, Content.WORDS, Content.ADDRESSES)


def edge_list(
    profile: Profile, tables: list[Profile], known: Container[str], draft: RecipeDraft
) -> LinkRows | None:
    """The block for a table of links, if it is one. Its ends have a type only where the rows give it."""
    table, others = profile.table, [other for other in tables[:MOST_TABLES] if other is not profile]
    if len(profile.columns) < 2 or table.role == "nodes" or table.references:
        return None
    if table.key:
        return headed_links(profile, draft)
    if table.header:
        return headed_links(profile, draft) or _between_nodes(profile, others, draft)
    block = _bare_links(profile)
    return block if _bare_score(profile, block, others, known) > NEUTRAL else None


def _bare_score(profile: Profile, block: LinkRows, others: list[Profile], known: Container[str]) -> float:
    """How much a table with no header looks like links, and not like records or a list of names."""
    table, width = profile.table, len(profile.columns)
    first, second = profile[block.source.id], profile[block.target.id]
    nodes = first.content in NODE_CONTENTS and second.content in NODE_CONTENTS and not second.separator
    wide = width > 5 or (width > 3 and first.uniqueness == 1 and len(table) > 10)
    types = named_types(table, known)
    # One row for each id, with a word beside it, is a list of names; and so is the reverse.
    names = first.uniqueness == 1 and (
        second.content is not first.content or (others and second.uniqueness == 1)
    )
    listed = names and any(second.within(other.columns[0]) > 0.8 for other in others if other.columns)
    return weigh(
        (10, file_says(table, LINK_FILES) and not is_numbering(table)),
        (-6, file_says(table, DESCRIBING)),
        (4, block.source.typed),
        (1.5, nodes and not wide),
        (1, types and all(type.lower() in known or type.lower() in headings.KNOWN for type in types[:2])),
        (-1, names),
        (1, (listed and second.uniqueness < 1) or (not others and names and second.recurs)),
    )


def headed_links(profile: Profile, draft: RecipeDraft) -> LinkRows | None:
    """The block for a table whose headings name the two ends of a link."""
    table = profile.table
    proposals = {(_end(table, first), _end(table, second)): first for first, second in reversed(END_PAIRS)}
    ends = best_of(
        {
            ends: _headed_score(profile, word, *ends)
            for ends, word in reversed(proposals.items())
            if ends[0].id and ends[1].id
        }
    )
    return _with_details(profile, *ends, draft) if ends else None


def _headed_score(profile: Profile, word: str, source: End, target: End) -> float:
    """Some words for ends also head dates, coordinates and school subjects, so they need more evidence."""
    table, heading, weak = profile.table, source.id or "", word in WEAK
    of_ids = re.match(r"[_:~]|.*id(\W|$)", heading, re.I) or table.find("predicate", "relation")
    described = table.find("title", "name", "id") or len(table.columns) > 6
    return weigh(
        (2, (source.type_column and target.type_column) or table.role == "edges"),
        (2, not weak and (len(table.columns) < 10 or not table.find("title"))),
        (1.5, key(heading) in ("id1", "node1", "nodeid1", "xid")),
        (
            1.5,
            weak
            and word not in ("x", "1")
            and (of_ids or (profile[heading].content in NODE_CONTENTS and (word == "from" or not described))),
        ),
    )


def missing_columns(table: Table) -> list[str]:
    """What a table lacks that has only some of the columns of a typed link table."""
    source, target = _end(table, "source"), _end(table, "target")
    found = {
        "source_type": source.type_column,
        "source": source.id,
        "target_type": target.type_column,
        "target": target.id,
    }
    # A wide table may have a "Source" and a "Source type" too, among many other columns.
    begun = target.type_column or len(table.columns) <= 4
    enough = begun and sum(map(bool, found.values())) > 1
    return [name for name, column in found.items() if not column] if enough else []


def _with_details(profile: Profile, source: End, target: End, draft: RecipeDraft) -> LinkRows:
    taken = {column for end in (source, target) for column in (end.id, end.name, end.type_column)}
    return LinkRows(
        table=profile.name,
        source=source,
        target=target,
        relation_column=relation_column(profile.table, taken, draft),
        weight=weight_column(profile.table, taken),
    )


def _between_nodes(profile: Profile, others: list[Profile], draft: RecipeDraft) -> LinkRows | None:
    """Whatever their headings, two columns that draw on one table of all nodes are the ends of links."""
    ends = [column for column in profile.columns[:4] if not column.is_row_number]
    for other in others:
        of_nodes = file_says(other.table, NODE_FILES)
        for ids in other.columns[:3] if of_nodes or other.table.find(*TYPES) else ():
            if ids.uniqueness > 0.97 and (not ids.is_serial or (of_nodes and len(others) == 1)):
                found = [end for end in ends if key(end.heading) != "id" and end.within(ids) > 0.8]
                if len(found) > 1 and found[0].agreement(found[1]) < 0.7 and found[0].uniqueness < 1:
                    return _with_details(profile, End(id=found[0].heading), End(id=found[1].heading), draft)
    return None


def _bare_links(profile: Profile) -> LinkRows:
    """With no header: typed links, triples, or two ids and perhaps a relation."""
    columns = profile.columns
    for types, ids in (("13", "24"), ("24", "13")) if 4 <= len(columns) <= 7 else ():
        kinds, names = (sum(len(profile[column].values) for column in pair) for pair in (types, ids))
        if kinds <= min(max(names / 2, 4), names, MOST_TYPES) and all(
            profile[one].content is Content.WORDS for one in types
        ):
            source, target = (End(type_column=types[side], id=ids[side], add=True) for side in (0, 1))
            return LinkRows(table=profile.name, source=source, target=target)
    relation, target_column = None, "2"
    if len(columns) == 3 and _is_verb(*columns):
        relation, target_column = "2", "3"
    elif len(columns) >= 3 and len(columns[2].values) <= MOST_TYPES and columns[2].content is Content.WORDS:
        relation = "3"
    weight = "3" if len(columns) > 2 and target_column == "2" and _is_weight(columns[2], columns[0]) else None
    return LinkRows(
        table=profile.name,
        source=End(id="1"),
        target=End(id=target_column),
        relation_column=relation,
        weight=weight,
    )


def has_ratings(profile: Profile) -> bool:
    """Whether a file is named after ratings, or has rows of two ids, a mark and a time, with no header."""
    if profile.table.header or len(profile.columns) != 4:
        return file_says(profile.table, RATINGS)
    mark, time = profile.columns[2:]
    marks = 2 < len(mark.values) <= 11 and _is_weight(mark, profile.columns[0])
    return file_says(profile.table, RATINGS) or (marks and time.span[0] > 1e8)


def _is_weight(column: Column, ids: Column) -> bool:
    """Whether a column with no heading holds positive amounts, and not times, years or more ids."""
    weights, unfit = as_weights(column.values[:1000])
    if len(unfit) or len(weights) < 2 or not 0 < weights.min() <= weights.max() < 1e7:
        return False
    if column.content is not Content.INTEGERS:
        return True
    return not 1000 < weights.min() < weights.max() < 2100 and len(column.values) < max(len(ids.values), 12)


def _is_verb(first: Column, middle: Column, last: Column) -> bool:
    """Whether the middle of three columns names the relation between the others."""
    fewest = min(len(first.values), len(last.values))
    if middle.content is Content.INTEGERS:
        return last.content is Content.INTEGERS and len(middle.values) < fewest / 10 and last.span[1] < 1e8
    numbers = last.content in (Content.INTEGERS, Content.AMOUNTS, Content.DATES)
    return len(middle.values) < fewest and (first.content is last.content or not numbers)


def _end(table: Table, word: str) -> End:
    column, name = _find(table, word, ID_WORDS), _find(table, word, ("name", "label"))
    type_column = _find(table, word, TYPE_WORDS)
    return End(
        type_column=type_column, id=column, name=name if name != column else None, add=bool(type_column)
    )


def _find(table: Table, word: str, roles: tuple[str, ...]) -> str | None:
    keys = [both for role in roles for both in (word + role, role + word)]
    return table.find(*keys, *([roles[0] + word[-1]] if word[-1].isdigit() else []))
