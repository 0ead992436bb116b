"""Find, suggest, filters and the check, against plain computations."""

import copy
import math
import pickle
from collections import Counter
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.measures import suggestions
from smss_core.measures.filters import fields, passing
from smss_core.measures.tables import answer_table, ranking_table
from smss_core.network import Network, Relation
from smss_core.objects import Objects
from smss_core.rules import RULES
from tests.support import brute_force
from tests.support.networks import catalogue

SHOWS = catalogue()
FEATURED = SHOWS.with_features()
CELLS = SHOWS.objects["Show"].attributes


@pytest.fixture(scope="module")
def model():
    return smss.SMSS(FEATURED, "Show", "auto")


def assert_top(table, objects, expected, top):
    np.testing.assert_allclose(table["score"], np.sort(expected[expected > 0])[::-1][:top], atol=1e-8)
    np.testing.assert_allclose(
        table["score"], expected[[objects.positions[key] for key in table["id"]]], atol=1e-8
    )


@pytest.mark.parametrize(("match", "local"), [*((match, False) for match in RULES), ("all", True)])
def test_the_top_is_exact_under_every_rule_and_filter(match, local):
    network, random = bibliographic(scale=0.03), np.random.default_rng(1)
    count = network.counts["Author"]
    lots = random.integers(50, size=count)
    authors = Objects("Author", network.objects["Author"].ids, attributes={"lot": list(map(str, lots))})
    network = Network((network.objects | {"Author": authors}).values(), network.relations)
    found = smss.SMSS(network, "Author", match, local)
    for decay in (0.3, 0.95):
        scores = brute_force.scores(brute_force.commuting(network, "Author", match, decay, (1, 4), local))
        for likes, unlikes, most in ((1, 0, 50), (5, 0, 50), (3, 2, 50), (1, 4, 25), (4, 1, 2)):
            like, unlike = np.split(random.permutation(count)[: likes + unlikes], [likes])
            names = [[authors.ids[place] for place in each] for each in (like, unlike)]
            table = found.find(*names, where=[f"lot<{most}"], top=4, decay=decay, weights=(1, 4))
            assert_top(table, authors, brute_force.found(scores, like, unlike) * (lots < most), 4)


@pytest.mark.parametrize("match", ["open", "scaled"])
@pytest.mark.parametrize("deep", [False, True])
def test_a_text_is_a_new_object_with_only_words(match, deep):
    network = SHOWS
    if deep:
        agents = Relation.from_positions(("Actor", "Agent"), range(60), np.arange(60) % 7, (60, 7))
        network = Network([*SHOWS.objects.values(), Objects("Agent", "abcdefg")], [*SHOWS.relations, agents])
    network = network.with_features({"Show": ["plot", "year"]})
    holders = Counter(word for plot in CELLS["plot"] for word in set(plot.split()))
    rarity = {word: math.log(sum(map(bool, CELLS["plot"])) / count) ** 2 for word, count in holders.items()}
    typed = {"dragon": 2, "court": 1}
    row = np.array([typed.get(word, 0) * rarity[word] for word in network.objects["Word"].ids])
    scores = np.mean(brute_force.terms(network, "Show", match, 0.7, text=row), axis=0)
    found, text = smss.SMSS(network, "Show", match), "A Dragon, the dragons and a zebra in court"
    table = found.find(["s4"], ["s9"], text, decay=0.7)
    assert_top(table, found.objects, brute_force.found(scores, [4, 80], [9])[:80], 10)
    assert table.attrs["unknown_words"] == ["zebra"]
    best = found.find(text=text, decay=0.7, reasons=2).iloc[0]
    assert set(best["reasons"]) <= set(typed)
    why = found.examples(smss.Query(text=text)).explain(80, best["id"], 0.7)
    assert why.score == pytest.approx(best["score"]) == why.relations["contribution"].sum()
    assert found.rank("s4").equals(smss.SMSS(network, "Show", match).rank("s4"))


def test_rank_is_find_with_one_example(model):
    assert model.rank("s1", reasons=2).equals(model.find("s1", reasons=2).drop(columns="near"))
    assert model.find(["s1", "Show 1"]).equals(model.rank("s1"))


def test_a_row_names_the_examples_that_it_is_near(model):
    like = ["s1", "s2", "s5"]
    scores = model.matrix()
    for row in model.find(like, reasons=3).itertuples():
        assert row.near[0] == scores.loc[["Show 1", "Show 2", "Show 5"], row.name].idxmax()
        assert row.direct


def number(cell, unit=""):
    return float(cell.removesuffix(unit)) if cell and cell.endswith(unit) else math.nan


HORROR = SHOWS.links("Show", "Genre").toarray()[:, 1] > 0


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("year>=2015", lambda row: number(CELLS["year"][row]) >= 2015),
        ("YEAR > 2015", lambda row: number(CELLS["year"][row]) > 2015),
        ("year<=2001", lambda row: number(CELLS["year"][row]) <= 2001),
        ("year!=2004", lambda row: CELLS["year"][row] != "2004"),
        ("length<100 min", lambda row: number(CELLS["length"][row], "min") < 100),
        ("length>=3 season", lambda row: number(CELLS["length"][row], "Seasons") >= 3),
        ("rating=tv-14", lambda row: CELLS["rating"][row] == "TV-14"),
        ("rating!=R", lambda row: CELLS["rating"][row] != "R"),
        ("genre=horror", lambda row: HORROR[row]),
        ("Genre!=Horror", lambda row: not HORROR[row]),
    ],
)
def test_a_condition(where, expected):
    assert passing(FEATURED, "Show", [where]).tolist() == [expected(row) for row in range(80)]


def test_a_year_or_a_month_stands_for_all_its_days():
    days = ["2014-12-31", "2015-01-01", "June 30, 2015", "2015-12-31", "2016-01-01", ""]
    network = Network([Objects("Post", "abcdef", attributes={"on": days})], [])
    wanted = {
        "=2015": "bcd",
        "<=2015": "abcd",
        ">2015": "e",
        ">2015-06": "de",
        "=2015-06-30": "c",
        "!=2015": "aef",
    }
    for condition, ids in wanted.items():
        assert "".join(np.array([*"abcdef"])[passing(network, "Post", [f"on{condition}"])]) == ids


def test_a_column_that_is_kept_out_of_the_score_still_filters():
    papers = Objects("Paper", "abc", attributes={"cited": ["9", "10", "200"]}, kinds={"cited": "id"})
    assert passing(Network([papers], []), "Paper", ["cited=10.0"]).tolist() == [False, True, False]
    assert fields(Network([papers], []), "Paper")[0].high == 200


def test_the_fields_offer_no_feature_type():
    offered = {field.name: field for field in fields(FEATURED, "Show")}
    assert list(offered) == ["year", "length", "rating", "Actor", "Genre"]
    assert offered["year"].low == min(int(cell) for cell in CELLS["year"] if cell)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({}, "at least one example"),
        ({"unlike": "s1"}, "at least one example"),
        ({"like": "Show 100"}, "Did you mean"),
        ({"like": "s1", "unlike": "Show 1"}, "at once"),
        ({"like": [f"s{row}" for row in range(201)]}, "at most 200"),
        ({"text": "of the zebra"}, 'No word of the text.*"zebra"'),
        ({"text": "dragon " * 8000}, "limit is 50,000"),
        ({"text": ["dragon"]}, "one string"),
        ({"like": "s1", "where": "year"}, "is not a filter"),
        ({"like": "s1", "where": "year=>2000"}, "is not a filter"),
        ({"like": "s1", "where": "__import__('os')>1"}, "no column or linked type"),
        ({"like": "s1", "where": "yaer>2000"}, 'Did you mean "year"'),
        ({"like": "s1", "where": "year>soon"}, "a year or a date"),
        ({"like": "s1", "where": "length>100"}, "not compared across units"),
        ({"like": "s1", "where": "rating>PG"}, "holds no numbers"),
        ({"like": "s1", "where": "Genre!=Horor"}, 'Did you mean "Horror"'),
        (
            {"like": "s1", "where": ["year>2000", "year<1990"]},
            r"No Show passes the filter: \d+ meet year>2000",
        ),
        ({"like": "s1", "columns": "plots"}, 'Did you mean "plot"'),
    ],
)
def test_a_bad_question_gets_the_way_out(model, asked, message):
    with pytest.raises(smss.SMSSError, match=message):
        model.find(**asked)


def test_a_text_says_what_it_needs():
    for network, type, match, message in (
        (SHOWS, "Show", "auto", "with_features"),
        (FEATURED, "Show", "any", "--match scaled"),
        (FEATURED, "Actor", "auto", "but Show has"),
    ):
        with pytest.raises(smss.SMSSError, match=message):
            smss.SMSS(network, type, match).find(text="dragon")


@settings(max_examples=150)
@given(
    st.text("yearlngthG=!<>.,- 0159e", max_size=8),
    st.sampled_from(["", "year", "length<", "Genre>", "year>="]),
)
def test_no_filter_ends_in_a_traceback(text, start):
    try:
        assert passing(FEATURED, "Show", [start + text]).any()
    except smss.SMSSError as error:
        assert str(error).endswith((".", "?"))


@pytest.mark.parametrize("relation", [None, "directed by"])
def test_the_fifty_nearest_vote(model, relation):
    found = brute_force.found(brute_force.commuting(FEATURED, "Show", "scaled"), [1, 2], [3])
    voters = np.argsort(-found)[:50]
    links = SHOWS.relations[1].matrix.toarray() if relation else brute_force.linked(SHOWS, "Show", "Actor")
    expected = found[voters] ** 2 @ links[voters] / (found[voters] ** 2).sum() * ~links[[1, 2]].any(axis=0)
    table = model.suggest("actor", ["s1", "s2"], ["s3"], top=None, reasons=2, relation=relation)
    assert_top(table, SHOWS.objects["Actor"], expected, None)
    own = [
        voter
        for voter in voters
        if links[voter, SHOWS.objects["Actor"].find(table["id"][0])] and found[voter]
    ]
    assert (table["voters"][0], table["votes"][0]) == ([f"Show {voter}" for voter in own[:2]], len(own))


def test_a_filter_on_suggestions_is_of_their_type_and_changes_no_score(model):
    whole = model.suggest("Actor", "s1", top=None)
    cast = {SHOWS.objects["Actor"].ids[place] for place in SHOWS.links("Show", "Actor")[[7]].indices}
    table = model.suggest("Actor", "s1", where="Show=s7")
    assert len(table)
    assert table.to_numpy().tolist() == whole[whole["id"].isin(cast)].to_numpy().tolist()


def test_only_types_and_relations_of_the_file_are_suggested(model):
    with pytest.raises(smss.SMSSError, match='Choose from "Actor", "Genre"'):
        model.suggest("Word", "s1")
    with pytest.raises(smss.SMSSError, match='Choose from "stars", "directed by"'):
        model.suggest("Actor", "s1", relation="Show-Genre")


def test_the_check_counts_what_a_model_without_the_links_finds(model):
    rows, columns = suggestions.hidden_links(FEATURED, "Show", "Actor", None, 25, 3)
    assert len(set(rows)) == 25
    assert SHOWS.links("Show", "Actor")[rows, columns].all()
    network, actors = SHOWS, SHOWS.objects["Actor"].ids
    for row, column in zip(rows, columns, strict=True):
        network = network.without_link(("Show", f"s{row}"), ("Actor", actors[column]))
    blind = smss.SMSS(network.with_features(), "Show", "scaled")
    graph = nx.Graph()
    for type in ("Actor", "Genre"):
        ends = network.links("Show", type).nonzero()
        graph.add_edges_from(
            (f"s{row}", network.objects[type].ids[end]) for row, end in zip(*ends, strict=True)
        )
    found = Counter()
    for row, column in zip(rows, columns, strict=True):
        unknown = sorted(actor for actor in actors if actor in graph and actor not in graph[f"s{row}"])
        walk = nx.pagerank(graph, personalization={f"s{row}": 1}, tol=1e-10, max_iter=500)
        tops = [blind.suggest("Actor", f"s{row}")["id"].tolist()]
        tops += [sorted(unknown, key=merit.__getitem__, reverse=True)[:10] for merit in (graph.degree, walk)]
        found.update(place for place, top in enumerate(tops) if actors[column] in top)
    check = model.check_suggestions("Actor", sample=25, seed=3)
    assert check.table["found"].tolist() == [found[place] for place in range(3)]
    assert (check.table["low"] <= check.table["rate"]).all()
    assert (check.table["rate"] < check.table["high"]).all()
    assert f"{found[0] / 25:.0%} came back" in check.sentence


def test_a_column_that_repeats_the_hidden_link_is_hidden_with_it():
    shelves = np.random.default_rng(0).integers(40, size=200)
    columns = {"code": [f"c{shelf}" for shelf in shelves], "colour": ["red", "blue"] * 100}
    books = Objects("Book", map(str, range(200)), attributes=columns)
    links = Relation.from_positions(("Book", "Shelf"), range(200), shelves, (200, 40))
    network = Network([books, Objects("Shelf", map(str, range(40)))], [links]).with_features()
    # The colour says nothing of the shelf, so one guess in 40 is right.
    assert (
        smss.SMSS(network, "Book", "auto").check_suggestions("Shelf", top=1, sample=40).table["found"][0] < 8
    )


def test_the_check_says_when_we_lose(model):
    with patch.object(suggestions, "suggestions", return_value={"id": np.array([])}):
        assert (
            "worse than suggesting the most popular (100%)"
            in model.check_suggestions("Genre", sample=20).sentence
        )


def test_within_one_type_an_object_loses_one_link_at_most_and_is_never_suggested_to_itself():
    ends = np.array(nx.karate_club_graph().edges).T
    network = Network(
        [Objects("P", map(str, range(34)))], [Relation.from_positions(("P", "P"), *ends, (34, 34))]
    )
    assert (
        max(Counter(np.concatenate(suggestions.hidden_links(network, "P", "P", None, 34, 0))).values()) == 1
    )
    offered = smss.SMSS(network, "P", "open").suggest("P", "0", top=None)["id"]
    assert set(map(int, offered)).isdisjoint([0, *nx.karate_club_graph()[0]])


def test_tables_carry_the_query_and_keep_a_column_that_is_named_like_a_setting():
    shows = SHOWS.objects["Show"]
    renamed = Objects("Show", shows.ids, shows.names, {"type": CELLS["rating"], "score": CELLS["year"]})
    model = smss.ModelSpec("Show", features=True).build(
        Network((SHOWS.objects | {"Show": renamed}).values(), SHOWS.relations)
    )
    query = smss.Query(("s1", "s2"), ("s3",), where=("type=R",))
    row = answer_table(
        model.answer(query, 5, reasons=3, columns=["type", "score"]), model, query, 0.5, None
    ).iloc[0]
    assert row[["like", "unlike", "where", "type", "Show.type"]].tolist() == [
        "Show 1; Show 2",
        "Show 3",
        "type=R",
        "Show",
        "R",
    ]
    assert row["Show.score"] == CELLS["year"][shows.find(row["id"])]
    assert set(ranking_table(model, None, 2, 0.5, None, where=["type=R"], columns=["type"])["Show.type"]) == {
        "R"
    }


@pytest.mark.parametrize("match", RULES)
def test_a_used_model_pickles_and_copies(match):
    model = smss.SMSS(
        FEATURED, "Show", match, importance={"stars": 2} if RULES[match].takes_importance else None
    )
    expected = model.rank("s1", reasons=2)
    for other in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        assert other.rank("s1", reasons=2).equals(expected)
        assert other.relation_shares() == model.relation_shares()


@pytest.mark.parametrize(
    ("spec", "match", "features"),
    [
        (smss.ModelSpec("show", features=None), "scaled", True),
        (smss.ModelSpec("Show", features=None, importance=(("Show-plot", 3),)), "scaled", True),
        (smss.ModelSpec("Show", "open", features=None), "open", False),
        (smss.ModelSpec("Show"), "open", False),
        (smss.ModelSpec("Show", features=(("Show", "year"),)), "scaled", (("Show", "year"),)),
    ],
)
def test_features_come_where_the_papers_rule_does_not_serve(spec, match, features):
    resolved = spec.build(SHOWS).spec
    assert (resolved.source_type, resolved.match, resolved.features) == ("Show", match, features)
    assert resolved.resolved(SHOWS) == resolved


def test_the_relations_parts_add_up_and_blanks_cost_their_root(model):
    filled = brute_force.completeness(FEATURED, "Show", {})
    blank = int(np.argsort(filled)[5])
    why = model.explain("s1", f"s{blank}")
    assert why.completeness == pytest.approx(math.sqrt(filled[1] * filled[blank]))
    assert why.relations["contribution"].sum() == pytest.approx(why.score)
    # With no recurrence, a relation that has a type to itself gives what its shared objects do.
    why = model.explain("s1", model.find("s1", where="Genre=Drama")["id"][0], decay=0, top=100)
    genres = why.elements[[objects[0][0] == "Genre" for objects in why.elements["objects"]]][
        "contribution"
    ].sum()
    assert why.relations.set_index("relation")["contribution"].get("Show-Genre", 0) == pytest.approx(genres)
    assert sum(model.relation_shares().values()) == pytest.approx(1)


def test_an_indirect_sentence_names_only_what_is_among_the_largest_shares(dblp):
    why = smss.SMSS(dblp, "Author").explain("Christos Faloutsos", "Jiawei Han")
    venues = smss.SMSS(dblp, "Venue").explain("SIGIR", "WWW")
    names = venues.sentence.partition("above all through ")[2].rstrip(".").replace(" and ", ", ").split(", ")
    assert all(name and any(name in label for label in venues.elements["label"]) for name in names)
    assert not any(", of)" in label or "(of," in label for label in why.elements["label"])
