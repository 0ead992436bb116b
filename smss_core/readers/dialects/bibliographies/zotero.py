"""Zotero's CSV."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export(
    "Zotero",
    marks="manualtags automatictags",
    key="key",
    authors="author",
    venue="publicationtitle conferencename",
    keywords="manualtags automatictags",
)
