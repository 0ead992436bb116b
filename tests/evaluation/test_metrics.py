from collections import Counter
from itertools import permutations
from math import log, log2

import numpy as np
import pandas as pd
import pytest

import smss_core as smss
from smss_core.evaluation.clustering import clusterings, nmi
from smss_core.evaluation.ranking_quality import best_precisions, ndcg, precisions


def every_order(scores, items):
    """Each way of breaking the ties."""
    return [sorted(order, key=lambda item: -scores[item]) for order in permutations(items)]


@pytest.mark.parametrize("seed", range(10))
def test_precision_is_the_mean_over_every_way_of_breaking_ties(seed):
    random = np.random.default_rng(seed)
    scores, classes, top = random.integers(3, size=(6, 6)) / 2, random.choice(["a", "b"], 6), seed % 7 + 1
    expected = [
        np.mean(
            [classes[order[:top]] == classes[row] for order in every_order(scores[row], {*range(6)} - {row})]
        )
        for row in range(6)
    ]
    noisy = scores * (1 + 1e-13 * random.random((6, 6)))
    np.testing.assert_allclose(precisions(noisy, classes, top), expected)
    perfect = (classes[:, None] == classes).astype(float)
    np.testing.assert_allclose(best_precisions(classes, top), precisions(perfect, classes, top))


@pytest.mark.parametrize("seed", range(10))
def test_ndcg_is_the_mean_over_every_way_of_breaking_ties(seed):
    random = np.random.default_rng(seed)
    scores, grades = random.integers(3, size=5) / 2, [3, *random.integers(4, size=4)]

    def gain(order):
        return sum(grades[item] / log2(place + 2) for place, item in enumerate(order))

    expected = np.mean([gain(order) for order in every_order(scores, range(5))])
    noisy = scores * (1 + 1e-13 * random.random(5))
    assert ndcg(noisy, grades) == pytest.approx(expected / max(map(gain, permutations(range(5)))))


def test_nmi_follows_its_definition():
    classes, clusters = "aaabbbcc", [0, 0, 1, 1, 1, 1, 2, 0]

    def entropy(items):
        return -sum(count / 8 * log(count / 8) for count in Counter(items).values())

    both = entropy(classes) + entropy(clusters)
    expected = 2 * (both - entropy(zip(classes, clusters, strict=True))) / both
    assert nmi(list(classes), np.array(clusters)) == pytest.approx(expected)


@pytest.mark.parametrize("padding", [0, 20], ids=["dense", "sparse"])
def test_equal_rows_keep_their_weight_in_k_means(padding):
    # Counted once each, the best cut would be between 4 and 10.
    line = np.array([0] * 30 + [4] * 30 + [10], dtype=float)
    for found in clusterings(np.pad(line[:, None], ((0, 0), (0, padding))), 2, range(3)):
        assert (found == found[0]).tolist() == [True] * 30 + [False] * 31


def test_the_map_keeps_the_distances_of_rows_that_lie_in_a_plane():
    random = np.random.default_rng(0)
    rows = random.random((8, 2)) @ random.random((2, 8))
    places = smss.cluster(pd.DataFrame(rows), k=3)[["x", "y"]].to_numpy()
    np.testing.assert_allclose(*(np.linalg.norm(each - each[:, None], axis=2) for each in (rows, places)))


@pytest.mark.filterwarnings("error")
def test_clustering_with_nothing_to_tell_apart():
    assert smss.cluster(pd.DataFrame(np.zeros((4, 4))), k=3)["cluster"].tolist() == [1] * 4
    assert smss.cluster(pd.DataFrame([[1.0]]), k=1)[["x", "y"]].to_numpy().tolist() == [[0, 0]]
    with pytest.raises(smss.SMSSError, match="4 objects cannot form 5 clusters"):
        smss.cluster(pd.DataFrame(np.eye(4)), k=5)


def test_clustering_takes_any_table_of_numbers_and_nothing_else(toy):
    model = smss.SMSS(toy, "Author")
    scores = model.matrix()
    assert smss.cluster(scores.to_numpy(), 2)["cluster"].tolist() == [1, 1, 2, 2, 2]
    for wrong in (model, model.rank("Jiawei Han"), scores * np.nan):
        with pytest.raises(smss.SMSSError, match="a number in every cell"):
            smss.cluster(wrong, 2)
    with pytest.raises(smss.SMSSError, match="seed"):
        smss.cluster(scores, 2, seed=-1)
