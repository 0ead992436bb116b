"""Saved pages, opened from disk with no connection."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from tests.support import brute_force
from tests.support.view import axis, cells, click_cell, drag, pair_score, ranked, ranking


@pytest.fixture
def opened(chromium):
    """Opens a file offline. The test fails if the page asks for anything else, or reports an error."""
    context = chromium.new_context(offline=True, viewport={"width": 1280, "height": 720})
    context.set_default_timeout(60_000)
    faults = []

    def open_file(path):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda asked: asked.url.startswith(("http", "ws")) and faults.append(asked.url))
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert faults == []


def test_the_toy_saved_from_the_explorer(visit, toy_server, opened, toy, tmp_path):
    app = visit(toy_server, "/similarity?decay=0.4")
    app.button("Save").click()
    with app.page.expect_download() as download:
        app.button("Save as a web page").click()
    download.value.save_as(tmp_path / "toy.html")
    assert (tmp_path / "toy.html").stat().st_size < 6e6

    page = opened(tmp_path / "toy.html")
    expected = brute_force.scores(brute_force.commuting(toy, "Author", "all", 0.4, (0.3, 0.7)))
    np.testing.assert_allclose(cells(page), expected, atol=1e-5)
    page.get_by_role("button", name="Paper's values").click()
    expect(page.locator(".names")).to_have_text("Jiawei Han → Xifeng Yan")
    expect(pair_score(page)).to_have_text("0.792")
    expect(page.get_by_text('under the "all" rule, which is the paper\'s')).to_be_visible()
    expect(page.get_by_text("Data: A reconstruction of the example")).to_be_visible()

    page.get_by_label("Source", exact=False).and_(page.locator("select")).select_option("Chuan Shi")
    assert (ranked(page), ranked(page, "value")) == (["Philip S. Yu"], ["0.692"])
    click_cell(page, 4, 3)
    expect(pair_score(page)).to_have_text("0.797")
    assert ranked(page, "reason")[0] == "PathSelClus · PathSim"

    for _ in range(4):
        page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Back").click()
    expect(page.get_by_role("heading", level=3)).to_have_text("Layer 3 of 8: The recurrence starts")
    expect(page.get_by_role("img", name="Layers 0 to 3")).to_be_visible()
    findings = Axe().run(page).response["violations"]
    assert [found["id"] for found in findings if found["impact"] in ("serious", "critical")] == []


def test_a_large_type_is_ranked_among_its_saved_candidates(opened, tmp_path):
    model = smss.SMSS(bibliographic(scale=0.05), "Author", "open")
    source = model.objects.names[7]
    smss.save_page(model, source, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    expect(page.get_by_text("saved candidates")).to_be_visible()
    expect(page.get_by_role("combobox")).to_have_count(0)
    expect(page.get_by_role("button", name="Next")).to_have_count(0)
    before, weight = ranked(page), drag(page, "w0", 0)
    page.mouse.up()
    expected = model.rank(source, 19, 0.5, (weight, 1 - weight))
    assert before != ranked(page) == expected["name"].tolist()

    names = axis(page)
    newcomer = next(row for row in expected.itertuples() if row.name not in names)
    ranking(page).nth(newcomer.Index).click()
    expect(page.locator(".names")).to_have_text(f"{source} → {newcomer.name}")
    assert float(pair_score(page).inner_text()) == pytest.approx(newcomer.score, abs=6e-4)
    drag(page, "w0", 1)
    page.mouse.up()
    assert newcomer.name not in ranked(page)
    expect(page.locator(".names")).to_have_text(f"{source} → {newcomer.name}")
    score = model.explain(source, newcomer.id, 0.5, (1, 0)).score
    assert float(pair_score(page).inner_text()) == pytest.approx(score, abs=6e-4)
    click_cell(page, 2, 3)
    expect(page.locator(".names")).to_have_text(f"{names[2]} → {names[3]}")
    expect(page.get_by_role("heading", name=f"Most like {source}")).to_be_visible()


def test_a_query_and_its_suggestions_follow_the_slider(opened, tmp_path):
    model = smss.ModelSpec("Dish", features=True).build(smss.load("synthetic-dishes"))
    names = model.objects.names
    query = smss.Query(names[3:5], [names[40]], "saffron lamb")
    for asked, options in [(replace(query, where=["Minutes<=60"]), {}), (query, {"suggest": "Ingredient"})]:
        smss.save_page(model, asked, tmp_path / "page.html", **options)
        page = opened(tmp_path / "page.html")
        expect(page.get_by_text(f"Unlike: {names[40]}. With the words: saffron lamb.")).to_be_visible()
        decay = drag(page, "λ", 0.8)
        page.mouse.up()
        if options:
            expected = model.suggestions(asked, "Ingredient", top=19, decay=decay, reasons=1)
            assert ranked(page, "reason")[0].startswith(
                f"{expected['votes'][0]} votes: {expected['voters'][0][0]}"
            )
        else:
            expected = model.answer(asked, 19, decay)
        assert ranked(page) == expected["name"].tolist()
        assert list(map(float, ranked(page, "value"))) == pytest.approx(expected["score"].tolist(), abs=6e-4)


def test_ties_share_a_place_and_those_cut_off_are_counted(opened, tmp_path):
    rows = [("Film", f"F{film:02}", "Genre", "Drama") for film in range(60)]
    rows += [("Film", film, "Actor", "Ana") for film in ("F00", "F01")]
    network = smss.load(pd.DataFrame(rows, columns=["source_type", "source", "target_type", "target"]))
    smss.save_page(smss.SMSS(network, "Film", "open"), "F00", tmp_path / "page.html", size=5)
    page = opened(tmp_path / "page.html")
    assert ranked(page, "place") == ["1", "2", "2", "2"]
    expect(page.get_by_text(re.compile(r"At least \d+ more tie with the last"))).to_be_visible()


def test_names_stay_text_in_a_file_and_in_a_notebook(opened, tmp_path):
    names = ["</script><i>a", "<!--<script>", '"&amp;$title', "<i>b</i>"]
    rows = [(names[0], name, names[3], names[0]) for name in names] + [(names[3], names[0], names[1], "t")]
    network = smss.load(pd.DataFrame(rows, columns=["source_type", "source", "target_type", "target"]))
    saved = smss.save_page(smss.SMSS(network, names[0]), names[0], tmp_path / "a.html", credit=names[0])
    (tmp_path / "notebook.html").write_text(f"<meta charset=utf-8>{saved._repr_html_()}", encoding="utf-8")

    for page in (opened(tmp_path / "a.html"), opened(tmp_path / "notebook.html").frames[1]):
        assert sorted(axis(page)) == sorted(names)
        assert sorted(ranked(page)) == sorted(names[1:])
        assert ranked(page, "reason") == [names[0]] * 3
        expect(page.get_by_text(f"Data: {names[0]}")).to_be_visible()
        assert page.locator("i").filter(has_text="a").or_(page.locator("i:text('b')")).count() == 0
