"""GraphML, GEXF and XGMML become a table of nodes and a table of edges.

NetworkX's readers refuse old namespaces and drop XML attributes, so the elements are streamed here.
"""

from xml.parsers import expat

from smss_core.readers.formats.graphs import KINDS_ATTRIBUTE, Record, graph_tables, kinds_table, listed
from smss_core.readers.formats.source import Source
from smss_core.readers.formats.xml_parsing import MOST_DEPTH, parse, root_tag, too_deep
from smss_core.readers.table import Table

OWN_ATTRIBUTES = {"node": ("id",), "edge": ("source", "target")}
# Data inside these is theirs, and not that of the node round them.
OTHER_HOLDERS = ("port", "graph", "hyperedge")
CAPTIONS = ("NodeLabel", "EdgeLabel", "Label.Text")


def is_graph_xml(source: Source) -> bool:
    return root_tag(source) in ("graphml", "gexf", "graph")


def read_graph_xml(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges"."""
    return parse(source, lambda parser: _GraphHandler(source.name, parser)).tables()


class _GraphHandler:
    """Collects nodes and edges as the parser meets them."""

    def __init__(self, name: str, parser: expat.XMLParserType) -> None:
        self.name, self.parser = name, parser
        self.depth = self.hyperedges = 0
        self.directed = False
        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self.lines: dict[str, list[int]] = {"node": [], "edge": []}
        self.titles: dict[tuple[str, str], str] = {}
        self.defaults: dict[tuple[str, str], str] = {}
        self.graph: Record = {}
        self.open: list[tuple[str, Record]] = [("graph", self.graph)]
        self.listing: tuple[int, str, list[str]] | None = None  # an open list of XGMML: depth, name and items
        self.declared = ("all", "")
        self.column: str | None = None
        self.text: list[str] = []
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end

    def _start(self, tag: str, attributes: Record) -> None:
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise too_deep(self.name)
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag in OWN_ATTRIBUTES:
            self.records[tag].append(attributes)
            self.lines[tag].append(self.parser.CurrentLineNumber)
            self.open.append((tag, attributes))
        elif tag in ("data", "attvalue", "att"):
            self._value(tag, attributes)
        elif tag in CAPTIONS:  # yEd keeps names in its drawing, and a group has a second for when it is shut
            self._collect(None if self.open[-1][1].get("label") else "label")
        elif tag == "Label" and "Text" in attributes:
            self.open[-1][1].setdefault("label", attributes["Text"])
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
        elif self.listing:
            self.listing[2].append(attributes.get("value", ""))
        elif attributes.get("type") == "list" and "value" not in attributes:
            self.listing = (self.depth, title or "", [])
        elif title:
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
        elif tag in OTHER_HOLDERS:
            self.open.append((tag, self.graph if len(self.open) == 1 else {}))
            self.directed |= "directed" in (attributes.get("edgedefault"), attributes.get("defaultedgetype"))
            if tag == "hyperedge":
                self.hyperedges += 1

    def _collect(self, column: str | None) -> None:
        self.column, self.text = column, []
        self.parser.CharacterDataHandler = None if column is None else self.text.append

    def _store(self, column: str, value: str) -> None:
        kind, record = self.open[-1]
        if record.get(column, value) != value:
            # What the owner stored takes the name, unless the file's structure needs it.
            if column in OWN_ATTRIBUTES.get(kind, ()):
                column = f"data {column}"
            else:
                record[f"xml {column}"] = record[column]
        record[column] = value

    def _end(self, tag: str) -> None:
        if self.listing and self.listing[0] == self.depth:
            (_, title, items), self.listing = self.listing, None
            if title:
                self._store(title, listed(items))
        self.depth -= 1
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag in OWN_ATTRIBUTES or tag in OTHER_HOLDERS:
            self.open.pop()
        elif self.column is not None and (tag in ("data", "default") or tag in CAPTIONS):
            value = "".join(self.text)
            if tag == "default":
                self.defaults[self.declared] = value
            elif value.strip():
                self._store(self.column, value)
            self.column = self.parser.CharacterDataHandler = None

    def tables(self) -> list[Table]:
        lines = (self.lines["node"], self.lines["edge"])
        tables = graph_tables(self.name, self.records["node"], self.records["edge"], lines, self.directed)
        for kind, table in zip(OWN_ATTRIBUTES, tables, strict=True):
            own = [key for key in self.defaults if key[0] in (kind, "all")]
            table.fill({self.titles.get(key, ""): self.defaults[key] for key in own})
        if self.hyperedges:
            tables[1].doubts.append(
                f'"{self.name}": {self.hyperedges:,} hyperedges were skipped, as a link has two ends. '
                "Make each a node that is linked to its members."
            )
        return tables + kinds_table(self.name, self.graph.get(KINDS_ATTRIBUTE))
