"""Recognises a table with a row for each link, and which columns are its ends."""

import re

from smss_core.readers.draft import Draft
from smss_core.readers.guess.columns import distinct, is_numeric, sample, share
from smss_core.readers.recipe import End, LinkRows
from smss_core.readers.table import Table
from smss_core.readers.weights import weight_column
from smss_core.readers.words import END_PAIRS, RELATIONS, is_number, key

DIRECTIONS = {"directed", "undirected", "mixed", "mutual"}
MOST_RELATIONS = 2000
# These also name dates, coordinates and school subjects, so they need more evidence.
WEAK = ("start", "x", "1", "subject", "origin", "head", "from")
TYPE_WORDS = ("type", "nodetype", "kind", "labels")
ID_WORDS = ("id", "nodeid", "", "node", "key", "name", "label")


def headed_links(table: Table, draft: Draft) -> LinkRows | None:
    """The block for a table whose headings name the two ends of a link."""
    if table.role == "nodes":
        return None
    for pair in END_PAIRS:
        source, target = (_end(table, word) for word in pair)
        if source.id and target.id and (pair[0] not in WEAK or _convincing(table, pair[0], source, target)):
            taken = {column for end in (source, target) for column in (end.id, end.name, end.type_column)}
            return LinkRows(
                table=table.name,
                source=source,
                target=target,
                relation_column=_relation(table, taken, draft),
                weight=weight_column(table),
            )
    return None


def missing_columns(table: Table) -> list[str]:
    """What a table lacks that has only some of the columns of a typed link table."""
    source, target = _end(table, "source"), _end(table, "target")
    found = {
        "source_type": source.type_column,
        "source": source.id,
        "target_type": target.type_column,
        "target": target.id,
    }
    # Scopus has "Source" and "Source type" too, among many other columns.
    begun = target.type_column or target.id or (source.type_column and len(table.columns) <= 4)
    return (
        [name for name, column in found.items() if not column]
        if begun and sum(map(bool, found.values())) > 1
        else []
    )


def bare_links(table: Table) -> LinkRows | None:
    """The block for a table with no header: typed links, triples, or two ids and perhaps a relation."""
    width = len(table.columns)
    if width < 2:
        return None
    if width >= 4 and not is_numeric(table, "3"):
        few = [len(distinct(table, column)) for column in "1234"]
        types, ids = ("13", "24") if few[0] + few[2] <= few[1] + few[3] else ("24", "13")
        if not any(is_numeric(table, column) for column in types):
            source, target = (End(type_column=types[side], id=ids[side], add=True) for side in (0, 1))
            return LinkRows(table=table.name, source=source, target=target)
    relation, target_column = None, "2"
    if (
        width == 3
        and not is_numeric(table, "2")
        and len(distinct(table, "2")) < min(len(distinct(table, column)) for column in "13")
        and (is_numeric(table, "1") or not is_numeric(table, "3"))
    ):
        relation, target_column = "2", "3"
    elif (
        width >= 3
        and len(distinct(table, "3")) <= 100
        and (not is_numeric(table, "3") or (width == 4 and _is_coded(table)))
    ):
        relation = "3"
    return LinkRows(
        table=table.name, source=End(id="1"), target=End(id=target_column), relation_column=relation
    )


def id_space(heading: str | None) -> str | None:
    """The name in a Neo4j heading such as ":START_ID(Person)"."""
    found = re.search(r":(?:START_|END_)?ID\(([^)]+)\)", heading or "")
    return found[1] if found else None


def _is_coded(table: Table) -> bool:
    """HNE and HGB number their relations from 0, before a weight. Ratings come before a large time stamp."""
    return share(sample(table, "3"), str.isdigit) == 1 and max(map(len, sample(table, "4")), default=0) < 9


def _end(table: Table, word: str) -> End:
    neo4j = next((name for name in table.columns if f":{word.upper()}_ID" in name.upper()), None)
    column = neo4j or _find(table, word, ID_WORDS)
    name = _find(table, word, ("name", "label"))
    type_column = _find(table, word, TYPE_WORDS)
    return End(
        type_column=type_column, id=column, name=name if name != column else None, add=bool(type_column)
    )


def _find(table: Table, word: str, roles: tuple[str, ...]) -> str | None:
    keys = [both for role in roles for both in (word + role, role + word)]
    return table.find(*keys, *([roles[0] + word[-1]] if word[-1].isdigit() else []))


def _convincing(table: Table, word: str, source: End, target: End) -> bool:
    column = source.id or ""
    if (source.type_column and target.type_column) or (
        word != "1" and re.match(r"[_:~]|.*id(\W|$)", column, re.I)
    ):
        return True
    if word in ("x", "1"):
        return key(column) == "id1"
    dated = share(sample(table, column), re.compile(r"\d+[-/:]\d+").match) > 0.5
    linking = table.role == "edges" or word == "from" or table.find("predicate", "relation")
    titled = table.find("title", "name", "id") and not linking
    return not dated and not titled


def _relation(table: Table, taken: set[str | None], draft: Draft) -> str | None:
    neo4j = [name for name in table.columns if name.upper().endswith(":TYPE")]
    for column in (*neo4j, *filter(None, map(table.find, RELATIONS))):
        values = set() if column in taken else distinct(table, column)
        lowered = {value.lower() for value in values}
        if lowered <= DIRECTIONS:
            if "directed" in lowered:
                draft.notes.append(
                    f'"{table.name}": its links are directed, and are read as running both ways.'
                )
            continue
        # A caption or a number is different on nearly every link; a relation's name comes again.
        doubtful = key(column) in ("label", "key") and column != "~label"
        if doubtful and (
            any(map(is_number, values)) or len(values) > max(5 * (key(column) == "label"), len(table) / 2)
        ):
            continue
        if len(values) <= MOST_RELATIONS:
            return column
    return None
