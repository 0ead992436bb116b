"""The steps of docs/walkthrough.md. Its test and its pictures both come from here."""

import re
import shutil

from playwright.sync_api import expect

from smss_core.datasets.dishes import table
from tests.support.view import add_example, download, only, rank, ranked, ranking, search, type_value, why

SOURCE, WORDS = "Miso salmon ramen", "a quick lamb stew with apricots"


def steps(app, folder):
    """Follow the page from the explorer's first screen. Yield each step's name, and what the page quotes."""
    page = app.page
    table().to_csv(folder / "dishes.csv", index=False)
    app.upload(folder / "dishes.csv").expect_query(network="upload", type="Dish")
    objects, links = page.locator(".smss-facts dd").all_inner_texts()[:2]
    yield "network", [f"{objects} objects", f"{links} links"]

    app.button("Find what is similar").click()
    ranking(page).first.wait_for()
    app.idle().choose("Source", SOURCE).expect_query(source=SOURCE)
    yield "ranking", [ranked(page, part)[0] for part in ("label", "value", "reason")]

    shares = why(page).get_by_role("list", name="Share of each relation")
    page.locator(".st-key-explanation").evaluate("panel => panel.scrollIntoView({block: 'center'})")
    yield "why", [" gives ".join(shares.locator(part).first.inner_text() for part in ("span", "strong"))]

    before = ranked(page)
    type_value(page, "Dish-Style", "0")
    app.expect_query(importance="Dish-Style:0")
    assert ranked(page) != before

    add_example(app, "Apricot lamb tagine")
    add_example(app, "Miso tofu ramen", counter=True)
    only(app, "Minutes", most="45").expect_query(where="Minutes<=45")
    page.get_by_role("heading", name="Similarity").scroll_into_view_if_needed()
    yield "question", [page.get_by_text("dishes pass").inner_text(), ranked(page)[0]]

    search(app, WORDS)
    app.expect_query(text=WORDS, like=None)
    rank(app, "Ingredients for this text")
    checked = page.get_by_text("came back in the top")
    checked.wait_for(timeout=120_000)
    yield "", [f"{ranked(page)[0]} wins", re.search(r"\d+% came back in the top 10", checked.inner_text())[0]]

    app.go("Map").page.get_by_role("heading", name="Closest pairs").wait_for()
    groups = app.idle().page.get_by_role("list", name="Legend").locator(".name")
    yield "map", [f"{groups.count()} groups", groups.first.inner_text()]

    app.go("Similarity").button("Save").click()
    shutil.copy(download(app, "Save as a web page"), folder / "dishes.html")
    saved = ranked(page)
    app.origin = (folder / "dishes.html").as_uri()
    page.goto(app.origin)
    expect(ranking(page).locator(".label")).to_have_text(saved)
    yield "saved", []
