"""Questions with several examples, words and filters, and suggestions of another type."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import smss_core as smss
from tests.support.view import (
    add_example,
    axis,
    click_cell,
    download,
    drag,
    only,
    rank,
    ranked,
    ranking,
    search,
    type_value,
    wait_for_table,
    why,
)

RAMEN, TAGINE = "Miso salmon ramen", "Apricot lamb tagine"
DISHES = f"/similarity?network=synthetic-dishes&features=auto&source={RAMEN}"


@pytest.fixture(scope="module")
def model():
    return smss.ModelSpec("Dish", features=True).build(smss.load("synthetic-dishes"))


def shows(app, expected):
    expect(ranking(app.page).locator(".label")).to_have_text(expected["name"].tolist())
    assert list(map(float, ranked(app.page, "value"))) == pytest.approx(expected["score"].tolist(), abs=6e-4)


def table(app, label):
    return pd.read_csv(download(app, label), encoding="utf-8-sig", keep_default_na=False)


def test_examples_and_a_filter_reach_the_ranking_the_drag_why_and_the_files(visit, toy_server, model):
    app = visit(toy_server, DISHES)
    page = app.page
    expect(page.locator(".st-key-chips")).to_have_count(0)
    add_example(app, TAGINE)
    row = page.get_by_role("list", name="Ranking").get_by_role("listitem").nth(1)
    unlike = row.locator(".label").inner_text()
    row.hover()
    row.get_by_role("button", name="Less like this").click()
    app.expect_query(source=RAMEN, like=TAGINE, unlike=unlike)
    only(app, "Minutes", most="45").expect_query(where="Minutes<=45")
    asked = ([RAMEN, TAGINE], [unlike], None, ["Minutes<=45"], 19)
    expected = model.find(*asked, reasons=3)
    shows(app, expected)
    assert ranked(page, "near") == [f"near {' · '.join(near)}" for near in expected["near"]]
    assert [label[0] for label in axis(page)[:3]] == ["+", "+", "−"]

    parts = why(page).get_by_role("list", name="Contribution of each example").locator("strong")
    total = sum(float(part.replace("−", "-")) for part in parts.all_inner_texts())
    assert total == pytest.approx(expected["score"][0], abs=2e-3)

    page.get_by_role("slider", name="λ").scroll_into_view_if_needed()
    wait_for_table(page)
    decay = drag(page, "λ", 0.9)
    assert ranked(page)[:10] == model.find(*asked, decay)["name"].tolist()[:10]
    page.mouse.up()
    shows(app.expect_query(decay=str(decay)), model.find(*asked, decay))

    click_cell(page, 1, 5)
    app.expect_query(source=RAMEN, row=TAGINE, target=ranked(page)[2])
    expect(why(page).get_by_role("combobox", name="Compare it with")).to_have_value(TAGINE)

    app.button("Save").click()
    app.choose("Columns to add to a ranking", "Minutes")
    page.keyboard.press("Tab")
    saved = table(app.idle(), "Ranking")
    assert (saved["name"].tolist(), saved["Minutes"].max() <= 45) == (ranked(page), True)
    assert saved.loc[0, ["like", "unlike", "where"]].tolist() == [f"{RAMEN}; {TAGINE}", unlike, "Minutes<=45"]
    app.button("Rank all 600").click()
    every = table(app, "All rankings")
    assert (every["source_id"].nunique(), every["Minutes"].max()) == (600, 45)

    page.locator(".st-key-chips").get_by_role("button", name=unlike[:20]).click()
    app.expect_query(unlike=None)
    shows(app, model.find([RAMEN, TAGINE], (), None, ["Minutes<=45"], 19, decay))
    page.go_back()
    shows(app, model.find(*asked, decay))

    add_example(app, unlike)
    expect(page.get_by_text("cannot be an example and a counter-example at once")).to_be_visible()
    shows(app, model.find(*asked, decay))


def test_words_find_dishes_whose_ingredients_are_suggested_with_voters_and_a_check(visit, toy_server, model):
    app = visit(toy_server, "/similarity?network=synthetic-dishes&features=auto&type=Ingredient")
    page, words = app.page, "a tagine of lamb with saffron and zzyzx"
    search(app, words, "Find dishes with these words, and suggest their ingredients")
    app.expect_query(type="Dish", text=words, suggest="Ingredient")
    expected = model.suggest("Ingredient", text=words, top=19, reasons=1)
    shows(app, expected)
    expect(page.get_by_text('have them: "zzyzx"')).to_be_visible()
    expect(page.get_by_text("came back in the top 10")).to_be_visible(timeout=120_000)

    ranking(page).nth(1).click()
    app.expect_query(suggestion=expected["id"][1])
    voters = why(page).get_by_role("list", name="Share of each voter").locator("span")
    expect(voters.first).to_have_text(expected["voters"][1][0])
    expect(
        page.get_by_text(f"It is linked to {expected['votes'][1]} of the 50 nearest dishes")
    ).to_be_visible()

    rank(app, "Dishes like this text")
    shows(app, model.find(text=words, top=19))
    expect(why(page).get_by_role("heading", name="Your text")).to_be_visible()
    search(app, "zzyzx qwerty")
    expect(page.get_by_text("No word of the text tells one Dish from another")).to_be_visible()
    assert app.idle().query["text"] == words


def test_a_late_message_with_the_old_source_type_does_not_undo_the_question(visit, toy_server, model):
    app = visit(toy_server, "/similarity?network=synthetic-dishes&features=auto&type=Ingredient")
    page, words = app.page, "lamb with saffron"
    page.evaluate("""() => {
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (message) {
            window.sendAgain ??= send.bind(this, message.slice());
            send.call(this, message);
        };
    }""")
    type_value(page, "λ", "0.4")
    app.expect_query(decay="0.4")
    search(app, words, "Find dishes with these words, and suggest their ingredients")
    app.expect_query(type="Dish", text=words)

    page.evaluate("sendAgain()")
    type_value(app.idle().page, "λ", "0.6")
    assert app.expect_query(decay="0.6").query.items() >= {"type": "Dish", "text": words}.items()
    shows(app, model.suggest("Ingredient", text=words, top=19, decay=0.6))
    app.choose("Source type", "Ingredient").expect_query(type="Ingredient", text=None)


def test_the_view_is_busy_until_a_slow_answer_has_come(visit, toy_server):
    app = visit(toy_server, "/similarity?network=synthetic-dishes&features=auto")
    page = app.page
    wait_for_table(page)
    before = ranked(app.idle().page)
    page.evaluate("""() => {
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (message) {
            setTimeout(send.bind(this, message.slice()), 1000);
        };
    }""")
    type_value(page, "Dish-Style", "0")
    assert ranked(app.idle().page) != before
    assert page.locator(".smss-view").get_attribute("aria-busy") == "false"
