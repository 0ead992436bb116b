"""Which rule is chosen, what each takes, and the reasons that a ranking gives."""

import numpy as np
import pytest

import smss_core as smss
from smss_core.network import Network, Relation
from smss_core.objects import Objects
from smss_core.rules import RULES
from tests.support import brute_force
from tests.support.networks import network_of, weighted_network


def test_auto_on_the_real_networks(dblp, real_data):
    imdb = smss.load(real_data / "imdb")
    asked = [(dblp, "author"), (dblp, "venue"), (dblp, "paper"), (imdb, "Movie"), (imdb, "Director")]
    assert [smss.SMSS(*each, "auto").match for each in asked] == ["all", "all", "open", "open", "open"]


@pytest.mark.parametrize(("alone", "match"), [(2, "all"), (3, "open")])
def test_auto_lets_a_tenth_of_the_linked_objects_match_nothing(alone, match):
    papers = np.arange(20)
    links = {("A", "P"): (papers, papers), ("P", "T"): (papers, np.minimum(papers, alone))}
    assert smss.SMSS(network_of({"A": 50, "P": 20, "T": 4}, links), "A", "auto").match == match


def test_auto_follows_the_limits_and_the_other_settings(toy):
    def chosen(type, **settings):
        return smss.SMSS(toy, type, "auto", **settings).match

    assert chosen("Author") == chosen("Author", importance={"Paper-Term": 1}) == "all"
    assert chosen("Author", importance={"term-paper": 2}) == "open"
    assert chosen("Paper", local=True) == "all"
    many = np.arange(100)
    links = {("A", "P"): ([0, 1], [0, 0])} | {("P", name): (0 * many, many) for name in "XY"}
    network = network_of({"A": 2, "P": 1, "X": 100, "Y": 100}, links)
    assert smss.SMSS(network, "A", "auto").match == "all"
    small = smss.SMSS(network, "A", "auto", limits=smss.Limits(entries=5000))
    assert small.match == "open"
    assert "too many combinations" in small.choice


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"match": "open", "local": True}, "no local approximation"),
        ({"match": "auto", "local": True, "importance": {"Paper-Term": 2}}, "back to 1"),
        ({"match": "any", "importance": {"Paper-Term": 2}}, '"open"'),
        ({"match": "open", "importance": {"Paper-Trem": 2}}, 'Did you mean "Paper-Term"'),
        ({"match": "open", "importance": ["Paper-Term"]}, "a number for each relation"),
        *(
            ({"match": "open", "importance": {"Paper-Term": value}}, "between 0.001 and 1,000")
            for value in (-1, 1e-4, 1001, float("nan"), "much", None)
        ),
    ],
)
def test_a_setting_that_a_rule_cannot_take(toy, settings, words):
    with pytest.raises(smss.SMSSError, match=words) as error:
        smss.SMSS(toy, "Author", **settings)
    assert "--" not in error.value.plain


def test_an_empty_ranking_names_auto_once(toy, caplog):
    model = smss.SMSS(toy, "Paper")
    assert model.rank("HeteSim").empty
    assert model.rank("HeteSim", reasons=3).columns.tolist() == ["id", "name", "score", "reasons", "direct"]
    assert caplog.text.count("--match auto") == 1


@pytest.mark.parametrize("seed", range(25))
def test_open_scores_are_symmetric_and_within_0_and_1(seed):
    network, importance = weighted_network(seed)
    scores = smss.SMSS(network, "A", "open", importance=importance).matrix(0.9).to_numpy()
    assert 0 <= scores.min() <= scores.max() <= 1
    assert set(scores.diagonal()) <= {0, 1}
    np.testing.assert_allclose(scores, scores.T, atol=1e-9)


def rated(weights):
    links = Relation.from_positions(("A", "B"), [0, 0, 1, 1, 2], [0, 1, 1, 2, 2], (3, 3), weights=weights)
    return Network([Objects("A", "xyz"), Objects("B", "pqr")], [links])


def test_link_weights_at_the_ends_of_the_floats():
    usual = np.array([1, 2, 3, 4, 0.5])
    expected = brute_force.commuting(rated(usual), "A", "open")
    for factor in (4e307, 1e-310):
        np.testing.assert_allclose(
            smss.SMSS(rated(usual * factor), "A", "open").matrix(), expected, atol=1e-9
        )
    apart = smss.SMSS(rated([1e300, 1e-20, 1, 1e-200, 1]), "A", "open").matrix()
    np.testing.assert_allclose(apart, np.eye(3), atol=1e-9)
    with pytest.raises(smss.SMSSError, match="not negative"):
        rated([1, -1, 1, 1, 1])


def test_link_weights_survive_edits_and_count_under_the_open_rule_alone():
    network = rated([1, 2, 3, 0, 0.5])
    assert (
        len({network.fingerprint, rated([1, 2, 3, 0, 0.6]).fingerprint, network.unweighted().fingerprint})
        == 3
    )
    edited = network.without_link(("A", "y"), ("B", "r")).with_link(("A", "z"), ("B", "p"))
    assert edited.relations[0].values.toarray().tolist() == [[1, 2, 0], [0, 3, 0], [1, 0, 0.5]]
    for name, rule in RULES.items():
        scores = [smss.SMSS(each, "A", name).matrix() for each in (network, network.unweighted())]
        assert scores[0].equals(scores[1]) != rule.takes_link_weights


def films():
    credits = {
        "Director": {"Ann": [0, 1], "Bo": [2], "Cy": [3], "Di": [4]},
        "Genre": {"Common": [0, 1, 2], "Rare": [0, 1], "Other": [2, 3], "Odd": [4]},
    }
    objects, relations = [Objects("Film", "abcde")], []
    for type, things in credits.items():
        ends = [(film, place) for place, some in enumerate(things.values()) for film in some]
        objects.append(Objects(type, things))
        relations.append(Relation.from_positions(("Film", type), *zip(*ends, strict=True), (5, 4)))
    return Network(objects, relations)


def test_reasons_give_the_strongest_first_then_the_rare_then_what_connects():
    model = smss.SMSS(films(), "Film", "open")
    ranking = model.rank("a", reasons=3)
    assert ranking["reasons"].tolist() == [["Ann", "Rare", "Common"], ["Common"], ["c"]]
    assert ranking["direct"].tolist() == [True, True, False]
    assert dict(model.rank_all(reasons=3))["a"]["reasons"].tolist() == ranking["reasons"].tolist()
    assert model.reasons("a", "e").to_numpy().tolist() == [[[], False]]
    by_genre = smss.SMSS(films(), "Film", "open", importance={"Film-Director": 0})
    assert by_genre.reasons("a", "b", most=2)["reasons"][0] == ["Rare", "Common"]


@pytest.mark.parametrize("match", RULES)
@pytest.mark.parametrize("seed", range(30))
def test_every_match_has_a_true_reason(seed, match):
    network, _ = weighted_network(seed)
    for row in smss.SMSS(network, "A", match).rank("A0", reasons=2).itertuples():
        assert 1 <= len(row.reasons) <= 2
        for name in row.reasons if row.direct else ():
            assert brute_force.linked(network, "A", name[0])[[0, int(row.id[1:])], int(name[1:])].all()
