"""Changes after an edit, against the literal computation."""

import numpy as np
import pytest

import smss_core as smss
from smss_core.inspection import Inspector
from smss_core.inspection.what_if import is_linked, link_grid, score_changes
from tests.support import brute_force
from tests.support.networks import random_network, weighted_network


@pytest.mark.parametrize("seed", range(12))
def test_the_changes_are_the_difference_of_two_literal_computations(seed):
    before, match = random_network(seed), ("all", "any")[seed % 2]
    other = before.schema.neighbours("A")[0]
    edit = before.without_link if is_linked(before, ("A", 0), (other, 0)) else before.with_link
    after = edit(("A", "A0"), (other, f"{other}0"))
    old, new = (brute_force.scores(brute_force.commuting(one, "A", match, 0.8)) for one in (before, after))
    models = [smss.SMSS(one, "A", match) for one in (before, after)]

    changes = score_changes(*models, "A0", "A0", 0.8)
    np.testing.assert_allclose(changes.change, new - old, atol=1e-7)
    sizes = np.sort(abs(new - old).ravel())[::-1]
    np.testing.assert_allclose(changes.largest()["change"].abs(), sizes[sizes > 1e-7], atol=1e-7)
    first, second = (Inspector(model, "A0", "A0", 0.8) for model in models)
    np.testing.assert_allclose(first.change_to(second.table("SMSS")), new - old, atol=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_under_the_open_rule_an_edit_keeps_the_other_links_weights(seed):
    before, importance = weighted_network(seed)
    other = before.schema.neighbours("A")[0]
    edit = before.without_link if is_linked(before, ("A", 0), (other, 0)) else before.with_link
    after = edit(("A", "A0"), (other, f"{other}0"))
    for old, new in zip(before.relations, after.relations, strict=True):
        assert np.count_nonzero((old.values - new.values).toarray().ravel()[1:]) == 0
    old, new = (
        brute_force.commuting(one, "A", "open", 0.8, importance=importance) for one in (before, after)
    )
    models = [smss.SMSS(one, "A", "open", importance=importance) for one in (before, after)]
    np.testing.assert_allclose(score_changes(*models, "A0", "A0", 0.8).change, new - old, atol=1e-7)


def test_a_large_network_is_compared_round_the_pair_and_the_edit(dblp):
    authors, pair = dblp.objects["author"], ("Christos Faloutsos", "Jure Leskovec")
    start = [("author", authors.find(name)) for name in pair]
    grid = link_grid(dblp, dblp, ("author", "paper"), start)
    assert (list(grid.rows[:2]), grid.whole) == (start, False)
    paper = dblp.objects["paper"].ids[grid.columns[int(np.argmax(grid.after[0]))][1]]
    edited = dblp.with_link(("author", "Jiawei Han"), ("paper", paper))

    models = smss.SMSS(dblp, "author"), smss.SMSS(edited, "author")
    changes = score_changes(*models, *pair, touched=[("author", authors.find("Jiawei Han"))])
    assert not changes.whole
    assert list(changes.after.index[:3]) == [*pair, "Jiawei Han"]
    assert changes.change[0, 2] > 0


def test_models_of_different_objects_are_refused(toy):
    with pytest.raises(smss.SMSSError, match="different objects"):
        score_changes(smss.SMSS(toy, "Author"), smss.SMSS(toy, "Paper"), "Jiawei Han", "Xifeng Yan")
