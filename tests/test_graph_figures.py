import json

import numpy as np
import pytest

from smss_core.figures.layout import spread
from smss_core.figures.objects import object_graph
from smss_core.figures.palette import type_styles
from smss_core.figures.schema import schema_graph
from smss_core.inspection.neighbourhood import around, links_of

SHI, YU, HETESIM, HEPROJI = ("Author", 0), ("Author", 1), ("Paper", 0), ("Paper", 1)


def test_56_types_look_different():
    assert len(set(type_styles(map(str, range(56))).values())) == 56


def test_a_type_keeps_its_style_when_another_is_left_out(toy):
    styles = type_styles(toy.types)
    term = schema_graph(toy.without("Venue"), styles).nodes[-1]
    assert (term["color"], term["shape"]) == (styles["Term"].colour, styles["Term"].shape)


def test_only_links_among_the_given_objects_are_drawn_and_the_lit_ones_stand_out(toy):
    graph = object_graph(toy, [SHI, HETESIM, ("Paper", np.int64(1))], lit=[SHI], lit_links=[(HETESIM, SHI)])
    assert [node["tone"] for node in graph.nodes] == ["lit", "plain", "dim"]
    widths = {(graph.values[edge["from"]], graph.values[edge["to"]]): edge["width"] for edge in graph.edges}
    assert widths.keys() == {(SHI, HETESIM), (SHI, HEPROJI)}
    assert widths[SHI, HETESIM] > widths[SHI, HEPROJI]
    assert json.loads(json.dumps(graph.drawing()))["clickable"] == ["0", "1", "2"]


def test_an_object_may_stand_in_two_columns(toy):
    graph = object_graph(toy, columns=[[SHI], [HETESIM, HEPROJI], [SHI, YU]], headings=["from", "via", "to"])
    assert [node["x"] for node in graph.nodes] == [0, 400, 400, 800, 800]
    assert len(graph.edges) == 6
    assert [column["text"] for column in graph.columns] == ["from", "via", "to"]


def test_past_the_limit_lit_objects_stay_and_the_figure_says_it_is_a_selection(toy):
    graph = object_graph(toy, around(toy, [], 99), lit=[("Term", 7)], most=5)
    assert ("Term", 7) in graph.values.values()
    assert graph.note == "A selection: 5 of 23 objects."


def test_an_edit_moves_nothing_and_a_removed_link_is_dashed(toy):
    everything = around(toy, [], 99)
    edited = toy.without_link(("Author", "Chuan Shi"), ("Paper", "HeteSim"))
    graph = object_graph(edited, everything, original=toy)
    assert graph.nodes == object_graph(toy, everything).nodes
    assert [
        (graph.values[edge["from"]], graph.values[edge["to"]]) for edge in graph.edges if edge.get("dashes")
    ] == [(SHI, HETESIM)]


@pytest.mark.parametrize(
    ("count", "edges"), [(0, ()), (1, ((0, 0),)), (3, ()), (5, ((0, 1), (2, 3))), (200, ((0, 1),))]
)
def test_any_graph_gets_distinct_places_within_the_frame(count, edges):
    places = spread(count, edges)
    assert len(set(places)) == count
    assert all(0 <= value <= 1 for place in places for value in place)


def test_a_selection_is_connected_and_has_every_type(dblp):
    chosen = around(dblp, [("venue", 3)], 60)
    assert len(set(chosen)) == 60
    assert {type for type, _ in chosen} == set(dblp.types)
    assert all(links_of(dblp, node, chosen[:index]) for index, node in enumerate(chosen) if index)
