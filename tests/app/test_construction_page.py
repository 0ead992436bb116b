from pathlib import Path

import pytest

import smss_core as smss
from smss_core.launcher import Launch

SHAPES = sorted((Path(__file__).parents[1] / "reference" / "shapes").glob("*.csv"))


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


@pytest.mark.parametrize("path", SHAPES, ids=lambda path: path.stem)
def test_the_last_step_shows_on_every_shape(open_app, words, path):
    app = open_app("construction", launch=Launch(smss.load(path)), step=99)
    step = app.session_state["smss-state"].settings.step
    assert f"Layer {step} of {step}:" in words(app)
    assert " reached " in words(app)


def test_back_next_and_reset_move_one_layer_at_a_time(open_app, words):
    app = open_app("construction")
    for label, step in [("Next", 1), ("Next", 2), ("Back", 1), ("Next", 2), ("Reset", 0)]:
        assert f"Layer {step} of 8" in words(press(app, label))


def test_the_cards_show_what_the_local_approximation_drops(open_app, words):
    app = open_app("construction")
    assert "Nothing is dropped" in words(app)
    app = open_app("construction", source="Xifeng Yan")
    assert "11 reached · 5 to drop" in words(app)
    app.sidebar.toggle(key="setting-local").set_value(True).run()
    assert "11 reached · 5 dropped" in words(app)


def test_a_walk_with_no_whole_tuple_says_so_and_offers_the_other_rule(open_app, words, toy):
    network = toy.without_link(("Paper", "HeteSim"), ("Venue", "TKDE"))
    network = network.without_link(("Paper", "HeProjI"), ("Venue", "CIKM"))
    app = open_app("construction", launch=Launch(network), source="Chuan Shi")
    assert "reaches nothing on L2" in words(app)
    assert "L2 (Author,Term,Venue) 7 reached" in words(press(app, 'Use the "open" rule'))
