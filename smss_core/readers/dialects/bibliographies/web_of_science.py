"""Web of Science, with headings in full or as tags. RIS, MEDLINE and EndNote files are given its tags too."""

from smss_core.readers.dialects.bibliographies.export import Export

SHEET = Export(
    "Web of Science",
    marks="utuniquewosid keywordsplus authorfullnames",
    key="utuniquewosid",
    title="articletitle",
    authors="authorfullnames authors groupauthors",
    keywords="authorkeywords keywordsplus",
)
TAGS = Export(
    "tagged records",
    marks="au af",
    key="ut",
    doi="di lid aid",
    title="ti bti ct",
    year="py y1 da",
    authors="af au ca",
    venue="so ja j2 bt j1 ta",
    keywords="de id mh",
)
