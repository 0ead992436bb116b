"""Each explained difference from the paper is the difference that there is."""

import numpy as np

from smss_core.inspection.paper import AUTHORS, printed_matrices
from tests.support import brute_force


def test_the_commuting_matrix_differs_only_in_its_misprint():
    assert np.argwhere(printed_matrices()[0].differs).tolist() == [[4, 4]]


def test_the_printed_scores_are_the_formula_on_the_rounded_m_without_its_factor():
    commuting, scores, _ = printed_matrices()
    printed, ours = scores.printed.to_numpy(float), scores.ours.to_numpy()
    upper = np.triu(scores.differs)
    assert upper.sum() == 6
    halves = brute_force.scores(commuting.ours.to_numpy().round(3)) / 2
    np.testing.assert_array_equal(printed[upper], halves[upper].round(3))
    assert (printed == printed.T).all()
    assert not np.allclose(ours, ours.T, atol=0.002)


def test_our_counts_are_the_literal_ones(toy):
    layers = ["Author"], ["Paper"], ["Term", "Venue"]
    half = brute_force.relation_matrix(toy, *layers[:2]) @ brute_force.relation_matrix(toy, *layers[1:])
    counts = printed_matrices()[2]
    assert toy.objects["Author"].names == AUTHORS
    np.testing.assert_array_equal(counts.ours, half @ half.T)
    assert counts.ours.loc["Philip S. Yu"].tolist() == [6, 12, 9, 9, 6]
