import codecs
import csv
import io
import re
import zipfile
from pathlib import Path

import pandas as pd
from hypothesis import example, given, settings
from hypothesis import strategies as some

import smss_core as smss
from smss_core.export import csv_bytes, csv_text
from smss_core.export.networks import tables_bytes
from smss_core.network import Network, Relation
from smss_core.objects import Objects
from smss_core.readers.apostrophes import unguarded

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


def test_an_export_is_marked_and_guarded_and_reads_back():
    names = ("Zoë;=1+1", "Ana;'=1", "a\t-b", "=x;\n@y")
    groups = [Objects("A;+", names, names), Objects("B", ["b"], ["b"])]
    links = Relation.from_positions(("A;+", "B"), range(4), [0] * 4, (4, 1), "r;=")
    export = tables_bytes(Network(groups, [links]))
    for name in ("objects.csv", "links.csv"):
        written = zipfile.ZipFile(io.BytesIO(export)).read(name)
        assert written.startswith(codecs.BOM_UTF8)
        assert "Zoë;'=1+1".encode() in written
    again = smss.load(export)
    assert (again.objects["A;+"].ids, again.objects["A;+"].names) == (names, names)
    assert (again.relations[0].name, again.link_count) == ("r;=", 4)


def test_an_older_export_keeps_the_apostrophes_inside_its_cells():
    stored = (Path(__file__).parent / "stored" / "export-1").iterdir()
    files = [smss.File(path.name, path.read_bytes().replace("Zoë".encode(), b"Ana;'=1")) for path in stored]
    assert smss.load(files).objects["Author"].names == ("Ana;'=1", "=1+1")


def test_pages_write_csv_in_no_other_way():
    pages = (Path(__file__).parents[1] / "pages").rglob("*.py")
    assert not [page for page in pages if re.search("csv_text|to_csv", page.read_text(encoding="utf-8"))]
