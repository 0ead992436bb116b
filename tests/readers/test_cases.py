"""Invented files, each shaped like a real kind of file. tests/inputs/README.md explains a case."""

import tomllib
import unicodedata
from collections import Counter
from pathlib import Path

import pytest

import smss_core as smss

INPUTS = Path(__file__).parents[1] / "inputs"
CASES = {
    f"{file.parent.name}/{name}": case | {"paths": [file.parent / path for path in case["paths"]]}
    for file in sorted(INPUTS.glob("*/cases.toml"))
    for name, case in tomllib.loads(file.read_text("utf-8")).items()
}


def plain(text):
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


@pytest.mark.parametrize("name", CASES)
def test_each_case_opens_rightly_and_without_a_doubt(name, contents):
    case = CASES[name]
    try:
        network = smss.load(case["paths"])
    except smss.SMSSError as error:
        assert "asks" in case
        assert all(plain(word) in plain(str(error)) for word in case["asks"])
        return
    counts = Counter(network.counts.values())
    assert counts == Counter(case.get("objects", counts))
    assert Counter(case.get("some_objects", [])) <= counts
    assert network.link_count == case.get("links", network.link_count)
    assert set(map(plain, case.get("types", []))) <= set(map(plain, network.types))

    names = {type: list(map(plain, group.names)) for type, group in network.objects.items()}
    assert set(map(plain, case.get("names", []))) <= set().union(*names.values())
    assert set(map(plain, case.get("absent", []))).isdisjoint(set().union(*names.values()))

    pairs = {
        frozenset((names[relation.types[0]][row], names[relation.types[1]][column]))
        for relation in network.relations
        for row, column in zip(*relation.ends(), strict=True)
    }
    assert {frozenset(map(plain, pair)) for pair in case.get("linked", [])} <= pairs
    assert pairs.isdisjoint(frozenset(map(plain, pair)) for pair in case.get("apart", []))
    assert all(plain(word) in plain(" ".join(network.notes)) for word in case.get("report", []))
    assert not network.doubts

    saved = smss.Recipe.from_text(smss.guess_recipe(case["paths"]).text())
    assert contents(smss.load(case["paths"], recipe=saved)) == contents(network)
