"""Maps of a synthetic library whose books are planted in three subjects."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import smss_core as smss
from smss_core.figures.cluster_map import by_value
from smss_core.maps.mapping import UNMATCHED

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


def test_a_walk_to_another_type_has_no_map(toy):
    with pytest.raises(smss.SMSSError, match="ends at Author"):
        smss.map_objects(smss.BPCRW(toy, "Author,Paper,Venue"))


def test_many_numbers_are_coloured_in_bands_of_equal_size():
    colouring = by_value([*map(str, range(14, 0, -1)), ""])
    assert colouring.names == [*(f"{low} to {low + 1}" for low in range(1, 14, 2)), "No value"]
    assert colouring.codes == [6, 6, 5, 5, 4, 4, 3, 3, 2, 2, 1, 1, 0, 0, 7]
