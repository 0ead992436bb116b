"""The browser's one scoring function, held to brute force and to the core."""

import json
from pathlib import Path

import numpy as np
import pytest

import smss_core as smss
from smss_core import live
from smss_core.live.nearest import Question
from smss_core.live.table import table
from tests.support import brute_force

REFERENCE = Path(__file__).parents[1] / "reference"
RULES = [("all", False), ("any", False), ("open", False), ("all", True), ("any", True), ("scaled", False)]
# The whole grid, and then the source's row for every object.
SCORES = """([sent, settings, source]) => {
    const table = unpacked(JSON.parse(sent));
    const grid = [...Array(table.side).keys()];
    return settings.map((setting) => {
        const { score, find, shares } = scorer(table, setting);
        const row = table.objects.map((_, t) => find(t));
        return [grid.map((s) => grid.map((t) => score(s, t))), row, shares(source)];
    });
}"""


@pytest.fixture(scope="module")
def in_browser(chromium):
    page = chromium.new_page()
    page.add_script_tag(content=live.web("score.js"))

    def scores(model, grid, pool, query=None):
        """Each seeded setting, with the grid, a query's row, and the shares of the grid's last object."""
        settings = seeded_settings(len(model.terms))
        sent = json.dumps(table(model, Question(query or smss.Query(grid[-1:])), grid, pool))
        return zip(settings, page.evaluate(SCORES, [sent, settings, len(grid) - 1]), strict=True)

    yield scores
    page.close()


def seeded_settings(count):
    """Both ends of every slider, and places in between. Half the λ are close to 1."""
    random = np.random.default_rng(13)
    decays = [*random.uniform(0, 0.999, 4), *(1 - 10 ** random.uniform(-3, -1, 4))]
    pairs = [(decay, weights) for decay in (0.999, 0.0, 0.001) for weights in np.eye(count)]
    pairs += [(decay, random.dirichlet(np.ones(count))) for decay in (0.999, 0.0, *decays)]
    pairs += [(decay, np.eye(count)[-1]) for decay in decays[::2]]
    return [{"decay": float(decay), "weights": weights.tolist()} for decay, weights in pairs]


@pytest.mark.parametrize(("match", "local"), RULES)
@pytest.mark.parametrize("name", ["toy", "shapes/chain", "shapes/star-centre", "weighted/credits"])
def test_small_networks_against_brute_force(in_browser, name, match, local):
    network = smss.load(REFERENCE / f"{name}.csv")
    type, importance = (
        network.types[0],
        {network.relations[0].name: 5} if match in ("open", "scaled") else None,
    )
    model = smss.SMSS(network, type, match, local, importance=importance)
    ids = model.objects.ids
    for setting, (grid, row, shares) in in_browser(model, ids[:3], ids[3:]):
        commuting = brute_force.commuting(network, type, match, **setting, local=local, importance=importance)
        expected = brute_force.scores(commuting)
        np.testing.assert_allclose(grid, expected[:3, :3], rtol=0, atol=1e-5)
        np.testing.assert_allclose(row, expected[2], rtol=0, atol=1e-5)
        np.testing.assert_allclose(shares, model.shares(ids[2], **setting), rtol=0, atol=1e-5)


@pytest.mark.parametrize(("match", "local"), RULES)
def test_examples_and_a_counter_example_against_brute_force(in_browser, toy, match, local):
    model = smss.SMSS(toy, "Author", match, local)
    ids = model.objects.ids
    for setting, (_, row, _) in in_browser(model, ids[:2], ids[2:], smss.Query([ids[0], ids[3]], [ids[4]])):
        scores = brute_force.scores(brute_force.commuting(toy, "Author", match, **setting, local=local))
        np.testing.assert_allclose(row, (scores[0] + scores[3] - scores[4]) / 2, rtol=0, atol=1e-5)


@pytest.mark.parametrize(("match", "local"), RULES[:4])
def test_dblp_against_the_core(in_browser, dblp, match, local):
    model = smss.SMSS(dblp, "author", match, local)
    names = ["Philip S. Yu", "Xifeng Yan", "Jiawei Han", "Jian Pei"]
    ids = [model.objects.ids[place] for place in (17, *map(model.objects.find, names), 4321)]
    for setting, (grid, row, _) in in_browser(model, ids[:4], ids[4:]):
        expected = model.matrix(**setting, objects=ids).to_numpy()
        np.testing.assert_allclose(grid, expected[:4, :4], rtol=0, atol=1e-5)
        np.testing.assert_allclose(row, expected[3], rtol=0, atol=1e-5)
