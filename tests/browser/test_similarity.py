"""The Similarity page: live sliders, clicks on the heatmap, and the explanation."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import smss_core as smss
from tests.support import brute_force

INPUTS = Path(__file__).parents[1] / "inputs"
PLOT = "document.querySelector('.st-key-heatmap .js-plotly-plot')"


def cells(app):
    app.page.wait_for_function(f"{PLOT}?.data")
    return np.array(app.page.evaluate(f"{PLOT}.data[0].z"))


def axis(app):
    cells(app)
    return app.page.locator(".st-key-heatmap .ytick text").all_text_contents()


def ranking(app):
    return app.page.get_by_role("list", name="Ranking").get_by_role("button")


def type_value(app, symbol, value):
    box = app.page.get_by_role("spinbutton", name=f"Value of {symbol}")
    box.fill(value)
    box.press("Enter")


def click_cell(app, row, column):
    side = len(cells(app))
    box = app.page.locator(".st-key-heatmap .nsewdrag").bounding_box()
    place = (box["x"] + box["width"] * (column + 0.5) / side, box["y"] + box["height"] * (row + 0.5) / side)
    app.page.mouse.move(*place)
    app.page.locator(".st-key-heatmap .hovertext").wait_for()
    app.page.mouse.click(*place)


def test_the_heatmap_follows_a_drag_before_release_and_the_last_position_wins(visit, toy_server, toy):
    app = visit(toy_server, "/similarity")
    before = cells(app)
    assert before[3, 4] == pytest.approx(0.7924878346)
    slider = app.page.get_by_role("slider", name="λ")
    box = slider.bounding_box()
    middle = box["y"] + box["height"] / 2

    app.page.mouse.move(box["x"] + box["width"] - 8, middle)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + box["width"] * 0.6, middle, steps=5)
    app.page.wait_for_function(f"old => {PLOT}.data[0].z[3][4] < old - 0.01", arg=before[3, 4])
    assert app.query["decay"] == "0.999"

    app.page.mouse.move(box["x"] + box["width"] * 0.2, middle, steps=25)
    app.page.mouse.up()
    decay = slider.input_value()
    app.expect_query(decay=decay)
    expected = brute_force.scores(brute_force.commuting(toy, "Author", "all", float(decay), (0.3, 0.7)))
    np.testing.assert_allclose(cells(app), expected, atol=1e-8)
    expect(app.page.get_by_role("heading", name=f"scores {expected[3, 4]:.3f}")).to_be_visible()


def test_keys_typed_values_and_presets(visit, toy_server):
    app = visit(toy_server, "/similarity")
    app.page.get_by_role("slider", name="w0").press("ArrowRight")
    app.expect_query(weights="0.31,0.69")
    type_value(app, "λ", "0.25")
    type_value(app, "w1", "0.9")
    app.expect_query(decay="0.25", weights="0.1,0.9")

    type_value(app, "λ", "1.5")
    expect(app.page.get_by_text("λ runs from 0 to 0.999, so it cannot be 1.5")).to_be_visible()
    expect(app.page.get_by_role("spinbutton", name="Value of λ")).to_have_value("0.250")
    app.page.get_by_role("slider", name="λ").press("End")
    app.expect_query(decay="0.999")

    app.button("Equal shares").first.click()
    expect(app.page.get_by_text("Real share 50%")).to_have_count(2)
    app.button("Equal weights").first.click()
    app.expect_query(weights="0.5,0.5")
    app.button("Paper's values").click()
    app.expect_query(weights="0.3,0.7")


def test_a_click_explains_the_pair_and_the_url_restores_it(visit, toy_server):
    app = visit(toy_server, "/similarity")
    click_cell(app, 1, 0)
    app.expect_query(source="Philip S. Yu", target="Chuan Shi")
    expect(
        app.page.get_by_role("heading", name="Why Philip S. Yu scores 0.692 against Chuan Shi")
    ).to_be_visible()
    expect(app.page.get_by_role("list", name="what the two share")).to_contain_text("HeteSim")

    ranking(app).filter(has_text="Xifeng Yan").press("Enter")
    app.expect_query(target="Xifeng Yan")
    again = visit(toy_server, app.page.url.removeprefix(toy_server))
    expect(
        again.page.get_by_role("heading", name="Why Philip S. Yu scores 0.637 against Xifeng")
    ).to_be_visible()


def test_downloads_hold_the_values_on_screen(visit, toy_server):
    app = visit(toy_server, "/similarity")
    app.page.get_by_role("button", name="View and save").click()
    saved = {}
    for label in ("Scores", "Ranking", "Figure"):
        with app.page.expect_download() as download:
            app.button(label).click()
        saved[label] = download.value.path().read_text(encoding="utf-8")
    rows = list(csv.reader(io.StringIO(saved["Scores"])))
    np.testing.assert_allclose(np.array([row[1:] for row in rows[1:]], dtype=float), cells(app))
    assert saved["Ranking"].splitlines()[2].startswith("Xifeng Yan,Xifeng Yan,0.79248")
    assert "Xifeng Yan" in saved["Figure"]


@pytest.mark.parametrize(("type", "source"), [("venue", "KDD"), ("author", "Jiawei Han")])
def test_moving_the_decay_on_dblp(visit, dblp_server, dblp, type, source):
    app = visit(dblp_server, f"/similarity?type={type}&source={source}&weights=0.1,0.9")
    before, listed = cells(app), ranking(app).all_inner_texts()
    assert source in axis(app)

    type_value(app, "λ", "0.9")
    app.expect_query(decay="0.9")
    expected = smss.SMSS(dblp, type).rank(source, 19, 0.9, (0.1, 0.9))
    assert axis(app)[::-1] == [source, *expected["name"]] or axis(app) == [source, *expected["name"]]
    np.testing.assert_allclose(cells(app)[0, 1:], expected["score"], atol=1e-8)
    assert np.abs(cells(app) - before).max() > 1e-3
    assert ranking(app).all_inner_texts() != listed
    expect(ranking(app).first).to_contain_text(f"{expected['score'][0]:.3f}")
    expect(ranking(app).filter(has_text="▲").first).to_be_attached()


def test_names_stay_text(visit, serve):
    app = visit(serve(INPUTS / "markup-in-names.csv"), "/similarity")
    names = smss.load(INPUTS / "markup-in-names.csv").objects["Author"].names
    assert {label.removesuffix("…") for label in axis(app)} == {name[:21] for name in names}
    assert set(ranking(app).locator(".label").all_text_contents()) == set(names[1:])
    click_cell(app, 1, 2)
    expect(
        app.page.get_by_role("heading", name=f"Why {names[1]} scores 1.000 against {names[2]}")
    ).to_be_visible()


def test_names_that_look_like_values_each_keep_their_row(visit, serve):
    app = visit(serve(INPUTS / "names-that-look-like-values.csv"), "/similarity?type=Paper")
    assert sorted(axis(app)) == ["007", "45670945678901234567", "7", "7.0"]
    np.testing.assert_array_equal(cells(app), np.eye(4))
