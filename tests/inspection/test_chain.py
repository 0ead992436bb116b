"""Every shown matrix and every cell's arithmetic, against the literal computation."""

import re
from itertools import pairwise, product
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smss_core as smss
from smss_core.figures.grids import matrix_grid
from smss_core.figures.palette import type_styles
from smss_core.inspection import Cell, Inspector, axes, builder, cartesian, many_tuples
from smss_core.inspection.votes import vote_table
from smss_core.objects import Objects
from tests.support import brute_force
from tests.support.networks import random_network, weighted_network

SHAPES = sorted((Path(__file__).parents[1] / "reference" / "shapes").glob("*.csv"))


class Literal:
    """The whole chain, dense, with a row and a column for every element of the cartesian products."""

    def __init__(self, model, source, decay, weights, inspector):
        self.inspector = inspector
        self.network, self.match = network, match = model.network, model.match
        self.matrices = {}
        type = model.objects.type
        h0, layers = brute_force.unroll(network, type)
        self.step("0", "1", layers[0], layers[1])
        self.matrices["L0"] = self.counts("W01", "L1", axis=1)
        self.matrices["A1"] = self.matrices["W01-bar"]
        if layers[2]:
            self.recur(self.descend(layers, h0), layers, h0, source, decay, model.local)
        sources = self.elements(layers[0])
        terms = brute_force.terms(network, type, match, decay, model.local)
        total = np.average(terms, axis=0, weights=weights)
        square = {f"T{index}": term for index, term in enumerate(terms)}
        for key, values in (square | {"M": total, "SMSS": brute_force.scores(total)}).items():
            self.matrices[key] = (values, sources, sources)

    def elements(self, layer):
        objects = [[(name, at) for at in range(self.network.counts[name])] for name in layer]
        found = product(*objects) if self.match == "all" else [(one,) for group in objects for one in group]
        return {members: place for place, members in enumerate(found)}

    def relation(self, upper, lower):
        values = brute_force.relation_matrix(self.network, upper, lower, self.match)
        return values, self.elements(upper), self.elements(lower)

    def counts(self, key, other, axis):
        values, *sides = self.matrices[key]
        listed = [self.inspector.holds(Cell(other, members, ())) for members in sides[axis]]
        return np.compress(listed, values > 0, axis).sum(axis)[:, None], sides[1 - axis], {(): 0}

    def step(self, start, end, upper, lower):
        values, *sides = self.matrices[f"W{start}{end}"] = self.relation(upper, lower)
        self.matrices[f"W{start}{end}-bar"] = (brute_force.bar(values), *sides)
        self.matrices[f"L{end}"] = self.counts(f"W{start}{end}", f"L{start}", axis=0)
        return brute_force.bar(values)

    def descend(self, layers, h0):
        schema = brute_force.schema_of(self.network)
        onward = [name for name in layers[1] if any(schema.has_edge(name, other) for other in layers[2])]
        path = {"0": layers[0], "1" if onward == layers[1] else "1p": onward}
        path |= {str(depth): layers[depth] for depth in range(2, h0 + 1)}
        reach = np.eye(self.network.counts[layers[0][0]])
        for start, end in pairwise(path):
            reach = reach @ self.step(start, end, path[start], path[end])
            if end != "1p":
                self.matrices[f"A{end}"] = (reach, self.elements(layers[0]), self.elements(path[end]))
        return reach

    def recur(self, reach, layers, h0, source, decay, local):
        back, _, middle = self.matrices["V"] = self.relation(layers[h0 + 1], layers[h0])
        self.matrices[f"L{h0 + 1}"] = self.counts("V", f"L{h0}", axis=1)

        def shares(row):
            kept = reach[row] > 0 if local else np.ones(len(middle))
            return brute_force.bar(back.T @ back * np.outer(kept, kept))

        def series(row):
            return (1 - decay) * np.linalg.inv(np.eye(len(middle)) - decay * shares(row))

        for key, values in {"R": back.T @ back, "R-bar": shares(source), "S": series(source)}.items():
            self.matrices[key] = (values, middle, middle)
        spread = np.array([reach[row] @ series(row) for row in range(len(reach))])
        self.matrices["X"] = (spread, self.elements(layers[0]), middle)

    def block(self, key, rows, columns):
        values, row_places, column_places = self.matrices[key]
        return values[np.ix_([row_places[row] for row in rows], [column_places[one] for one in columns])]

    def value(self, cell):
        return self.block(cell.matrix, [cell.row], [cell.column]).item()


class OpenLiteral(Literal):
    """The same under the open and scaled rules, from the relations' own matrices."""

    def __init__(self, model, source, decay, weights, inspector):
        self.inspector, self.network, self.match = inspector, model.network, "open"
        self.importance, self.matrices = dict(model.importance), {}
        self.scaled_type = model.objects.type if model.match == "scaled" else None
        h0, layers = brute_force.unroll(self.network, model.objects.type, through=True)
        sources = self.elements(layers[0])
        reach = np.eye(len(sources))
        for depth, (upper, lower) in enumerate(pairwise(layers[: h0 + 1]), start=1):
            step = np.sqrt(self.step(depth - 1, depth, upper, lower))
            reach = reach @ step
            self.matrices[f"S{depth}"] = (step, self.elements(upper), self.elements(lower))
            self.matrices[f"A{depth}"] = (reach, sources, self.elements(lower))
        self.matrices["L0"] = self.counts("W01", "L1", axis=1)
        for key in inspector.votes:
            self.vote(key)

        back, _, middle = self.matrices["V"] = self.relation(layers[h0 + 1], layers[h0])
        self.matrices[f"L{h0 + 1}"] = self.counts("V", f"L{h0}", axis=1)
        plain = back.T @ back
        balanced = brute_force.balanced(plain, plain.sum(axis=1))
        series = (1 - decay) * np.linalg.inv(np.eye(len(middle)) - decay * balanced)
        for key, values in {"R": plain, "R-bar": balanced, "S": series}.items():
            self.matrices[key] = (values, middle, middle)
        self.matrices["D"] = (plain.sum(axis=1, keepdims=True), middle, {(): 0})
        self.matrices["X"] = (reach @ series, sources, middle)

        terms = brute_force.open_terms(
            self.network, model.objects.type, decay, self.importance, self.scaled_type
        )
        scaled = brute_force.terms(
            self.network, model.objects.type, model.match, decay, importance=self.importance
        )
        square = {f"T{index}": term for index, term in enumerate(terms)}
        if self.scaled_type:
            filled = brute_force.completeness(self.network, self.scaled_type, self.importance)
            self.matrices["c"] = (filled[:, None], sources, {(): 0})
            square["C"] = np.maximum(np.sqrt(np.outer(filled, filled)), np.eye(len(filled)))
        square |= {f"T{index}-scaled": term for index, term in enumerate(scaled)}
        square |= dict.fromkeys(["M", "SMSS"], np.average(scaled, axis=0, weights=weights))
        self.matrices |= {key: (values, sources, sources) for key, values in square.items()}

    def relation(self, upper, lower):
        values = brute_force.voted(self.network, upper, lower, self.importance, self.scaled_type)
        return values, self.elements(upper), self.elements(lower)

    def vote(self, key):
        name, *types = re.fullmatch("(.*), from (.*) to (.*)", self.inspector.headings[key].title).groups()
        (relation,) = (each for each in self.network.relations if each.name == name)
        values = (relation.matrix if relation.weights is None else relation.weights).toarray()
        values = values if relation.types == tuple(types) else values.T
        self.matrices[key] = (brute_force.bar(values), *(self.elements([type]) for type in types))


def is_linked(network, link):
    (first, row), (second, column) = link
    return bool(brute_force.linked(network, first, second)[row, column])


def check_working(inspector, literal, cell, parts):
    working = inspector.working(cell, parts)
    sums = [working.top] + ([working.bottom] if working.bottom else [])
    result = working.top.total
    if working.bottom:
        result = result / working.bottom.total if working.bottom.total else 0
    assert [working.value, result] == pytest.approx([literal.value(cell)] * 2, abs=1e-8)
    for one in sums:
        assert one.more or one.rest == 0
        for part in one.parts:
            assert all(is_linked(literal.network, link) for link in part.links)
            assert not any(is_linked(literal.network, link) for link in part.missing)
            for factor in (factor for factor in part.factors if factor.cell):
                assert inspector.holds(factor.cell)
                assert factor.value == pytest.approx(literal.value(factor.cell), abs=1e-8)
    if cell.matrix == "S":
        shares, places, _ = literal.matrices["R-bar"]
        powers = [np.linalg.matrix_power(shares, count) for count in range(parts)]
        expected = [power[places[cell.row], places[cell.column]] for power in powers]
        assert [part.factors[-1].value for part in working.top.parts] == pytest.approx(expected, abs=1e-9)
    elif working.value > 1e-9 and cell.matrix not in ("c", "C"):
        ends = {node for link in working.top.links for node in link}
        assert ends & set(cell.row)


def check_chain(model, seed, decay, empty_tuples=False, cells=3):
    random = np.random.default_rng(seed)
    weights = random.integers(0, 3, model.structure.h0).astype(float)
    weights[seed % len(weights)] += 1
    pair = random.integers(len(model.objects), size=2)
    inspector = Inspector(model, *(model.objects.ids[at] for at in pair), decay, weights, empty_tuples)
    literal = (OpenLiteral if model.match in ("open", "scaled") else Literal)(
        model, pair[0], decay, weights, inspector
    )
    assert set(inspector.headings) == set(literal.matrices)
    for key in inspector.headings:
        table = inspector.table(key)
        if key.startswith("A"):
            values, _, columns = literal.matrices[key]
            reached = [members for members, place in columns.items() if values[:, place].any()]
            assert all(inspector.holds(Cell(key, table.rows[0], members)) for members in reached)
        if not table.values.size:
            assert inspector.opening(key) is None
            continue
        np.testing.assert_allclose(table.values, literal.block(key, table.rows, table.columns), atol=1e-8)
        every = [Cell(key, *place) for place in product(table.rows, table.columns)]
        for cell in [inspector.opening(key), *(every[at] for at in random.permutation(len(every))[:cells])]:
            check_working(inspector, literal, cell, parts=int(random.integers(1, 4)))
    return inspector, literal


cases = st.tuples(
    st.integers(0, 10**6), st.sampled_from(["all", "any"]), st.booleans(), st.sampled_from([0.0, 0.6, 0.999])
)


@settings(max_examples=25)
@given(cases)
def test_random_networks(case):
    seed, match, local, decay = case
    check_chain(smss.SMSS(random_network(seed), "A", match, local), seed, decay)


@settings(max_examples=15)
@given(cases)
def test_a_part_of_each_matrix_has_the_numbers_of_the_whole(case):
    seed, match, local, decay = case
    with patch.object(builder, "MOST_WHOLE", 1), patch.object(axes, "PART", 2):
        check_chain(smss.SMSS(random_network(seed), "A", match, local), seed, decay)


@pytest.mark.parametrize(
    ("match", "seed"), [*product(["open"], range(24)), *product(["scaled"], range(0, 24, 2))]
)
def test_link_weights_and_importances(match, seed):
    network, importance = weighted_network(seed)
    with patch.object(builder, "MOST_WHOLE", 1 if seed % 3 == 0 else 40), patch.object(axes, "PART", 3):
        check_chain(smss.SMSS(network, "A", match, importance=importance), seed, (0.0, 0.6, 0.999)[seed // 8])


def films():
    """Synthetic: two texts, many numbers and a category, with blanks."""
    random = np.random.default_rng(0)
    words = ["river", "storm", "castle", "robot", "garden", "island", "letter", "winter"]
    columns = {name: [" ".join(random.choice(words, 2)) for _ in range(9)] for name in ("plot", "review")}
    columns |= {f"n{at}": [f"{value:.2f}" for value in random.random(9)] for at in range(8)}
    columns["rating"] = [*"ABABCCAB", ""]
    columns["n0"][0] = columns["plot"][0] = ""
    kinds = {"plot": "text", "review": "text"}
    return smss.Network(
        [Objects("Film", list("abcdefghi"), attributes=columns, kinds=kinds)], []
    ).with_features()


@pytest.mark.parametrize("seed", range(3))
def test_words_and_values(seed):
    with patch.object(builder, "MOST_WHOLE", 40 if seed else 1):
        check_chain(smss.SMSS(films(), "Film", "scaled", importance={"Film-n1": 3}), seed, 0.6)


def test_many_columns_show_only_those_that_bear_on_a_cell():
    inspector = Inspector(smss.SMSS(films(), "Film", "scaled"), "a", "b")
    table = inspector.table("W01")
    value = next(column for column in table.columns if column[0][0] == "Value")
    working = inspector.working(Cell("W01", table.rows[2], value))
    (part,) = working.top.parts
    assert [factor.symbol for factor in part.factors] == ["importance", "factor", "B̄"]
    assert "Of the 9 relations" in working.note
    assert inspector.shapes[part.factors[2].cell.matrix] == (9, 4)
    grid = matrix_grid(inspector.table(part.factors[2].cell.matrix), type_styles(inspector.network.types))
    assert not any(column[0]["name"].startswith("n") for column in grid["columns"])
    assert inspector.working(Cell("c", table.rows[0], ())).note.startswith(
        'It has no link in "Film-n0", "Film-plot".'
    )
    assert "for the pair's blanks" in inspector.working(inspector.opening("M")).note


def test_the_table_of_votes_has_the_literal_factors():
    network = films()
    table = vote_table(smss.SMSS(network, "Film", "scaled", importance={"Film-n1": 3})).set_index("relation")
    factors = pd.Series(
        {relation.name: brute_force.factor(relation, "Film") for relation in network.relations}
    )
    votes = factors * np.where(factors.index == "Film-n1", 3, 1)
    np.testing.assert_allclose(table["factor"], factors[table.index])
    filled = np.array([relation.values.toarray().any(axis=1) for relation in network.relations])
    cast = votes.to_numpy()[:, None] * filled
    np.testing.assert_allclose(table["share"], np.sort((cast / cast.sum(axis=0)).mean(axis=1))[::-1])
    assert table.loc[["Film-n0", "Film-n1"], "blank"].tolist() == [1, 0]


def seeds_where(condition, count):
    seeds = (seed for seed in range(10**4) if condition(smss.Structure(random_network(seed).schema, "A")))
    return [next(seeds) for _ in range(count)]


@pytest.mark.parametrize("seed", seeds_where(lambda found: min(map(len, found.layers[-2:])) > 1, 6))
def test_empty_tuples_give_the_cartesian_products(seed):
    with patch.object(cartesian, "MOST_CARTESIAN", 2000):
        model = smss.SMSS(random_network(seed), "A", local=seed % 3 == 0)
        inspector, literal = check_chain(model, seed, 0.8, empty_tuples=True, cells=0)
    for key in set(inspector.headings) - {"R-bar", "S"}:
        assert inspector.shapes[key] == literal.matrices[key][0].shape


@pytest.mark.parametrize("seed", seeds_where(lambda found: found.dead_ends and len(found.layers[1]) > 1, 8))
def test_a_first_layer_too_large_to_list(seed):
    model = smss.SMSS(random_network(seed), "A")
    with patch.object(many_tuples, "_MOST_FIRST_ENTRIES", -1):
        check_chain(model, seed, 0.5, cells=2)
    assert "first_step" not in vars(model.matrices)


@pytest.mark.parametrize("path", SHAPES, ids=lambda path: path.stem)
def test_every_shape(path):
    network, index = smss.load(path), SHAPES.index(path)
    for match in ("all", "any"):
        check_chain(smss.SMSS(network, network.types[0], match, local=index % 2 == 0), index, 0.7, cells=0)
    check_chain(smss.SMSS(network, network.types[0], "open"), index, 0.7, cells=0)


def test_every_cell_of_a_small_network():
    check_chain(
        smss.SMSS(smss.load(SHAPES[0].with_name("source-self-loop.csv")), "User"), 1, 0.9, cells=10**4
    )
