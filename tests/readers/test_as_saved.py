"""Files as people, Windows and spreadsheets save them."""

import bz2
import gzip
import io
import tarfile
import unicodedata
import zipfile
from pathlib import Path

import pytest

import smss_core as smss

INPUTS = Path(__file__).parents[1] / "inputs"
HEADER = "source_type,source,target_type,target\n"
CLEAN = HEADER + "Author,Zoë Lee,Paper,p1\nAuthor,Ben,Paper,p1\nAuthor,Ben,Paper,p2\n"
WANTED = {"author:Zoë Lee ~ paper:p1", "author:Ben ~ paper:p1", "author:Ben ~ paper:p2"}


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("folder/links.csv", data)
        archive.writestr("__MACOSX/folder/._links.csv", b"\0\5")
    return buffer.getvalue()


def tarred(data):
    entry = tarfile.TarInfo("links.csv")
    entry.size = len(data)
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


VARIANTS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    **{f"separator {mark!r}": CLEAN.replace(",", mark) for mark in ("\t", ";", "|", ", ", " ; ", "::")},
    **{f"line end {mark!r}": CLEAN.replace("\n", mark) for mark in ("\r", "\r\n", "\r\r\n", ",,\n", " \n\n")},
    **{
        pack.__qualname__ + pack.__module__: pack(CLEAN.encode())
        for pack in (gzip.compress, bz2.compress, zipped, tarred)
    },
    "quoted": '"' + CLEAN.strip().replace(",", '", "').replace("\n", '" \n"') + '"',
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "no-break space": CLEAN.replace(" ", "\xa0"),
    "capitals": CLEAN.replace(HEADER, "SOURCE TYPE,Source,TargetType,target\n").replace(
        "Author,Z", "AUTHOR,Z"
    ),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": "My network,,,\nExported:,today,by,Ana\n\n" + CLEAN,
    "group names": "From,,To,\n" + CLEAN,
    "comments": "# one, two, three, four\n% more\n" + CLEAN.replace("Author,Ben", '# "so\n#Ben\nAuthor,Ben'),
    "header in a comment": "# " + CLEAN,
    "header again": CLEAN + CLEAN,
    "code fence": f"```csv\n{CLEAN}```",
    "margin": ",,,,\n," + CLEAN.replace("\n", "\n,"),
    "row numbers": HEADER + "".join(f"{n},{line}\n" for n, line in enumerate(CLEAN.splitlines()[1:], 1)),
    "ragged": CLEAN.replace("p2", "p2,checked") + "Author,Ben\nTotal: 3\n",
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variants_read_like_the_clean_file(name, read, links):
    network = read({"links.csv": VARIANTS[name]})
    assert links(network) == WANTED
    assert network.counts == {"Author": 2, "Paper": 2}


@pytest.mark.parametrize(
    ("extra", "note"),
    [
        ("Author,Lee, K.,Paper,p1", "1 row with more cells than the header; put quotes round a name"),
        ("Author,Ben,,p3", "1 row with an empty type (line 5)"),
        ("Author,ben,Paper,", 'kept apart: "ben"'),
        ("# the end", "1 row of comment (line 5)"),
    ],
)
def test_doubtful_rows_make_no_link_and_are_noted(extra, note, read, links):
    network = read({"links.csv": CLEAN + extra})
    assert links(network) == WANTED
    assert note in " ".join(network.notes)


@pytest.mark.parametrize("name", ['"Big" Ben', '"Ben', 'Ben 3"', "#ben"])
@pytest.mark.parametrize("separator", [",", "\t"])
def test_a_stray_quote_swallows_no_rows(name, separator, read, links):
    text = CLEAN.replace("Zoë Lee", name).replace(",", separator)
    assert links(read({"links.csv": text})) == {link.replace("Zoë Lee", name) for link in WANTED}


def test_line_numbers_count_the_lines_inside_quotes(read):
    network = read({"links.csv": HEADER + 'A,"two\nlines",B,1\nA,x,B,\n'})
    assert "(line 4)" in network.notes[-1]


def test_a_code_page_is_asked_for_unless_there_is_enough_text(read):
    text = CLEAN.replace("Zoë Lee", "Иван Петров")
    with pytest.raises(smss.SMSSError, match=r"Which encoding .* Line 2"):
        read({"a.csv": text.encode("cp1251")})
    assert read({"a.csv": text.encode("cp1251")}, encoding="cp1251").objects["Author"].ids[0] == "Иван Петров"
    long = text + "".join(
        f"Author,Ben,Paper,Поиск похожих объектов в сетях {number}\n" for number in range(20)
    )
    assert read({"a.csv": long.encode("cp1251")}).objects["Author"].ids[0] == "Иван Петров"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "", "is empty"),
        ("a.csv", HEADER, "no rows"),
        ("a.csv", "source_type,source,target_type\nA,1,B", 'no column "target"'),
        ("a.csv", "names\nAna\nBen", "one column"),
        ("a.csv", HEADER + "A,,B,", "No links were found"),
        ("a.json", '{"nodes": [\n{"id": 1}}', "not valid JSON at line 2"),
        ("a.json", '{"nodes": [{"id": 1}], "links": []}', "no links"),
        ("a.graphml", "<graphml>\n<node></graphml>", "not valid XML at line 2"),
        ("a.xml", "<html></html>", "seems to be a web page"),
        ("a.xml", "<shop><item/></shop>", "neither GraphML nor GEXF"),
        ("a.gz", gzip.compress(CLEAN.encode(), mtime=0)[:-12], "cut short"),
        ("a.bin", bytes(range(256)) * 4, "not text"),
    ],
)
def test_bad_files_name_their_fault(name, text, cause, read):
    with pytest.raises(smss.SMSSError, match=cause):
        read({name: text})


def test_a_missing_path_names_the_examples(tmp_path):
    with pytest.raises(smss.SMSSError, match=r'no file, folder or example .*"toy"'):
        smss.load(tmp_path / "absent.csv")


def test_an_id_that_two_types_list_is_asked_about(read):
    with pytest.raises(smss.SMSSError, match=r'Which object is "1" in "e.csv" \(line 2\)'):
        read({"n.csv": "id,type\n1,A\n1,B\n2,B", "e.csv": "source,target\n1,2"})


def test_a_plain_table_is_text_by_line(tmp_path):
    (tmp_path / "labels.csv").write_bytes("Labels\n\nobject;class\n007;null\n".encode("utf-16"))
    assert smss.read_table(tmp_path / "labels.csv").to_dict("index") == {
        4: {"object": "007", "class": "null"}
    }


def score(network, first, second):
    return smss.SMSS(network, "Author").matrix().to_numpy()[first, second]


def test_same_id_in_two_types():
    network = smss.load(INPUTS / "same-id-in-two-types.csv")
    assert (network.counts, network.link_count) == ({"Author": 2, "Paper": 2}, 3)
    assert score(network, 0, 1) == pytest.approx(2 / 3)


def test_repeated_links():
    network = smss.load(INPUTS / "repeated-links.csv")
    assert network.link_count == 3
    assert "2 rows with repeats" in network.notes[-1]
    assert score(network, 0, 1) == pytest.approx(2 / 3)


def test_names_that_look_like_values():
    network = smss.load(INPUTS / "names-that-look-like-values.csv")
    assert network.objects["Term"].names == ("null", "NA", "nan", "1E1")
    assert network.objects["Paper"].names == ("007", "7", "7.0", "45670945678901234567")


def test_saved_by_a_spreadsheet(links):
    network = smss.load(INPUTS / "saved-by-a-spreadsheet.csv")
    assert links(network) == {"author:Zoë ~ paper:p1", "author:Ben ~ paper:p1"}
    assert [group.names for group in network.objects.values()] == [("Zoë", "Ben", "Cy"), ("p1",)]
    assert "line 5" in network.notes[-1]


def test_title_and_loose_typing():
    network = smss.load(INPUTS / "title-and-loose-typing.csv")
    assert (network.counts, network.link_count) == ({"Author": 2, "Paper": 2}, 3)


def test_markup_in_names():
    names = ("<b>Ana</b> href", "![x](http://127.0.0.1:9/x.png)", "</script>$a_b$", "=1+1")
    assert smss.load(INPUTS / "markup-in-names.csv").objects["Author"].names == names


def test_namesakes_and_loners():
    network = smss.load(INPUTS / "namesakes-and-loners")
    assert network.objects["Author"].labels == ("Kim Lee (a1)", "Kim Lee (a2)", "Ana", "Ben", "Cy")
    assert [relation.name for relation in network.relations] == ["Author-Paper"]
    assert score(network, 3, 4) == score(network, 3, 3) == 0
    assert 'in no node row: "a9"' in str(network.notes)
    assert network.weighted


def test_lists_in_cells():
    network = smss.load(INPUTS / "lists-in-cells.csv")
    assert network.counts == {"Paper": 3, "Author": 3, "Venue": 2, "Keyword": 2}
    assert "Lee, K." in network.objects["Author"].names
