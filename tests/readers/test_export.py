import csv
import errno
import io
import os
import zipfile
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import smss_core as smss
from smss_core.attributes import KINDS
from smss_core.export import csv_text
from smss_core.export.networks import graphml_bytes, tables_bytes
from smss_core.export.writing import write_file
from smss_core.network import Network, Relation
from smss_core.objects import Objects

TESTS = Path(__file__).parents[1]
AWKWARD = [
    "=1+1",
    "'=1",
    "-",
    "# no comment",
    "<a>&amp;",
    'say "hi"',
    "a,b",
    "two\nlines",
    "007",
    "null",
    "中文",
]
AWKWARD += ["type", "name", "id", "Undirected", "a::b", "x:int", "attribute x", "labels", "source"]
names = some.sampled_from(AWKWARD)


@some.composite
def networks(draw):
    groups = []
    for type in draw(some.lists(names, min_size=1, max_size=3, unique=True)):
        ids = draw(some.lists(names, min_size=1, max_size=3, unique=True))
        column = some.lists(names, min_size=len(ids), max_size=len(ids))
        attributes = draw(some.dictionaries(names | some.just("x"), column, max_size=2))
        kinds = {name: kind for name in attributes if (kind := draw(some.sampled_from(["", *KINDS])))}
        groups.append(Objects(type, ids, draw(column), attributes, kinds))
    relations = []
    for name in draw(some.lists(names, min_size=1, max_size=3, unique=True)):
        ends = [draw(some.sampled_from(groups)) for _ in range(2)]
        pairs = draw(some.lists(some.tuples(*(some.integers(0, len(end) - 1) for end in ends)), min_size=1))
        types, shape = tuple(end.type for end in ends), tuple(map(len, ends))
        amounts = some.lists(some.floats(0, 1e12), min_size=len(pairs), max_size=len(pairs))
        weights = draw(some.none() | amounts)
        relations.append(Relation.from_positions(types, *zip(*pairs, strict=True), shape, name, weights))
    return Network(groups, relations)


@settings(max_examples=60)
@given(network=networks())
def test_exports_read_back_the_same(network, contents, links, weights):
    assert contents(smss.load(tables_bytes(network))) == contents(network)
    assert contents(smss.load(graphml_bytes(network))) == contents(network)
    assert contents(smss.load(smss.to_networkx(network)))[0] == contents(network)[0]
    assert links(smss.load(smss.to_networkx(network))) == links(network)
    assert weights(smss.load(smss.to_networkx(network))) == weights(network)
    for export in (tables_bytes, graphml_bytes, smss.to_networkx):
        assert stated_kinds(smss.load(export(network))) == stated_kinds(network)


def stated_kinds(network):
    return {type: dict(group.stated_kinds) for type, group in network.objects.items()}


@pytest.mark.parametrize("export", [tables_bytes, graphml_bytes, smss.to_networkx])
def test_types_that_differ_on_a_kind_keep_their_own(export, contents):
    kinds = {"A": {"code": "id"}, "B": {"code": "number"}, "C": {}}
    groups = [Objects(type, ["1"], None, {"code": ["7"]}, own) for type, own in kinds.items()]
    network = Network(groups, [Relation.from_positions(("A", "B"), [0], [0], (1, 1))])
    back = smss.load(export(network))
    assert (stated_kinds(back), contents(back), back.doubts) == (kinds, contents(network), ())


def test_a_graph_gets_its_own_nodes_back():
    graph = nx.Graph([(0, "a"), ("a", (1, 2)), ((1, 2), 2.5)])
    network = smss.load(graph)
    assert set(map(frozenset, smss.to_networkx(network, nodes=graph).edges())) == set(
        map(frozenset, graph.edges)
    )
    for others in (["b"], 7):
        with pytest.raises(smss.SMSSError, match="loaded from"):
            smss.to_networkx(network, nodes=others)


@pytest.mark.parametrize("name", ["Undirected", "line"])
def test_a_relation_may_be_called_like_a_direction_or_a_stroke(name):
    network = Network(
        [Objects("A", ["a", "b"])], [Relation.from_positions(("A", "A"), [0], [1], (2, 2), name)]
    )
    assert smss.load(graphml_bytes(network)).relations[0].name == name


def test_networkx_reads_the_graphml(toy):
    graph = nx.read_graphml(io.BytesIO(graphml_bytes(toy)))
    han = next(node for node, name in graph.nodes(data="name") if name == "Jiawei Han")
    assert {graph.nodes[paper]["name"] for paper in graph[han]} == {
        "GenClus",
        "PathSelClus",
        "PathSim",
        "NetClus",
    }


def test_no_exported_cell_is_a_formula():
    archive = zipfile.ZipFile(io.BytesIO(tables_bytes(smss.load(TESTS / "inputs" / "markup-in-names.csv"))))
    for name in ("objects.csv", "links.csv"):
        cells = [cell for row in csv.reader(io.StringIO(archive.read(name).decode())) for cell in row]
        assert "'=1+1" in cells
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_csv_guards_headings_and_the_index_but_not_numbers():
    frame = pd.DataFrame({"+a": [-1.5], "b": ["x\r=1"]}, index=pd.Index(["@me"], name="=n"))
    assert csv_text(frame, index=True) == "'=n,'+a,b\n'@me,-1.5,\"x\n'=1\"\n"


@pytest.mark.parametrize("name", ["export-1", "export-1.graphml"])
def test_stored_exports_still_read_the_same(name, contents):
    assert contents(smss.load(TESTS / "stored" / name)) == (
        [("Author", ("1", "2"), ("Zoë", "=1+1"), {"type": ("staff", "")}), ("Paper", ("1",), ("First",), {})],
        [("wrote", ("Author", "Paper"), [[1], [0]])],
    )


@pytest.mark.parametrize("name", ["export-3", "export-3.graphml"])
def test_stored_exports_keep_their_kinds(name):
    network = smss.load(TESTS / "stored" / name)
    assert stated_kinds(network) == {
        "Author": {"code": "id"},
        "Paper": {"code": "number", "abstract": "text"},
    }
    assert (network.objects["Paper"].attributes, network.link_count) == (
        {"code": ("8",), "abstract": ("Tides",)},
        1,
    )


def test_saving_needs_a_known_format(toy, tmp_path):
    with pytest.raises(smss.SMSSError, match=r"End it in \.graphml"):
        smss.save(toy, tmp_path / "toy.png")


def test_a_full_disk_leaves_the_file_that_was_there(toy, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "toy.zip").write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(smss.SMSSError, match=r"the disk is full\. Make room"):
        smss.save(toy, path)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"toy.zip": b"earlier"}


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and permissions")
def test_saving_keeps_a_link_and_the_permissions(toy, tmp_path):
    (path := tmp_path / "toy.zip").write_bytes(b"earlier")
    path.chmod(0o640)
    (link := tmp_path / "latest.zip").symlink_to("toy.zip")
    smss.save(toy, link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, smss.load(path).link_count) == (True, 0o640, 42)
    write_file(tmp_path / "private", b"mine", mode=0o600)
    assert (tmp_path / "private").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name", ["absent/toy.zip", "folder.zip"])
def test_a_path_that_cannot_be_written_is_named(toy, tmp_path, name):
    (tmp_path / "folder.zip").mkdir()
    with pytest.raises(smss.SMSSError, match=r"cannot be written: .* Choose another path"):
        smss.save(toy, tmp_path / name)


@pytest.mark.parametrize("export", [tables_bytes, graphml_bytes, smss.to_networkx])
def test_a_network_with_no_links_reads_back(export, contents):
    network = Network([Objects("Wine", ["a", "b"], None, {"acid": ["1.5", "2"]}, {"acid": "number"})], [])
    back = smss.load(export(network))
    assert (contents(back), stated_kinds(back), back.doubts) == (contents(network), stated_kinds(network), ())


@pytest.mark.parametrize("export", [tables_bytes, graphml_bytes, smss.to_networkx])
def test_features_are_not_exported_but_can_be_made_again(export):
    plain = smss.load("synthetic-dishes")
    back = smss.load(export(plain.with_features()))
    assert (back.counts, back.with_features().counts) == (plain.counts, plain.with_features().counts)
    assert back.counts != back.with_features().counts


def test_wrong_arguments_are_named(toy, tmp_path):
    for call in (lambda: smss.save("toy", tmp_path / "a.zip"), lambda: smss.to_networkx("toy")):
        with pytest.raises(smss.SMSSError, match="A network is needed"):
            call()
    with pytest.raises(smss.SMSSError, match="A path is needed"):
        smss.save(toy, 5)
