"""GML, as NetworkX, igraph, Gephi, Cytoscape and yEd write it.

NetworkX's reader refuses repeated edges, repeated labels and letters outside ASCII. Real files have them.
"""

import re
from typing import Any

from smss_core.errors import InputError
from smss_core.readers.files import cut_short
from smss_core.readers.formats.graphs import Record, graph_tables, listed, unescaped
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table

START = re.compile(r'(?>(?:\s|#.*|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[^\s\[]++))*)graph\s*+\[', re.I)
# A key with its value or with the bracket that opens its list; a closing bracket; a comment; anything else.
ENTRY = re.compile(
    r'\s*+(?:([^\s\[\]"#]++)\s*+(?:(\[)|"((?>(?:[^"\n]|"(?![\s\]]|$))*)|[^"]*+)"|([^\s\[\]"]++))|(\])|#.*|(\S))'
)
MOST_DEPTH = 100
LIST_START = "_networkx_list_start"
SINGLE = ("id", "source", "target", "label", "name")
DRAWING = ("graphics", "labelgraphics", "edgeanchor")


def is_gml(source: Source) -> bool:
    return bool(START.match(source.head))


def read_gml(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges"."""
    graphs = [entries for key, entries in _parse(source) if key.lower() == "graph" and type(entries) is list]
    found: dict[str, list[Record]] = {"node": [], "edge": []}
    directed = False
    for key, value in graphs[0] if graphs else ():
        if key.lower() in found and isinstance(value, list):
            found[key.lower()].append(_record(value))
        directed |= (key.lower(), value) == ("directed", "1")
    nodes, edges = graph_tables(source.name, found["node"], found["edge"], directed=directed)
    if len(graphs) > 1:
        edges.doubts.append(
            f'"{source.name}" holds {len(graphs)} graphs, and only the first was read. '
            "Save the one that you want in a file of its own."
        )
    return [nodes, edges]


def _parse(source: Source) -> list[tuple[str, Any]]:
    lists: list[list[tuple[str, Any]]] = [[]]
    for entry in ENTRY.finditer(source.text.rstrip()):
        key, opens, text, number, closes, stray = entry.groups()
        if opens and len(lists) < MOST_DEPTH:
            inner: list[tuple[str, Any]] = []
            lists[-1].append((key, inner))
            lists.append(inner)
        elif closes and len(lists) > 1:
            lists.pop()
        elif stray and len(lists) > 1 and "]" not in source.text[entry.end() :]:
            break
        elif opens or closes or stray:
            line = source.text.count("\n", 0, entry.end()) + 1
            raise InputError(
                f'"{source.name}" is not valid GML at line {line}. Correct that line, or export it again.'
            )
        elif key:
            lists[-1].append((key, number or unescaped(text)))
    if len(lists) > 1:
        raise InputError(cut_short(source.name, "its graph is never closed"))
    return lists[0]


def _record(entries: list[tuple[str, Any]], prefix: str = "") -> Record:
    record: Record = {}
    drawn = {}
    repeated: dict[str, list[str]] = {}
    for key, value in entries:
        key = key.lower() if key.lower() in ("id", "source", "target") and key.lower() not in record else key
        if value == LIST_START:
            continue
        if not isinstance(value, list):
            if prefix + key in record and key not in SINGLE:  # as NetworkX writes a list
                repeated.setdefault(prefix + key, [record[prefix + key]]).append(value)
            record.setdefault(prefix + key, value)
        elif key.lower() not in DRAWING:
            record = _record(value, f"{prefix}{key}.") | record
        elif text := dict(value).get("text"):  # yEd may keep a name only in its drawing
            drawn["label"] = text
    return drawn | record | {key: listed(items) for key, items in repeated.items()}
