"""CSV, TSV and other separated text become rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute as arrow

from smss_core.errors import counted
from smss_core.readers.files import cut_short
from smss_core.readers.formats.cytoscape import add_edge_ends
from smss_core.readers.formats.layout import MARKERS, Grid, is_comment, lay_out
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Coded, Table, places
from smss_core.readers.words import is_heading, is_number

SEPARATORS = ("\t", "::", ",", ";", "|")
SPACES = " "
BATCH = 20_000
# A line of a program, or of running text.
STATEMENT = re.compile(
    r"[{}]\s*$|\);?\s*$(?<=;)|\w\(.*\)|\s(=|<-)\s|^\s*(def|import|return)\s"
    r"|\b[a-z]{2,}[.?!] [A-Z][a-z]* [a-z]"
)
SENTENCE_END = re.compile(r"[^\W\d_A-Z]{2}[.?!][\"”]?(?=\s+[^\sa-z]|\s*$)|[。！？]")
PADDED = re.compile(r'("(?>(?:[^"]+|"")*)") *')
Rows = Iterable[tuple[int, list[str]]]

# The default of 128 kB is less than the author list of some physics papers.
csv.field_size_limit(2**31 - 1)


def is_delimited(source: Source) -> bool:
    """Whether a text has rows of cells, or is a list of names. Prose and programs have neither."""
    sample = _sample(source.head.split("\n"))
    if len(sample) < 2 or source.reading.columns:
        return bool(source.text.strip()) and (bool(source.reading.columns) or not _is_prose(sample))
    separator = _separator(sample)
    rows = [line.split() for line in sample] if separator == SPACES else _sample_rows(sample, separator)
    width, even = Counter(map(len, rows)).most_common(1)[0]
    if (width > 1 and even > 0.8 * len(rows)) or separator == "\t" or _is_id_and_name(sample):
        return True
    if source.suffix in ("csv", "tsv"):
        # One column of long texts is written as a short heading, and then cells in quotes.
        quoted = len(sample[0]) < 80 and sum(line[0] == line[-1] == '"' for line in sample) > len(sample) / 2
        return quoted or bool(re.search(r"[,;](?!\s)", "\n".join(sample[:3]) + "\n")) or not _is_prose(sample)
    is_program = sum(bool(STATEMENT.search(line[:500])) for line in sample) >= 0.4 * len(sample)
    return not (_is_prose(sample) or (is_program and len(sample) > 3))


def _is_prose(lines: list[str]) -> bool:
    """Whether there are sentences, and they are not one to a line, as the titles in a list are."""
    sentences = [len(SENTENCE_END.findall(line)) for line in lines]
    running = sum(
        count > 1 or line.rstrip().endswith(",") or (not count and " " in line and following[:1].islower())
        for count, line, following in zip(sentences, lines, [*lines[1:], ""], strict=True)
    )
    return sum(sentences) >= max(2, 0.2 * len(lines)) and running >= 0.3 * len(lines)


def read_delimited(source: Source) -> list[Table]:
    """The one table in a text."""
    grid = split_text(source.name, source.text, source.reading.separator, source.reading.skip or 0)
    table = lay_out(source.name, grid, source.reading, source.is_known_header)
    add_edge_ends(table)
    return [table]


def split_text(name: str, text: str, separator: str | None = None, skip: int = 0) -> Grid:
    """The cells of a text, with its separator and quoting worked out.

    >>> split_text("a.csv", 'id;name\\n1;"Lee; K."').cells.texts.tolist()
    ['', 'id', 'name', '1', 'Lee; K.']
    """
    lines = text.split("\n")
    lines[:skip] = [""] * min(skip, len(lines))
    if hint := re.match(r'"?sep=([^"\w])', lines[0], re.I):
        separator, lines[0] = separator or hint[1], ""
    sample = _sample(lines)
    separator = separator or _separator(sample)
    grid = replace(_split(name, text, lines, separator, sample), separator=separator)
    if _stops_mid_row(grid, lines):
        grid.doubts.append(cut_short(name, f"it stops in the middle of a row, at line {len(lines):,}"))
    return grid


def _stops_mid_row(grid: Grid, lines: list[str]) -> bool:
    """Whether the text ends with no line end, in an open quote or in the only row that is short of cells."""
    if len(grid.widths) < 4 or not lines[-1].strip(grid.separator + " "):
        return False
    if grid.open_quote:
        return True
    is_footer = not lines[-2].strip() or lines[-1].startswith((*MARKERS, "("))
    above = grid.widths[:-1][-50:]
    return not is_footer and above.min() == above.max() > grid.widths[-1]


def _split(name: str, text: str, lines: list[str], separator: str, sample: list[str]) -> Grid:
    if separator == SPACES and '"' not in "".join(sample[:5]):
        most = 1 if _is_id_and_name(sample) else -1
        return _grid(enumerate((line.split(None, most) for line in lines), 1))
    if '"' in text and separator == "\n":
        # One column has no separator. Its quotes are part of the names only if they break the CSV rules.
        with suppress(csv.Error):
            return _grid(_records(lines, "\x1f", []))
    if '"' not in text or len(separator) > 1 or separator == "\n":
        return _unquoted(lines, separator)
    if separator in SEPARATORS and (bare := _without_needless_quotes(lines, separator)):
        return _unquoted(bare, separator)
    return _quoted(name, lines, separator, escapes='\\"' in text)


def _sample(lines: list[str]) -> list[str]:
    filled = [line[:20_000] for line in islice(filter(str.strip, lines), 300)]
    return [line for line in filled if not re.match(r"\s*(#|%|//)", line)] or filled


def _separator(sample: list[str]) -> str:
    """The separator that splits most rows, and most evenly. A line end stands for none."""
    scores = {}
    splits = {separator: _sample_rows(sample, separator) for separator in SEPARATORS}
    for separator, rows in splits.items():
        if rows and len(rows[0]) > 2 and all(is_heading(cell) for cell in rows[0]):
            return separator
    for separator, rows in splits.items():
        widths = [len(row) for row in rows]
        split = Counter(width for width in widths if width > 1)
        share = split.total() / max(len(widths), 1)
        if separator == "\t" and share >= 0.8:
            return separator
        if share >= 0.4 and (separator != "::" or share == 1):
            scores[separator] = (share, max(split.values()) / len(widths), separator != "::", max(split))
    best = max(scores, key=scores.__getitem__, default=None)
    if _is_id_and_name(sample) and (best is None or scores[best][0] < 1):
        return SPACES
    spaced = Counter(len(line.split()) for line in sample)
    even = bool(spaced) and spaced[1] < len(sample) / 2 and max(spaced.values()) >= 0.8 * len(sample)
    return best or (SPACES if even else "\n")


def _sample_rows(sample: list[str], separator: str) -> list[list[str]]:
    if len(separator) == 1:
        rows = list(csv.reader((line + "\n" for line in sample), delimiter=separator, skipinitialspace=True))
        # Few rows mean that a stray quote has swallowed the sample, unless they are as wide as the first.
        if len(rows) > len(sample) / 20 or (
            len(rows) > 2 and 1 < len(rows[0]) == len(rows[1]) == len(rows[2])
        ):
            return rows
    return [line.split(separator) for line in sample]


def _is_id_and_name(sample: list[str]) -> bool:
    """Whether the lines are like "12 Jiawei Han", where only the first space separates."""
    rows = [line.split() for line in sample]
    return (
        len({len(row) for row in rows}) > 1
        and all(row and row[0].isdigit() for row in rows)
        and sum(len(row) > 1 and not is_number(row[1]) for row in rows) > len(rows) / 2
    )


def _grid(rows: Rows) -> Grid:
    batches, cells, widths, lines = [], list[str](), [], []
    for line, row in rows:
        cells += row
        widths.append(len(row))
        lines.append(line)
        if len(cells) > BATCH:
            batches.append(pa.array(cells, pa.large_string()))
            cells = []
    return Grid(Coded.of([*batches, cells]), np.array(widths, dtype=int), np.array(lines, dtype=int))


def _unquoted(lines: list[str] | pa.Array, separator: str) -> Grid:
    """With no quotes to mind, Arrow splits all lines at once."""
    rows = arrow.split_pattern(pa.array(lines, pa.large_string()), separator)
    return Grid(Coded.of([rows.flatten()]), rows.value_lengths().to_numpy(), np.arange(1, len(lines) + 1))


def _without_needless_quotes(lines: list[str], separator: str) -> pa.Array | None:
    """The lines, if all their quotes enclose cells that can do without, as when a program quotes all."""
    cell, quoted = f'("[^"{separator}]*"|[^"{separator}]*)', pa.array(lines, pa.large_string())
    simple = arrow.match_substring_regex(quoted, f"^{cell}([{separator}]{cell})*$")
    return arrow.replace_substring(quoted, '"', "") if arrow.all(simple).as_py() else None


def _quoted(name: str, lines: list[str], separator: str, escapes: bool) -> Grid:
    """Read by the CSV rules, unless the quotes turn out to be part of the text."""
    # Programs that separate by tabs seldom quote, so their titles may start with a quote.
    maybe_plain = separator == "\t" and not next(iter(_sample(lines)), "").startswith('"')
    open_quote = False
    for tried, options in _attempts(lines, separator, escapes and not maybe_plain):
        long: list[int] = []
        try:
            grid = _grid(_records(tried, separator, long, None, **options))
        except csv.Error as error:
            open_quote |= "end of data" in str(error)
            continue
        if long and maybe_plain and _all_lines_full(lines):
            break
        return _noted(grid, name, long, [])
    if maybe_plain:
        return _unquoted(lines, separator)
    long, broken = [], list[int]()
    grid = _noted(_grid(_records(lines, separator, long, broken)), name, long, broken)
    # After a stray quote, whole rows follow.
    following = grid.widths[grid.lines > broken[0]] if open_quote else grid.widths
    return replace(grid, open_quote=open_quote and not (following == np.median(grid.widths)).any())


def _attempts(lines: list[str], separator: str, escapes: bool) -> Iterator[tuple[list[str], dict[str, str]]]:
    """The lines as they are; with backslashes that escape; and without the spaces after closing quotes."""
    yield lines, {}
    if escapes:
        yield lines, {"escapechar": "\\"}
    if separator != SPACES and any(f'" {separator}' in line or '"  ' in line for line in lines[:300]):
        yield PADDED.sub(r"\1", "\n".join(lines)).split("\n"), {}


def _all_lines_full(lines: list[str]) -> bool:
    """Whether every line is a whole row by itself, so that no cell can span two."""
    filled = [line for line in lines if line.strip() and not is_comment(line)]
    width = max((line.rstrip().count("\t") for line in filled[:3]), default=0)
    return all(line.count("\t") >= width for line in filled)


def _records(
    lines: list[str], separator: str, long: list[int], broken: list[int] | None = None, **options: Any
) -> Iterator[tuple[int, list[str]]]:
    """Rows with their first line. Given `broken`, a line with a stray quote is read on its own."""
    done = 0
    while done < len(lines):
        start = done
        # Once a quote has gone astray, a cell's reach is bounded, or many would take quadratic time.
        stop = min(start + 200, len(lines)) if broken else len(lines)
        rest = (lines[number].rstrip(" ") + "\n" for number in range(start, stop))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True, **options)
        try:
            for row in reader:
                first, done = done + 1, start + reader.line_num
                if done > first:
                    long.append(first)
                yield first, row
        except csv.Error:
            if broken is None:
                raise
            if done == start or not broken:
                done += 1
                broken.append(done)
                yield done, _forgiving(lines[done - 1], separator)


def _forgiving(line: str, separator: str) -> list[str]:
    """Quotes count only where they enclose a whole cell."""
    if is_comment(line):
        return [line]
    mark = re.escape(separator)
    cell = re.compile(rf'(?: {{0,9}}"(.{{0,2000}}?)" {{0,9}}|([^{mark}]*)){mark}')
    return [quoted.replace('""', '"') or plain for quoted, plain in cell.findall(line + separator)]


def _noted(grid: Grid, name: str, long: list[int], broken: list[int]) -> Grid:
    if long:
        grid.notes.append(
            f'"{name}": a quoted cell spans lines in {counted(len(long), "row")} ({places(long)}).'
        )
    if broken:
        grid.notes.append(
            f'"{name}": quotes that do not enclose a cell were kept as text ({places(broken)}).'
        )
    return grid
