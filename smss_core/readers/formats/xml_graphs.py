"""GraphML and GEXF become a table of nodes and a table of edges.

NetworkX's readers refuse old namespaces and drop XML attributes, so the elements are streamed here.
"""

from typing import NoReturn
from xml.parsers import expat

from smss_core.errors import InputError
from smss_core.readers.table import NoTableError, Table

MOST_DEPTH = 100
OWN_ATTRIBUTES = {"node": ("id",), "edge": ("source", "target")}
Record = dict[str, str]


def read_xml(name: str, text: str) -> list[Table]:
    """The tables "file/nodes" and "file/edges".

    >>> nodes, edges = read_xml("a.gexf", '<gexf><node id="1"/><edge source="1" target="1"/></gexf>')
    >>> edges.name, list(edges.columns)
    ('a.gexf/edges', ['source', 'target'])
    """
    walker = _Walker(name)
    body = text.lstrip()
    walker.offset = text.count("\n", 0, len(text) - len(body))
    try:
        walker.parser.Parse(body.encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        raise InputError(
            f'"{name}" is not valid XML at line {error.lineno + walker.offset}: '
            f"{expat.ErrorString(error.code)}. Correct that line, or export the file again."
        ) from None
    return walker.tables()


class _Walker:
    """Collects nodes and edges as the parser meets them."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.offset = self.depth = self.hyperedges = 0
        self.directed = False
        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self.lines: dict[str, list[int]] = {"node": [], "edge": []}
        self.titles: dict[tuple[str, str], str] = {}
        self.defaults: dict[tuple[str, str], str] = {}
        self.open: list[tuple[str, Record]] = []
        self.declared = ("all", "")
        self.column: str | None = None
        self.text: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._root
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._entity
        self.parser.AttlistDeclHandler = self._entity

    def _entity(self, *details: object) -> NoReturn:
        raise InputError(
            f'"{self.name}" defines XML entities or defaults in a DOCTYPE. They are not read, as they can '
            "expand without end or name other files. Remove the DOCTYPE."
        )

    def _root(self, tag: str, attributes: Record) -> None:
        if tag.rpartition(":")[2].lower() not in ("graphml", "gexf", "graph"):
            raise NoTableError(
                f'"{self.name}" is XML or HTML, but neither GraphML nor GEXF. Export one of those.'
            )
        self.parser.StartElementHandler = self._start
        self._start(tag, attributes)

    def _start(self, tag: str, attributes: Record) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise InputError(
                f'"{self.name}" is nested more than {MOST_DEPTH} deep, as no graph is. Export it again.'
            )
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag in OWN_ATTRIBUTES:
            self.records[tag].append(attributes)
            self.lines[tag].append(self.parser.CurrentLineNumber + self.offset)
            self.open.append((tag, attributes))
        elif self.open and tag in ("data", "attvalue", "att"):
            self._value(tag, attributes)
        elif self.open and tag in ("NodeLabel", "EdgeLabel"):  # yEd keeps names in its drawing
            self._collect("label")
        else:
            self._declaration(tag, attributes)

    def _value(self, tag: str, attributes: Record) -> None:
        code = (
            attributes.get("key")
            or attributes.get("for")
            or attributes.get("id")
            or attributes.get("name", "")
        )
        title = self.titles.get((self.open[-1][0], code)) or self.titles.get(("all", code), code)
        if tag == "data":
            self._collect(title)
        else:
            self._store(title, attributes.get("value", ""))

    def _declaration(self, tag: str, attributes: Record) -> None:
        if tag == "attributes":
            self.declared = (attributes.get("class", "node"), "")
        elif tag in ("key", "attribute"):
            code = attributes.get("id", "")
            self.declared = (attributes.get("for", "all") if tag == "key" else self.declared[0], code)
            self.titles[self.declared] = attributes.get("attr.name") or attributes.get("title") or code
        elif tag == "default":
            self._collect("")
        elif tag == "graph":
            self.directed |= "directed" in (attributes.get("edgedefault"), attributes.get("defaultedgetype"))
        elif tag == "hyperedge":
            self.hyperedges += 1

    def _collect(self, column: str) -> None:
        self.column, self.text = column, []
        self.parser.CharacterDataHandler = self.text.append

    def _store(self, column: str, value: str) -> None:
        kind, record = self.open[-1]
        if record.get(column, value) != value:
            # What the owner stored takes the name, unless the file's structure needs it.
            if column in OWN_ATTRIBUTES[kind]:
                column = f"data {column}"
            else:
                record[f"xml {column}"] = record[column]
        record[column] = value

    def _end(self, tag: str) -> None:
        self.depth -= 1
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag in OWN_ATTRIBUTES:
            self.open.pop()
        elif self.column is not None and tag in ("data", "default", "NodeLabel", "EdgeLabel"):
            value = "".join(self.text)
            if tag == "default":
                self.defaults[self.declared] = value
            elif self.open and value.strip():
                self._store(self.column, value)
            self.column = self.parser.CharacterDataHandler = None

    def tables(self) -> list[Table]:
        nodes, edges = (self._table(kind) for kind in OWN_ATTRIBUTES)
        if self.directed:
            edges.notes.append(f'"{self.name}": its links are directed, and are read as running both ways.')
        if self.hyperedges:
            edges.notes.append(f'"{self.name}": skipped {self.hyperedges:,} hyperedges; a link has two ends.')
        return [nodes, edges]

    def _table(self, kind: str) -> Table:
        table = Table.from_records(f"{self.name}/{kind}s", self.records[kind], self.lines[kind], f"{kind}s")
        defaults = {
            self.titles.get(key, ""): value for key, value in self.defaults.items() if key[0] in (kind, "all")
        }
        table.fill(defaults)
        return table
