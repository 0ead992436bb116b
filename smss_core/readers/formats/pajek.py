"""Pajek's networks (.net) and projects (.paj).

NetworkX's reader knows neither two modes, nor named relations, nor lists of neighbours.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from smss_core.errors import InputError
from smss_core.readers.formats.graphs import ROW_BYTES, Record, graph_tables, unescaped
from smss_core.readers.formats.source import Source
from smss_core.readers.table import NoTableError, Table
from smss_core.readers.words import is_number

VERTEX = re.compile(r'(\S+)\s*(?:"((?>(?:[^"]|"(?=\S))*))"?|(\S*))(.*)')
PARAMETER = re.compile(r'("[^"]*"|\S+)\s+("[^"]*"|\S+)')
ZERO = re.compile(r"[-+]?[0.,]+([eE][-+]?\d+)?")
SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


@dataclass
class _Section:
    """A line that starts with an asterisk, and the numbered lines below it."""

    word: str
    rest: str
    rows: list[tuple[int, str]] = field(default_factory=list)


def is_pajek(source: Source) -> bool:
    return bool(re.search(r"(?im)^[ \t]*\*vertices[ \t]+\d", source.head))


def read_pajek(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges". The two modes of a network are its types."""
    sections = _sections(source.text)
    starts = [
        at
        for at, section in enumerate(sections[:-1])
        if section.word == "vertices" and sections[at + 1].word in LINKS
    ]
    if not starts:
        raise NoTableError(f'"{source.name}" has vertices, but no links. Give the network (.net) itself.')
    vertices, *rest = sections[starts[0] :]
    count, first_mode, *_ = [*map(int, re.findall(r"\d{1,15}", vertices.rest)), 0, 0]
    source.budget.spend(source.name, ROW_BYTES * count)
    nodes = _nodes(vertices, count, first_mode)
    linking = rest[: next((at for at, section in enumerate(rest) if section.word not in LINKS), None)]
    links = list(_links(source, linking, count, first_mode))
    if len(starts) == 1:
        _add_partitions(nodes, sections)
    tables = graph_tables(
        source.name,
        nodes,
        [edge for _, edge in links],
        ((), [line for line, _ in links]),
        directed=any(section.word.startswith("arcs") and section.rows for section in linking),
    )
    if len(starts) > 1:
        tables[1].doubts.append(
            f'"{source.name}" holds {len(starts)} networks, and only the first was read. '
            "In Pajek, save the one that you want as a .net file."
        )
    return tables


def _sections(text: str) -> list[_Section]:
    sections = [_Section("", "")]
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if head := line.startswith("*") and re.match(r"\*([A-Za-z]+)(.*)", line):
            sections.append(_Section(head[1].lower(), head[2].strip()))
        elif line and not line.startswith(("%", "#", "/*")):
            sections[-1].rows.append((number, line))
    return sections


def _nodes(vertices: _Section, count: int, first_mode: int) -> list[Record]:
    nodes: dict[str, Record] = {str(number): {"id": str(number)} for number in range(1, count + 1)}
    if 0 < first_mode < count:
        for at, node in enumerate(nodes.values()):
            node["type"] = "Mode 1" if at < first_mode else "Mode 2"
    for found in filter(None, (VERTEX.match(line) for _, line in vertices.rows)):
        node = nodes.setdefault(_vertex(found[1]), {"id": _vertex(found[1])})
        node["label"] = unescaped(found[2] or found[3] or "")
        # NetworkX writes a node's attributes after its place and shape.
        extras = re.sub(rf"^(\s+[-+.\deE]+(?!\S))*(\s+({'|'.join(SHAPES)})\b)?", "", found[4])
        for name, value in PARAMETER.findall(extras[:1000]):
            node.setdefault(name.strip('"'), unescaped(value.strip('"')))
    if "0" in nodes and nodes.get(str(count), {}).keys() == {"id"}:  # some programs count from 0
        del nodes[str(count)]
    return list(nodes.values())


def _vertex(number: str) -> str:
    """In a list of neighbours, a minus sign only marks a direction."""
    return number.lstrip("-0") or "0"


def _links(
    source: Source, sections: list[_Section], count: int, first_mode: int
) -> Iterator[tuple[int, Record]]:
    names: dict[str, str] = {}
    for section in sections:
        relation = ""
        if head := re.match(r':\s*(\d+)\s*"?([^"]*)', section.rest):
            relation = names[head[1]] = unescaped(head[2].strip()) or f"Relation {head[1]}"
        rows = _cells(source, section, count, first_mode) if section.word == "matrix" else section.rows
        for line, text in rows:
            own = relation
            if ":" in text and (marked := re.match(r"(\d+)\s*:(.*)", text)):
                own, text = names.get(marked[1], f"Relation {marked[1]}"), marked[2]
            first, *others = text.split() or [""]
            edge = {"source": _vertex(first), "relation": own}
            if section.word.endswith("list"):
                yield from ((line, edge | {"target": _vertex(other)}) for other in others)
            elif others:
                weight = others[1] if len(others) > 1 and is_number(others[1]) else ""
                yield line, edge | {"target": _vertex(others[0]), "weight": weight}


def _cells(source: Source, section: _Section, count: int, first_mode: int) -> Iterator[tuple[int, str]]:
    """A matrix as rows of links. One of two modes has a row for each vertex of the first."""
    cells = [(line, cell) for line, text in section.rows for cell in text.split()]
    offset = first_mode if len(cells) == first_mode * (count - first_mode) else 0
    if not offset and len(cells) != count * count:
        raise InputError(
            f'The matrix in "{source.name}" has {len(cells):,} entries, which do not fit {count:,} vertices. '
            "Export it again."
        )
    for at, (line, cell) in enumerate(cells):
        if not ZERO.fullmatch(cell):
            row, column = divmod(at, count - offset)
            yield line, f"{row + 1} {offset + column + 1} {cell}"


def _add_partitions(nodes: list[Record], sections: list[_Section]) -> None:
    for head, values in pairwise(sections):
        if head.word in ("partition", "vector") and len(values.rows) == len(nodes):
            name = re.sub(r"\.(clu|vec)\b.*", "", head.rest.strip('"')) or head.word
            for node, (_, value) in zip(nodes, values.rows, strict=True):
                node.setdefault(name, value)
