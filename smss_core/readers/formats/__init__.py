"""Bytes become tables. A file's format is the first in `FORMATS` that recognises its contents."""

from collections.abc import Callable, Mapping, Sequence

from smss_core.readers.files import LOG_SUFFIX, File, InputBudget, is_log
from smss_core.readers.formats import (
    bibtex,
    cytoscape,
    delimited,
    foreign,
    gml,
    json_files,
    legend,
    matlab,
    matrix_files,
    networkx_lists,
    pajek,
    parquet,
    sqlite,
    tagged,
    workbook,
    xml_graphs,
    xml_papers,
)
from smss_core.readers.formats.header_files import with_header_files
from smss_core.readers.formats.source import HeaderTest, Source
from smss_core.readers.recipe import Reading
from smss_core.readers.table import NoTableError, Table

Recognise = Callable[[Source], object]
Read = Callable[[Source], list[Table]]

FORMATS: tuple[tuple[Recognise, Read], ...] = (
    (workbook.is_workbook, workbook.read_workbook),
    (matlab.is_matlab, matlab.read_matlab),
    (sqlite.is_sqlite, sqlite.read_sqlite),
    (parquet.is_parquet, parquet.read_parquet),
    (foreign.foreign_file, foreign.refuse),
    (bibtex.is_bibtex, bibtex.read_bibtex),
    (lambda source: source.reading.separator, delimited.read_delimited),
    (gml.is_gml, gml.read_gml),
    (xml_papers.is_paper_xml, xml_papers.read_paper_xml),
    (xml_graphs.is_graph_xml, xml_graphs.read_graph_xml),
    (foreign.foreign_text, foreign.refuse),
    (json_files.is_json, json_files.read_json),
    (pajek.is_pajek, pajek.read_pajek),
    (matrix_files.is_matrix_market, matrix_files.read_matrix_market),
    (tagged.tag_style, tagged.read_tagged),
    (legend.is_legend, legend.read_legend),
    (networkx_lists.is_networkx_list, networkx_lists.read_networkx_list),
    (cytoscape.is_sif, cytoscape.read_sif),
    (delimited.is_delimited, delimited.read_delimited),
)


def read_files(
    files: Sequence[File],
    readings: Mapping[str, Reading],
    limit: int,
    is_known_header: HeaderTest = lambda row: False,
) -> tuple[list[Table], dict[str, NoTableError]]:
    """The tables in some files, and why each other file has none.

    >>> tables, others = read_files([File("a.csv", b"from,to\\n1,2"), File("b", b"%PDF-1.7")], {}, 1000)
    >>> [table.name for table in tables], str(others["b"])
    (['a.csv'], '"b" seems to be a PDF, which is not read. ...')
    """
    tables: list[Table] = []
    others: dict[str, NoTableError] = {}
    libraries: list[Source] = []
    notes: list[str] = []
    readings, budget = with_header_files(files, readings), InputBudget(limit)
    contents = {file.name: file.data for file in files}
    for file in (file for file in files if not is_log(file.name, contents)):
        log = contents.get(file.name + LOG_SUFFIX, b"")
        source = Source(file, readings[file.name], budget, is_known_header, log)
        try:
            read = next((read for recognise, read in FORMATS if recognise(source)), foreign.refuse)
            if read is bibtex.read_bibtex:  # these files share their macros
                libraries.append(source)
            else:
                tables += read(source)
        except NoTableError as error:
            others[file.name] = error
        notes += source.notes
    tables += bibtex.read_bibtex(*libraries) if libraries else []
    if tables:
        tables[0].notes[:0] = notes
    return tables, others
