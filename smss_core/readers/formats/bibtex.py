"""BibTeX: a row for each entry. Files are read together, as they share macros and cross-references."""

import logging
import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from smss_core.errors import InputError, listing
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, counted, places

VENUES = ("journal", "journaltitle", "booktitle", "school", "institution")
KEYWORDS = ("author_keywords", "keywords-plus", "mesh")
FIELDS = ("title", "author", "keywords", "keyword", "year", "date", "doi", "crossref", *VENUES, *KEYWORDS)
# These only change the type face, and the converter would drop their words.
FACES = ("texttt", "textsf", "textup", "textmd", "textnormal", "mbox", "hbox", "mathtt", "mathsf", "url")
# Macros that double one another would otherwise grow without end.
MOST_GROWTH = 20
LONGEST_LATEX = 2000
Entry = dict[str, Any]

# Blocks that fail are reported as notes.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())
logging.getLogger("pylatexenc").addHandler(logging.NullHandler())


def is_bibtex(source: Source) -> bool:
    """Whether a file is BibTeX, by its extension or its first entry."""
    return source.suffix in ("bib", "bibtex") or bool(
        re.match(r"(?>(?:\s|%.*)*)(?:[^@\n]*+\n){0,5}@[A-Za-z]+ *\{", source.head)
    )


def read_bibtex(*sources: Source) -> list[Table]:
    """A table for each file, with the columns key, title, authors, venue, keywords, year, entry and doi."""
    import bibtexparser

    texts = {source.name: source.text for source in sources}
    libraries = {name: bibtexparser.parse_string(text, parse_stack=[]) for name, text in texts.items()}
    blocks = {name: [_recovered(block) for block in library.blocks] for name, library in libraries.items()}
    macros = _Macros(MOST_GROWTH * sum(map(len, texts.values())) + 100_000)
    defined = {
        name: {block.key.lower(): block.value for block in found if type(block) is bibtexparser.model.String}
        for name, found in blocks.items()
    }
    shared = {macro: value for own in defined.values() for macro, value in own.items()}
    entries = {}
    for name, found in blocks.items():
        macros.raw, macros.done = ChainMap(defined[name], shared), {}
        entries[name] = list(_entries(found, macros))
    by_key = {entry["key"].lower(): entry for found in entries.values() for entry in found}
    parents = {entry.get("crossref", "").strip().lower() for entry in by_key.values()} - {""}
    tables = [_table(name, entries[name], blocks[name], by_key, parents) for name in texts]
    for missing, what in (
        (macros.undefined, "macros are not defined, and stand for themselves"),
        (parents - set(by_key), "cross-references lead to no entry"),
    ):
        if missing:
            tables[0].notes.append(
                f"BibTeX: these {what}: {listing(sorted(missing), 5)}. Load the files that define them too."
            )
    return tables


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
        parts = [self._part(part.strip(), depth) for part in _parts(value)]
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
        depth += (mark[0] == "{") - (mark[0] == "}")
        quoted ^= mark[0] == '"' and depth == 0
        if mark[0] == "#" and depth == 0 and not quoted:
            yield value[start : mark.start()]
            start = mark.end()
    yield value[start:]


def _entries(blocks: list[Any], macros: _Macros) -> Iterator[Entry]:
    for block in blocks:
        if hasattr(block, "entry_type"):
            fields = {field.key.lower(): str(field.value) for field in block.fields}
            entry = {name: macros.expand(fields[name]) for name in FIELDS if name in fields}
            yield entry | {"key": block.key, "entry": block.entry_type.lower(), "line": block.start_line + 1}


def _table(
    name: str, entries: list[Entry], blocks: list[Any], by_key: dict[str, Entry], parents: set[str]
) -> Table:
    papers = _papers(entries, parents)
    plain = cache(_plain)
    records = [
        _record(entry, by_key.get(entry.get("crossref", "").strip().lower(), {}), plain) for entry in papers
    ]
    table = Table.from_records(name, records, [entry["line"] for entry in papers], role="papers")
    if volumes := len(entries) - len(papers):
        table.notes.append(
            f'"{name}": took {counted(volumes, "volume")} that entries cross-refer to for venues, not papers.'
        )
    if failed := [block.start_line + 1 for block in blocks if hasattr(block, "error")]:
        table.notes.append(
            f'"{name}": skipped {counted(len(failed), "block")} of broken BibTeX ({places(failed)}).'
        )
    return table


def _papers(entries: list[Entry], parents: set[str]) -> list[Entry]:
    """Proceedings that others cross-refer to are only their venue, as is a whole file of such volumes."""
    referred = [entry["key"].lower() in parents for entry in entries]
    if sum(referred) > 0.9 * len(entries):
        return []
    return [
        entry
        for entry, parent in zip(entries, referred, strict=True)
        if not parent or entry["entry"] != "proceedings"
    ]


def _record(entry: Entry, parent: Entry, plain: Any) -> Entry:
    from bibtexparser.middlewares.names import split_multiple_persons_names

    merged = parent | entry
    venue = next((merged[field] for field in VENUES if merged.get(field)), parent.get("title", ""))
    people = [name for name in split_multiple_persons_names(merged.get("author", "")) if name != "others"]
    lists = [plain(entry.get(field, "")) for field in ("keywords", "keyword", *KEYWORDS)]
    keywords = [text if ";" in text else text.replace(",", ";") for text in lists]
    return {
        "key": entry["key"],
        "title": plain(entry.get("title", "")),
        "authors": "; ".join(plain(_first_name_first(name)).replace(";", ",") for name in people),
        "venue": plain(venue),
        "keywords": keywords[0] or keywords[1],
        "year": plain(merged.get("year") or merged.get("date", "")[:4]),
        "entry": entry["entry"],
        "doi": re.sub(r"[{}\\]", "", entry.get("doi", "")),
        "more keywords": ";".join(filter(None, keywords[2:])),
    }


def _first_name_first(name: str) -> str:
    """So that "Lee, Kim" and "Kim Lee" are one author."""
    from bibtexparser.middlewares.names import parse_single_name_into_parts

    return parse_single_name_into_parts(name, strict=False).merge_first_name_first if "," in name else name


def _plain(latex: str) -> str:
    text = latex
    if ("\\" in latex or "$" in latex) and len(latex) < LONGEST_LATEX:
        try:
            bare = re.sub(rf"\\({'|'.join(FACES)})\s*(?={{)", "", latex)
            text = _converter().latex_to_text(re.sub(r"(?<!\\)([%&])", r"\\\1", bare)) or latex
        except Exception:  # the converter fails in many ways on broken LaTeX, which then stays as typed
            text = latex
    # An accent on a dotless i is how LaTeX writes í.
    text = re.sub("ı(?=[\u0300-\u036f])", "i", text).replace("---", "—").replace("--", "–")
    return " ".join(re.sub(r"[{}]", "", text).replace("~", " ").split())


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db

    context = get_default_latex_context_db()
    context.add_context_category("names", [MacroTextSpec("slash", "/")], prepend=True)
    return LatexNodes2Text(context)
