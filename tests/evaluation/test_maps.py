"""Maps of a synthetic library whose books are planted in three subjects."""

import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import smss_core as smss
from smss_core.cli import main
from smss_core.datasets.synthetic import bibliographic
from smss_core.figures.cluster_map import by_value
from smss_core.maps import layout, mapping, neighbours
from smss_core.maps.groups import communities
from smss_core.maps.mapping import UNMATCHED, closest_pairs, make_map
from smss_core.maps.naming import LEAST_SHARE, Namer
from smss_core.objects import Objects

SUBJECTS = ["whales", "stars", "bread"]


def library(size, loners=0):
    """Each book has its subject, two of that subject's six authors, and a word that all books share."""
    random, rows = np.random.default_rng(0), []
    for book in (f"{subject} {number}" for subject in SUBJECTS for number in range(size)):
        subject = book.split()[0]
        rows += [(book, "Word", subject), (book, "Word", "everywhere")]
        rows += [(book, "Author", f"{subject[0]}{at}") for at in random.choice(6, 2, replace=False)]
    rows += [(f"alone {number}", "Word", f"odd {number}") for number in range(loners)]
    return smss.load(
        pd.DataFrame(rows, columns=["source", "target_type", "target"]).assign(source_type="Book")
    )


@pytest.fixture(scope="module")
def model():
    return smss.SMSS(library(5, loners=2), "Book", "open")


@pytest.mark.parametrize("size", [8, 20], ids=["scaled", "embedded"])
def test_planted_subjects_lie_together_and_name_their_groups(size):
    model = smss.SMSS(library(size), "Book", "open")
    places = smss.map_objects(model)
    subjects = places["name"].str.split().str[0]
    assert subjects.tolist() == places["group"].str.split(" · ").str[0].tolist()
    assert not places["group"].str.contains("everywhere").any()
    distances = cdist(places[["x", "y"]], places[["x", "y"]]) + np.diag(np.full(len(places), np.inf))
    assert subjects[distances.argmin(axis=1)].tolist() == subjects.tolist()
    assert distances.min() > 0.005
    pd.testing.assert_frame_equal(places, smss.map_objects(model))
    assert not np.allclose(places["x"], smss.map_objects(model, seed=1)["x"])


def test_the_nearest_are_those_of_the_ranking_under_the_given_settings(planted):
    model = smss.SMSS(planted, "Author", "open")
    for row in smss.map_objects(model, decay=0.9, weights=(0.1, 0.9)).head(5).itertuples():
        assert row.nearest[:3] == model.rank(row.id, 3, 0.9, (0.1, 0.9))["id"].tolist()


def test_objects_that_match_no_other_stand_apart(model):
    places = smss.map_objects(model)
    alone = places["name"].str.startswith("alone")
    assert (places["group"] == UNMATCHED).tolist() == alone.tolist()
    assert places["y"][alone].max() < places["y"][~alone].min()


@pytest.mark.parametrize("objects", [["alone 0"], ["alone 0", "alone 1"], ["stars 0", "stars 1"]])
@pytest.mark.parametrize("k", [None, 1])
def test_one_or_two_objects_make_a_map(model, objects, k):
    places = smss.map_objects(model, objects, k=k)
    assert places["name"].tolist() == objects
    assert len(places[["x", "y"]].dropna().drop_duplicates()) == len(objects)


def test_a_selection_holds_the_best_linked_and_knows_the_total(toy):
    places = smss.map_objects(smss.PathSim(toy, "Author,Paper,Author"), most=3)
    assert set(places["name"]) == {"Jiawei Han", "Yizhou Sun", "Philip S. Yu"}
    assert places.attrs["total"] == 5


def test_progress_only_moves_forward(model):
    shares = []
    with smss.reporting(lambda task, done, total: shares.append(done / total)):
        smss.map_objects(model)
    assert shares == sorted(shares) and len(set(shares)) > 2


@pytest.mark.parametrize(
    ("options", "words"),
    [({"most": 0}, "1 or more"), ({"seed": -1}, "seed"), ({"objects": []}, "at least one")],
)
def test_bad_settings_are_named(model, options, words):
    with pytest.raises(smss.SMSSError, match=words):
        smss.map_objects(model, **options)


def test_a_network_in_place_of_a_model_is_named(toy):
    with pytest.raises(smss.SMSSError, match="needs a model"):
        smss.map_objects(toy)


def test_the_command_gives_the_places_of_the_library_and_the_closest_pairs(toy, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit, match="0"):
            main(["map", "toy", *arguments, "--format", "json"])
        return json.loads(capsys.readouterr().out)

    places = smss.map_objects(smss.SMSS(toy, "Author"), decay=0.2)
    assert run("--decay", "0.2") == places[["id", "name", "x", "y", "group"]].to_dict("records")
    assert len(run("--type", "Paper", "--most", "4")) == 4
    assert [(one["name"], one["other_name"]) for one in run("--pairs", "1")] == [("Yizhou Sun", "Jiawei Han")]


def test_a_walk_to_another_type_has_no_map(toy):
    with pytest.raises(smss.SMSSError, match="ends at Author"):
        smss.map_objects(smss.BPCRW(toy, "Author,Paper,Venue"))


def test_many_numbers_are_coloured_in_bands_of_equal_size():
    colouring = by_value([*map(str, range(14, 0, -1)), ""])
    assert colouring.names == [*(f"{low} to {low + 1}" for low in range(1, 14, 2)), "No value"]
    assert colouring.codes == [6, 6, 5, 5, 4, 4, 3, 3, 2, 2, 1, 1, 0, 0, 7]


@pytest.fixture(scope="module")
def papers():
    return bibliographic(scale=0.015)


@pytest.mark.parametrize(
    ("type", "options", "decay"),
    [
        ("Paper", {"match": "open"}, 0.5),
        ("Paper", {"match": "scaled"}, 0.9),
        ("Paper", {"match": "open"}, 0.999),
        ("Paper", {"match": "any"}, 0.0),
        ("Author", {"match": "all"}, 0.5),
        ("Author", {"match": "any"}, 0.7),
        ("Author", {"match": "all", "local": True}, 0.5),
    ],
)
@pytest.mark.parametrize("step", [1, 5], ids=["all", "selection"])
def test_estimated_neighbours_hold_nine_in_ten_of_the_exact(papers, type, options, decay, step):
    model = smss.SMSS(papers, type, **options)
    positions = np.arange(0, len(model.objects), step)
    exact = model.matrix(decay).to_numpy()[np.ix_(positions, positions)]
    np.fill_diagonal(exact, 0)
    weights = (1 / model.structure.h0,) * model.structure.h0
    graph = neighbours.estimated(model, positions, decay, weights, seed=0)
    count, hits = min(10, neighbours.neighbour_count(len(positions))), []
    for scores, found in zip(exact, neighbours.in_order(graph), strict=True):
        wanted = np.sort(scores[scores > 0])[-count:]
        hits += [
            place < len(found) and scores[found[place]] >= wanted[0] - 1e-9 for place in range(len(wanted))
        ]
    assert np.mean(hits) >= 0.9
    assert np.median(graph.data / exact[graph.tocoo().coords]) == pytest.approx(1, abs=0.1)


def test_a_whole_map_needs_no_matrix_and_its_drafts_change_nothing(papers, monkeypatch):
    model = smss.SMSS(papers, "Paper", "open", limits=smss.Limits(matrix_side=20))
    places = smss.map_objects(model, most=None)
    assert places["id"].tolist() == list(model.objects.ids)
    assert places[["x", "y", "group"]].notna().all(axis=None)
    for name, value in {"_WORTH_A_PREVIEW": 100, "MOST_OBJECTS": 50, "_WORTH_DRAFTS": 100}.items():
        monkeypatch.setattr(mapping, name, value)
    drafts = []
    pd.testing.assert_frame_equal(make_map(model, on_draft=drafts.append).places, places)
    assert [len(draft.places) for draft in drafts[:2]] == [50, len(places)]
    assert not np.allclose(drafts[1].places["x"], places["x"])


def test_every_part_of_a_name_is_true_of_its_group(papers):
    made = make_map(smss.SMSS(papers, "Paper", "open"))
    linked = [set() for _ in made.places["id"]]
    for other in ("Author", "Venue", "Term"):
        for row, column in zip(*papers.links("Paper", other).nonzero(), strict=True):
            linked[row].add(papers.objects[other].names[column])
    named = [(one.name.text, one.name.shares, one.rows) for one in made.subgroups]
    groups = made.places.groupby("group").indices
    named += [(name, shares, groups[name]) for name, shares in made.places.attrs["shares"].items()]
    assert made.subgroups and len(named) > len(made.subgroups)
    for name, shares, rows in named:
        common, *rare = re.split("(?:^Mixed: | · some )", name.split(" · around ")[0])
        assert [*filter(None, common.split(" · ")), *(rare[0].split(", ") if rare else ())] == list(shares)
        assert made.places["cluster"].iloc[rows].nunique() == 1
        for part, share in shares.items():
            assert share >= (LEAST_SHARE if part in common.split(" · ") else 0.1)
            assert share == pytest.approx(np.mean([part in linked[row] for row in rows]))


def test_a_name_prefers_topics_marks_rare_ones_and_skips_filler():
    rows = [(f"f{at}", "Actor", "Lee") for at in range(10)]
    rows += [(f"f{at}", "Genre", "Horror") for at in range(7)]
    rows += [(f"f{at}", "Keyword", "vampire") for at in range(3)]
    rows += [(f"f{at}", "Keyword", word) for at in range(10, 20) for word in ("stir", "fry", "stir-fry")]
    rows += [(f"f{at}", "Keyword", "the") for at in range(10)]
    rows += [(f"f{at}", "Rating", "NC-17") for at in range(10)]
    rows += [(f"f{at}", "Genre", "Comedy") for at in range(10, 20)]
    network = smss.load(
        pd.DataFrame(rows, columns=["source", "target_type", "target"]).assign(source_type="Film")
    )
    groups = np.array([int(key[1:]) // 10 for key in network.objects["Film"].ids])
    name, other = Namer(network, "Film", np.arange(20)).names(groups).values()
    assert other.text == "stir-fry · Comedy"
    assert name.text == "Horror · Lee · some vampire"
    assert name.shares == {"Horror": 0.7, "Lee": 1.0, "vampire": 0.3}


@pytest.mark.parametrize("match", ["all", "open"])
def test_the_closest_pairs_are_those_of_the_matrix(papers, match):
    model = smss.SMSS(papers, "Author", match)
    pairs, scores = closest_pairs(model, make_map(model), top=8), model.matrix()
    mutual = (scores + scores.T) / 2
    assert pairs["score"].tolist() == pytest.approx(np.sort(np.triu(mutual, 1), axis=None)[:-9:-1])
    assert pairs["score"].tolist() == pytest.approx(
        [mutual.loc[one.name, one.other_name] for one in pairs.itertuples()]
    )


def test_circles_of_one_director_are_joined_by_their_genre():
    random = np.random.default_rng(0)
    films = pd.DataFrame({"source": [f"f{at}" for at in range(1200)], "source_type": "Film"})
    directors = np.arange(1200) // 20
    genres = np.array(["Horror", "Comedy", "Western"])[
        np.where(random.random(1200) < 0.8, directors % 3, random.integers(3, size=1200))
    ]
    links = [("Director", [f"d{at}" for at in directors]), ("Genre", genres)]
    network = smss.load(pd.concat([films.assign(target_type=type, target=names) for type, names in links]))
    places = smss.map_objects(smss.SMSS(network, "Film", "scaled"))
    assert places["cluster"].max() < 15
    assert (places["group"].str.split(" · ").str[0] == genres).mean() > 0.75


def test_a_table_of_numbers_is_named_by_its_ranges():
    sizes = [f"{base + at / 10:.1f}" for base in (1, 90) for at in range(30)]
    flowers = Objects(
        "Flower", [f"f{at}" for at in range(60)], attributes={"petal": sizes, "stem": sizes[::-1]}
    )
    places = smss.map_objects(smss.SMSS(smss.Network([flowers], []).with_features(), "Flower", "scaled"))
    assert places["group"].str.contains(r"petal (?:up to )?\d").all()


def test_objects_that_match_no_other_make_no_pair(model):
    assert closest_pairs(model, make_map(model, ["alone 0", "alone 1"])).empty


def test_many_equal_objects_get_places_of_their_own():
    rows = pd.DataFrame({"source": [f"b{at}" for at in range(400)], "target": ["x", "y"] * 200})
    network = smss.load(rows.assign(source_type="Book", target_type="Word"))
    places = smss.map_objects(smss.SMSS(network, "Book", "open"))
    assert len(places[["x", "y"]].round(4).drop_duplicates()) == 400
    assert places["group"].value_counts().to_dict() == {"x": 200, "y": 200}


@pytest.mark.parametrize("seed", range(3))
def test_groups_are_as_modular_as_those_of_networkx(seed):
    graph = nx.planted_partition_graph(8, 50, 0.15, 0.015, seed=seed)
    matrix = sparse.csr_array(nx.to_scipy_sparse_array(graph, dtype=float))
    groups = pd.Series(communities(matrix, np.zeros(len(graph), dtype=int), seed))
    ours = nx.community.modularity(graph, map(set, groups.groupby(groups).indices.values()))
    assert ours >= nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=seed)) - 0.01


def test_the_grid_gives_the_repulsion_of_all_pairs():
    points = (np.random.default_rng(0).normal(0, 8, (600, 2)) @ [1, 1j]).astype(np.complex64)
    gaps = points[:, None] - points
    closeness = 1 / (1 + np.abs(gaps) ** 2)
    exact = len(points) * (closeness**2 * gaps).sum(axis=1) / (closeness.sum() - len(points))
    assert np.linalg.norm(layout.repulsion(points) - exact) < 0.25 * np.linalg.norm(exact)
