from pathlib import Path

import pytest

import smss_core as smss
from smss_core.figures.layers import layer_graph
from smss_core.inspection import construction
from smss_core.schema import Schema

SHAPES = sorted((Path(__file__).parent / "reference" / "shapes").glob("*.csv"))


def structure(source, *pairs):
    links = tuple(tuple(pair.split("-")) for pair in pairs)
    return smss.Structure(Schema(tuple(dict.fromkeys(sum(links, ()))), links), source)


def told(layers, height):
    return " ".join(construction.step(layers, height).sentences)


def test_dead_ends_h0_and_the_recurrence_are_told_where_they_happen():
    layers = structure("Gene", "Gene-GO", "Gene-Tissue", "Gene-Drug", "Drug-Effect")
    assert told(layers, 1) == "From Gene the walk goes on to Drug, GO and Tissue."
    assert "It stops at GO and Tissue, dead ends" in told(layers, 2)
    assert "L1′ = Drug." in told(layers, 2)
    assert "Gene again as a target, which is not walked on from" in told(layers, 2)
    assert "h0 = 2" in told(layers, 2)
    assert construction.step(layers, 3).title == "The recurrence starts"
    assert "Effect,Drug,Effect can now repeat" in told(layers, 4)


def test_a_self_looped_source_has_two_roles_and_odd_targets_do_not_count():
    layers = structure("Paper", "Paper-Paper", "Paper-Author")
    assert "two roles" in told(layers, 1)
    assert "can score 0" in told(layers, 1)
    graph = layer_graph(layers)
    assert [row["text"] for row in graph.rows] == ["Paper\n(target)", "Paper", "Author"]
    assert all(height % 2 == 0 for height in graph.values.values())


def test_a_finite_structure_ends_and_unreached_types_are_named():
    layers = structure("A", "A-B", "C-D")
    assert construction.last_step(layers) == 2
    assert "cannot reach: C and D" in told(layers, 0)
    assert "λ has no effect" in told(layers, 2)
    assert construction.weight_formula(layers, 2) == "w0"


def test_the_open_rule_says_and_dashes_where_it_leaves_the_papers_layers():
    papers = structure("Film", "Film-Actor", "Film-Genre")
    layers = smss.Structure(papers.schema, "Film", through_source=True)
    assert "paper" not in told(layers, 1)
    assert "the walk also goes on. The paper's walk ends here." in told(layers, 2)
    assert "The paper has no such layer." in told(layers, 3)
    graph = layer_graph(layers)
    assert [frame["labels"][0] for frame in graph.frames][:2] == ["Basic", "Recurrent"]
    solid = [edge for edge in graph.edges if not edge["dashes"]]
    assert len(solid) == len(layer_graph(papers).edges) == 4 < len(graph.edges)


@pytest.mark.parametrize("through_source", [False, True])
@pytest.mark.parametrize("path", SHAPES, ids=lambda path: path.stem)
def test_the_diagram_grows_in_place_and_lights_each_symmetric_structure(path, through_source):
    schema = smss.load(path).schema
    for source in filter(schema.neighbours, schema.types):
        layers = smss.Structure(schema, source, through_source)
        last = construction.last_step(layers)
        whole = layer_graph(layers)
        assert layers.symmetric(last).recurrences == (0 if layers.finite else 2)
        for step in range(last + 1):
            graph = layer_graph(layers, step)
            assert construction.step(layers, step).sentences
            assert [(node["x"], node["y"]) for node in graph.nodes] == [
                (node["x"], node["y"]) for node in whole.nodes
            ]
            drawn = sum(len(layers.layer(height)) + layers.has_target(height) for height in range(step + 1))
            assert sum(node["tone"] != "ghost" for node in graph.nodes) == drawn
        for height in whole.values.values():
            lit = [node for node in layer_graph(layers, picked=height).nodes if node["tone"] == "lit"]
            assert len(lit) == sum(map(len, layers.symmetric(height).layers))
