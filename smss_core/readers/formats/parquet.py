"""A Parquet file is one table. Nested columns get dotted names, as in JSON."""

import io
import re
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute as arrow

from smss_core.errors import InputError
from smss_core.readers.files import cut_short
from smss_core.readers.formats.json_records import flat
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, clean, distinct_headings, texts

UNNAMED_INDEX = "__index_level_0__"
CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
LONGEST_ID = 64


def is_parquet(source: Source) -> bool:
    return (
        source.file.data.startswith(b"PAR1\x15") or source.file.data[-4:] == source.file.data[:4] == b"PAR1"
    )


def read_parquet(source: Source) -> list[Table]:
    """The file's table."""
    if not source.file.data.endswith(b"PAR1"):
        raise InputError(cut_short(source.name, "it lacks the end of a Parquet file"))
    try:
        stored = _stored(source)
        columns = _range_index(stored)
        for name, column in zip(distinct_headings(stored.column_names), stored.columns, strict=True):
            source.budget.spend(source.name, sum(map(_text_size, column.chunks)))
            if name != UNNAMED_INDEX:
                columns |= _columns(name, column)
            elif not pa.types.is_integer(column.type):
                columns = _columns("id", column) | columns
    except (pa.ArrowException, OSError, OverflowError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f'"{source.name}" is a damaged Parquet file, or has values that cannot be shown as text. '
            "Get it again, or save it as CSV."
        ) from None
    return [Table(source.name, columns, np.arange(1, stored.num_rows + 1), unit="row")]


def _stored(source: Source) -> pa.Table:
    """Repeated texts stay coded, so that their full size is known before they are spelt out."""
    from pyarrow import parquet

    layout = parquet.read_metadata(io.BytesIO(source.file.data))
    groups = [layout.row_group(number) for number in range(layout.num_row_groups)]
    chunks = [group.column(number) for group in groups for number in range(group.num_columns)]
    values = max(sum(max(chunk.num_values, 0) for chunk in chunks), layout.num_rows)
    unpacked = sum(max(chunk.total_uncompressed_size, 0) for chunk in chunks)
    source.budget.spend(source.name, 2 * values + unpacked)
    spelt_out = {chunk.path_in_schema for chunk in chunks if "DELTA" in "".join(chunk.encodings)}
    coded = list({chunk.path_in_schema for chunk in chunks} - spelt_out)
    file = parquet.ParquetFile(io.BytesIO(source.file.data), read_dictionary=coded)
    # Arrow cannot read lists of coded texts across row groups.
    parts = [file.read_row_group(number, use_threads=False) for number in range(len(groups))]
    stored = pa.concat_tables(parts) if parts else file.read(use_threads=False)
    stored.validate(full=True)
    source.budget.used -= unpacked
    return stored


def _range_index(stored: pa.Table) -> dict[str, np.ndarray]:
    """Pandas keeps an index that is a plain range only in the metadata. One with a name is a column."""
    try:
        (index,) = stored.schema.pandas_metadata["index_columns"]
        name, numbers = index["name"], range(index["start"], index["stop"], index["step"])
        fits = isinstance(name, str) and clean(name) and len(numbers) == stored.num_rows
    except (TypeError, KeyError, ValueError, OverflowError, RecursionError):
        return {}
    return {clean(name): texts(numbers)} if fits else {}


def _text_size(cells: pa.Array) -> int:
    if isinstance(cells, pa.DictionaryArray) and not pa.types.is_primitive(cells.type.value_type):
        return arrow.sum(arrow.binary_length(cells.dictionary).take(cells.indices)).as_py() or 0
    if isinstance(cells, pa.StructArray):
        return sum(map(_text_size, cells.flatten()))
    return _text_size(cells.values) if pa.types.is_nested(cells.type) else 0


def _columns(name: str, column: pa.ChunkedArray) -> dict[str, np.ndarray]:
    cells: list[Any] = column.to_pylist()
    if pa.types.is_nested(column.type):
        records = [flat({name: cell}) for cell in cells]
        return {
            name: cells for name, cells in Table.from_records(name, records).columns.items() if cells.any()
        }
    if any(type(cell) is bytes for cell in cells):
        cells = _spelt_out([cell or b"" for cell in cells])
    return {name: texts(cells)}


def _spelt_out(cells: list[bytes]) -> list[str]:
    """Bytes as text. Where they are none, ids go in hexadecimal, and anything longer is left out."""
    decoded = [cell.decode(errors="replace") for cell in cells]
    is_garbled = len(set(map(clean, decoded))) < len({cell.strip() for cell in cells})
    if max(map(len, cells)) <= LONGEST_ID and (is_garbled or any(map(CONTROL.search, decoded))):
        return [cell.hex() for cell in cells]
    return ["" if "\0" in text else text for text in decoded]
