"""What a file's name says about it: a relation such as paper_author.txt, labels, or a test split."""

import re
from collections.abc import Container

from smss_core.readers.guess.columns import is_id_heading, type_name, uniqueness
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table
from smss_core.readers.words import CLASSES, ITEMS, LINK_FILES, NODE_FILES, THINGS, singular, stem, words

NOT_TYPES = (
    *NODE_FILES,
    *CLASSES[:3],
    "id",
    "name",
    "dict",
    "list",
    "map",
    "info",
    "feature",
    "fea",
    "header",
    "metadata",
    "index",
)
FILLER = (
    *LINK_FILES,
    "to",
    "vs",
    "data",
    "all",
    "final",
    "new",
    "clean",
    "copy",
    "export",
    "sample",
    "train",
    "my",
    "the",
    "combined",
    "directed",
    "undirected",
    "weighted",
    "small",
    "large",
    "full",
    "raw",
)
HELD_OUT = re.compile(r"(^|[-_.])(test|valid|val|neg|negative)s?([-_.]|$)", re.I)


def file_words(table: Table) -> list[str]:
    """The parts of a file's name, as spelt there."""
    text = stem(table.name)
    if "___" in table.name:  # the Open Graph Benchmark names a folder after each relation
        return next(part for part in table.name.split("/") if "___" in part).split(".")[0].split("___")
    text = text.removeprefix("out.").partition(".")[0] if text.count(".") == 1 else text
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])2(?=[A-Za-z])", " ", text)
    return re.findall(r"[^\W\d_]+", spaced)


def says(table: Table, vocabulary: tuple[str, ...]) -> bool:
    """Whether a word of the file's name, or its folder, is in a vocabulary."""
    folder = table.name.split("/")[-2:-1]
    return any(singular(word.lower()) in vocabulary for word in (*file_words(table), *folder))


def is_held_out(table: Table) -> bool:
    """Whether a file is the test part of a benchmark, which may hold pairs that are not linked."""
    return bool(HELD_OUT.search(table.name.rsplit("/", 1)[-1]))


def as_type(word: str) -> str:
    """A word of a file's name as a type, singular and in its own letter case."""
    one = singular(word.lower())
    return word if one == word.lower() else one.capitalize() if word[0].isupper() else one


def named_types(table: Table, known: Container[str], sure: bool = False) -> list[str]:
    """The two types in a name such as paper_author or author-writes-paper, and any verb between them.

    `known` holds words that other files show to be types. With `sure`, one such word is needed.
    """
    parts = [word for word in file_words(table) if singular(word.lower()) not in FILLER]
    kinds = [singular(word.lower()) for word in parts]
    if table.role or any(kind in NOT_TYPES for kind in kinds):
        return []
    typical = [place for place, kind in enumerate(kinds) if kind in known or kind in (*THINGS, *ITEMS)]
    triple = "___" in table.name
    if len(typical) >= 2 and not triple:
        first, last = typical[-2:]
    elif len(parts) in (2, 3) and (typical or triple or (len(parts) == 2 and not sure)):
        first, last = 0, len(parts) - 1
    else:
        return []
    return [as_type(parts[first]), as_type(parts[last]), "_".join(parts[first + 1 : last])]


def relation_file(table: Table, known: Container[str]) -> LinkRows | None:
    """The block for a file named after two types, or headed by two kinds of id."""
    if len(table.columns) < 2 or table.role:
        return None
    if table.header:
        return None if says(table, NOT_TYPES) else _headed(table, file_words(table))
    if not (named := named_types(table, known)):
        return None
    source, target = (End(type=type, id=column, add=True) for type, column in zip(named, "12", strict=False))
    return LinkRows(table=table.name, source=source, target=target, relation=named[2] or None)


def _headed(table: Table, parts: list[str]) -> LinkRows | None:
    columns = [column for column in table.columns if words(column) != ["id"]]
    in_name = {singular(word.lower()): as_type(word) for word in parts}
    kinds = [type_name(column).lower() for column in columns[:2]]
    if len(kinds) < 2:
        return None
    by_name = len(in_name) > 1 and all(kind in in_name for kind in kinds) and (kinds[0] != kinds[1])
    # papers.csv, with paper_id and venue_id, lists papers.
    by_ids = all(map(is_id_heading, columns[:2])) and not (
        list(in_name) == kinds[:1] and uniqueness(table, columns[0]) == 1
    )
    if not by_name and not by_ids:
        return None
    source, target = (
        End(
            type=in_name.get(kind, kind),
            id=column,
            name=table.find(f"{kind}name", f"{kind}title") if is_id_heading(column) else None,
            add=True,
        )
        for kind, column in zip(kinds, columns, strict=False)
    )
    return LinkRows(table=table.name, source=source, target=target)
