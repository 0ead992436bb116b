"""What a file's name hints at: a type as in author.txt, two as in paper_author.txt, or a test split."""

import re
from collections import Counter
from collections.abc import Container
from functools import lru_cache

from smss_core.readers.columns.headings import KNOWN
from smss_core.readers.table import Table
from smss_core.readers.words import CLASSES, LETTERS, LINK_FILES, NODE_FILES, singular, stem, vocabulary

# A file with one of these in its name describes objects, and does not link them.
DESCRIBING = (
    *NODE_FILES,
    *CLASSES[:3],
    *vocabulary("id name title dict map mapping info feature fea feat meta metadata stat index content"),
)
FILLER = (
    *LINK_FILES,
    *vocabulary(
        "to vs with and of data dataset all final new clean cleaned copy export sample train my the combined "
        "directed undirected weighted small large full raw list table tbl dim part sheet out"
    ),
)
HELD_OUT = re.compile(r"(?<![a-z])(test(ing)?|valid(ation)?|val|dev|neg|negative)s?(?![a-z])", re.I)


@lru_cache(maxsize=4096)
def file_words(name: str) -> tuple[str, ...]:
    """The parts of a file's name, as spelt there."""
    if "___" in name:  # the Open Graph Benchmark names a folder after each relation
        return tuple(next(part for part in name.split("/") if "___" in part).split(".")[0].split("___"))
    text = re.sub(r"\.(parquet|pq|feather|jsonl|ndjson|data|gz)$", "", stem(name), flags=re.I)
    text = re.sub(r"^[a-z]\.(?=[a-z]{4,}$)", "", text)  # MovieLens calls its files u.user and u.item
    spaced = re.sub(r"(?<=\w) ?\([^()]*\)|(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])2(?=[A-Za-z])", " ", text)
    return tuple(LETTERS.findall(spaced))


def file_kinds(table: Table) -> tuple[str, ...]:
    """The same, singular and in lower case."""
    return tuple(singular(word.lower()) for word in file_words(table.name))


def file_says(table: Table, known: Container[str]) -> bool:
    """Whether a word of the file's name, its folder or its suffix is in a vocabulary."""
    folder = [singular(name.lower()) for name in table.name.split("/")[-2:-1]]
    suffix = re.findall(r"\.(edge)(?:s|list)$", table.name.lower())
    return any(word in known for word in (*file_kinds(table), *folder, *suffix))


def possible_kinds(table: Table) -> frozenset[str]:
    """The known kinds of object, less any that only numbers a part in this file's name, as in Book1.xlsx."""
    return KNOWN.difference(re.findall(r"([^\W\d_]+)[-_ ]?\d{1,2}(?![^\W_])", table.name.lower()))


def shared_words(tables: list[Table]) -> set[str]:
    """The words in the name of every one of several files. They name the data set, and no type."""
    uses = Counter(word for table in tables for word in set(file_kinds(table)))
    return {word for word, count in uses.items() if count == len(tables) > 1 and word not in KNOWN}


def file_type(table: Table, shared: Container[str] = ()) -> str:
    """The type that a file's name gives, if any: "author" for author.txt or nodes_authors.csv."""
    found = [word for word in file_words(table.name) if singular(word.lower()) not in (*DESCRIBING, *FILLER)]
    own = [word for word in found if singular(word.lower()) not in shared] or found
    return " ".join([*own[:-1], *map(_as_type, own[-1:])])


def named_types(table: Table, known: Container[str]) -> tuple[str, ...]:
    """The two types in a name such as paper_author or author-writes-paper, and any verb between them.

    `known` holds the words that other files show to be types.
    """
    found = [word for word in file_words(table.name) if singular(word.lower()) not in FILLER]
    kinds = [singular(word.lower()) for word in found]
    if any(kind in DESCRIBING for kind in kinds):
        return ()
    if len(found) == 1 and len(found[0]) == 2 and all(letter in known for letter in found[0].lower()):
        return found[0][0], found[0][1], ""
    typical = [place for place, kind in enumerate(kinds) if kind in known or kind in KNOWN]
    if len(typical) >= 2 and "___" not in table.name:
        first, last = typical[-2:]
    elif len(found) == 2 or (len(found) == 3 and (typical or "___" in table.name)):
        first, last = 0, len(found) - 1
    else:
        return ()
    return _as_type(found[first]), _as_type(found[last]), "_".join(found[first + 1 : last])


def held_out(tables: list[Table]) -> list[Table]:
    """The test parts of a benchmark, which may hold pairs that are not linked. Each has a training twin."""

    def base(name: str) -> str:
        return re.sub(r"train(ing)?|base|[\W_]", "", HELD_OUT.sub("", name.rsplit("/", 1)[-1]).lower())

    tests = [table for table in tables if HELD_OUT.search(table.name.rsplit("/", 1)[-1])]
    twins = {base(table.name) for table in tables if table not in tests}
    return [table for table in tests if base(table.name) in twins]


def _as_type(word: str) -> str:
    """A word as a type: singular, and in its own letter case."""
    one = singular(word.lower())
    return word if one == word.lower() else one.capitalize() if word[0].isupper() else one
