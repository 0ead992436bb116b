"""The Map page says what it draws, marks the query, and outlasts a job that is stopped or fails."""

import json
import time

import pytest

from smss_core.errors import SettingError
from smss_core.progress import report


@pytest.fixture
def collection(open_app):
    """The module that makes the map. Its widgets can be imported only in a run."""
    open_app("map")
    from pages.parts.map import collection

    return collection


def finished(app):
    assert app.session_state["smss-jobs"].entries["map"].job.wait(60)
    return app.run()


def drawn(app):
    (data,) = (json.loads(one.proto.json) for one in app.get("bidi_component") if "regions" in one.proto.json)
    return data


def test_the_query_is_marked_and_its_filter_dims_the_rest(open_app, words):
    query = {"source": "PathSim", "like": "GenClus", "unlike": "HeteSim", "where": "Author=Yizhou Sun"}
    app = finished(open_app("map", type="Paper", match="open", **query))
    data = drawn(app)
    names = {
        key: {data["name"][row] for row in data[key]} for key in ("examples", "counter_examples", "matches")
    }
    assert names == {
        "examples": {"PathSim", "GenClus"},
        "counter_examples": {"HeteSim"},
        "matches": {"NetClus", "PathSelClus"},
    }
    lit = {name for name, passes in zip(data["name"], data["passing"], strict=True) if passes == "1"}
    assert lit == names["examples"] | names["matches"]
    assert "The 4 with Author=Yizhou Sun are lit." in words(app)


def test_past_its_limit_the_page_draws_a_selection_and_says_so(open_app, words, collection, monkeypatch):
    monkeypatch.setattr(collection, "LARGEST_MAP", 3)
    app = finished(open_app("map", source="Xifeng Yan", decay=0.123))
    assert "The 3 best linked of 5" in words(app)
    assert "A map holds 3 at most. Xifeng Yan is not drawn." in words(app)


def test_a_failed_or_stopped_map_says_why_and_can_be_made_again(open_app, words, collection, monkeypatch):
    def refused(*_, **__):
        raise SettingError("Not today.")

    def endless(*_, **__):
        while True:
            time.sleep(0.01)
            report("Placing", 1, 2)

    def make_again(app):
        return next(button for button in app.button if button.label == "Make the map").click().run()

    real = collection.make_map
    monkeypatch.setattr(collection, "make_map", refused)
    app = finished(open_app("map", decay=0.234))
    assert "The map failed. Not today." in words(app)
    monkeypatch.setattr(collection, "make_map", endless)
    monkeypatch.setattr(collection, "_SECONDS_FOR_A_SMALL", 0)
    assert "The map was stopped." in words(make_again(app).button("stop-map").click().run())
    monkeypatch.setattr(collection, "make_map", real)
    assert "All 5, in 2 groups." in words(finished(make_again(app)))
