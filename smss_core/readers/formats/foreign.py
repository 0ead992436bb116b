"""Formats that are not read: how each shows itself, and what to export instead."""

import re
from typing import NamedTuple, NoReturn

from smss_core.readers.files import OTHER_SUFFIX
from smss_core.readers.formats.source import Source
from smss_core.readers.table import NoTableError

TABLE = "Save its data as CSV."
GRAPH = "Export it as GraphML, GEXF or GML."
RDF = "Export its statements as CSV, with the columns subject, predicate and object."
PAPERS = "Export the records as RIS or BibTeX."
ANYTHING = "Give a table (CSV, xlsx, Parquet, SQLite), a graph (GraphML, GEXF, GML, JSON) or a bibliography."
NOT_DATA = re.compile(r"(^|/)(readme|licen[cs]e|copying|citation|changelog)(\.\w+)?$", re.I)
COMMENTS = re.compile(r"(?>(?:\s|(?:#|%|//|--).*|/\*(?s:.*?)\*/;?)*)")


class Foreign(NamedTuple):
    """`start` matches the first bytes of a file, or its text after any comments."""

    kind: str
    advice: str
    start: str = "(?!)"
    suffixes: str = ""


FILES = (
    Foreign(
        "a pickle", "It can run code. Save it as CSV or GraphML.", r"\x80[\x02-\x05]", "pkl pickle gpickle"
    ),
    Foreign("a PyTorch file", "It can run code. Save its links as CSV.", suffixes="pt pth"),
    Foreign("a PDF", "Give the data behind it, as CSV or xlsx.", r"%PDF-\d", "pdf"),
    Foreign("a picture", "Give the data behind it.", r"\x89PNG|\xff\xd8\xff|GIF8[79]a", "png jpg jpeg svg"),
    Foreign("an HDF5 file", TABLE, r"\x89HDF", "h5"),
    Foreign(
        "R data", "Save its tables with write.csv, or its graph as GraphML.", r"RD[XA]\d\n|X\n\0\0", "rds"
    ),
    Foreign("a NumPy array", "Save it as CSV with numpy.savetxt.", r"\x93NUMPY", "npy npz"),
    Foreign("an Arrow or Feather file", "Save it as Parquet or CSV.", r"ARROW1\0|FEA1.{0,8}\0", "feather"),
    Foreign("an Access database", "Export its tables as CSV.", r"\0\x01\0\0Standard (Jet|ACE)"),
    Foreign("a DuckDB database", "Export its tables as Parquet or CSV.", r"(?s).{8}DUCK.\0"),
    Foreign("a PostgreSQL backup", "Restore it, and export its tables as CSV.", r"PGDMP"),
    Foreign("an SPSS or Stata file", TABLE, r"\$FL[23]@|<stata_dta>"),
    Foreign("a 7z, RAR or Zstandard archive", "Unpack it first.", r"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd"),
    Foreign("a Gephi or Cytoscape session", GRAPH, suffixes="gephi cys"),
    Foreign(
        "a Git LFS pointer",
        "It only stands in for the data. Download the file itself.",
        r"version https://git-lfs",
    ),
)
TEXTS = (
    Foreign(
        "RDF",
        RDF,
        r"(?i:@prefix|@base|prefix|base) +[\w-]*:? *<"
        r"|(<\w+:[^\s>]*>|_:\w+)[ \t]+<\w+:[^\s>]*>[ \t]+\S.*\.[ \t]*(\n|$)"
        r"|(?s:<.*?)?<(rdf:RDF|Ontology)\b"
        r'|\[?\s*\{(?s:.{0,500}?)"@(context|graph)"\s*:',
        "ttl owl",
    ),
    Foreign(
        "Cytoscape's CX",
        "In Cytoscape, export the network as GraphML or as Cytoscape.js JSON.",
        r'\[\s*\{\s*"(numberVerification|CXVersion|metaData)"',
        "cx cx2",
    ),
    Foreign("TinkerPop's GraphSON", GRAPH, r'\{\s*"id"\s*:.{1,300}"label"\s*:.{1,100}"(inE|outE)"\s*:'),
    Foreign("GeoJSON", TABLE, r'\{\s*"type"\s*:\s*"(FeatureCollection|Topology)"'),
    Foreign(
        "a web page",
        "If it shows a file, download that file itself.",
        r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table)[\s>]",
    ),
    Foreign("MODS XML", PAPERS, r"(<\?xml[^>]*>\s*)?<modsCollection"),
    Foreign(
        "XML that is neither GraphML nor GEXF",
        "Export one of those, or save its records as CSV.",
        r"<(\?xml|!--|!DOCTYPE)|<([\w:]+)(\s+[\w:]+=[^<>]*)?>\s*<[\w:]+[\s>/]",
    ),
    Foreign(
        "Graphviz DOT", "Convert it to GML, as gv2gml does.", r"(?i)(strict\s+)?(di)?graph\b[^\n{,;]*\s*\{"
    ),
    Foreign(
        "an SQL script",
        "Run it in a database, and give the SQLite file or the tables as CSV.",
        r"(?i)(create|drop)\s+(or replace\s+)?(table|database|schema|view|user)\s|insert\s+into\s"
        r"|(begin( transaction)?|start transaction|use \S+|(set|pragma) [^\n;]+=[^\n;]+);",
        "sql",
    ),
    Foreign(
        "a Cypher script",
        "Run it in Neo4j, and export the graph with APOC as CSV, JSON or GraphML.",
        r"(?i)(create|merge|match)\s*\(\w*[:)]|create (constraint|index)\s|load csv\s|:begin\b",
        "cypher cql",
    ),
    Foreign(
        "a bibliography in a style of its own",
        PAPERS,
        r"(?i)(scopus\s+)?export date:|record #?\d+ of \d+\s+ID:",
    ),
    Foreign("Weka's ARFF", TABLE, r"(?i)@relation\s"),
    Foreign("UCINET's DL", "Export it in Pajek's format, or as CSV.", r"(?i)dl[\s,]+n[rcm]?\s*="),
    Foreign("a graph in GDF, TLP or VNA", GRAPH, r"(?i)nodedef>|\(tlp\s|\*node data"),
    Foreign("an OBO ontology", "Export its terms and relations as CSV.", r"format-version: *\d"),
    Foreign("YAML", "Save it as JSON or CSV.", suffixes="yaml yml"),
    Foreign("a typeset document", "Give the data behind it.", r"\\documentclass|\{\\rtf"),
)


def is_document(name: str) -> bool:
    """Whether a file is named like those that lie beside data: a README, a picture, a script."""
    return bool(OTHER_SUFFIX.search(name) or NOT_DATA.search(name))


def foreign_file(source: Source) -> Foreign | None:
    """What a file is, if that shows without decoding it."""
    if found := _first(FILES, source.file.data[:200].decode("latin-1"), source.suffix):
        return found
    if is_document(source.name):
        return Foreign("a document or a program", ANYTHING)
    return None


def foreign_text(source: Source) -> Foreign | None:
    """What a text is, if it is in a format that could pass for a table."""
    comments = COMMENTS.match(source.head)
    return _first(TEXTS, source.head[comments.end() if comments else 0 :][:3000], source.suffix)


def refuse(source: Source) -> NoReturn:
    """Say what the file seems to be."""
    if not (found := foreign_file(source)) and not source.text.strip():
        raise NoTableError(f'"{source.name}" is empty. Give a file with a row for each link or object.')
    found = found or foreign_text(source) or Foreign("prose or program text", ANYTHING)
    raise NoTableError(f'"{source.name}" seems to be {found.kind}, which is not read. {found.advice}')


def _first(formats: tuple[Foreign, ...], start: str, suffix: str) -> Foreign | None:
    by_contents = (found for found in formats if re.match(found.start, start))
    by_name = (found for found in formats if suffix in found.suffixes.split())
    return next(by_contents, None) or next(by_name, None)
