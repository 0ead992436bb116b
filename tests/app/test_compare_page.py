"""The Compare page on awkward networks, without a browser."""

from pathlib import Path

import pytest

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.launcher import Launch

SHAPES = Path(__file__).parents[1] / "reference" / "shapes"


def view(app, name):
    return app.button_group(key="option-view").set_value(name).run()


@pytest.mark.parametrize("shape", ["one-type", "two-types", "source-self-loop", "triangle", "disconnected"])
def test_every_view_opens_on_any_schema(open_app, words, shape):
    app = open_app("compare", launch=Launch(smss.load(SHAPES / f"{shape}.csv")))
    assert "Point at a name" in words(app)
    assert "Objects lie together" in words(view(app, "labels"))
    assert "Click a cell" in words(view(app, "grades"))


def test_a_refused_smss_leaves_the_baselines_standing(open_app, words, toy):
    app = open_app("compare", launch=Launch(toy, limits=smss.Limits(entries=130)))
    assert "the limit is 130" in words(app)
    assert len(app.get("plotly_chart")) >= 2


def test_many_labels_from_an_attribute_wait_for_a_click(open_app, words):
    app = view(open_app("compare", launch=Launch(bibliographic(0.011).without("Term"))), "labels")
    assert app.selectbox(key="compare-labels").value == "Attribute: class"
    assert "on 55 objects" in words(app) and "Best baseline" not in words(app)
    assert "Best baseline" in words(app.button(key="compare-run").click().run())
    assert "Best baseline" in words(app.selectbox(key="option-metric").set_value("precision_at_k").run())


def test_the_map_opens_on_a_selection_and_marks_the_nearest_of_an_absent_source(open_app, words, toy):
    app = open_app(
        "map",
        launch=Launch(toy.without("Venue"), limits=smss.Limits(matrix_side=3)),
        type="Author",
        source="Chuan Shi",
    )
    assert "the 3 best linked of 5" in words(app)
    assert "Chuan Shi is not among the 3 that are drawn. The rings mark" in words(app)
