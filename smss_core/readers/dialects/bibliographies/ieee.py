"""IEEE Xplore's CSV."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export(
    "IEEE Xplore",
    marks="publicationtitle ieeeterms",
    title="documenttitle",
    venue="publicationtitle",
    keywords="authorkeywords ieeeterms inspeccontrolledterms meshterms",
    subjects="inspecnoncontrolledterms",
)
