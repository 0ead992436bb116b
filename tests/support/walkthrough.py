"""The steps of docs/walkthrough.md. Its test and its pictures both come from here."""

from playwright.sync_api import expect

from smss_core.datasets.dishes import table
from tests.support.view import ranked, ranking, type_value

SOURCE = "Miso salmon ramen"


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

    why = page.locator(".st-key-explanation")
    why.evaluate("panel => panel.scrollIntoView({block: 'end'})")
    yield "why", [why.get_by_text("They share").inner_text()]

    before = ranked(page)
    type_value(page, "Dish-Style", "0")
    app.expect_query(importance="Dish-Style:0")
    assert ranked(page) != before
    yield "", ranked(page)[:2]

    app.go("Map")
    groups = page.get_by_role("list", name="Legend").locator(".name")
    yield "map", [f"{groups.count()} groups", groups.first.inner_text()]

    app.go("Similarity").button("Save").click()
    with page.expect_download() as download:
        app.button("Save as a web page").click()
    download.value.save_as(folder / "ramen.html")
    saved = ranked(page)
    app.origin = (folder / "ramen.html").as_uri()
    page.goto(app.origin)
    expect(ranking(page).locator(".label")).to_have_text(saved)
    yield "saved", []
