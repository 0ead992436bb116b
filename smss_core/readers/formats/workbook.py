"""Excel workbooks: a table for each sheet."""

import io
import re
import zipfile
from typing import Any

import numpy as np

from smss_core.errors import InputError
from smss_core.readers.files import DAMAGE, PACKED_PROJECT, File
from smss_core.readers.formats.layout import Grid, lay_out
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Coded, NoTableError, Table, as_text, check_density

CELL = re.compile(rb"""<(?:\w{1,9}:)?c\s[^<>]{0,200}?\br\s*=\s*["']([A-Za-z]{1,9})(\d{1,12})["'][^<>/]*>""")


def is_workbook(source: Source) -> bool:
    """Other zip files have been unpacked by now."""
    office = source.file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    return office and not PACKED_PROJECT.search(source.name)


def read_workbook(source: Source) -> list[Table]:
    """The sheets that hold anything, each named "file/sheet". Hidden ones are set aside."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    file, reading = source.file, source.reading
    try:
        if file.data.startswith(b"PK"):
            _check_parts(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        hidden = [sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible]
    except InputError:
        raise
    except (CalamineError, RuntimeError, *DAMAGE) as error:
        raise InputError(
            f'"{file.name}" is not a readable workbook ({error}). Save it again as .xlsx or CSV.'
        ) from None
    tables = []
    for name, sheet in sheets.items():
        first = (sheet.start or (0, 0))[0] + 1
        rows = _rows(file, sheet)[max((reading.skip or 0) - first + 1, 0) :]
        first = max(first, (reading.skip or 0) + 1)
        cells = Coded.of([[as_text(cell) for row in rows for cell in row]])
        grid = Grid(
            cells, np.array([len(row) for row in rows], dtype=int), first + np.arange(len(rows)), "row"
        )
        try:
            tables.append(
                lay_out(f"{file.name}/{name.replace('/', '-')}", grid, reading, source.is_known_header)
            )
        except NoTableError:
            continue
        if name in hidden:
            tables[-1].role = "aside"
            source.notes.append(f'"{file.name}": the sheet "{name}" is hidden, so only a recipe can use it.')
    if not tables:
        raise NoTableError(f'"{file.name}" is empty. Give a workbook with a row for each link or object.')
    return tables


def _rows(file: File, sheet: Any) -> list[list[Any]]:
    """A sheet's cells. A value that is merged down several rows belongs to each of them."""
    try:
        rows = sheet.to_python()
    except (OverflowError, ValueError):
        raise InputError(
            f'The sheet "{sheet.name}" of "{file.name}" has a date or a duration that is out of range. '
            "Format its column as numbers or text, or save the sheet as CSV."
        ) from None
    top, left = sheet.start or (0, 0)
    filled: dict[int, int] = {}
    for (first, column), (last, _) in sorted(sheet.merged_cell_ranges or ()):
        inside = 0 <= first - top < len(rows) and 0 <= column - left < len(rows[0])
        if inside and first > filled.get(column, -1):
            filled[column] = last
            for row in rows[first - top + 1 : max(last - top + 1, 0)]:
                if any(cell != "" for cell in row):
                    row[column - left] = rows[first - top][column - left]
    return rows


def _check_parts(file: File) -> None:
    """The parser lays each sheet out in full, so one far cell in a tiny file could take all memory."""
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    if not any(re.fullmatch(r"xl/workbook.*\.xml", name) for name in archive.namelist()):
        raise NoTableError(f'"{file.name}" is a document, but no Excel workbook. Save it as .xlsx or CSV.')
    for entry in archive.infolist():
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("its compression method is not the usual one")
        with archive.open(entry) as stream:
            part = stream.read(entry.file_size)
        if b"<!ENTITY" in part:
            raise InputError(
                f'"{file.name}" defines XML entities, which are not read. Save it again from Excel.'
            )
        rows = columns = cells = 0
        for cell in CELL.finditer(part):
            rows, columns, cells = max(rows, int(cell[2])), max(columns, _column_number(cell[1])), cells + 1
        check_density(file.name, rows * columns, cells)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number
