"""The JSON that DBLP's search gives. Its XML is read as a format."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export(
    "DBLP",
    marks="infokey",
    key="infokey",
    doi="infodoi",
    title="infotitle",
    year="infoyear",
    authors="infoauthorsauthortext infoauthorsauthor",
    venue="infovenue",
)
