"""Real public networks open with the counts that their sources give."""

from pathlib import Path

import pytest

import smss_core as smss
from smss_core import datasets

RECIPES = Path(datasets.__file__).with_name("recipes")
# Folder: objects, links, a note, and a source type.
FOLDERS = {
    "acm": ({"paper": 4019, "author": 7167, "subject": 60}, 13_407 + 4019, "13,407 rows", "paper"),
    "dblp": ({"author": 5000, "paper": 28_569, "venue": 20, "term": 13_245}, 301_434, "no header", "author"),
    "diseasome": ({"disease": 516, "gene": 903}, 1550 + 2376 // 2, "1,188 rows with repeats", "disease"),
    "drug-targets": ({"Drug": 1552}, None, "dangling", "Drug"),
    "grateful-dead": ({"song": 584, "artist": 224, "Untyped": 1}, None, "8,049 rows", "song"),
    "hetionet": ({"Disease": 137, "Gene": 20_945}, None, "99,676 rows", "Disease"),
    "imdb": (
        {"Director": 2398, "Actor": 6255, "Genre": 26, "Keyword": 8086},
        None,
        "45 rows repeated",
        "Movie",
    ),
    # Of its 2,876 entries, 4 repeat the DOI of another.
    "iridia-bibtex": ({"Paper": 2876 - 4}, None, "429 volumes", "Author"),
    "marvel": ({"hero": 6439, "comic": 12_651}, 96_104 - 1577, "1,577 rows with a dangling id", "hero"),
    "neo4j-apoc": ({"Movie": 1, "Person": 7}, 7, "15 rows", "Person"),
    "openalex": ({"Paper": 8, "Author": 20, "Venue": 8}, None, "OpenAlex", "Author"),
    "pubmed": (
        {"GENE": 13_561, "DISEASE": 20_163, "CHEMICAL": 26_522, "SPECIES": 2863},
        None,
        "236,458 rows",
        "SPECIES",
    ),
}
RELATIONS = {"hetionet": 24, "pubmed": 10, "neo4j-apoc": 3, "grateful-dead": 3}


@pytest.mark.parametrize("folder", FOLDERS)
def test_counts_and_a_ranking(folder, real_data):
    counts, link_count, note, type = FOLDERS[folder]
    recipe = RECIPES / f"{folder}.toml" if folder in ("acm", "drug-targets") else None
    network = smss.load(real_data / folder, recipe=recipe)
    assert counts.items() <= network.counts.items()
    assert link_count in (None, network.link_count)
    assert RELATIONS.get(folder) in (None, len(network.relations))
    assert note in " ".join(network.notes)
    assert ["kept apart" in doubt for doubt in network.doubts] == (
        [True] if folder == "iridia-bibtex" else []
    )
    source = network.objects[type].ids[network.degrees(type).argmax()]
    assert len(smss.SMSS(network, type, match="any").rank(source, top=1)) == 1
    if folder == "pubmed":
        classes = list(filter(None, network.objects["DISEASE"].attributes["class"]))
        assert (len(classes), len(set(classes)), "cancer" in classes) == (454, 8, True)


def test_bare_numbers_need_a_recipe(real_data):
    with pytest.raises(smss.QuestionError, match="recipe"):
        smss.load(real_data / "acm")


def test_drug_targets_join_on_their_ids_unaided(real_data, links):
    network = smss.load(real_data / "drug-targets")
    assert {
        "drug:Fluoxetine ~ gene:SLC6A4",
        "category:Antidepressive Agents, Second-Generation ~ drug:Fluoxetine",
    } <= links(network)
    assert {"Drug", "Gene", "GO", "Indication", "Category"} <= set(network.types)
    assert not network.doubts


def test_dblp_keeps_its_quotes_and_its_null(dblp):
    assert dblp.objects["paper"].names[dblp.objects["paper"].find("14185")].startswith('"GeoPlot": spatial')
    assert "null" in dblp.objects["term"].names
