"""What a model promises beside its numbers: order, refusals, progress and threads."""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from unittest.mock import patch

import numpy as np
import pytest

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic, biological
from smss_core.inspection.neighbourhood import neighbours
from smss_core.live.nearest import nearest
from smss_core.network import Network, Relation
from smss_core.numerics import parallel
from smss_core.numerics.terms import coverage, exact, recurrent
from smss_core.objects import Objects
from smss_core.rules import RULES
from tests.support import brute_force
from tests.support.networks import HUBS, network_of
from tests.support.spying import spy


def shared_paper(ids, names):
    links = Relation.from_positions(("Author", "Paper"), range(len(ids)), [0] * len(ids), (len(ids), 1))
    return Network([Objects("Author", ids, names), Objects("Paper", ["p"])], [links])


def test_ties_go_by_name_then_id():
    model = smss.SMSS(shared_paper(["s", "4", "3", "2", "1"], ["S", "Kim", "Kim", "Zoe", "Ana"]), "author")
    assert model.rank("s", top=3)["id"].tolist() == ["1", "3", "4"]
    assert list(model.matrix().index) == ["S", "Kim (4)", "Kim (3)", "Zoe", "Ana"]
    with pytest.raises(smss.SMSSError, match='"4", "3"'):
        model.rank("Kim")


def test_an_id_comes_before_a_name():
    model = smss.SMSS(shared_paper(["a", "b"], ["b", "a"]), "Author")
    assert model.rank("a")["id"].tolist() == ["b"]


def test_relations_between_the_same_types_act_as_their_union():
    wrote = Relation.from_positions(("A", "P"), [0, 1], [0, 0], (2, 2), "wrote")
    edited = Relation.from_positions(("P", "A"), [0, 1], [0, 0], (2, 2), "edited")
    network = Network([Objects("A", "xy"), Objects("P", "pq")], [wrote, edited])
    assert smss.SMSS(network, "A").rank("x")["score"].tolist() == [pytest.approx(2 / 3)]
    assert smss.SMSS(network.without("EDITED"), "A").rank("x")["score"].tolist() == [1.0]


def test_a_refusal_gives_the_size_and_ways_out_that_fit():
    network, limits = biological(scale=0.05), smss.Limits(entries=50_000)
    with pytest.raises(smss.TooLargeError, match=r"--match auto.*--match any") as refusal:
        smss.SMSS(network, "Gene", limits=limits)
    assert f"{refusal.value.size:,}" in str(refusal.value)
    assert refusal.value.size > refusal.value.limit == 50_000
    assert any(way.without for way in refusal.value.ways_out)
    for way in refusal.value.ways_out:
        model = smss.SMSS(network.without(*way.without), "Gene", way.match or "all", limits=limits)
        assert len(model.rank("Gene 1")) == 10


def test_a_trillion_tuples_are_counted_and_never_listed():
    many = np.arange(1000)
    links = {("A", "P"): ([0, 1], [0, 0])} | {("P", name): (0 * many, many) for name in "WXYZ"}
    network = network_of({"A": 2, "P": 1} | dict.fromkeys("WXYZ", 1000), links)
    with pytest.raises(smss.TooLargeError) as refusal:
        smss.SMSS(network, "A")
    assert refusal.value.size > 10**12
    assert [way.match for way in refusal.value.ways_out] == ["auto", "any", None]
    # From the centre the same tuples need no listing at all.
    assert smss.SMSS(network, "P").commuting().iloc[0, 0] == pytest.approx(0.5e-12)


@pytest.mark.parametrize("match", RULES)
@pytest.mark.parametrize("make", HUBS.values(), ids=HUBS)
def test_a_hub_leaves_few_objects_to_solve_for(make, match):
    model = smss.SMSS(make(12_000), "A", match)
    with spy(exact.ExactSeries, "spectra") as solved, spy(exact, "first_step") as screened:
        assert not model.rank("A1").empty
    assert 0 < sum(len(call.args[1]) for call in solved.call_args_list) < 400
    assert sum(call.args[1].shape[1] for call in screened.call_args_list) < 1000


@pytest.mark.parametrize("match", ["any", "open"])
@pytest.mark.parametrize("make", HUBS.values(), ids=HUBS)
def test_a_ranking_round_a_hub_is_exact(make, match):
    network = make(300)
    scores = brute_force.scores(brute_force.commuting(network, "A", match, 0.8))[1]
    with (
        patch("smss_core.numerics.ranking._WORTH_REFINING", 0),
        patch.object(recurrent, "_WORTH_REFINING", 1),
    ):
        ranking = smss.SMSS(network, "A", match).rank("A1", decay=0.8)
    np.testing.assert_allclose(ranking["score"], np.sort(np.delete(scores, 1))[::-1][:10], rtol=0, atol=1e-8)


def test_abandoned_work_leaves_the_model_usable():
    network = bibliographic(scale=0.05)
    expected = smss.SMSS(network, "Author").rank("Author 1", decay=0.99)
    model = smss.SMSS(network, "Author")
    for patience in itertools.count():
        calls = itertools.count()

        def listener(task, done, total, calls=calls, patience=patience):
            if next(calls) == patience:
                raise KeyboardInterrupt

        try:
            with smss.reporting(listener), patch.object(parallel, "_SECONDS_BETWEEN_REPORTS", 0.005):
                ranking = model.rank("Author 1", decay=0.99)
            break
        except KeyboardInterrupt:
            pass
    assert patience > 1
    assert ranking["id"].tolist() == expected["id"].tolist()
    np.testing.assert_allclose(ranking["score"], expected["score"], atol=1e-9)


def test_threads_share_a_model_whose_caches_overflow():
    network = bibliographic(scale=0.02)
    requests = [(f"Author {number + 1}", 5, decay) for number in range(12) for decay in (0.3, 0.95)]
    with patch.multiple(recurrent, _ROW_BYTES=100_000, _DIAGONAL_BYTES=10_000):
        model = smss.SMSS(network, "Author")
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(lambda request: model.rank(*request), requests))
    # The rows do not all fit, so some are solved again.
    with spy(exact.ExactSeries, "spectra") as solved:
        for request in requests:
            model.rank(*request)
    assert any(not call.args[3] for call in solved.call_args_list)
    alone = smss.SMSS(network, "Author")
    for request, ranking in zip(requests, together, strict=True):
        np.testing.assert_allclose(ranking["score"], alone.rank(*request)["score"], atol=1e-9)


def test_visitors_with_one_question_share_the_work_even_if_the_first_gives_up():
    model = smss.SMSS(bibliographic(scale=0.02), "Author")
    solve, together, solved = exact.ExactSeries.spectra, threading.Barrier(6), []

    def slowly(series, objects, decay, own, *columns):
        solved.append([(own, position) for position in objects.tolist()])
        time.sleep(0.1)
        if len(solved) == 1:
            raise InterruptedError
        return solve(series, objects, decay, own, *columns)

    def ask(_):
        together.wait()
        with suppress(InterruptedError):
            return nearest(model, "Author 1").ids

    with patch.object(exact.ExactSeries, "spectra", slowly), ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(ask, range(6)))
    assert answers.count(nearest(smss.SMSS(model.network, "Author"), "Author 1").ids) == 5
    runs = list(itertools.chain(*solved[1:]))
    assert len(runs) == len(set(runs))


def test_coverage_offers_any_only_when_most_have_no_match():
    films = np.arange(10)
    links = {("F", "D"): (films, films // 2), ("F", "G"): (films, np.r_[0, films[:-1]] % 3)}
    network = network_of({"F": 10, "D": 5, "G": 3}, links)
    found = smss.SMSS(network, "F").coverage()
    assert (found.unmatched, found.offers_any, found.estimated) == (8, True, False)
    assert "8 of 10" in found.note
    assert smss.SMSS(network, "F", "any").coverage().note == ""
    with patch.object(coverage, "_MOST_TUPLES", 0):
        assert smss.SMSS(network, "F").coverage() == found


def test_recurrences_and_routes_of_an_explanation(toy):
    model = smss.SMSS(toy, "Author")
    why = model.explain("Xifeng Yan", "Jiawei Han", decay=0.8, weights=(0, 1), top=20)
    half = brute_force.bar(brute_force.relation_matrix(toy, ["Author"], ["Paper"])) @ brute_force.bar(
        back := brute_force.relation_matrix(toy, ["Paper"], ["Term", "Venue"])
    )
    series = [
        half[4] @ np.linalg.matrix_power(0.8 * brute_force.bar(back.T @ back), j) @ half[3] for j in range(6)
    ]
    scale = 0.2 * 2 / (why.source_self + why.target_self)
    np.testing.assert_allclose(why.recurrences["contribution"][:6], scale * np.array(series))

    far = why.elements.set_index("label").loc["(Attribute, VLDB)"]
    names = [[toy.objects[type].names[place] for type, place in element] for element in far["source_route"]]
    assert names == [["PathSim"], ["HIN", "VLDB"], ["GenClus"]]


def test_a_title_loses_its_full_stop_inside_a_sentence(tmp_path):
    title = "Mining of data streams."
    (tmp_path / "links.csv").write_text(
        f"source_type,source,target_type,target\nAuthor,Ann,Paper,{title}\nAuthor,Bo,Paper,{title}\n"
    )
    why = smss.SMSS(smss.load(tmp_path / "links.csv"), "Author").explain("Ann", "Bo")
    assert why.sentence == "They share Mining of data streams (Paper)."
    assert why.elements["label"][0] == title


@pytest.mark.parametrize("match", RULES)
def test_among_equal_reasons_every_part_names_the_rarest_first(match):
    """Two authors share six papers, which have fewer terms the later they come."""
    ends = {("A", "P"): np.nonzero(np.ones((2, 6))), ("P", "T"): np.triu_indices(6)}
    network = network_of({"A": 2, "P": 6, "T": 6}, ends)
    why = smss.SMSS(network, "A", match).explain("A0", "A1", top=3)
    assert why.sentence == "They share P5, P4, P3 and 3 more (P)."
    assert why.elements.query("term == 0")["label"].tolist() == ["P5", "P4", "P3", "3 others"]
    assert list(neighbours(network, ("A", 0), ("A", 1))["P"].items())[:2] == [(5, True), (4, True)]


def test_the_nearest_keep_their_asymmetry_and_scores_above_one(toy):
    view = nearest(smss.SMSS(toy, "Author"), "Jiawei Han", decay=0.999, weights=(0.3, 0.7), order="cluster")
    assert view.scores.loc["Xifeng Yan", "Jiawei Han"] > view.scores.loc["Jiawei Han", "Xifeng Yan"] + 0.004
    assert abs(view.ids.index("Jiawei Han") - view.ids.index("Yizhou Sun")) == 1

    papers = np.arange(9)
    links = {("A", "P"): ([0, 1], [0, 1]), ("P", "T"): (np.r_[0, 0, papers[1:]], np.r_[0, 1, 0 * papers[1:]])}
    model = smss.SMSS(network_of({"A": 2, "P": 9, "T": 2}, links), "A")
    view = nearest(model, "A0", decay=0.999, weights=(0, 1))
    assert view.scores.iloc[0, 1] > 1.2


@pytest.mark.parametrize("make", [bibliographic, biological])
def test_synthetic_networks_are_seeded_skewed_and_have_classes(make):
    network = make(scale=0.1)
    assert network.fingerprint == make(scale=0.1).fingerprint != make(scale=0.1, seed=1).fingerprint
    degrees = network.degrees(network.types[0])
    assert degrees.max() > 4 * np.median(degrees)
    for relation in network.relations:
        first, second = (
            np.array(network.objects[type].attributes["class"])[ends]
            for type, ends in zip(relation.types, relation.ends(), strict=True)
        )
        assert (first == second).mean() > 1.5 / len(set(first))


def test_an_argument_of_another_form_works_or_is_a_clear_error(toy):
    model, pair = smss.SMSS(toy, "Author"), ("Jiawei Han", "Xifeng Yan")
    assert model.rank(pair[0], weights={1: 0.1, 0: 0.9}).equals(model.rank(pair[0], weights=[0.9, 0.1]))
    assert model.curve(*pair, 0.5).equals(model.curve(*pair, [0.5]))
    spec = smss.ModelSpec("Author", importance={"Paper-Term": 2}, without="Venue", features={"Paper": "year"})
    assert spec == smss.ModelSpec(
        "Author", "auto", False, (("Paper", "year"),), (("Paper-Term", 2),), ("Venue",)
    )
    for mistake in (
        lambda: model.reach(pair[0], 1.5),
        lambda: model.rank(pair[0], weights={"first": 0.9, "second": 0.1}),
        lambda: model.rank(pair[0], weights={0.9, 0.1}),
        lambda: model.rank(pair[0], weights="13"),
        lambda: model.matrix(objects=5),
        lambda: smss.SMSS("toy", "Author"),
        lambda: smss.SMSS(toy, "Author", "open", False, 5),
        lambda: smss.SMSS(toy, "Author", "open", importance=[2, 3]),
        lambda: smss.ModelSpec("Author", importance=5),
        lambda: smss.Structure(toy, "Author"),
        lambda: smss.Limits(entries="many"),
        lambda: toy.with_link("Chuan Shi", "PathSim"),
        lambda: toy.with_link(("Author", "Chuan Shi"), ("Paper", "PathSim"), weight="heavy"),
    ):
        with pytest.raises(smss.SMSSError):
            mistake()
