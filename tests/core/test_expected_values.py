"""SMSS against values that were computed elsewhere."""

import json
from pathlib import Path

import numpy as np
import pytest

import smss_core as smss

REFERENCE = Path(__file__).parents[1] / "reference"


def records(name):
    return json.loads((REFERENCE / name).read_text(encoding="utf-8"))


def test_the_toy_gives_the_matrix_that_the_paper_prints(toy):
    printed = [
        [0.281, 0.141, 0.0, 0.0, 0.0],
        [0.141, 0.125, 0.073, 0.073, 0.110],
        [0.0, 0.073, 0.146, 0.146, 0.145],
        [0.0, 0.073, 0.146, 0.146, 0.145],
        [0.0, 0.110, 0.146, 0.146, 0.220],
    ]
    computed = smss.SMSS(toy, "Author").commuting(decay=0.999, weights=(0.3, 0.7))
    assert computed.round(3).to_numpy().tolist() == printed


@pytest.mark.parametrize("record", records("smss.json"), ids="{0[network]}-{0[match]}-{0[local]}".format)
def test_every_schema_shape(record):
    model = smss.SMSS(
        smss.load(REFERENCE / record["network"]), record["type"], record["match"], record["local"]
    )
    settings = {"decay": record["decay"], "weights": record["weights"], "objects": record["ids"]}
    assert model.structure.h0 == record["h0"]
    assert [list(layer) for layer in model.structure.layers] == record["layers"]
    np.testing.assert_allclose(model.commuting(**settings), record["commuting"], rtol=0, atol=1e-9)
    np.testing.assert_allclose(model.matrix(**settings), record["smss"], rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "record",
    records("open.json") + records("scaled.json"),
    ids="{0[network]}-{0[match]}-{0[importance]}".format,
)
def test_the_open_and_scaled_rules_on_every_shape_and_with_link_weights(record):
    network = smss.load(REFERENCE / record["network"])
    model = smss.SMSS(network, record["type"], record["match"], importance=record["importance"])
    if record["network"] != "weighted/sixty-films.csv":  # Its record gives no layers.
        assert model.structure.h0 == record["h0"]
        assert [list(layer) for layer in model.structure.layers] == record["layers"]
    scores = model.matrix(record["decay"], record["weights"], record["ids"])
    np.testing.assert_allclose(scores, record["smss"], rtol=0, atol=1e-9)


@pytest.mark.parametrize("record", records("scaled.json"), ids="{0[network]}-{0[importance]}".format)
def test_find_and_suggest(record):
    model = smss.SMSS(
        smss.load(REFERENCE / record["network"]), record["type"], "scaled", importance=record["importance"]
    )
    for method in {"find", "suggest"} & set(record):
        asked = {key: value for key, value in record[method].items() if key != "scores"}
        table = getattr(model, method)(**asked, top=None, decay=record["decay"], weights=record["weights"])
        assert dict(zip(table["id"], table["score"], strict=True)) == pytest.approx(
            record[method]["scores"], abs=1e-8
        )


@pytest.mark.parametrize(
    "record", records("dblp.json") + records("open-rankings.json"), ids="{0[source]}-{0[match]}".format
)
def test_top_tens_on_dblp(record, dblp):
    model = smss.SMSS(dblp, record["type"], record["match"], importance=record.get("importance"))
    ranking = model.rank(record["source"], decay=record["decay"], weights=record["weights"])
    assert ranking["id"].tolist() == [row["id"] for row in record["top"]]
    assert ranking["name"].tolist() == [row["name"] for row in record["top"]]
    np.testing.assert_allclose(ranking["score"], [row["score"] for row in record["top"]], rtol=0, atol=1e-8)
