import json
from pathlib import Path

import pytest

import smss_core as smss
from smss_core.datasets import EXAMPLES, Example
from smss_core.errors import InputError
from smss_core.launcher import Launch

SHAPES = Path(__file__).parents[1] / "reference" / "shapes"


def figures(app):
    drawn = [json.loads(element.proto.json or "{}") for element in app.get("bidi_component")]
    return [figure for figure in drawn if "nodes" in figure]


def upload(app, name, data):
    return app.file_uploader[0].set_value([(name, data, "text/csv")]).run()


def test_the_toy_is_drawn_whole_with_its_counts(open_app, words):
    app = open_app()
    schema, objects = figures(app)
    assert [node["label"] for node in schema["nodes"]] == ["Author\n5", "Paper\n6", "Venue\n4", "Term\n8"]
    assert (len(objects["nodes"]), len(objects["edges"]), objects["note"]) == (23, 42, "")
    assert "Objects 23 Links 42" in words(app)


def test_a_large_network_shows_a_labelled_selection_round_any_object(open_app, words, dblp):
    objects = figures(open_app(launch=Launch(dblp), source="Christos Faloutsos"))[1]
    assert objects["note"] == "A selection: 40 of 46,834 objects."
    assert [node["tip"] for node in objects["nodes"] if node["tone"] == "lit"] == [
        "author: Christos Faloutsos"
    ]


def test_a_failed_upload_leaves_network_and_settings(open_app, words):
    app = upload(open_app(decay=0.4), "nothing.csv", b"")
    assert "nothing.csv" in words(app)
    assert "Objects 23 Links 42" in words(app)
    assert app.session_state["smss-state"].settings.decay == 0.4


def test_an_upload_survives_a_page_change_and_a_look_at_an_example(open_app, words):
    app = upload(open_app(), "square.csv", (SHAPES / "square.csv").read_bytes())
    assert 'Opened "square"' in words(app)
    app.switch_page("pages/construction.py").run()
    app.sidebar.selectbox(key="setting-example").select_index(1).run()
    assert app.sidebar.selectbox(key="setting-type").value == "Author"
    app.sidebar.selectbox(key="setting-example").select_index(0).run()
    assert tuple(app.sidebar.selectbox(key="setting-type").options) == smss.load(SHAPES / "square.csv").types


@pytest.mark.parametrize("online", [True, False])
def test_a_download_shows_its_terms_first_and_starts_on_a_click(open_app, words, monkeypatch, toy, online):
    class Remote(Example):
        cached = False

    def fetch(*_):
        if not online:
            raise InputError("There is no connection.")
        return toy

    name = f"remote-{online}"
    monkeypatch.setitem(
        EXAMPLES, name, Remote(name, "Far away", "", "By a lab.", "No resale.", "Venue", fetch)
    )
    app = open_app()
    assert "By a lab. Terms: No resale." in words(app)
    assert app.button(key=f"open-{name}").label.startswith("Download and open")
    app.button(key=f"open-{name}").click().run()
    assert app.sidebar.selectbox(key="setting-type").value == ("Venue" if online else "Author")
    assert ("There is no connection." in words(app)) != online
