"""OpenAlex's works, as CSV or JSON."""

from smss_core.readers.dialects.bibliographies.export import Export

EXPORT = Export(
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
)
