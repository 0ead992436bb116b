"""The Compare page on awkward networks, without a browser."""

import io
import secrets
import threading
from pathlib import Path

import pandas as pd
import pytest
import streamlit as st

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.evaluation.agreement import marked
from smss_core.evaluation.table import Evaluation
from smss_core.launcher import Launch
from tests.support.networks import network_of
from tests.support.plants import plants

SHAPES = Path(__file__).parents[1] / "reference" / "shapes"
LONG = "Author,Paper,Venue,Paper,Term,Paper,Venue,Paper,Author"


def view(app, name):
    return finished(app.button_group(key="option-view").set_value(name).run())


def finished(app):
    """The page once its jobs have ended."""
    for entry in app.session_state["smss-jobs"].entries.values():
        entry.job.wait(60)
    return app.run()


def typed(app, box, words):
    """AppTest can pick only what a box lists."""
    box = app.selectbox(key=f"compare-{box}")
    box.options.append(words)
    return box.set_value(words).run()


def boxes(app):
    return [app.selectbox(key=f"compare-{box}").value for box in ("path", "structure")]


@pytest.fixture
def files(monkeypatch):
    """The table that each download button last offered, by file name."""
    offered = {}

    def button(label, data, name, **options):
        offered[name] = pd.read_csv(io.BytesIO(data), encoding="utf-8-sig", keep_default_na=False)

    monkeypatch.setattr(st, "download_button", button)
    return offered


@pytest.mark.parametrize("shape", ["one-type", "two-types", "source-self-loop", "triangle", "disconnected"])
def test_every_view_opens_on_any_schema(open_app, words, shape):
    app = open_app("compare", launch=Launch(smss.load(SHAPES / f"{shape}.csv")))
    assert "Point at a name" in words(app)
    assert "Objects lie together" in words(view(app, "labels"))
    assert "Click a cell" in words(view(app, "grades"))


def test_a_refused_smss_leaves_the_baselines_standing(open_app, words, toy):
    app = open_app("compare", launch=Launch(toy, limits=smss.Limits(entries=130)), match="all")
    assert "the limit is 130" in words(app)
    assert len(app.get("plotly_chart")) >= 2


def test_many_labels_from_an_attribute_wait_for_a_click(open_app, words):
    app = view(open_app("compare", launch=Launch(bibliographic(0.011).without("Term"))), "labels")
    assert app.selectbox(key="option-labels").value == "Attribute: class"
    assert "on 55 objects" in words(app) and "Best baseline" not in words(app)
    assert "Best baseline" in words(finished(app.button(key="compare-run").click().run()))
    assert "Best baseline" in words(app.selectbox(key="option-metric").set_value("precision_at_k").run())


def test_a_tie_shares_its_place_and_counts_whole(open_app, files):
    # Fifteen films of one director, of which the last three also share an actor.
    links = {("Film", "Director"): (range(15), [0] * 15), ("Film", "Actor"): ([12, 13, 14], [0, 0, 0])}
    network = network_of({"Film": 15, "Director": 1, "Actor": 1}, links)
    open_app(
        "compare", Launch(network), type="Film", source="Film14", path="Film,Director,Film", match="open"
    )
    table = files["smss-rankings.csv"]
    pathsim, own = (table[table["measure"] == name] for name in ("PathSim", "SMSS"))
    assert (pathsim["rank"].tolist(), set(pathsim["more_tied"])) == ([1] * 10, {4})
    assert (own["rank"].tolist(), set(own["more_tied"])) == ([1, 1, *[3] * 8], {4})
    assert own.iloc[0][["source_name", "match", "decay", "weights"]].tolist() == [
        "Film14",
        "open",
        "0.5",
        "1",
    ]


def test_no_arrow_or_mark_rests_on_the_order_within_a_tie():
    own = pd.DataFrame({"id": list("zyab"), "score": [4.0, 3, 2, 1]})
    tied = pd.DataFrame({"id": list("abcyz"), "score": [1.0] * 5})
    first, second = marked([own, tied])
    assert (second["place"].tolist(), second["moved"].tolist()) == ([1] * 5, [0] * 5)
    assert (second["shared"].sum(), first["alone"].sum(), second["alone"].sum()) == (4, 0, 1)


def test_each_box_keeps_what_was_typed_into_it_and_the_address_has_both(open_app, words):
    app = open_app("compare")
    path, structure = boxes(app)
    assert boxes(typed(app, "structure", LONG)) == [path, LONG]
    assert "no meta path" in words(typed(app, "path", structure))
    assert boxes(typed(app, "path", "author, paper, author")) == ["Author,Paper,Author", LONG]
    assert boxes(open_app("compare", **app.query_params)) == ["Author,Paper,Author", LONG]
    assert "does not fit" not in words(app.selectbox(key="setting-type").set_value("Paper").run())
    assert "does not fit, so here is the usual meta path" in words(open_app("compare", path="Author,Venue"))


def test_a_typed_path_is_still_on_offer_after_a_reload(open_app):
    cookie = secrets.token_hex(16)
    typed(open_app("compare", cookie=cookie), "path", LONG)
    assert LONG in open_app("compare", cookie=cookie).selectbox(key="compare-path").options


@pytest.mark.parametrize("linked", [False, True])
def test_the_classes_reach_neither_the_table_nor_the_maps(open_app, words, files, linked):
    app = finished(
        open_app("compare", Launch(plants(linked=linked)), type="Plant", features=1, view="labels")
    )
    assert "No measure sees" in words(app)
    table = files["smss-evaluation.csv"]
    for file in (table, files["smss-map.csv"]):
        assert set(file["features"]) == {"Plant-height, Plant-width"}
        assert set(file["without"]) == {"Species" if linked else ""}
    assert table.iloc[0][["match", "sample", "labelled", "seed"]].tolist() == ["scaled", 45, 45, 0]
    assert table["judged_by"][0] == app.selectbox(key="option-labels").value


def test_an_evaluation_leaves_the_page_live_and_its_result_says_what_it_is_of(
    open_app, words, files, monkeypatch
):
    allowed, run = threading.Event(), Evaluation.run
    monkeypatch.setattr(Evaluation, "run", lambda *arguments: allowed.wait(60) and run(*arguments))
    app = open_app("compare", Launch(plants(60)), type="Plant", features=1, view="labels")
    app.button(key="compare-run").click().run()
    assert "Stop" in [button.label for button in app.button] and "Objects lie together" in words(app)
    allowed.set()
    assert "Best baseline" in words(finished(app)) and "earlier settings" not in words(app)
    allowed.clear()
    app.selectbox(key="option-objects").set_value(50).run()
    assert 'settings: Plant; Attribute: species; "scaled" rule, λ = 0.5; 4 columns; 60 objects' in words(app)
    assert set(files["smss-evaluation.csv"]["sample"]) == {60}
    allowed.set()
    assert "earlier settings" not in words(finished(app))
    assert set(files["smss-evaluation.csv"]["sample"]) == {50}


def test_what_if_says_that_a_table_of_numbers_has_no_links(open_app, words):
    launch = Launch(plants())
    assert "no links to change" in words(open_app("matrices", launch, features=1, view="what-if"))
    assert "Plant-height" in words(open_app("construction", launch, features=1))
