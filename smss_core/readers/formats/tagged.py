"""Bibliographies with a tag at the start of each line: RIS, Web of Science, MEDLINE, RefWorks, EndNote.

All fields go by the names that Web of Science gives them, so that one dialect serves them all.
"""

import re
from dataclasses import dataclass, field

from smss_core.readers.files import cut_short
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table

# Only the first of these counts, where a record repeats the tag.
SINGLE = ("SO", "TI")
# Files that were joined keep their byte order marks, and word processors change spaces and dashes.
PLAIN = str.maketrans("\xa0–", " -", "\ufeff")


@dataclass(frozen=True)
class Style:
    """`start` finds a record, and a `first` tag opens it. Under a `listed` tag, a line is an item."""

    start: str
    line: str
    first: tuple[str, ...]
    listed: tuple[str, ...]
    names: dict[str, str] = field(default_factory=dict)


def _names(pairs: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in pairs.split())


STYLES = (
    Style(
        r"^TY[ \t]{1,3}-[ \t]*\S",
        r"([A-Z][A-Z0-9])[ \t]{1,3}-\s*(.*)",
        first=("TY",),
        listed=("AU", "A1", "KW"),
        names=_names("TY=PT T1=TI A1=AU KW=DE JO=SO JF=SO T2=SO DO=DI"),
    ),
    Style(
        r"^PMID- *\d",
        r"(?=.{4}-)([A-Z]{2,4}) *-\s*(.*)",
        first=("PMID",),
        listed=(),
        names=_names("PMID=UT FAU=AF OT=DE JT=SO SO=citation DP=PY"),
    ),
    Style(
        r"^(PT [A-Z] *|FN (Clarivate|Thomson|ISI).*)\n(\n*[A-Z][A-Z0-9] )",
        r"([A-Z][A-Z0-9])(?: (.*))?",
        first=("PT",),
        listed=("AU", "AF", "CR", "C1", "CA"),
    ),
    Style(
        r"^RT [A-Z][a-z].*\n[A-Z][A-Z0-9] ",
        r"([A-Z][A-Z0-9])(?: (.*))?",
        first=("RT",),
        listed=(),
        names=_names("RT=PT T1=TI A1=AU K1=DE JF=SO T2=SO JO=JA YR=PY DO=DI ID=UT"),
    ),
    Style(
        r"^%0 [A-Z].*\n%[A-Z0-9] ",
        r"(%\S)(?: (.*))?",
        first=("%0",),
        listed=("%K",),
        names=_names("%0=PT %T=TI %A=AU %K=DE %J=SO %B=SO %D=PY %R=DI"),
    ),
)


def tag_style(source: Source) -> Style | None:
    """The style of a text that is a run of tagged records."""
    return next((style for style in STYLES if re.search(style.start, source.head[:6000], re.M)), None)


def read_tagged(source: Source) -> list[Table]:
    """A row for each record, with lists separated by semicolons."""
    style = tag_style(source) or STYLES[0]
    pattern = re.compile(style.line)
    records: list[dict[str, list[str]]] = []
    lines, tag, ended, parts = [], "", True, list[str]()
    for number, line in enumerate(source.text.split("\n"), 1):
        if found := pattern.fullmatch((line[:7].translate(PLAIN) + line[7:]).rstrip()):
            tag, value = found[1], found[2] or ""
            column = style.names.get(tag, tag)
            if tag in style.first and (ended or column in records[-1]):
                records.append({})
                lines.append(number)
            ended = tag == "ER" or (ended and tag not in style.first)
            parts = [] if ended else records[-1].setdefault(column, [])
            if parts and column in SINGLE:
                parts = []
            if value:
                parts.append(f"; {value}" if parts else value)
            if tag == "CN" and style.first == ("PMID",):  # a group among the authors
                records[-1].setdefault("AF", []).append(f"; {value}")
                parts = records[-1]["AF"]
        elif line.strip():
            separator = "; " if tag in style.listed else " "
            parts.append(separator + line.strip() if parts else line.strip())
    joined = [{column: "".join(parts) for column, parts in record.items()} for record in records]
    table = Table.from_records(source.name, joined, lines)
    if "TY" in style.first and "ID" in table.columns:  # a record's own id here, and keywords elsewhere
        table.key = ("ID",)
    if not ended and re.search(r"^ER\b", source.text, re.M):
        table.doubts.append(cut_short(source.name, "its last record has no closing ER"))
    return [table]
