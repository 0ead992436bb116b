"""Recognises a table with a row for each link between two nodes, and which columns are its ends."""

import re
from collections.abc import Container
from dataclasses import replace

from smss_core.errors import InputError, listing
from smss_core.readers.columns import headings
from smss_core.readers.columns.file_names import DESCRIBING, file_says, named_types
from smss_core.readers.columns.profile import Column, Content, Profile
from smss_core.readers.columns.scores import NEUTRAL, weigh
from smss_core.readers.dialects.edges import relation_column
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.guess.joins import MOST_TABLES
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table
from smss_core.readers.weights import as_weights, weight_column
from smss_core.readers.words import END_PAIRS, LINK_FILES, NODE_FILES, TYPES, key, vocabulary

RATINGS = vocabulary("rating review")
MOST_TYPES = 100
WEAK = ("start", "x", "1", "subject", "origin", "head", "from")
TYPE_WORDS = ("type", "nodetype", "kind", "labels")
ID_WORDS = ("id", "nodeid", "", "node", "key", "name", "label")
NODE_CONTENTS = (Content.INTEGERS, Content.CODES, Content.WORDS, Content.ADDRESSES)


def edge_list(
    profile: Profile, tables: list[Profile], known: Container[str], draft: RecipeDraft
) -> LinkRows | None:
    """The block for a table of links, if it is one. Its ends have a type only where the rows give it."""
    table, others = profile.table, [other for other in tables[:MOST_TABLES] if other is not profile]
    if len(table.columns) < 2 or table.role == "nodes" or table.references:
        return None
    if table.header:
        return headed_links(profile, draft) or (None if table.key else _between_nodes(profile, others, draft))
    block = _bare_links(profile)
    return block if _bare_score(profile, block, others, known) > NEUTRAL else None


def _bare_score(profile: Profile, block: LinkRows, others: list[Profile], known: Container[str]) -> float:
    """How much a table with no header looks like links, and not like records or a list of names."""
    table, width = profile.table, len(profile.columns)
    first, second = profile[block.source.id], profile[block.target.id]
    nodes = first.content in NODE_CONTENTS and second.content in NODE_CONTENTS and not second.separator
    wide = width > 5 or (width > 3 and first.uniqueness == 1)
    types = [type.lower() for type in named_types(table, known)[:2]]
    # One row for each id, with a word beside it, is a list of names; and so is the reverse.
    names = first.uniqueness == 1 and (second.content is not first.content or second.uniqueness == 1)
    return weigh(
        (10, file_says(table, LINK_FILES) and not (names and file_says(table, DESCRIBING))),
        (-6, file_says(table, DESCRIBING)),
        (4, block.source.typed),
        (1.5, nodes and not wide),
        (1, types and all(type in known or type in headings.KNOWN for type in types)),
        (-1, names and (others or not (second.recurs or second.content is first.content))),
    )


def headed_links(profile: Profile, draft: RecipeDraft) -> LinkRows | None:
    """The block for a table whose headings name the two ends of a link."""
    for words in END_PAIRS:
        source, target = (_end(profile.table, word) for word in words)
        if source.id and target.id and _headed_score(profile, words[0], source, target) > NEUTRAL:
            return _with_details(profile, source, target, draft)
    return None


def _headed_score(profile: Profile, word: str, source: End, target: End) -> float:
    """Some words for ends also head dates, coordinates and school subjects, so they need more evidence."""
    table, heading = profile.table, source.id or ""
    if word not in WEAK:
        return weigh((2, len(table.columns) < 10 or not table.find("title") or source.typed))
    nodes = profile[heading].content in NODE_CONTENTS
    of_ids = re.match(r"[_:~]|.*id(\W|$)", heading, re.I) or table.find("predicate", "relation")
    described = table.find("title", "name", "id") or len(table.columns) > 6
    return weigh(
        (2, (source.type_column and target.type_column) or table.role == "edges"),
        (1.5, of_ids or key(heading) == "id1"),
        (1.5, nodes and word not in ("x", "1") and (word == "from" or not described)),
    )


def refuse_half_links(table: Table) -> None:
    """Say what a table lacks that has only some of the columns of a typed link table."""
    source, target = _end(table, "source"), _end(table, "target")
    wanted = ("source_type", "source", "target_type", "target")
    found = (source.type_column, source.id, target.type_column, target.id)
    missing = [name for name, column in zip(wanted, found, strict=True) if not column]
    # A wide table may have a "Source" and a "Source type" too, among many other columns.
    if 0 < len(missing) < 3 and (target.type_column or len(table.columns) <= 4):
        raise InputError(
            f'"{table.name}" has no column {listing(missing)}. A link table needs source_type, source, '
            f"target_type and target; this one has {listing(list(table.columns))}."
        )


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
    block = LinkRows(table=profile.name, source=End(id="1"), target=End(id="2"))
    if len(columns) == 3 and _is_verb(*columns):
        return replace(block, target=End(id="3"), relation_column="2")
    if len(columns) > 2 and len(columns[2].values) <= MOST_TYPES and columns[2].content is Content.WORDS:
        return replace(block, relation_column="3")
    return replace(block, weight="3") if len(columns) > 2 and _is_weight(columns[2], columns[0]) else block


def has_ratings(profile: Profile) -> bool:
    """Whether a file is named after ratings, or has rows of two ids, a mark and a time, with no header."""
    marks = not profile.table.header and len(profile.columns) == 4 and 2 < len(profile["3"].values) <= 11
    return file_says(profile.table, RATINGS) or (marks and profile["4"].span[0] > 1e8)


def _is_weight(column: Column, ids: Column) -> bool:
    """Whether a column with no heading holds positive amounts, and not times, years or more ids."""
    weights, unfit = as_weights(column.values[:1000])
    if len(unfit) or len(weights) < 2 or not 0 < weights.min() <= weights.max() < 1e7:
        return False
    more_ids = column.content is Content.INTEGERS and len(column.values) >= max(len(ids.values), 12)
    return not (more_ids or 1000 < weights.min() < weights.max() < 2100)


def _is_verb(first: Column, middle: Column, last: Column) -> bool:
    """Whether the middle of three columns names the relation between the others."""
    fewest = min(len(first.values), len(last.values)) / (10 if middle.content is Content.INTEGERS else 1)
    alike = first.content is last.content or last.content in (Content.WORDS, Content.CODES, Content.ADDRESSES)
    return len(middle.values) < fewest and alike and last.span[1] < 1e8


def _end(table: Table, word: str) -> End:
    column, name = _find(table, word, ID_WORDS), _find(table, word, ("name", "label"))
    types = _find(table, word, TYPE_WORDS)
    return End(type_column=types, id=column, name=name if name != column else None, add=bool(types))


def _find(table: Table, word: str, roles: tuple[str, ...]) -> str | None:
    keys = [both for role in roles for both in (word + role, role + word)]
    return table.find(*keys, *([roles[0] + word[-1]] if word[-1].isdigit() else []))
