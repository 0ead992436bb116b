"""What a reader meets: the toy's worked numbers, a part of DBLP, and mistakes."""

import pytest

import smss_core as smss
from smss_core.figures.grids import matrix_grid
from smss_core.figures.palette import ACCENT, type_styles
from smss_core.figures.workings import arithmetic, working_graph
from smss_core.glossary import GLOSSARY
from smss_core.inspection import Cell, Inspector
from tests.support.networks import random_network

HAN, YAN = "Jiawei Han", "Xifeng Yan"


def element(network, **names):
    return tuple((type, network.objects[type].find(name)) for type, name in sorted(names.items()))


def named(network, links):
    return {frozenset(network.objects[type].names[at] for type, at in link) for link in links}


@pytest.fixture
def inspector(toy):
    return Inspector(smss.SMSS(toy, "Author"), HAN, YAN)


def test_the_links_of_a_cell_are_its_routes(toy, inspector):
    cell = Cell("A2", element(toy, Author=HAN), element(toy, Term="HIN", Venue="VLDB"))
    routes = {frozenset((paper, end)) for paper in ("PathSim", "GenClus") for end in (HAN, "HIN", "VLDB")}
    assert named(toy, inspector.working(cell).top.links) == routes


def test_a_zero_shows_the_missing_link(toy, inspector):
    cell = Cell("W12", element(toy, Paper="HeteSim"), element(toy, Term="HIN", Venue="VLDB"))
    working = inspector.working(cell)
    assert named(toy, working.parts[0].missing) == {frozenset(("HeteSim", "VLDB"))}
    assert [edge["tip"] for edge in working_graph(toy, "Author", working).edges if edge.get("dashes")] == [
        "Missing link"
    ]


def test_one_part_can_be_lit_alone(toy, inspector):
    working = inspector.working(inspector.opening("T0"))
    assert "the 2 links" in working_graph(toy, "Author", working, alone=1).description


def test_the_local_approximation_cuts_the_recurrence_to_what_the_source_reaches(toy):
    inspector = Inspector(smss.SMSS(toy, "Author", local=True), YAN, HAN)
    assert (inspector.shapes["R"], inspector.shapes["R-bar"]) == ((17, 17), (6, 6))


@pytest.mark.parametrize("match", ["all", "any"])
def test_empty_tuples_change_nothing_where_there_are_no_tuples(toy, match):
    model = smss.SMSS(toy.without("Term") if match == "all" else toy, "Author", match)
    plain, switched = Inspector(model, HAN, YAN), Inspector(model, HAN, YAN, empty_tuples=True)
    assert not plain.tuples_are_few
    assert plain.shapes == switched.shapes


@pytest.mark.parametrize("seed", range(8))
def test_every_matrix_of_a_random_network_can_be_drawn(seed):
    network = random_network(seed)
    inspector = Inspector(smss.SMSS(network, "A", ("all", "any", "open")[seed % 3]), "A0", "A0")
    for cell in filter(None, map(inspector.opening, inspector.headings)):
        working, table = inspector.working(cell), inspector.table(cell.matrix, cell)
        assert len(matrix_grid(table, type_styles(network.types))["texts"]) == len(table.rows)
        links = {link for part in working.parts for link in part.links | part.missing}
        edges = working_graph(network, "A", working).edges
        assert sum(edge["color"]["color"] == ACCENT for edge in edges) == len(links)


def test_every_heading_has_a_tooltip(toy):
    for match in ("all", "any", "open"):
        headings = Inspector(smss.SMSS(toy, "Author", match), HAN, YAN).headings.values()
        assert {heading.term for heading in headings} <= set(GLOSSARY)


def test_mistakes_name_their_cause(toy, inspector):
    with pytest.raises(smss.SMSSError, match=r'no matrix "R-ba"\. Did you mean "R-bar"'):
        inspector.table("R-ba")
    with pytest.raises(smss.SMSSError, match="M has no such cell"):
        inspector.working(Cell("M", element(toy, Paper="PathSim"), (("Author", 99),)))


@pytest.mark.parametrize("match", ["all", "any", "open"])
def test_a_part_of_dblp_has_the_scores_of_the_whole(dblp, match):
    model = smss.SMSS(dblp, "author", match)
    inspector = Inspector(model, "Christos Faloutsos", "Jure Leskovec")
    for key in inspector.headings:
        working = inspector.working(inspector.opening(key))
        assert not inspector.table(key).whole
        assert working.value > 0
        assert working.top.total / (working.bottom.total if working.bottom else 1) == pytest.approx(
            working.value
        )
        assert len(working_graph(dblp, "author", working).nodes) <= 30
    scores = inspector.table("SMSS").frame
    assert scores.to_numpy() == pytest.approx(model.matrix(objects=scores.index).to_numpy())
    lines, _ = arithmetic(inspector.working(inspector.opening("T1")), "T₁", dblp)
    assert lines["top"]["more"].endswith(" more")


def test_a_followed_cell_joins_the_part_that_is_shown(dblp):
    inspector = Inspector(smss.SMSS(dblp, "author"), "Christos Faloutsos", "Jure Leskovec")
    factor = inspector.working(inspector.opening("T1"), parts=30).parts[-1].factors[0]
    assert factor.cell.column not in inspector.table("X").columns
    table = inspector.table("X", including=factor.cell)
    assert table.values[0, table.columns.index(factor.cell.column)] == pytest.approx(factor.value)
