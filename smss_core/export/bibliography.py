"""A list of papers as BibTeX or RIS, for a reference manager."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from smss_core.errors import InputError
from smss_core.network import Network
from smss_core.objects import plain
from smss_core.readers.dialects.bibliographies.people import family_first
from smss_core.readers.formats.bibtex import KEYWORDS, VENUES, VERBATIM
from smss_core.readers.formats.latex import to_latex
from smss_core.readers.words import vocabulary, words

PAPER_TYPES = vocabulary("paper article publication work")
VENUE_TYPES = vocabulary("venue journal conference")
# Each BibTeX type, with its code in RIS, the field of its venue, and how the databases describe it.
ENTRY_TYPES = {
    "inproceedings": ("CPAPER", "booktitle", r"conf|proceedings|cpaper|^c$"),
    "incollection": ("CHAP", "booktitle", r"chap|section|incollection|inbook"),
    "phdthesis": ("THES", "school", r"thes|dissertation"),
    "techreport": ("RPRT", "institution", r"report|rprt"),
    "book": ("BOOK", "booktitle", r"book(?!.*review)|monograph|^b$"),
    "article": ("JOUR", "journal", r"jour|article|review|letter|editorial|note|^j$"),
    "misc": ("GEN", "booktitle", r""),
}
OTHER_BIBTEX_TYPES = vocabulary(
    "booklet inbook manual mastersthesis proceedings unpublished collection dataset online patent report "
    "software thesis"
)
RIS_TAGS = {
    "year": "PY",
    "volume": "VL",
    "number": "IS",
    "publisher": "PB",
    "address": "CY",
    "series": "T3",
    "edition": "ET",
    "issn": "SN",
    "isbn": "SN",
    "doi": "DO",
    "url": "UR",
    "language": "LA",
    "note": "N1",
    "abstract": "AB",
}
KEY = re.compile(r"(?!10\.\d{3,9}/)[\w:./+-]+")


@dataclass
class _Reference:
    """What both formats write of a paper. `type` is one of `ENTRY_TYPES`; `described` is as it was read."""

    key: str
    type: str
    described: str
    title: str
    authors: list[str]
    editors: list[str]
    venue: str
    keywords: list[str]
    fields: dict[str, str]


def is_bibliography(network: Network, type: str) -> bool:
    """Whether the objects of a type are papers with authors.

    >>> import smss_core as smss
    >>> [is_bibliography(smss.load("toy"), type) for type in ("Paper", "Venue")]
    [True, False]
    """
    if type not in network.objects or " ".join(words(type)) not in PAPER_TYPES:
        return False
    return "authors" in network.objects[type].attributes or bool(_linked_type(network, type, ("author",)))


def bibtex(network: Network, type: str, ids: Iterable[str]) -> str:
    """Some papers as BibTeX, in the order given, with every attribute as a field.

    >>> import smss_core as smss
    >>> print(bibtex(smss.load("toy"), "Paper", ["PathSim"]))
    @article{PathSim,
      title = {{PathSim}},
      author = {...Jiawei Han...},
      journal = {VLDB},
    }
    """
    return "\n".join(map(_entry, _references(network, type, ids)))


def ris(network: Network, type: str, ids: Iterable[str]) -> str:
    """Some papers as RIS, in the order given, with the attributes that it has a tag for."""
    return "\r\n".join(
        "".join(f"{tag}  - {' '.join(value.split())}\r\n" for tag, value in _tags(paper) if value)
        + "ER  - \r\n"
        for paper in _references(network, type, ids)
    )


def _linked_type(network: Network, type: str, names: tuple[str, ...]) -> str | None:
    linked = (other for relation in network.relations if type in relation.types for other in relation.types)
    return next((other for other in linked if " ".join(words(other)) in names), None)


def _linked_names(network: Network, type: str, names: tuple[str, ...], rows: list[int]) -> list[list[str]]:
    if (other := _linked_type(network, type, names)) is None:
        return [[] for _ in rows]
    called = network.objects[other].names
    return [[called[column] for column in row] for row in network.links(type, other)[rows].tolil().rows]


def _references(network: Network, type: str, ids: Iterable[str]) -> Iterator[_Reference]:
    if not is_bibliography(network, type):
        raise InputError(f'The type "{type}" is no type of papers with authors. Save its list as CSV.')
    papers = network.objects[type]
    rows = list(dict.fromkeys(map(papers.find, ids)))
    linked = (_linked_names(network, type, names, rows) for names in (("author",), VENUE_TYPES, ("keyword",)))
    keys: set[str] = set()
    for row, authors, venues, keywords in zip(rows, *linked, strict=True):
        fields = {name: cells[row] for name, cells in papers.attributes.items() if cells[row]}
        # Links have no order, so the reader keeps the list of authors as an attribute too.
        authors = _people(fields.pop("authors", "")) or list(map(family_first, authors))
        described = fields.pop("type", "article" if venues else "")
        yield _Reference(
            key=_key(papers.ids[row], authors, fields.get("year", ""), keys),
            type=next(own for own, (*_, like) in ENTRY_TYPES.items() if re.search(like, described, re.I)),
            described=described,
            title=papers.names[row],
            authors=authors,
            editors=_people(fields.pop("editor", "")),
            venue=venues[0] if venues else "",
            keywords=keywords,
            fields=fields,
        )


def _people(cell: str) -> list[str]:
    return [family_first(name.strip()) for name in cell.split(";") if name.strip()]


def _key(id: str, authors: list[str], year: str, taken: set[str]) -> str:
    """The paper's own key where it has one, and else one like "venn2021". BibTeX ignores their case."""
    first = authors[0] if authors else ""
    family = first.partition(",")[0] if "," in first else first.rpartition(" ")[2]
    stem = id if KEY.fullmatch(id) else re.sub(r"[^a-z0-9]", "", plain(family + year)) or "paper"
    numbered = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    key = next(key for key in numbered if key.lower() not in taken)
    taken.add(key.lower())
    return key


def _entry(paper: _Reference) -> str:
    others = {
        re.sub(r"[^\w-]+", "_", name.removesuffix(" field").lower()).strip("_"): value
        for name, value in paper.fields.items()
    }
    venue_field = ENTRY_TYPES[paper.type][1]
    if not others.keys().isdisjoint(VENUES[: VENUES.index(venue_field) + 1]):
        venue_field = "journal"  # or the other field would be read as the venue
    has_commas = any("," in keyword for keyword in paper.keywords)
    fields = {
        "title": to_latex(paper.title, keep_capitals=True),
        "author": " and ".join(map(_person, paper.authors)),
        "editor": " and ".join(map(_person, paper.editors)),
        venue_field: to_latex(paper.venue),
        "keywords": to_latex("; ".join(paper.keywords) + ";" if has_commas else ", ".join(paper.keywords)),
    }
    for name, value in others.items():
        if not fields.get(name) and name[:1].isalpha() and name not in ("crossref", "xdata", *KEYWORDS):
            fields[name] = _field(name, value)
    type = paper.described if paper.described in OTHER_BIBTEX_TYPES else paper.type
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{type}{{{paper.key},\n{lines}}}\n"


def _field(name: str, value: str) -> str:
    if VERBATIM.fullmatch(name):
        return " ".join(value.replace("{", "%7B").replace("}", "%7D").rstrip("\\").split())
    return to_latex(value).replace("–", "--") if name == "pages" else to_latex(value)


def _person(name: str) -> str:
    """An organisation goes in braces, so that it is not parted into people or into given and family names."""
    if name.endswith(",") or name.count(",") > 2 or re.search(r"(^|\s)and(\s|$)", name, re.I):
        return f"{{{to_latex(name.rstrip(','))}}}"
    return to_latex(name)


def _turned(name: str) -> str:
    """RIS takes a name with no comma for an organisation's, as a long one is."""
    from bibtexparser.middlewares.names import parse_single_name_into_parts

    if "," in name or len(name.split()) > 4:
        return name
    return parse_single_name_into_parts(name, strict=False).merge_last_name_first


def _tags(paper: _Reference) -> Iterator[tuple[str, str]]:
    from_ris = bool(re.fullmatch(r"[A-Z]{3,7}", paper.described))
    yield "TY", paper.described if from_ris else ENTRY_TYPES[paper.type][0]
    yield "ID", paper.key
    yield "TI", paper.title
    for tag, names in (("AU", paper.authors), ("ED", paper.editors)):
        yield from ((tag, name if from_ris else _turned(name)) for name in names)
    yield "T2", paper.venue
    yield from zip(
        ("SP", "EP"), re.split(r"\s*[-–]+\s*", paper.fields.get("pages", ""), maxsplit=1), strict=False
    )
    yield from (("KW", keyword) for keyword in paper.keywords)
    for name, value in paper.fields.items():
        if name in RIS_TAGS or (from_ris and re.fullmatch(r"[A-Z][A-Z0-9]", name)):
            yield RIS_TAGS.get(name, name), value
