import csv
from collections import Counter
from pathlib import Path

import pytest

import smss_core as smss

TESTS = Path(__file__).parents[1]
HEADER = "source_type;source;target_type;target;{}\n"


def table(*cells, heading="weight"):
    rows = "".join(f"User;u{number};Song;s;{cell}\n" for number, cell in enumerate(cells))
    return {"a.csv": HEADER.format(heading) + rows}


@pytest.mark.parametrize("name", ["corners", "credits", "listening", "pharmacy"])
def test_repeated_rows_add_up_in_either_direction(name, weights):
    path, wanted = TESTS / "reference" / "weighted" / f"{name}.csv", Counter()
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        wanted[row["relation"], *sorted([row["source"], row["target"]])] += float(row["weight"] or 1)
    assert weights(smss.load(path)) == dict(wanted)


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        (["2", "", "0", "NA"], [2, 1, 0, 1]),
        (["0,5", "1,250"], [0.5, 1.25]),
        (["1,250", "12,000.5", "1e3"], [1250, 12000.5, 1000]),
    ],
)
def test_numbers_as_people_write_them(cells, wanted, read):
    assert read(table(*cells)).relations[0].link_weights().tolist() == wanted


@pytest.mark.parametrize("cell", ["-1", "high", "inf", "1e999"])
def test_a_column_with_a_negative_number_or_a_word_gives_no_weights(cell, read):
    network = read(table("2", cell))
    assert (network.weighted, network.link_count) == (False, 2)
    assert f'gives no weights, as it has a negative number or a word in 1 row: "{cell}"' in str(network.notes)


@pytest.mark.parametrize(
    ("heading", "weighted"),
    [("Rating", True), ("play_count", True), ("Edge weight", True), ("year", False), ("country", False)],
)
def test_only_a_heading_makes_weights(heading, weighted, read):
    assert read(table("2", "3", heading=heading)).weighted == weighted


def test_a_recipe_without_the_key_gives_no_weights(read):
    recipe = smss.guess_recipe(smss.File("a.csv", table("2")["a.csv"].encode())).text()
    assert read(table("2") | {"r.toml": recipe}).weighted
    assert not read(table("2") | {"r.toml": recipe.replace('weight = "weight"', "")}).weighted


@pytest.mark.parametrize("name", ["recipe-2", "export-2", "export-2.graphml"])
def test_stored_files_keep_their_weights(name, weights):
    network = smss.load(TESTS / "stored" / name)
    assert network.link_count == 6
    assert weights(network) == {
        ("Listener-Band", "Ana", "Larks"): 6.5,
        ("Listener-Band", "Ana", "Moss"): 2.5,
        ("Listener-Band", "Ben", "Larks"): 0,
        ("Listener-Band", "Ben", "Moss"): 1,
    }
