"""A Parquet file is one table. Nested columns get dotted names, as in JSON."""

import io
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute as arrow

from smss_core.errors import InputError
from smss_core.readers.formats.json_records import flat
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table, distinct_headings, texts

UNNAMED_INDEX = "__index_level_0__"


def is_parquet(source: Source) -> bool:
    return (
        source.file.data.startswith(b"PAR1\x15") or source.file.data[-4:] == source.file.data[:4] == b"PAR1"
    )


def read_parquet(source: Source) -> list[Table]:
    """The file's table."""
    columns: dict[str, np.ndarray] = {}
    try:
        stored = _stored(source)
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
    stored = parquet.ParquetFile(io.BytesIO(source.file.data), read_dictionary=coded).read(use_threads=False)
    stored.validate(full=True)
    source.budget.used -= unpacked
    return stored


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
    if pa.types.is_dictionary(column.type) and pa.types.is_binary(column.type.value_type):
        cells = [cell.decode(errors="replace") if cell and b"\0" not in cell else "" for cell in cells]
    return {name: texts(cells)}
