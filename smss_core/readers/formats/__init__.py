"""Each format's reader yields tables and nothing more. A format is told by its contents."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from smss_core.readers.files import OTHER_SUFFIX, File
from smss_core.readers.formats.bibtex import is_bibtex, read_bibtex
from smss_core.readers.formats.cytoscape import add_edge_ends, read_sif
from smss_core.readers.formats.decoding import decode
from smss_core.readers.formats.delimited import split_text
from smss_core.readers.formats.json_graphs import read_json
from smss_core.readers.formats.layout import lay_out
from smss_core.readers.formats.legend import is_legend, text_legend
from smss_core.readers.formats.matlab import read_matlab
from smss_core.readers.formats.tagged import is_tagged, read_tagged
from smss_core.readers.formats.workbook import read_workbook
from smss_core.readers.formats.xml_graphs import read_xml
from smss_core.readers.recipe import Reading
from smss_core.readers.table import NoTableError, Table
from smss_core.readers.words import stem

JSON_START = re.compile(r'(?:\s|//.*)*+(\{\s*+["}/]|\[\s*+[{\[\]])')
XML_START = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|graph|html)[\s>])", re.I)
NOT_DATA = re.compile(r"(^|/)(readme|licen[cs]e|copying|citation|changelog)(\.\w+)?$", re.I)
OTHER_GRAPHS = re.compile(
    r"\.(gml|net|dot|gv|gephi|cys|parquet|feather|h5|rds|rdata|db|sqlite|ttl|owl)$", re.I
)


def read_files(
    files: Sequence[File], readings: Mapping[str, Reading], limit: int
) -> tuple[list[Table], dict[str, NoTableError]]:
    """The tables in some files, and why each other file has none."""
    tables: list[Table] = []
    others: dict[str, NoTableError] = {}
    libraries: dict[str, str] = {}
    notes: list[str] = []
    readings = _with_header_files(files, readings)
    for file in files:
        try:
            tables += _read(file, readings[file.name], limit, libraries, notes)
        except NoTableError as error:
            others[file.name] = error
    tables += read_bibtex(libraries) if libraries else []
    if tables:
        tables[0].notes[:0] = notes
    return tables, others


def _read(
    file: File, reading: Reading, limit: int, libraries: dict[str, str], notes: list[str]
) -> list[Table]:
    if file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(file, reading)
    if re.match(rb"MATLAB \d\.\d MAT-file", file.data):
        return read_matlab(file, limit)
    _check_kind(file)
    text, remarks = decode(file, reading.encoding)
    notes += remarks
    if not text.strip():
        raise NoTableError(f'"{file.name}" is empty. Give a file with a row for each link or object.')
    if is_bibtex(file.name, text):
        libraries[file.name] = text
        return []
    return _text_tables(file.name, text, reading)


def _check_kind(file: File) -> None:
    if re.match(rb"\x80[\x02-\x05]", file.data) or re.search(r"\.(pkl|g?pickle|pth?)$", file.name, re.I):
        raise NoTableError(
            f'"{file.name}" is a pickle, which can run code and is never opened. Save it as CSV or GraphML.'
        )
    if any(pattern.search(file.name) for pattern in (OTHER_SUFFIX, NOT_DATA, OTHER_GRAPHS)):
        raise NoTableError(
            f'"{file.name}" is not in a format that is read. Give CSV, xlsx, GraphML, GEXF, JSON or BibTeX.'
        )


def _text_tables(name: str, text: str, reading: Reading) -> list[Table]:
    suffix = name.rpartition(".")[2].lower()
    if not reading.separator:
        if suffix in ("graphml", "gexf", "xml") or XML_START.match(text[:5000]):
            return read_xml(name, text)
        if suffix in ("json", "jsonl", "cyjs") or JSON_START.match(text[:5000]):
            return read_json(name, text)
        if suffix == "sif":
            return read_sif(name, text)
        if is_legend(text):
            return text_legend(name, text)
        if is_tagged(text):
            return read_tagged(name, text)
    table = lay_out(name, split_text(name, text, reading.separator, reading.skip or 0), reading)
    add_edge_ends(table)
    return [table]


def _with_header_files(files: Sequence[File], readings: Mapping[str, Reading]) -> dict[str, Reading]:
    """Neo4j's importer keeps the header of "movies-part1.csv" in "movies-header.csv"."""
    found = {file.name: readings.get(file.name, Reading()) for file in files}
    headers = [file for file in files if "header" in stem(file.name).lower() and b"ID" in file.data[:2000]]
    for header in sorted(headers, key=lambda file: -len(file.name)):
        text = decode(header, found[header.name].encoding)[0].strip()
        prefix = re.sub(r"[-_.]?headers?[-_.]?", "", stem(header.name).lower())
        for file in files if "\n" not in text else ():
            own = re.fullmatch(rf"{re.escape(prefix)}([-_.]?(part|data)?[-_.]?\d*)", stem(file.name).lower())
            if own and not found[file.name].columns:
                cells = split_text(header.name, text).cells
                columns = tuple(cells.texts[cells.codes])
                found[file.name] = replace(found[file.name], columns=columns)
    return found
