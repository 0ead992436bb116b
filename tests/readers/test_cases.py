"""Invented files, each shaped like a real kind of file. tests/inputs/README.md explains a case."""

import csv
import io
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
def test_each_case_opens_rightly_or_asks(name, contents):
    case = CASES[name]
    if "asks" in case:
        with pytest.raises(smss.SMSSError) as raised:
            smss.load(case["paths"])
        assert all(plain(word) in plain(str(raised.value)) for word in case["asks"])
        return
    network = smss.load(case["paths"])
    counts = Counter(network.counts.values())
    assert counts == Counter(case.get("objects", counts))
    assert Counter(case.get("some_objects", [])) <= counts
    assert len(network.types) >= case.get("least_types", 0)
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
    assert len(network.doubts) == len(case.get("doubts", []))
    assert all(plain(word) in plain(" ".join(network.doubts)) for word in case.get("doubts", []))

    saved = smss.Recipe.from_text(smss.guess_recipe(case["paths"]).text())
    assert contents(smss.load(case["paths"], recipe=saved)) == contents(network)


def resaved(text, separator):
    rows = csv.reader(io.StringIO(text))
    csv.writer(saved := io.StringIO(), delimiter=separator).writerows(rows)
    return saved.getvalue()


TEXT_CHANGES = {
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
}
TABLE_CHANGES = TEXT_CHANGES | {
    "semicolons": lambda text: resaved(text, ";").encode(),
    "tabs": lambda text: resaved(text, "\t").encode(),
    "title": lambda text: f"Saved in spring\n\n{text}".encode(),
    "capitals": lambda text: (text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2]).encode(),
}
TEXTS = [
    name
    for name, case in CASES.items()
    if case["paths"][0].suffix in (".csv", ".gml", ".paj", ".nbib", ".ris", ".xml", ".json")
    if not {"asks", "doubts"} & set(case) and name != "exports/central-european-names"  # it is not UTF-8
]


@pytest.mark.parametrize("name", TEXTS)
def test_a_case_reads_alike_however_it_is_saved(name, links):
    path = CASES[name]["paths"][0]
    wanted, text = set(map(plain, links(smss.load(path)))), path.read_text("utf-8-sig")
    for change, save in (TABLE_CHANGES if path.suffix == ".csv" else TEXT_CHANGES).items():
        assert set(map(plain, links(smss.load(smss.File(path.name, save(text)))))) == wanted, change
