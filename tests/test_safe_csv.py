import codecs
import csv
import io
import re
from pathlib import Path

import pandas as pd
from hypothesis import example, given, settings
from hypothesis import strategies as some

from smss_core.export import csv_bytes, csv_text
from smss_core.export.safe_csv import unguarded

cells = some.text(";\t\n,'\" =+-@＝a", min_size=1, max_size=7)


def rows(text, separator):
    return list(csv.reader(io.StringIO(text), delimiter=separator))


@settings(max_examples=300)
@given(heading=cells, first=cells, second=cells)
@example(heading="name", first="Ana;=1+1", second="Ana\t=1+1")
@example(heading="name", first='Ana;"=1+1', second="Ana\n=1+1")
@example(heading=";\t=", first="Ana;'=1", second="\n=1")
def test_no_separator_finds_a_formula_and_the_guard_comes_off_exactly(heading, first, second):
    text = csv_text(pd.DataFrame({"id": ["x"], heading: [first], "last": [second]}))
    for separator in ",;\t":
        assert not [cell for row in rows(text, separator) for cell in row if re.match(r"\s*[=+\-@＝]", cell)]
    read = [[unguarded(cell, inner=True) for cell in row] for row in rows(text, ",")]
    assert read == [["id", heading, "last"], ["x", first, second]]


def test_ordinary_text_is_left_alone():
    names = ["O'Neil; Ng", "a;b", "x - y", "1;2"]
    assert csv_text(pd.DataFrame({"name": names})).splitlines()[1:] == names


def test_a_file_starts_with_a_byte_order_mark():
    assert csv_bytes(pd.DataFrame({"name": ["Zoë"]})) == codecs.BOM_UTF8 + "name\nZoë\n".encode()


def test_pages_write_csv_in_no_other_way():
    pages = (Path(__file__).parents[1] / "pages").rglob("*.py")
    assert not [page for page in pages if re.search("csv_text|to_csv", page.read_text(encoding="utf-8"))]
