"""The contract of a rule: every rule, by every strategy, against the same literal computation."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.network import Network, Relation
from smss_core.numerics import ranking
from smss_core.numerics.bounds import detours, elimination, twins
from smss_core.numerics.relations import chain
from smss_core.numerics.terms import Effort, exact, recurrent
from smss_core.rules import RULES
from tests.support import brute_force
from tests.support.networks import HUBS, network_of, weighted_network
from tests.support.spying import spy

cases = st.tuples(
    st.integers(0, 10**6),
    st.sampled_from(list(RULES)),
    st.booleans(),
    st.sampled_from([0.0, 0.3, 0.9, 0.999]),
)


def prepared(case):
    seed, match, local, decay = case
    (network, importance), rule = weighted_network(seed), RULES[match]
    local, importance = local and rule.takes_local, importance if rule.takes_importance else {}
    model = smss.SMSS(network, "A", match, local, importance=importance)
    weights = np.random.default_rng(seed).integers(0, 3, model.structure.h0).astype(float)
    weights[seed % len(weights)] += 1
    expected = brute_force.commuting(network, "A", match, decay, weights, local, importance)
    return model, {"decay": decay, "weights": weights}, expected


def literal_terms(model, decay, scaled=True):
    found = brute_force.terms(model.network, "A", model.match, decay, model.local, model.importance, scaled)
    return np.array(found)


def commuting_of(model, decay, weights):
    return model.matrices.commuting(weights / np.sum(weights), decay)


def literal_diagonals(model, decay, weights):
    return literal_terms(model, decay, scaled=False).diagonal(axis1=1, axis2=2)[weights > 0]


def assert_ranks(ranked, model, row, source, top):
    others = np.delete(row, source)
    expected = np.sort(others[others > 1e-13])[::-1][:top]
    np.testing.assert_allclose(ranked["score"], expected, rtol=0, atol=1e-8)
    places = [model.objects.find(key) for key in ranked["id"]]
    np.testing.assert_allclose(ranked["score"], row[places], rtol=0, atol=1e-8)


def check_scores(case):
    model, chosen, expected = prepared(case)
    scores = brute_force.scores(expected)
    np.testing.assert_allclose(model.commuting(**chosen), expected, rtol=0, atol=1e-9)
    np.testing.assert_allclose(model.matrix(**chosen), scores, rtol=0, atol=1e-8)
    for source, (key, streamed) in enumerate(model.rank_all(top=2, **chosen)):
        assert_ranks(streamed, model, scores[source], source, 2)
        assert_ranks(model.rank(key, top=2, **chosen), model, scores[source], source, 2)


@settings(max_examples=150)
@given(cases)
def test_random_networks(case):
    check_scores(case)


@settings(max_examples=60)
@given(cases)
def test_the_strategies_for_large_networks(case):
    with (
        patch.object(recurrent, "_ROW_BYTES", 1),
        patch.object(chain, "_stays_sparse", return_value=case[0] % 2 == 0),
        patch("smss_core.numerics.terms.local._DENSE_SIDE", 0),
    ):
        check_scores(case)


@pytest.mark.parametrize("match", RULES)
def test_a_ranking_that_tightens_refines_and_finds_twins(match):
    network = HUBS["One term is on every paper"](400)
    # Here all authors tie exactly, so that no bound can tell them apart.
    papers = np.arange(200)
    ends = {("A", "P"): (papers, papers), ("P", "T"): (np.r_[papers, papers], np.r_[0 * papers, papers + 1])}
    tied = network_of({"A": 200, "P": 200, "T": 201}, ends)
    with (
        patch.multiple(ranking, _WORTH_TIGHTENING=0, _WORTH_REFINING=0, _WORTH_TWINS=0),
        patch.object(recurrent, "_WORTH_REFINING", 1),
        spy(exact, "Landmarks") as tightened,
        spy(exact, "eliminate") as refined,
        spy(twins, "representatives") as twinned,
        spy(exact, "first_step") as screened,
    ):
        for each in (network, tied):
            model = smss.SMSS(each, "A", match)
            scores = brute_force.scores(brute_force.commuting(each, "A", match, 0.95))
            assert_ranks(model.rank("A1", 3, 0.95), model, scores[1], 1, 3)
    assert tightened.called
    assert refined.called
    assert twinned.called
    assert screened.called == (model.rule.scaling is not None)


@pytest.mark.parametrize("match", RULES)
def test_a_heatmap_of_a_large_type_keeps_only_near_columns(match):
    network = bibliographic(scale=0.03)
    model, chosen = smss.SMSS(network, "Author", match), [3, 0, 60, 7, 149, 20]
    with (
        patch.multiple(recurrent, _ROW_BYTES=400_000, _NEAR_COLUMNS=10),
        spy(exact.ExactSeries, "spectra") as solved,
    ):
        for decay, places in ((0.5, chosen), (0.9, [*chosen[:-1], 99])):
            scores = brute_force.scores(brute_force.commuting(network, "Author", match, decay))
            found = model.matrix(decay, objects=[model.objects.ids[place] for place in places])
            np.testing.assert_allclose(found, scores[np.ix_(places, places)], rtol=0, atol=1e-8)
    assert any(call.args[4] is not None and len(call.args[4]) <= 16 for call in solved.call_args_list)


@settings(max_examples=80)
@given(cases)
def test_bounds_never_pass_the_diagonal(case):
    model, chosen, _ = prepared(case)
    diagonals = literal_diagonals(model, **chosen)
    for tight in (False, True):
        assert (
            commuting_of(model, **chosen).lower_bounds(tight) <= diagonals + 1e-12 * np.maximum(1, diagonals)
        ).all()


@settings(max_examples=80)
@given(cases, st.integers(0, 6), st.sampled_from([10, 10**6]))
def test_taking_out_hubs_gives_bounds_and_exact_diagonals(case, hubs, allowance):
    model, chosen, expected = prepared(case)
    commuting, everyone = commuting_of(model, **chosen), np.arange(len(expected))
    diagonals = literal_diagonals(model, **chosen)
    limits = {"_HUB_LINKS": 1, "_MOST_HUBS": hubs, "_FEWEST_PRODUCTS_EACH": allowance, "_MOST_TERMS": 40}
    with patch.multiple(elimination, **limits), patch.object(recurrent, "_WORTH_REFINING", 1):
        for effort in Effort:
            assert (commuting.refined(everyone, effort) <= diagonals + 1e-9).all()
    np.testing.assert_allclose(commuting.diagonal(everyone), expected.diagonal(), rtol=0, atol=1e-9)
    np.testing.assert_allclose(commuting.diagonals(everyone), diagonals, rtol=0, atol=1e-9)


@settings(max_examples=80)
@given(cases)
def test_the_parts_of_an_explanation_add_up(case):
    model, chosen, expected = prepared(case)
    source, target = 0, len(expected) - 1
    why = model.explain(f"A{source}", f"A{target}", **chosen, top=3)
    terms = literal_terms(model, chosen["decay"])
    scale = 2 / (expected[source, source] + expected[target, target] or 1)
    parts = scale * np.array(terms)[:, source, target] * chosen["weights"] / chosen["weights"].sum()

    np.testing.assert_allclose(why.terms["contribution"], parts, atol=1e-8)
    assert why.score == pytest.approx(parts.sum(), abs=1e-8)
    assert why.reverse == pytest.approx(scale * expected[target, source], abs=1e-8)
    for index, part in enumerate(parts):
        assert why.elements["contribution"][why.elements["term"] == index].sum() == pytest.approx(
            part, abs=1e-8
        )
    if model.rule.takes_importance:
        assert why.relations["contribution"].sum() == pytest.approx(why.score, abs=1e-8)
    if not model.structure.finite:
        assert why.recurrences["contribution"].sum() == pytest.approx(parts[-1], abs=1e-8)
    curve = model.curve(f"A{source}", f"A{target}", [0.1, chosen["decay"]], chosen["weights"])
    assert curve["score"][1] == pytest.approx(parts.sum(), abs=1e-8)


@settings(max_examples=80)
@given(cases)
def test_coverage_counts_the_objects_with_no_match(case):
    model = prepared(case)[0]
    terms = literal_terms(model, 0.5)
    others = sum(terms) * (1 - np.eye(len(terms[0])))
    coverage = model.coverage()
    assert coverage.unmatched == (others.max(axis=1) < 1e-13).sum()
    assert coverage.empty == tuple((term.diagonal() == 0).sum() for term in terms)


@pytest.mark.parametrize("match", RULES)
@pytest.mark.parametrize(("decay", "weights"), [(0.5, (1, 1)), (0.9, (1, 9)), (0.999, (0, 1))])
def test_pruned_rankings_of_hundreds_of_objects(match, decay, weights):
    network = bibliographic(scale=0.03)
    scores = brute_force.scores(brute_force.commuting(network, "Author", match, decay, weights))
    model = smss.SMSS(network, "Author", match)
    for source in (0, 7, 60, 149):
        ranked = model.rank(model.objects.ids[source], 5, decay, weights)
        assert_ranks(ranked, model, scores[source], source, 5)
    np.testing.assert_allclose(model.matrix(decay, weights), scores, rtol=0, atol=1e-8)


@pytest.mark.parametrize("match", RULES)
def test_a_walk_that_mixes_slowly(match):
    papers = np.arange(400)
    ring = {
        ("A", "P"): (papers // 20, papers),
        ("P", "T"): (np.r_[papers, papers], np.r_[papers, papers + 1] % 400),
    }
    network = network_of({"A": 20, "P": 400, "T": 400}, ring)
    model = smss.SMSS(network, "A", match)
    for decay in (0.5, 0.999, 0.9, 0.9999):
        scores = brute_force.scores(brute_force.commuting(network, "A", match, decay, (0, 1)))
        np.testing.assert_allclose(model.matrix(decay, (0, 1)), scores, rtol=0, atol=1e-8)


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_twins_have_equal_diagonals(seed):
    random, papers = np.random.default_rng(seed), np.arange(40)
    links = {
        ("A", "P"): (random.integers(30, size=40), papers),
        ("P", "V"): (papers, random.integers(2, size=40)),
        ("P", "T"): (papers, random.integers(60, size=40)),
    }
    network = network_of({"A": 30, "P": 40, "V": 2, "T": 60}, links)
    with patch.object(twins, "_HUB_DEGREE", 8):
        stand_ins = twins.representatives(network, "A")
    diagonal = brute_force.commuting(network, "A", "any", 0.9).diagonal()
    assert len(set(stand_ins)) < 30
    np.testing.assert_allclose(diagonal[stand_ins], diagonal, atol=1e-12)


def test_link_weights_and_relations_tell_twins_apart():
    papers = np.arange(90)
    plain = network_of({"A": 90, "P": 90, "V": 2, "T": 90}, {("A", "P"): (papers, papers)})
    halves = [papers[papers % 3 == 0], papers[papers % 3 > 0]]
    relations = [
        *plain.relations,
        Relation.from_positions(
            ("P", "V"), *np.divmod(np.arange(180), 2), (90, 2), weights=1 + (np.arange(180) % 4 == 0) / 2
        ),
        *(Relation.from_positions(("P", "T"), half, half, (90, 90), f"r{len(half)}") for half in halves),
    ]
    network = Network(plain.objects.values(), relations)
    stand_ins = twins.representatives(network, "A")
    diagonal = brute_force.open_terms(network, "A", 0.9, {"r30": 5})[-1].diagonal()
    assert len(set(stand_ins)) == len(set(diagonal.round(9))) == 4
    np.testing.assert_allclose(diagonal[stand_ins], diagonal, atol=1e-12)


@pytest.mark.parametrize(("match", "hubs"), [("any", 3), ("open", 3), ("open", 1)])
def test_a_product_with_hubs_in_the_way_still_gives_every_diagonal_at_once(match, hubs):
    """The hubs are one paper of every author, and further down three venues."""
    size, random = 120, np.random.default_rng(0)
    authors, papers = np.arange(size), np.arange(size + 1)
    ends = {
        ("A", "P"): (np.r_[authors, authors], np.r_[authors, np.full(size, size)]),
        ("P", "V"): (papers, random.integers(3, size=size + 1)),
        ("P", "T"): (papers, random.integers(50, size=size + 1)),
        ("V", "C"): ([0, 1, 2], [0, 0, 1]),
    }
    network = network_of({"A": size, "P": size + 1, "V": 3, "T": 50, "C": 2}, ends)
    with (
        patch.multiple(chain, _ALWAYS_SMALL=0, _GROWTH=2 * hubs),
        patch.multiple(detours, _HUB_LINKS=20, _MOST_HUBS=hubs),
        patch.multiple(elimination, _HUB_LINKS=20, _FEWEST_PRODUCTS_EACH=10**6),
        patch.object(recurrent, "_WORTH_REFINING", 1),
        spy(detours.Detour, "diagonal") as detoured,
    ):
        model = smss.SMSS(network, "A", match)
        weights = np.ones(model.structure.h0)
        bounds = commuting_of(model, 0.6, weights).refined(authors)
    diagonals = literal_diagonals(model, 0.6, weights)
    assert detoured.called
    assert (bounds <= diagonals + 1e-9).all()
    # With too few hubs taken out, the rest cannot be multiplied out, and only a bound is left.
    assert np.allclose(bounds, diagonals, rtol=0, atol=1e-9) == (hubs == 3)
