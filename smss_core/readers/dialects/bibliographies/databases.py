"""Where each database's export keeps what."""

from itertools import zip_longest

from smss_core.readers.dialects.bibliographies.export import Export, Lists, first_filled, items
from smss_core.readers.dialects.bibliographies.people import by_commas, run_together
from smss_core.readers.table import Table

CSL_NAME_PARTS = (
    "authorgiven authordroppingparticle authornondroppingparticle authorfamily authorsuffix "
    "authorliteral authorname"
)


def _csl_people(table: Table, columns: list[str]) -> Lists:
    """Each part of a name is a list of its own, with an item for each author."""
    rows = zip(*(map(items, table[column]) for column in columns), strict=True)
    people = [[" ".join(filter(None, parts)) for parts in zip_longest(*row)] for row in rows]
    return people or [[] for _ in range(len(table))]


def _pubmed_people(table: Table, columns: list[str]) -> Lists:
    """Commas part the people, a study group follows a semicolon, and a full stop closes the list."""
    lists = (cell.removesuffix(".").split(";") for cell in first_filled(table, columns))
    return [[name for part in parts for name in _pubmed_names(part)] for parts in lists]


def _pubmed_names(text: str) -> list[str]:
    names = by_commas(text)
    is_group = not any(name.split()[-1].isupper() for name in names)
    return [text.strip()] if is_group else names


def _scopus_people(table: Table, columns: list[str]) -> Lists:
    """Until 2023 it wrote "Lee K., Diaz A.", with commas."""
    cells = first_filled(table, columns)
    older = sum("., " in cell and ";" not in cell for cell in cells) > sum(";" in cell for cell in cells)
    return [by_commas(cell) if older and ";" not in cell else items(cell) for cell in cells]


def _springer_people(table: Table, columns: list[str]) -> Lists:
    """Most of its exports have nothing between one author and the next."""
    cells = first_filled(table, columns)
    if sum(";" in cell for cell in cells) > 0.3 * len(cells):
        return [cell.split(";") for cell in cells]
    return [[name for part in by_commas(cell) for name in run_together(part)] for cell in cells]


# BibTeX and XML have no headings of their own, and their readers use these.
PLAIN = Export("BibTeX or XML", marks="key", key="key", venue="venue", keywords="keywords morekeywords")
EXPORTS = (
    Export(
        "OpenAlex",
        marks="authorshipsauthordisplayname authorshipsauthorid authorshipsrawauthorname",
        key="id",
        title="displayname title",
        authors="authorshipsauthordisplayname authorshipsrawauthorname",
        author_ids="authorshipsauthorid",
        venue="primarylocationsourcedisplayname hostvenuedisplayname",
        venue_id="primarylocationsourceid",
        keywords="keywordsdisplayname keywordskeyword topicsdisplayname primarytopicdisplayname",
        subjects="conceptsdisplayname",
        separator="|",
    ),
    Export(
        "Web of Science",
        marks="utuniquewosid keywordsplus authorfullnames",
        key="utuniquewosid",
        title="articletitle",
        authors="authorfullnames authors groupauthors",
        keywords="authorkeywords keywordsplus",
    ),
    # RIS, MEDLINE, RefWorks and EndNote files are given the tags of Web of Science.
    Export(
        "tagged records",
        marks="au af",
        key="ut",
        doi="di lid aid",
        title="ti bti ct",
        year="py y1 da",
        authors="af au ca",
        venue="so ja j2 bt j1 ta",
        keywords="de id mh",
        fields={
            "abstract": "ab n2 x",
            "type": "dt pt",
            "volume": "vl vi vo v",
            "number": "ip is n",
            "pages": "pg p",
            "first page": "bp sp",
            "last page": "ep op",
            "publisher": "pu pb i",
            "url": "ur ul u",
            "language": "la g",
            "citations": "tc",
            "note": "n1 no z",
            "editor": "ed be e",
            "address": "cy pi c",
            "issn": "sn",
        },
    ),
    Export(
        "Zotero",
        marks="manualtags automatictags",
        key="key",
        authors="author",
        venue="publicationtitle conferencename",
        keywords="manualtags automatictags",
    ),
    Export("PubMed", marks="journalbook nihmsid", key="pmid", venue="journalbook", people=_pubmed_people),
    # Until 2020.
    Export(
        "PubMed",
        marks="entrezuid",
        key="entrezuid",
        year="shortdetails",
        authors="description",
        venue="shortdetails",
        venue_ending=r"\.? *\d{4}$",
        people=_pubmed_people,
    ),
    Export(
        "IEEE Xplore",
        marks="publicationtitle ieeeterms",
        title="documenttitle",
        venue="publicationtitle",
        keywords="authorkeywords ieeeterms inspeccontrolledterms meshterms",
        subjects="inspecnoncontrolledterms",
    ),
    Export(
        "SpringerLink",
        marks="itemdoi bookseriestitle",
        doi="itemdoi",
        title="itemtitle",
        venue="publicationtitle bookseriestitle",
        people=_springer_people,
    ),
    Export("Lens", marks="lensid", key="lensid", keywords="keywords meshterms", subjects="fieldsofstudy"),
    Export(
        "Dimensions",
        marks="dimensionsurl pubyear sourcetitleanthologytitle",
        key="publicationid",
        year="pubyear",
        venue="sourcetitle sourcetitleanthologytitle anthologytitle",
        keywords="meshterms",
    ),
    # Crossref's works have the same shape.
    Export(
        "CSL-JSON",
        marks="containertitle issueddateparts issuedraw issuedliteral",
        key="id",
        year="issueddateparts issuedraw issuedliteral",
        authors=CSL_NAME_PARTS,
        venue="containertitle eventtitle event",
        keywords="keyword subject",
        people=_csl_people,
    ),
    Export(
        "DBLP",
        marks="infokey",
        key="infokey",
        doi="infodoi",
        title="infotitle",
        year="infoyear",
        authors="infoauthorsauthortext infoauthorsauthor",
        venue="infovenue",
        fields={name: f"info{name}" for name in ("type", "volume", "number", "pages", "publisher", "url")},
    ),
    # Last, as it also takes what only resembles its export.
    Export(
        "Scopus",
        marks="eid authorsid sourcetitle",
        key="eid",
        title="title documenttitle titles",
        authors="authors authorfullnames",
        author_ids="authorsid authorids",
        keywords="authorkeywords indexkeywords indexedkeywords keywords",
        people=_scopus_people,
    ),
)
