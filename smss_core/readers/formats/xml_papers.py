"""Bibliographies in XML, from DBLP, PubMed and EndNote: a row for each paper."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from smss_core.errors import counted
from smss_core.readers.formats.graphs import Record
from smss_core.readers.formats.source import Source
from smss_core.readers.formats.xml_parsing import MOST_DEPTH, parse, root_tag, too_deep
from smss_core.readers.table import Table
from smss_core.readers.words import vocabulary

DBLP_PAPERS = (
    "article",
    "inproceedings",
    "incollection",
    "book",
    "phdthesis",
    "mastersthesis",
    "data",
    "info",
)
DBLP_FIELDS = vocabulary("editor volume number pages publisher series isbn month note ee url")
ENDNOTE_FIELDS = vocabulary(
    "abstract volume number pages publisher pub-location edition isbn language label notes research-notes "
    "accession-num call-num work-type auth-address"
)
DBLP_OTHERS = ("proceedings", "www")


def is_paper_xml(source: Source) -> bool:
    root = root_tag(source)
    searched = root == "result" and "<hits" in source.head and "<completions" in source.head
    endnote = root in ("xml", "records") and "<ref-type" in source.head
    return searched or endnote or root in ("dblp", "dblpperson", "bht", "pubmedarticleset")


def read_paper_xml(source: Source) -> list[Table]:
    """A table with the columns key, title, authors, venue, keywords, year and doi, and the other fields."""
    found = parse(source, lambda parser: _Records(source.name, parser))
    table = Table.from_records(source.name, found.records, found.lines, role="papers")
    if found.others:
        table.notes.append(f'"{source.name}": left out {counted(found.others, "volume or home page")}.')
    return [table]


class _Records:
    """Builds the tree of one record at a time."""

    def __init__(self, name: str, parser: expat.XMLParserType) -> None:
        self.name, self.parser = name, parser
        self.records: list[Record] = []
        self.lines: list[int] = []
        self.others = self.depth = 0
        self.builder = TreeBuilder()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.depth:
            if tag in DBLP_OTHERS:
                self.others += 1
            if tag not in RECORDS:
                return
            self.builder = TreeBuilder()
            self.parser.CharacterDataHandler = self.builder.data
            self.lines.append(self.parser.CurrentLineNumber)
        self.depth += 1
        if self.depth > MOST_DEPTH:
            raise too_deep(self.name)
        self.builder.start(tag, attributes)

    def _end(self, tag: str) -> None:
        if self.depth:
            element = self.builder.end(tag)
            self.depth -= 1
            if not self.depth:
                self.parser.CharacterDataHandler = None
                self.records.append(RECORDS[tag](element))


def _texts(element: Element, *paths: str) -> list[str]:
    return [" ".join("".join(found.itertext()).split()) for path in paths for found in element.iterfind(path)]


def _first(element: Element, *paths: str) -> str:
    return next(filter(None, _texts(element, *paths)), "")


def _joined(items: Iterable[str]) -> str:
    return "; ".join(item.replace(";", ",") for item in items)


def _fields(element: Element, **paths: str) -> Record:
    """For each name, the first text at its paths, which spaces part."""
    return {name: text for name, own in paths.items() if (text := _first(element, *own.split()))}


def _dblp(record: Element) -> Record:
    return {
        "key": record.get("key") or _first(record, "key"),
        "title": _first(record, "title"),
        "authors": _joined(_texts(record, "author", "authors/author")),
        "venue": _first(record, "journal", "booktitle", "venue", "school"),
        "year": _first(record, "year"),
        "doi": next((link for link in _texts(record, "doi", "ee") if link[:3] == "10." or "doi" in link), ""),
        "entry": _first(record, "type") or record.tag,
    } | {name: _joined(_texts(record, name)) for name in DBLP_FIELDS if record.find(name) is not None}


def _pubmed(record: Element) -> Record:
    """An article, or a chapter of a book. The book's own list of people holds its editors."""
    authors = record.findall("*/Article/AuthorList/Author") or record.findall("*/AuthorList/Author")
    authors = authors or record.findall("*/Book/AuthorList[@Type='authors']/Author")
    people = (", ".join(_texts(author, "LastName", "ForeName", "CollectiveName")) for author in authors)
    title = _first(record, ".//ArticleTitle", ".//VernacularTitle")
    book = _first(record, ".//BookTitle")
    return {
        "key": _first(record, "*/PMID"),
        "title": title or book,
        "authors": _joined(people),
        "venue": _first(record, ".//Journal/Title", ".//MedlineTA") or (book if title else ""),
        "keywords": _joined(_texts(record, ".//Keyword", ".//DescriptorName")),
        "year": _first(record, ".//PubDate/Year", ".//PubDate/MedlineDate")[:4],
        "doi": _first(record, "*/ArticleIdList/ArticleId[@IdType='doi']"),
        "abstract": " ".join(_texts(record, ".//Abstract/AbstractText")),
    } | _fields(
        record,
        entry=".//PublicationType",
        volume=".//Volume",
        number=".//Issue",
        pages=".//MedlinePgn",
        publisher=".//PublisherName",
        language=".//Language",
        issn=".//ISSN",
        pmc="*/ArticleIdList/ArticleId[@IdType='pmc']",
    )


def _endnote(record: Element) -> Record:
    return {
        "key": _first(record, "rec-number"),
        "title": _first(record, "titles/title"),
        "authors": _joined(_texts(record, "contributors/authors/author")),
        "venue": _first(record, "periodical/full-title", "titles/secondary-title"),
        "keywords": _joined(_texts(record, "keywords/keyword")),
        "year": _first(record, "dates/year"),
        "doi": _first(record, "electronic-resource-num"),
        "entry": next((type.get("name", "") for type in record.iterfind("ref-type")), ""),
        "editor": _joined(_texts(record, "contributors/secondary-authors/author")),
        "url": _first(record, "urls/related-urls/url"),
    } | {field.tag: _first(record, field.tag) for field in record if field.tag in ENDNOTE_FIELDS}


RECORDS = dict.fromkeys(DBLP_PAPERS, _dblp) | {
    "PubmedArticle": _pubmed,
    "PubmedBookArticle": _pubmed,
    "record": _endnote,
}
