"""Dimensions' CSV or workbook."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export(
    "Dimensions",
    marks="dimensionsurl pubyear sourcetitleanthologytitle",
    key="publicationid",
    year="pubyear",
    venue="sourcetitle sourcetitleanthologytitle anthologytitle",
    keywords="meshterms",
)
