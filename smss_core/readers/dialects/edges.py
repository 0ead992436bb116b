"""Picks the attribute of an edge that names its relation."""

from collections.abc import Sequence

from smss_core.readers.dialects.nodes import Pairs
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.table import Table, numbered
from smss_core.readers.words import RELATIONS, is_number, key

DIRECTIONS = {"directed", "undirected", "mixed", "mutual"}
# How drawing libraries shape a line.
STROKES = {"arrow", "curve", "curvedarrow", "line", "dashed", "dotted", "smoothstep", "default"}
MOST_RELATIONS = 2000
MOST_CAPTIONS = 100


def relation_column(table: Table, taken: set[str | None], draft: RecipeDraft) -> str | None:
    """The column that names the links' relations, if any."""
    for column in (column for word in RELATIONS for column in table.columns if key(column) == word):
        values = set() if column in taken else set(numbered(table[column])[1]) - {""}
        lowered = {value.lower() for value in values}
        if not values or (lowered <= DIRECTIONS | STROKES and key(column) != "relation"):
            note = f'"{table.name}": its links are directed, and are read as running both ways.'
            if "directed" in lowered and not any(own.endswith(note[-50:]) for own in table.notes):
                draft.notes.append(note)
            continue
        # A caption or a number is different on nearly every link; a relation's name comes again.
        most = min(max(MOST_CAPTIONS // 5, int(table[column].astype(bool).sum()) // 3), MOST_RELATIONS)
        if key(column) == "relation" or sum(" " in value for value in values) < len(values) / 2:
            most = MOST_RELATIONS
        if key(column) in ("label", "key"):
            most = min(max(5 * (key(column) == "label"), len(table) // 2), MOST_CAPTIONS)
            most *= not any(map(is_number, values))
        if len(values) <= most:
            return column
    return None


def sample_pairs(table: Table, ends: Sequence[str]) -> Pairs:
    """The ends of links from all over a table."""
    step = len(table) // 2000 + 1
    return list(zip(table[ends[0]][::step], table[ends[1]][::step], strict=True))
