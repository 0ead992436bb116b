import json
from functools import reduce
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.numerics.relations import chain
from smss_core.numerics.relations.product import Product
from tests.support import brute_force
from tests.support.networks import network_of, random_network

RECORDS = json.loads((Path(__file__).parents[1] / "reference" / "baselines.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record["structure"])
def test_expected_values(toy, record):
    model = smss.PathSim(toy, record["structure"])
    np.testing.assert_array_equal(model.commuting(record["ids"]), record["counts"])
    np.testing.assert_allclose(model.matrix(record["ids"]), record["pathsim"], atol=1e-9)
    walk = smss.BSCSE if "(" in record["structure"] else smss.BPCRW
    for bias, expected in record["walk"].items():
        model = walk(toy, record["structure"], bias=float(bias))
        np.testing.assert_allclose(model.matrix(record["ids"]), expected, atol=1e-9)
        np.testing.assert_array_equal(model.commuting(record["ids"]), record["counts"])


def literal_walk(network, layers, bias):
    matrices = [brute_force.relation_matrix(network, upper, lower) for upper, lower in pairwise(layers)]
    return reduce(np.matmul, [each / np.maximum(each.sum(1, keepdims=True), 1) ** bias for each in matrices])


def random_layers(network, random):
    """Layers of one or two types that join, from type A. The last may have two."""
    layers = [("A",)]
    for _ in range(random.integers(1, 4)):
        onward = network.schema.neighbours(*layers[-1])
        layer = tuple(sorted(random.permutation(onward)[: random.integers(1, 3)].tolist()))
        if all(network.schema.pairs_between([name], layer) for name in layers[-1]):
            layers.append(layer)
    return layers


def assert_ranks_like(model, expected):
    streamed = dict(model.rank_all(top=2))
    for position, key in enumerate(model.objects.ids):
        row = (
            np.delete(expected[position], position) if model.targets is model.objects else expected[position]
        )
        best = np.sort(row[row > 0])[::-1][:2]
        for ranking in (model.rank(key, top=2), streamed[key]):
            columns = [model.targets.find(target) for target in ranking["id"]]
            np.testing.assert_allclose(ranking["score"], best, atol=1e-9)
            np.testing.assert_allclose(expected[position, columns], best, atol=1e-9)


@pytest.fixture(params=["multiplied out", "kept as factors"])
def either_form(request, monkeypatch):
    if request.param == "kept as factors":
        monkeypatch.setattr(chain, "_stays_sparse", lambda left, right: False)


@pytest.mark.parametrize("seed", range(40))
def test_random_structures_agree_with_cartesian_products(seed, either_form):
    network, random = random_network(seed), np.random.default_rng(seed)
    half = random_layers(network, random)
    symmetric = [half + half[-2::-1]]
    if all(network.schema.pairs_between([name], half[-1]) for name in half[-1]):
        symmetric.append(half + half[::-1])
    for layers in symmetric:
        model, counts = smss.PathSim(network, layers), literal_walk(network, layers, 0)
        total = counts.diagonal()[:, None] + counts.diagonal()
        expected = np.where(total > 0, 2 * counts / np.maximum(total, 1), 0)
        np.testing.assert_array_equal(model.commuting(), counts)
        np.testing.assert_allclose(model.matrix(), expected, atol=1e-12)
        assert_ranks_like(model, expected)
    for layers in [*symmetric, *([half] if len(half[-1]) == 1 else [])]:
        bias = random.choice([0, 0.3, 1])
        model = smss.BSCSE(network, layers, bias)
        np.testing.assert_allclose(model.matrix(), literal_walk(network, layers, bias), atol=1e-12)
        np.testing.assert_array_equal(model.commuting(), literal_walk(network, layers, 0))
        assert_ranks_like(model, literal_walk(network, layers, bias))


def test_sparse_narrow_and_dense_blocks_agree_with_plain_products():
    network = bibliographic(scale=0.1)
    for text in ("Author,Paper,Author", "Author,Paper,Venue,Paper,Author", "Author,Paper,Term,Paper,Author"):
        types = text.split(",")
        expected = reduce(
            lambda left, right: left @ right, [network.links(*pair) for pair in pairwise(types)]
        )
        np.testing.assert_array_equal(smss.PathSim(network, text).commuting(), expected.toarray())


def test_another_bias_leaves_the_first_model_as_it_was(toy):
    model = smss.BPCRW(toy, "Author,Paper,Term,Paper,Author")
    before = model.matrix()
    np.testing.assert_array_equal(model.with_bias(0).matrix(), model.commuting())
    np.testing.assert_array_equal(model.matrix(), before)


@pytest.mark.parametrize("measure", [smss.PathSim, smss.BPCRW, smss.BSCSE])
def test_one_ranking_computes_one_row_even_through_a_hub(measure, monkeypatch):
    count, asked, block = 50_000, [], Product.block
    monkeypatch.setattr(
        Product, "block", lambda self, rows, *rest: asked.append(len(rows)) or block(self, rows, *rest)
    )
    star = network_of({"A": count, "B": 1}, {("A", "B"): (np.arange(count), np.zeros(count))})
    assert measure(star, "A,B,A").rank("A0", top=3)["id"].tolist() == ["A1", "A10", "A100"]
    assert asked == [1]


@pytest.mark.parametrize("measure", [smss.PathSim, smss.BPCRW, smss.BSCSE])
def test_limits_and_errors_are_those_of_smss(toy, measure):
    path = "Author,Paper,Term,Paper,Author"
    with pytest.raises(smss.TooLargeError, match=r"limit is 20.*--max-entries"):
        measure(toy, path, limits=smss.Limits(entries=20))
    small = measure(toy, path, limits=smss.Limits(matrix_side=3))
    with pytest.raises(smss.TooLargeError, match="--max-side"):
        small.matrix()
    with pytest.raises(smss.SMSSError, match='Did you mean "Jiawei Han"'):
        small.rank("Jiawei Hann")
    with pytest.raises(smss.SMSSError, match="whole number"):
        small.rank("Jiawei Han", top=0)


@pytest.mark.parametrize("bias", [-0.1, 1.5, float("nan"), "high", None])
def test_a_bias_out_of_range_is_refused(toy, bias):
    with pytest.raises(smss.SMSSError, match="from 0 to 1"):
        smss.BPCRW(toy, "Author,Paper,Author", bias)
