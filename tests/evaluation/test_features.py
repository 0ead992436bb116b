"""Evaluation on a synthetic table whose class is one of its columns."""

import io

import numpy as np
import pandas as pd
import pytest

import smss_core as smss
from smss_core.cli import main
from smss_core.evaluation.agreement import opening_pair
from smss_core.evaluation.labels import Labels, attribute_labels, class_columns, class_types
from smss_core.evaluation.summary import with_settings
from smss_core.network import Relation
from smss_core.objects import Objects
from tests.support.plants import plants

NUMBERS = ["nmi", "precision_at_k"]
HONEST = {"Plant": ["height", "width"]}


def precision(network, classes, match="scaled", **settings):
    scores = smss.SMSS(network, "Plant", match, **settings).matrix()
    nearest = {name: scores.loc[name].drop(name).nlargest(10).index for name in classes}
    return np.mean([classes[other] == classes[name] for name in classes for other in nearest[name]])


@pytest.mark.parametrize("added", ["by evaluate", "by name", "before"])
def test_the_class_column_and_its_recoding_reach_no_measure(added):
    network = plants()
    classes = attribute_labels(network.objects["Plant"], "species")
    given, features = {
        "by evaluate": (network, True),
        "by name": (network, {"plant": ["species", "height", "width", "code"]}),
        "before": (network.with_features(), False),
    }[added]
    table = smss.evaluate(given, "Plant", classes, match="auto", features=features)
    honest = smss.evaluate(network.with_features(HONEST), "Plant", classes, match="scaled")
    pd.testing.assert_frame_equal(
        table[["match", "structure", *NUMBERS]], honest[["match", "structure", *NUMBERS]]
    )
    assert table["precision_at_k"][0] == pytest.approx(precision(network.with_features(HONEST), classes))
    assert table["precision_at_k"][0] < 0.8 < precision(network.with_features(), classes)
    assert 'No measure sees "species", "code"' in table.attrs["notes"][0]


def test_an_importance_outlasts_the_column_that_is_left_out():
    network = plants()
    classes = attribute_labels(network.objects["Plant"], "species")
    importance = {"Plant-species": 9, "Plant-width": 4}
    table = smss.evaluate(network, "Plant", classes, match="scaled", features=True, importance=importance)
    expected = precision(network.with_features(HONEST), classes, importance={"Plant-width": 4})
    assert table["precision_at_k"][0] == pytest.approx(expected)
    row = with_settings(table).iloc[0]
    assert (row["features"], row["importance"], row["sample"]) == (
        "Plant-height, Plant-width",
        "Plant-width=4",
        45,
    )


def test_the_command_takes_features_and_leaves_out_a_linked_type_that_gives_the_labels(capsys, monkeypatch):
    network = plants(linked=True)
    assert class_types(network, "Plant") == ["Species"]
    monkeypatch.setattr(smss, "load", lambda *sources, **options: network)
    with pytest.raises(SystemExit):
        main(
            [
                "evaluate",
                "plants",
                "--type",
                "Plant",
                "--attribute",
                "Species",
                "--features",
                "--format",
                "csv",
            ]
        )
    out, err = capsys.readouterr()
    table = pd.read_csv(io.StringIO(out))
    labels = Labels.of_column(network, "Plant", "Species")
    expected = precision(
        network.without("Species").with_features(HONEST), dict(zip(labels.ids, labels.classes, strict=True))
    )
    assert (table["match"][0], table["precision_at_k"][0]) == ("scaled", pytest.approx(expected))
    assert not table["structure"].dropna().str.contains("Species").any()
    assert '"Species"' in err


def test_even_classes_are_offered_before_numbers_and_lopsided_ones():
    columns = {"colour": ["red"] * 11 + ["grey"], "stars": ["1.5", "2.5", "3.5"] * 4, "genre": [*"abcd"] * 3}
    films = Objects("Film", [f"f{at}" for at in range(12)], attributes=columns, kinds={"stars": "number"})
    assert class_columns(smss.Network([films], []), "Film") == ["genre", "stars", "colour"]


def test_the_baselines_open_on_a_structure_that_finds_something():
    table = plants(6, linked=True)
    alone = Relation.from_positions(("Plant", "Pot"), range(6), range(6), (6, 6))
    objects = [*table.objects.values(), Objects("Pot", list("abcdef"))]
    network = smss.Network(objects, [alone, *table.relations]).with_features()
    pair = opening_pair(network, smss.symmetric_structures(network, "Plant"), "p0")
    assert list(map(str, pair)) == ["Plant,Species,Plant", "Plant,(Species,Value),Plant"]
