"""BibTeX: a row for each entry. Files are read together, as they share macros and cross-references."""

import logging
import re
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from smss_core.errors import InputError, counted, listing
from smss_core.readers.files import cut_short
from smss_core.readers.formats.latex import Latex
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, places
from smss_core.readers.words import vocabulary

VENUES = ("journal", "journaltitle", "booktitle", "school", "institution")
KEYWORDS = ("keywords", "keyword", "author_keywords", "keywords-plus", "mesh")
# What describes a volume alone, and passes to no entry that refers to it.
NOT_INHERITED = (*KEYWORDS, *vocabulary("title doi abstract annote annotation ids key url file pages note"))
# Addresses and paths, in which a tilde or a backslash is itself.
VERBATIM = re.compile(r"(.*[-_])?(url|file|pdf|doi|eprint)([-_].*)?")
MONTHS = vocabulary("January February March April May June July August September October November December")
# Macros that double one another would otherwise grow without end.
MOST_GROWTH = 20
# The first test spares most characters all the others.
MARKS = re.compile(
    r'(?=[@\\{}"%\n]|[ \t][ \t@\n])(?:(?P<comment>@comment\s*\{)|(?P<entry>^[ \t]*@(?!comment)\w+\s*(?=\{))'
    r'|\\.|[{}"]|(?<![^\s,])%|(?P<gap>(?<=[}"\w])[ \t]*\n(?=[ \t]*[\w-]+[ \t]*=)))',
    re.I | re.M,
)

# Blocks that fail are reported as notes.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Entry:
    """An entry whose macros are expanded. Its fields are still LaTeX."""

    key: str
    type: str
    line: int
    fields: dict[str, str]

    def refers_to(self, field: str) -> list[str]:
        """The keys that a field such as crossref names."""
        return self.fields.get(field, "").lower().replace(",", " ").split()


def is_bibtex(source: Source) -> bool:
    """Whether a file is BibTeX, by its extension or its first entry."""
    return source.suffix in ("bib", "bibtex") or bool(
        re.match(r"(?>(?:\s|%.*)*)(?:[^@\n]*+\n){0,5}@[A-Za-z]+ *\{", source.head)
    )


def read_bibtex(*sources: Source) -> list[Table]:
    """A table for each file: key, title, authors, venue, keywords, year, entry, doi and the other fields."""
    import bibtexparser
    from bibtexparser.model import Preamble, String

    scanned = {source.name: _mended(source.text) for source in sources}
    blocks = {
        name: list(map(_recovered, bibtexparser.parse_string(text, parse_stack=[]).blocks))
        for name, (text, _) in scanned.items()
    }
    macros = _Macros(MOST_GROWTH * sum(len(source.text) for source in sources) + 100_000)
    defined = {
        name: {block.key.lower(): block.value for block in found if type(block) is String}
        for name, found in blocks.items()
    }
    shared = {macro: value for own in defined.values() for macro, value in own.items()}
    months = {month[:3].lower(): f"{{{month}}}" for month in MONTHS}
    entries = {}
    for name, found in blocks.items():
        macros.raw, macros.done = ChainMap(defined[name], shared, months), {}
        entries[name] = list(_entries(found, macros))
    by_key = {entry.key.lower(): entry for found in entries.values() for entry in found}
    parents = {key for entry in by_key.values() for key in entry.refers_to("crossref")}
    preambles = (block.value for found in blocks.values() for block in found if type(block) is Preamble)
    latex = Latex(" ".join(preambles))
    tables = [_table(name, entries[name], by_key, parents, latex) for name in blocks]
    for table in tables:
        if failed := [block.start_line + 1 for block in blocks[table.name] if hasattr(block, "error")]:
            skipped = counted(len(failed), "block")
            table.notes.append(f'"{table.name}": skipped {skipped} of broken BibTeX ({places(failed)}).')
        if not scanned[table.name][1]:
            table.doubts.append(cut_short(table.name, "its last entry is never closed"))
    elsewhere = "Load the files that define them too"
    for missing, what, advice in (
        (macros.undefined, "macros are not defined, and stand for themselves", elsewhere),
        (parents - set(by_key), "cross-references lead to no entry", elsewhere),
        (latex.unknown, "LaTeX commands are not known", "Each gave the text in its braces, or else its name"),
    ):
        if missing:
            tables[0].notes.append(f"BibTeX: these {what}: {listing(sorted(missing), 5)}. {advice}.")
    return tables


def _mended(text: str) -> tuple[str, bool]:
    """The text as the parser needs it, and whether its last entry closes.

    The parser would read an entry inside @comment, take a % comment for part of the next field's name,
    and run two fields together where a line lacks its comma.
    """
    edits: list[tuple[int, int, str]] = []
    comment: int | None = None
    depth, opened, quoted, at = 0, 0, False, 0
    while mark := MARKS.search(text, at):
        sign, start, at = mark[0], mark.start(), mark.end()
        between_fields = depth == 1 and not quoted and comment is None
        if mark["comment"] and not depth:
            comment = start
        if mark["entry"] and comment is None:  # an entry that never closes must not swallow the next
            depth, quoted = 0, False
        elif sign == "{" or mark["comment"]:
            depth, opened = depth + 1, opened if depth else start
        elif sign == "}" and depth > 1:
            depth -= 1
        elif sign == "}":
            edits += [] if comment is None else [(comment, at, "")]
            depth, quoted, comment = 0, False, None
        elif sign == '"' and depth == 1:
            quoted = not quoted
        elif mark["gap"] and between_fields:
            edits.append((start, at, ","))
        elif sign == "%" and (between_fields or (not depth and text[start - 1 : start] in ("", "\n"))):
            at = text.find("\n", at) + 1 or len(text)
            edits.append((start, at, ""))
    kept, done = [], 0
    for start, end, new in edits:
        kept += [text[done:start], new, "\n" * text.count("\n", start, end)]
        done = end
    is_open = depth and re.search(r"@\w+\s*\Z", text[max(opened - 30, 0) : opened])
    return "".join(kept) + text[done:], not (is_open or re.search(r"\n@\w*\Z", text[-30:]))


def _recovered(block: Any) -> Any:
    """A repeated key or field is no reason to lose an entry."""
    return getattr(block, "ignore_error_block", None) or block


class _Macros:
    """Expands `@string` names and joins the parts round `#`, which the parser leaves as they are."""

    def __init__(self, room: int) -> None:
        self.raw: Mapping[str, str] = {}
        self.done: dict[str, str] = {}
        self.undefined: set[str] = set()
        self.room = room

    def expand(self, value: str, depth: int = 0) -> str:
        parts = [self._part(part.strip(), depth) for part in (_parts(value) if "#" in value else [value])]
        self.room -= sum(map(len, parts))
        if self.room < 0 or depth > 50:
            raise InputError(
                "The BibTeX @string macros expand without end. Remove those that repeat one another."
            )
        return "".join(parts)

    def _part(self, part: str, depth: int) -> str:
        name = part.lower()
        if part[:1] in ("{", '"'):
            return part[1:-1]
        if name in self.raw and name not in self.done:
            self.done[name] = self.expand(self.raw[name], depth + 1)
        if name and name not in self.raw and not part.isdigit():
            self.undefined.add(part)
        return self.done.get(name, part)


def _parts(value: str) -> Iterator[str]:
    start = depth = 0
    quoted = False
    for mark in re.finditer(r'\\.|[{}"#]', value):
        if mark[0] in "{}":
            depth += 1 if mark[0] == "{" else -1
        elif mark[0] == '"' and depth == 0:
            quoted = not quoted
        elif mark[0] == "#" and depth == 0 and not quoted:
            yield value[start : mark.start()]
            start = mark.end()
    yield value[start:]


def _entries(blocks: list[Any], macros: _Macros) -> Iterator[Entry]:
    for block in blocks:
        if hasattr(block, "entry_type"):
            # Stray words between two fields come as part of the second's name.
            written = {(field.key.lower().split() or [""])[-1]: str(field.value) for field in block.fields}
            fields = {name: macros.expand(value) for name, value in written.items()}
            yield Entry(block.key, block.entry_type.lower(), block.start_line + 1, fields)


def _table(
    name: str, entries: list[Entry], by_key: dict[str, Entry], parents: set[str], latex: Latex
) -> Table:
    # BibLaTeX groups entries with @set, and keeps shared fields in @xdata.
    entries = [entry for entry in entries if entry.type not in ("set", "xdata")]
    papers = _papers(entries, parents)
    records = [_record(entry, by_key, latex) for entry in papers]
    table = Table.from_records(name, records, [entry.line for entry in papers], role="papers")
    if volumes := len(entries) - len(papers):
        table.notes.append(
            f'"{name}": took {counted(volumes, "volume")} that entries cross-refer to for venues, not papers.'
        )
    return table


def _papers(entries: list[Entry], parents: set[str]) -> list[Entry]:
    """Proceedings that others cross-refer to are only their venue, as is a whole file of such volumes."""
    if sum(entry.key.lower() in parents for entry in entries) > 0.9 * len(entries):
        return []
    return [entry for entry in entries if entry.key.lower() not in parents or entry.type != "proceedings"]


def _record(entry: Entry, by_key: dict[str, Entry], latex: Latex) -> dict[str, str]:
    parent = next((by_key[key].fields for key in entry.refers_to("crossref") if key in by_key), {})
    fields = {name: value for name, value in parent.items() if name not in NOT_INHERITED}
    for key in entry.refers_to("xdata"):
        fields |= by_key[key].fields if key in by_key else {}
    fields |= entry.fields
    venue = next((fields.pop(name) for name in VENUES if fields.get(name)), parent.get("title", ""))
    lists = [latex.text(fields.pop(name, "")) for name in KEYWORDS]
    keywords = [text if ";" in text else text.replace(",", ";") for text in lists]
    authors = _names(fields.pop("author", ""))
    record = {
        "key": entry.key,
        "title": latex.text(fields.pop("title", "")),
        "authors": _joined(map(_given_name_first, authors), latex),
        "venue": latex.text(venue),
        "keywords": keywords[0] or keywords[1],
        "year": latex.text(fields.pop("year", "") or fields.get("date", "")[:4]),
        "entry": entry.type,
        "doi": re.sub(r"[{}\\]", "", fields.pop("doi", "")),
        "more keywords": ";".join(filter(None, keywords[2:])),
        "authors as written": _joined(map(_marked, authors), latex),
    }
    others = {
        f"{name} field" if name in record else name: _field(name, value, latex)
        for name, value in fields.items()
        if name not in ("crossref", "xdata")
    }
    return record | others


def _field(name: str, value: str, latex: Latex) -> str:
    if name == "editor":
        return _joined(map(_marked, _names(value)), latex)
    if VERBATIM.fullmatch(name):
        return re.sub(r"\\url\{(.*)\}|\{?\\([_%&#])\}?", lambda found: found[1] or found[2] or "", value)
    return latex.text(value)


def _names(field: str) -> list[str]:
    from bibtexparser.middlewares.names import split_multiple_persons_names

    # The parser takes a tilde for a space, also where it is an accent.
    names = split_multiple_persons_names(re.sub(r"\\~\s*(\{\\?\w\}|\w)", r"{\\~\1}", " ".join(field.split())))
    return [name for name in names if name != "others"]


def _given_name_first(name: str) -> str:
    """So that "Lee, Kim" and "Kim Lee" are one author."""
    from bibtexparser.middlewares.names import parse_single_name_into_parts

    return parse_single_name_into_parts(name, strict=False).merge_first_name_first if "," in name else name


def _marked(name: str) -> str:
    """Commas take over from braces: one ends an organisation's name, as in RIS, or follows a family name."""
    if found := re.fullmatch(r"([^{},]+\s)?\{([^{}]+\s[^{}]+)\}", name):
        return f"{found[2]}, {found[1] or ''}"
    return name


def _joined(names: Iterable[str], latex: Latex) -> str:
    return "; ".join(latex.text(name).replace(";", ",") for name in names)
