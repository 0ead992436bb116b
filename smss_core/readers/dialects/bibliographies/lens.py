"""The Lens's CSV of scholarly works."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export("Lens", marks="lensid", key="lensid", keywords="keywords meshterms", subjects="fieldsofstudy")
