"""What the formats state, refuse and forgive."""

import io
import json
import re
import sqlite3
import tarfile
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import smss_core as smss

LINKS = "Author,Paper\nAna,First\nBen,First\n"
RIS = "TY  - JOUR\nTI  - {}\nAU  - Lee, Kim\nJO  - {}\nPY  - 2001\nER  - \n"


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        ("@prefix ex: <urn:ex:> .\nex:a ex:likes ex:b .", "RDF"),
        ('[{"numberVerification": []}, {"nodes": []}]', "CX"),
        (b"%PDF-1.7\n1 0 obj", "a PDF"),
        ("digraph G {\n a -> b\n}", "Graphviz"),
        ("-- dump\nCREATE TABLE a (b, c);", "an SQL script"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9", "Git LFS"),
        ("<!DOCTYPE html>\n<html>", "a web page"),
    ],
)
def test_what_is_not_read_is_named_whatever_its_extension(data, kind, read):
    with pytest.raises(smss.SMSSError, match=f'"data.csv" seems to be .*{kind}'):
        read({"README.md": "Our data", "data.csv": data})


def test_two_files_with_one_name_are_both_read():
    files = [smss.File("savedrecs.ris", RIS.format(title, "KDD").encode()) for title in ("First", "Second")]
    assert smss.load(files).counts == {"Paper": 2, "Author": 1, "Venue": 1}


def test_a_title_and_year_are_one_paper_only_across_files(read):
    first, second = RIS.format("First", "KDD"), RIS.format("FIRST.", "Proc. KDD")
    assert read({"a.ris": first, "b.ris": second}).counts == {"Paper": 1, "Author": 1, "Venue": 1}
    assert read({"a.ris": first + second}).counts == {"Paper": 2, "Author": 1, "Venue": 2}


def test_a_paper_keeps_the_venue_of_a_reprint(read):
    both = (RIS.format("First", "KDD") + RIS.format("First", "TKDD")).replace(
        "ER  -", "DO  - 10.1000/a\nER  -"
    )
    assert read({"a.ris": both}).counts == {"Paper": 1, "Author": 1, "Venue": 2}


@pytest.mark.parametrize(
    ("column", "values", "types"),
    [
        ("bipartite", (0, 1), {"Mode 1", "Mode 2"}),
        ("type", (True, False), {"Mode 1", "Mode 2"}),
        ("type", (3, 4), {"Type 3", "Type 4"}),
        ("labels", (["Person"], ["Film"]), {"Person", "Film"}),
    ],
)
def test_types_get_readable_names(column, values, types, read):
    nodes = [{"id": id, column: values[id == "p"]} for id in "abp"]
    graph = {"nodes": nodes, "links": [{"source": id, "target": "p"} for id in "ab"]}
    assert set(read({"a.json": json.dumps(graph)}).types) == types


def workbook(value, format):
    book = openpyxl.Workbook()
    for row in (["Author", "Paper", "Spent"], ["Ana", "First", value], ["Ben", "First", 1]):
        book.active.append(row)
    book.active["C2"].number_format = format
    book.save(data := io.BytesIO())
    return {"a.xlsx": data.getvalue()}


def test_dates_and_durations_out_of_range(read):
    assert read(workbook(3_000_000, "yyyy-mm-dd")).link_count == 2
    with pytest.raises(smss.SMSSError, match="duration that is out of range"):
        read(workbook(1e12, "[h]:mm:ss"))


def test_a_hard_link_in_a_tar_is_a_copy_and_a_soft_one_is_reported(read):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        entry = tarfile.TarInfo("paper_author.txt")
        entry.size = 8
        archive.addfile(entry, io.BytesIO(b"1 7\n2 7\n"))
        for name, kind in (("paper_editor.txt", tarfile.LNKTYPE), ("paper_term.txt", tarfile.SYMTYPE)):
            link = tarfile.TarInfo(name)
            link.type, link.linkname = kind, "paper_author.txt"
            archive.addfile(link)
    network = read({"a.tar": data.getvalue()})
    assert network.counts == {"paper": 2, "author": 1, "editor": 1}
    assert 'not used: "paper_term.txt"' in str(network.notes)


def test_names_in_a_zip_are_utf8_even_without_the_flag(read):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("bXXcher.csv", LINKS)
    network = read({"a.zip": data.getvalue().replace(b"bXXcher", "bücher".encode())})
    assert '"bücher.csv"' in network.notes[0]


def database(script):
    with sqlite3.connect(":memory:") as connection:
        connection.executescript(script)
    data = connection.serialize()
    connection.close()
    return data


def test_a_databases_views_are_not_read(read):
    script = """CREATE TABLE wrote (author, paper);
    INSERT INTO wrote VALUES ('Ana', 'First'), ('Ben', 'First');
    CREATE VIEW more AS SELECT 'Cy' AS author, 'Second' AS paper"""
    assert read({"a.db": database(script)}).counts == {"Author": 2, "Paper": 1}


def parquet(frame):
    frame.to_parquet(data := io.BytesIO())
    return data.getvalue()


SMALL_FILES_OF_LARGE_DATA = {
    "a.parquet": lambda: parquet(pd.DataFrame({"author": ["x" * 500] * 1000, "paper": "p"})),
    "a.sqlite": lambda: database(
        f"CREATE TABLE a (b); INSERT INTO a VALUES {', '.join(['(1)'] * 500)};"
        f"ALTER TABLE a ADD c DEFAULT '{'x' * 500}'"
    ),
    "a.net": lambda: "*Vertices 50000\n*Edges\n1 2\n",
    "a.mtx": lambda: "%%MatrixMarket matrix coordinate pattern general\n50000 50000 1\n1 2\n",
}


@pytest.mark.parametrize("name", SMALL_FILES_OF_LARGE_DATA)
def test_the_size_limit_counts_what_a_file_unfolds_to(name, read):
    data = SMALL_FILES_OF_LARGE_DATA[name]()
    assert len(data) < 100_000
    with pytest.raises(smss.TooLargeError, match="the limit is 100,000 bytes"):
        read({name: data}, limits=smss.Limits(input_bytes=100_000))


@pytest.mark.parametrize("root", ["dblp", "PubmedArticleSet"])
def test_bibliographies_in_xml_define_no_entities(root, read):
    with pytest.raises(smss.SMSSError, match="entities"):
        read({"a.xml": f'<!DOCTYPE {root} [<!ENTITY a "aa">]><{root}><article>&a;</article></{root}>'})


GRAPH = nx.Graph([("Ana", "First", {"weight": 2.5}), ("Ben", "First", {"weight": 1})])
WEIGHTED = {
    "NetworkX": GRAPH,
    "a.graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "a.gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "a.gml": "\n".join(nx.generate_gml(GRAPH)),
    "a.net": "\n".join(nx.generate_pajek(GRAPH)),
    "a.json": json.dumps(nx.node_link_data(GRAPH, edges="links")),
    "d3.json": json.dumps(nx.node_link_data(GRAPH, edges="links")).replace("weight", "value"),
    "a.cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    "a.edges": "\n".join(nx.generate_edgelist(GRAPH, data=["weight"])),
    "networkx.edgelist": "\n".join(nx.generate_edgelist(GRAPH)),
    "a.inter": "user_id:token\titem_id:token\trating:float\nAna\tFirst\t2.5\nBen\tFirst\t1\n",
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_weights_come_from_every_form(name, read, weights):
    network = smss.load(GRAPH) if name == "NetworkX" else read({name: WEIGHTED[name]})
    assert {key[1:]: weight for key, weight in weights(network).items()} == {
        ("Ana", "First"): 2.5,
        ("Ben", "First"): 1,
    }


@pytest.mark.parametrize("heading", ["rating", "count", "Weight"])
def test_a_table_of_pairs_has_weights(heading, read):
    frame = pd.DataFrame({"user": ["Ana", "Ben", "Ben"], "song": ["Up", "Up", "Go"], heading: [2.5, 1, 4]})
    for source in (frame, smss.File("a.parquet", parquet(frame))):
        assert smss.load(source).relations[0].link_weights().tolist() == [2.5, 1, 4]


def test_counts_in_a_matrix_are_weights(read, weights):
    network = read({"visits.csv": ",ash,elm,oak\nbee,3,0,0\nfly,0,1,0\nmoth,0,2,7\n"})
    found = {key[1:]: weight for key, weight in weights(network).items()}
    assert found == {("ash", "bee"): 3, ("elm", "fly"): 1, ("elm", "moth"): 2, ("moth", "oak"): 7}
    assert smss.load({("A", "B"): [[0, 2.5]]}).relations[0].link_weights().tolist() == [2.5]


def test_no_pattern_repeats_a_group_possessively():
    """Before Python 3.11.5, as on Debian 12, `(…)*+` matches wrongly. `(?>(…)*)` is the same, and safe."""
    sources = Path(smss.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if re.search(r"\)[*+?]\+", path.read_text("utf-8"))] == []


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
def test_adjacency_json_counts_each_link_once(kind, read, weights):
    graph = kind()
    graph.add_weighted_edges_from([("a", "b", 2), ("b", "c", 3), ("c", "b", 4), ("c", "c", 5)])
    found = weights(read({"a.json": json.dumps(nx.adjacency_data(graph))}))
    assert found == weights(read({"a.json": json.dumps(nx.node_link_data(graph))}))
    assert found["Node-Node", "a", "b"] == 2


LISTS = {
    "a.xgmml": '<graph><node id="1" label="Ana"><att type="list" name="tags"><att name="tags" value="x"/>'
    '<att name="tags" value="y"/></att><att name="age" value="40"/><att name="x" value="0.5"/></node>'
    '<node id="2" label="Ben"><att type="list" name="tags"><att value="z"/></att></node>'
    '<edge source="1" target="2"/></graph>',
    "a.gml": 'graph [ node [ id 1 label "Ana" tags "x" tags "y" age 40 x 0.5 ] '
    'node [ id 2 label "Ben" tags "_networkx_list_start" tags "z" ] edge [ source 1 target 2 ] ]',
}


@pytest.mark.parametrize("name", LISTS)
def test_nodes_keep_their_lists_and_their_places_are_no_features(name, read):
    nodes = read({name: LISTS[name]}).objects["Node"]
    assert nodes.attributes == {"tags": ('["x", "y"]', "z"), "age": ("40", ""), "x": ("0.5", "")}
    assert nodes.stated_kinds == {"x": "id"}


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Jiří Květ", "Růžena Větrná", "Přemysl"], "cp1250"),
        (["Michał Wąsik", "Łucja Mgiełka", "Bożena"], "cp1250"),
        (["Bjørn Sø", "Hélène Lumière", "Niccolò Così", "Søren Bræ", "Chloë Cœur"], "cp1252"),
    ],
)
def test_central_european_letters_are_told_from_western_ones(names, encoding):
    data = "\n".join(f"{name};1" for name in names).encode(encoding)
    assert smss.read_table(data, header=False)["1"].tolist() == names


def test_a_survey_s_row_of_options_is_no_response():
    assert len(smss.read_table(b"Age?,House?,Club?\nResponse,Response,Response\n40,Otter,Chess\n")) == 1
    text = "Respondent ID,Your house?,Your clubs?,\n,Response,Chess,Choir\n11,Otter,Chess,\n12,Heron,,Choir\n"
    assert smss.read_table(text.encode()).to_numpy().tolist() == [
        ["11", "Otter", "Chess", ""],
        ["12", "Heron", "", "Choir"],
    ]
