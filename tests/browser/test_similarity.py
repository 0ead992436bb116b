"""The Similarity page: drags with and without the server, clicks on the heatmap, and its layout."""

import csv
import io
import re
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from tests.support import brute_force
from tests.support.view import (
    VIEW,
    axis,
    cells,
    choose_rule,
    click_cell,
    drag,
    only,
    pair_score,
    pixels,
    ranked,
    ranking,
    type_value,
    wait_for_table,
)

INPUTS = Path(__file__).parents[1] / "inputs"
# The parts of the view that lie outside the window's width or below some height, or whose text is clipped.
CUT_OFF = """(height) => [...document.querySelectorAll(
    ".smss-view :is(.controls, ol, input, canvas, button, .title, .label, .reason, .names, h2, p, svg text)"
)].filter((part) => {
    const { left, right, bottom } = part.getBoundingClientRect();
    const clipped = !part.ownerSVGElement && part.scrollWidth > part.clientWidth + 1;
    const scrolls = part.matches(".controls, ol") && part.scrollHeight > part.clientHeight + 1;
    return left < 0 || right > innerWidth || bottom > height || clipped || scrolls;
}).map((part) => part.outerHTML.slice(0, 120))"""
ABOVE_THE_EXPLANATION = """() => {
    const words = document.querySelector('[data-testid="stMain"]').innerText;
    const below = document.querySelector(".st-key-explanation").innerText.trim();
    return words.slice(0, words.indexOf(below.slice(0, 40)));
}"""


def toy_scores(toy, decay, weights, match="all"):
    return brute_force.scores(brute_force.commuting(toy, "Author", match, decay, weights))


def messages_sent(page):
    """A function that counts the messages to the server from now on."""
    page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            window.sent = 0;
            WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
        }"""
    )
    return lambda: page.evaluate("window.sent")


def test_a_drag_sends_nothing_and_its_release_is_confirmed(visit, toy_server, toy):
    app = visit(toy_server, "/similarity")
    page = app.page
    wait_for_table(page)
    expect(pair_score(page)).to_have_text("0.792")
    sent = messages_sent(page)

    decay = drag(page, "λ", 0.2, steps=25)
    expected = toy_scores(toy, decay, (0.3, 0.7))
    np.testing.assert_allclose(cells(page), expected, atol=1e-5)
    assert pair_score(page).inner_text() == f"{expected[3, 4]:.3f}" in ranked(page, "value")
    share = smss.SMSS(toy, "Author").shares("Jiawei Han", decay, (0.3, 0.7))[0]
    assert page.locator(".smss-view .share").first.inner_text() == f"gives {share:.0%}"
    assert (sent(), app.query["decay"]) == (0, "0.999")

    page.mouse.up()
    app.expect_query(decay=str(decay))
    np.testing.assert_allclose(cells(page), expected, atol=1e-9)
    expect(page.get_by_role("heading", name=f"scores {expected[3, 4]:.3f} against")).to_be_visible()
    expect(page.locator(".st-key-settled")).to_have_css("opacity", "1")
    assert sent() == 1

    # Another rule's table is not this one's.
    choose_rule(app, "any").expect_query(match="any")
    expect(page.locator(".st-key-rule details[open] summary")).to_contain_text("Rule: any (ours)")
    wait_for_table(page)
    decay = drag(page, "λ", 0.7)
    np.testing.assert_allclose(cells(page), toy_scores(toy, decay, (0.3, 0.7), "any"), atol=1e-5)


def test_a_release_redraws_the_target_and_why_but_not_the_rest_of_the_page(visit, toy_server, toy):
    app, frames = visit(toy_server, "/similarity?type=Venue&source=TKDE&match=all&decay=0.1&weights=1,1"), []
    page = app.page
    page.once("websocket", lambda socket: socket.on("framereceived", lambda frame: frames.append(frame)))
    page.reload()
    target = app.idle().page.get_by_role("combobox", name="Target", exact=True)
    expect(target).to_have_value("CIKM")
    assert any(b"Source type" in frame for frame in frames)

    frames.clear()
    type_value(page, "λ", "0.95")
    app.expect_query(decay="0.95")
    name, score = smss.SMSS(toy, "Venue").rank("TKDE", 1, 0.95).loc[0, ["name", "score"]]
    expect(target).to_have_value(name)
    expect(page.get_by_role("heading", name=f"Why TKDE scores {score:.3f} against SIGKDD")).to_be_visible()
    assert frames and not any(b"Source type" in frame for frame in frames)


def test_keys_typed_values_and_presets(visit, toy_server):
    app = visit(toy_server, "/similarity")
    page = app.page
    page.get_by_role("slider", name="Shared Paper").press("ArrowRight")
    app.expect_query(weights="0.31,0.69")
    type_value(page, "λ", "0.25")
    type_value(page, "w1", "0.9")
    app.expect_query(decay="0.25", weights="0.1,0.9")

    type_value(page, "λ", "1.5")
    expect(page.get_by_text("runs from 0 to 0.999, so it cannot be 1.5")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Value of λ")).to_have_value("0.250")
    page.get_by_role("slider", name="λ").press("End")
    app.expect_query(decay="0.999")

    type_value(page, "λ", "7")
    app.button("Balance").click()
    expect(page.get_by_text("so it cannot be")).to_have_count(0)
    expect(page.get_by_text("gives 50%")).to_have_count(2)
    app.button("Reset").click()
    app.expect_query(decay="0.5", weights="0.5,0.5")
    app.button("Paper's values").click()
    app.expect_query(decay="0.999", weights="0.3,0.7")

    cell = page.get_by_role("button", name="Arrow keys move")
    cell.press("ArrowUp")
    expect(cell).to_have_accessible_name("Yizhou Sun to Xifeng Yan: 0.792. Arrow keys move.")
    cell.press("Enter")
    app.expect_query(source="Yizhou Sun", target="Xifeng Yan")


def test_a_click_picks_the_pair_and_the_url_restores_it(visit, toy_server):
    app = visit(toy_server, "/similarity")
    click_cell(app.page, 1, 0)
    app.expect_query(source="Philip S. Yu", target="Chuan Shi")
    expect(pair_score(app.page)).to_have_text("0.692")
    ranking(app.page).filter(has_text="Xifeng Yan").press("Enter")
    app.expect_query(target="Xifeng Yan")
    app.button("Heatmap").click()
    app.page.get_by_role("radio", name="Score").click()
    app.page.get_by_role("radio", name="10", exact=True).click()
    app.expect_query(order="rank", size="10")

    again = visit(toy_server, app.page.url.removeprefix(toy_server))
    expect(pair_score(again.page)).to_have_text("0.637")
    assert axis(again.page)[:3] == ["Philip S. Yu", "Chuan Shi", "Xifeng Yan"]


def test_downloads_hold_the_values_on_screen(visit, toy_server):
    app = visit(toy_server, "/similarity")
    app.button("Save").click()
    saved = {}
    for label in ("Scores", "Ranking", "Figure"):
        with app.page.expect_download() as download:
            app.button(label).click()
        saved[label] = download.value.path().read_text(encoding="utf-8-sig")
    rows = list(csv.reader(io.StringIO(saved["Scores"])))
    np.testing.assert_allclose(np.array([row[1:] for row in rows[1:]], dtype=float), cells(app.page))
    assert (
        saved["Ranking"].splitlines()[2].startswith("Jiawei Han,Jiawei Han,2,Xifeng Yan,Xifeng Yan,0.79248")
    )
    assert "Xifeng Yan" in saved["Figure"]


def test_a_drag_on_dblp_with_the_server_paused(visit, dblp_server, paused, dblp):
    app = visit(dblp_server, "/similarity?type=author&source=Jiawei Han&match=all")
    page = app.page
    wait_for_table(page)
    names, painted, listed = axis(page), pixels(page), ranked(page)
    scale = page.evaluate(f"{VIEW}.heatmap.scale")
    model = smss.SMSS(dblp, "author")

    with paused(dblp_server):
        weight = drag(page, "w0", 0.02)
        settings = (0.5, (weight, 1 - weight))
        expected = model.rank("Jiawei Han", 19, *settings)
        assert pixels(page) != painted
        assert listed[:10] != ranked(page)[:10] == expected["name"].tolist()[:10]
        assert any("▲" in mark for mark in ranked(page, "mark"))
        ids = page.evaluate(f"{VIEW}.scene.frame.grid.map(({{ id }}) => id)")
        np.testing.assert_allclose(cells(page), model.matrix(*settings, ids), atol=1e-5)
        assert (axis(page), page.evaluate(f"{VIEW}.heatmap.scale")) == (names, scale)

    page.mouse.up()
    app.expect_query(weights=f"{weight:g},{1 - weight:g}")
    assert ranked(page) == expected["name"].tolist()
    np.testing.assert_allclose(cells(page)[0, 1:], expected["score"], atol=1e-8)

    names, painted = axis(page), pixels(page)
    click_cell(page, 3, 5)
    expect(page.get_by_role("heading", name=f"Most like {expected['name'][2]}")).to_be_visible()
    app.idle()
    assert (axis(page), pixels(page)) == (names, painted)


def test_the_colours_are_fitted_to_small_scores(visit, dblp_server):
    app = visit(dblp_server, "/similarity?type=venue&source=KDD&match=all")
    scores = cells(app.page)
    most = scores[~np.eye(20, dtype=bool)].max()
    assert most <= app.page.evaluate(f"{VIEW}.heatmap.scale.high") < min(0.5, 1.5 * most)
    axis(app.page)
    ticks = app.page.locator(".smss-view .colorbar text").all()
    grid = app.page.locator(".smss-view .grid").bounding_box()
    assert len(ticks) == 3
    assert all(
        box["x"] + box["width"] <= grid["x"] + grid["width"]
        for box in (tick.bounding_box() for tick in ticks)
    )


def test_a_heatmap_too_large_for_a_table_follows_through_the_server(visit, serve, tmp_path):
    network = bibliographic(scale=0.025)
    smss.save(network, tmp_path / "network.zip")
    app = visit(serve(tmp_path / "network.zip"), "/similarity?type=Author&match=all&size=100")
    page = app.page
    page.locator('.smss-view[data-table="none"]').wait_for()
    ids = page.evaluate(f"{VIEW}.scene.frame.grid.map(({{ id }}) => id)")
    weight = drag(page, "w0", 0.1)
    model = smss.SMSS(network, "Author")
    expected = model.matrix(0.5, (weight, 1 - weight), ids).to_numpy()
    page.wait_for_function(f"x => Math.abs({VIEW}.heatmap.scores[0][1] - x) < 1e-9", arg=expected[0, 1])
    np.testing.assert_allclose(cells(page), expected, atol=1e-8)
    assert app.query["weights"] == "0.5,0.5"
    page.mouse.up()
    app.expect_query(weights=f"{weight:g},{1 - weight:g}")


def test_an_upload_answers_at_first_sight_and_follows_an_importance(visit, toy_server, real_data):
    app = visit(toy_server, "/", size=(1280, 800)).upload(real_data / "imdb" / "movie_metadata.csv")
    page = app.expect_query(network="upload", features="auto").go("Similarity").page

    def open_film(name):
        box = page.get_by_role("combobox", name="Source", exact=True)
        box.fill(name)
        page.get_by_role("option", name=name, exact=True).click()
        expect(page.get_by_role("heading", name=f"Most like {name}", exact=True)).to_be_visible()
        app.idle()

    open_film("Toy Story")
    assert ranked(page)[0] == "Toy Story 2"
    assert "John Lasseter" in ranked(page, "reason")[0]
    assert all(ranked(page, "reason"))
    assert ranked(page, "detail")[0].startswith("1999")
    expect(page.get_by_role("slider", name="Importance of")).to_have_count(5)
    wait_for_table(page)
    painted, decay = pixels(page), drag(page, "λ", 0.9)
    assert pixels(page) != painted
    page.mouse.up()
    app.expect_query(decay=str(decay))
    app.button("Reset").click()
    app.expect_query(decay="0.5")

    open_film("Alien")
    before = ranked(page)
    keywords = page.get_by_role("slider", name=re.compile("Importance of .*keyword", re.IGNORECASE))
    keywords.fill("7")
    expect(keywords).to_have_attribute("aria-valuetext", "5")
    expect(ranking(page).locator(".label")).not_to_have_text(before)
    assert app.idle().query["importance"].endswith(":5")
    films = smss.load(real_data / "imdb" / "movie_metadata.csv").with_features()
    expected = smss.SMSS(films, "Movie", "scaled", importance={"Movie-Keyword": 5}).rank("Alien")
    assert ranked(page, "value")[:10] == [f"{score:.3f}" for score in expected["score"]]

    open_film("Toy Story")
    only(app, "title_year", least="2011")
    only(app, "Genre", test="is not", value="Animation")
    assert all(int(detail[:4]) > 2010 for detail in ranked(page, "detail"))
    assert "Cars 2" not in ranked(page)
    expect(page.get_by_text(re.compile(r"[\d,]+ of [\d,]+ movies pass"))).to_be_visible()

    app.choose("Source type", "Actor")
    page.get_by_text("more", exact=False).and_(page.locator(".smss-view summary")).click()
    expect(page.locator(".smss-view .presets")).to_be_in_viewport(ratio=1)


def test_an_importance_applies_on_release_and_moves_auto_to_the_open_rule(visit, toy_server, toy):
    app = visit(toy_server, "/similarity?match=auto")
    page, importance = app.page, {"Paper-Venue": 10}
    wait_for_table(page)
    before = cells(page)
    drag(page, "Importance of Paper-Venue", 1)
    np.testing.assert_array_equal(cells(page), before)
    page.mouse.up()
    app.expect_query(importance="Paper-Venue:10")
    wait_for_table(page)
    decay = drag(page, "λ", 0.3)
    expected = brute_force.commuting(toy, "Author", "open", decay, (0.3, 0.7), importance=importance)
    np.testing.assert_allclose(cells(page), expected, atol=1e-5)
    page.mouse.up()

    type_value(page, "Paper-Venue", "-1")
    expect(page.get_by_text("so it cannot be -1")).to_be_visible()
    app.button("Reset").click()
    app.expect_query(decay="0.5", importance=None)
    np.testing.assert_allclose(cells(page), toy_scores(toy, 0.5, (0.5, 0.5)), atol=1e-9)


def test_the_toy_fits_a_projector_and_a_phone(visit, toy_server, toy):
    app = visit(toy_server, "/similarity", size=(1280, 720))
    assert axis(app.page) == list(toy.objects["Author"].names)
    assert app.page.evaluate(CUT_OFF, 720) == []

    phone = visit(toy_server, "/similarity", size=(390, 844), has_touch=True)
    assert axis(phone.page) == list(toy.objects["Author"].names)
    assert phone.page.evaluate(CUT_OFF, 5000) == []
    expect(phone.page.get_by_role("slider", name="λ")).to_be_in_viewport()
    expect(ranking(phone.page).first).to_be_in_viewport()
    ranking(phone.page).last.tap()
    phone.expect_query(target="Philip S. Yu")


def test_on_a_phone_the_ranking_comes_first_and_a_finger_drags(visit, toy_server):
    path = "/similarity?network=synthetic-dishes&features=auto&size=50&order=cluster&source=Miso salmon ramen"
    app = visit(toy_server, path, size=(390, 844), has_touch=True, is_mobile=True)
    page = app.page
    expect(ranking(page).nth(2)).to_be_in_viewport(ratio=1)
    labelled = axis(page)
    assert len(labelled) < 50
    assert any(label.startswith("Miso salmon ra") for label in labelled)

    wait_for_table(page)
    slider = page.get_by_role("slider", name="λ")
    slider.scroll_into_view_if_needed()
    box, painted, finger = slider.bounding_box(), pixels(page), page.context.new_cdp_session(page)

    def touch(kind, *shares):
        points = [
            {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2} for share in shares
        ]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", 0.5)
    for share in (0.6, 0.7, 0.8, 0.9):
        touch("touchMove", share)
    page.wait_for_function(f"{VIEW}.settings.decay > 0.88")
    assert (pixels(page) != painted, app.query["decay"]) == (True, "0.5")
    touch("touchEnd")
    app.expect_query(decay=slider.input_value())


def test_the_words_above_the_explanation_are_plain(visit, toy_server):
    app = visit(toy_server, "/similarity?type=Paper&match=all")
    expect(app.page.get_by_text("there is nothing to tune")).to_be_visible()
    expect(app.page.locator(".smss-view").get_by_role("slider")).to_have_count(0)
    said = app.page.evaluate(ABOVE_THE_EXPLANATION)
    assert "match no other" in said
    choose_rule(app, "open")
    app.expect_query(match="open")
    said += app.page.evaluate(ABOVE_THE_EXPLANATION)
    assert re.findall(r"zero row|the term|Equal|Drag|--\w|\b[wLh]\d\b|\w,[\w(]|finite", said) == []


def test_names_stay_text(visit, toy_server):
    app = visit(toy_server, "/").upload(INPUTS / "markup-in-names.csv")
    app.expect_query(network="upload").go("Similarity")
    names = smss.load(INPUTS / "markup-in-names.csv").objects["Author"].names
    for label, name in zip(axis(app.page), names, strict=True):
        assert (len(label) > 5 and name.startswith(label.removesuffix("…"))) or label == name
    assert set(ranked(app.page)) == set(names[1:])
    click_cell(app.page, 1, 2)
    expect(app.page.locator(".smss-view .names")).to_have_text(f"{names[1]} → {names[2]}")


def test_names_that_look_like_values_each_keep_their_row(visit, serve):
    app = visit(serve(INPUTS / "names-that-look-like-values.csv"), "/similarity?type=Paper&match=all")
    assert sorted(axis(app.page)) == ["007", "45670945678901234567", "7", "7.0"]
    np.testing.assert_array_equal(cells(app.page), np.eye(4))
