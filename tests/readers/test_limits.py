"""Input that is too large, or that reaches for more than it should."""

import gzip
import io
import pickle
import zipfile

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

import smss_core as smss

HEADER = "source_type,source,target_type,target\n"
LARGE = (HEADER + "A,1,B,2\n" * 50_000).encode()
SMALL = smss.Limits(input_bytes=100_000)


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def matlab(**variables):
    savemat(buffer := io.BytesIO(), variables, do_compression=True)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        LARGE,
        gzip.compress(LARGE),
        zipped({"a.csv": LARGE}),
        zipped({"a.zip": zipped({"a.csv.gz": gzip.compress(LARGE)})}),
        zipped({"[Content_Types].xml": "", "xl/workbook.xml": LARGE}),
        matlab(PvsA=np.zeros((300, 300))),
    ],
    ids=["plain", "gzip", "zip", "nested", "workbook", "MATLAB"],
)
def test_the_size_limit_counts_unpacked_bytes(data, tmp_path):
    (tmp_path / "input").write_bytes(data)
    for source in (tmp_path, smss.File("input", data)):
        with pytest.raises(smss.TooLargeError, match="the limit is 100,000 bytes"):
            smss.load(source, limits=SMALL)


def test_the_type_limit_can_be_raised(read):
    files = {"a.csv": HEADER + "".join(f"T{number},1,B,1\n" for number in range(100))}
    with pytest.raises(smss.TooLargeError, match="101 object types"):
        read(files)
    assert len(read(files, limits=smss.Limits(types=101)).types) == 101


def far_cell():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "source", "x"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


DOUBLING = '@string{a0 = "xx"}' + "".join(f"@string{{a{n + 1} = a{n} # a{n}}}" for n in range(40))
REFUSED = {
    "entities.graphml": ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities"),
    "outside.gexf": ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]><gexf>&a;</gexf>', "entities"),
    "deep.graphml": ("<graphml>" + "<graph>" * 100_000, "nested"),
    "deep.json": ("[" * 100_000, "nested"),
    "deep.gz": (
        gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a"))))),
        "archives within",
    ),
    "macros.bib": (DOUBLING + "@misc{x, title = a40}", "without end"),
    "graph.dat": (pickle.dumps({"a": 1}), "pickle"),
    "wide.csv": ("a,b\n" * 5000 + "," * 5000, "nearly all empty"),
    "long.csv": ("a," * 20_000, "row of 20,001 cells"),
    "far.xlsx": (far_cell(), "nearly all empty"),
    "cut.mat": (matlab(PvsA=np.eye(9))[:-9], "damaged"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_runaway_input_is_refused(name, read):
    data, cause = REFUSED[name]
    with pytest.raises(smss.SMSSError, match=cause):
        read({name: data})


def test_lists_on_both_ends_are_counted_before_they_are_paired(read):
    recipe = 'version = 1\n[[links]]\ntable = "a.csv"\n' + "".join(
        f'{end} = {{ type = "A", id = "tags", split = "|" }}\n' for end in ("source", "target")
    )
    with pytest.raises(smss.TooLargeError, match="16 links"):
        read({"a.csv": "name,tags\nx,a|b|c|d", "r.toml": recipe}, limits=smss.Limits(entries=10))


@pytest.mark.parametrize("route", ["upload", "archive", "folder"])
@pytest.mark.parametrize("absolute", [False, True])
def test_a_recipe_that_came_with_files_reaches_no_other(route, absolute, tmp_path, monkeypatch):
    (tmp_path / "private.csv").write_text("secret,1\n", encoding="utf-8")
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    table = (tmp_path / "private.csv").as_posix() if absolute else "../private.csv"
    recipe = (
        f'version = 1\n[[links]]\ntable = "{table}"\nsource = {{type="A", id=1}}\ntarget = {{type="B", id=2}}'
    )
    (inner / "r.toml").write_text(recipe, encoding="utf-8")
    (tmp_path / "a.zip").write_bytes(zipped({"r.toml": recipe}))
    source = {"upload": smss.File("r.toml", recipe.encode()), "archive": tmp_path / "a.zip", "folder": inner}
    with pytest.raises(smss.SMSSError, match="Give it together with"):
        smss.load(source[route])
    assert smss.load(inner / "r.toml").objects["A"].ids == ("secret",)


def test_an_archive_writes_nothing(tmp_path, monkeypatch):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(inner)
    assert smss.load(zipped({"../a.csv": HEADER + "A,1,B,1"})).link_count == 1
    assert list(tmp_path.rglob("*")) == [inner]
