"""After any route through pages and controls, the controls, the URL and the results agree."""

import random
from itertools import count

from playwright.sync_api import expect

import smss_core as smss
from tests.support.view import choose_rule, ranking, type_value, why

SOURCE_BOXES = {"Construction": "Start from", "Similarity": "Source", "Compare": "Source"}
PAGES = [*SOURCE_BOXES, "Network", "Matrices", "Map"]


def title(app):
    return app.page.title().split(" · ")[0]


def act(app, dice, route, toy):
    """Do one thing, and return the parameters that it must leave in the URL."""
    page, objects = title(app), toy.objects[app.query["type"]]
    kind = dice.choice(["page"] * 3 + ["type", "rule"] + ["source"] * 2 * (page in SOURCE_BOXES))
    if page == "Similarity" and app.page.get_by_role("slider", name="λ").count() and dice.random() < 0.3:
        decay = str(dice.choice([0.2, 0.6, 0.9]))
        type_value(app.page, "λ", decay)
        return {"decay": decay}
    if kind == "page":
        kept = {name: value for name, value in app.query.items() if name in ("type", "source", "decay")}
        app.go(next(other for other in route if other != page))
        return kept
    if kind == "type":
        type = dice.choice([other for other in toy.types if other != objects.type])
        app.choose("Source type", type)
        return {"type": type}
    if kind == "rule":
        rule = dice.choice([other for other in ("auto", "all", "any", "open") if other != app.query["match"]])
        choose_rule(app, rule)
        return {"match": rule}
    shown = app.page.get_by_role("combobox", name=SOURCE_BOXES[page], exact=True).input_value()
    source = dice.choice([name for name in objects.names if name != shown])
    app.choose(SOURCE_BOXES[page], source)
    return {"source": source}


def check(app, toy):
    query, page = app.query, app.page
    model = smss.SMSS(toy, query["type"], query["match"])
    expect(page.get_by_role("combobox", name="Source type")).to_have_value(query["type"])
    expect(page.get_by_role("radio", name=query["match"], exact=True, include_hidden=True)).to_be_checked()
    expect(page.get_by_test_id("stSidebar")).to_contain_text(f'The "{model.match}" rule')
    if title(app) not in SOURCE_BOXES:
        return
    box = page.get_by_role("combobox", name=SOURCE_BOXES[title(app)], exact=True)
    if query.get("source"):
        expect(box).to_have_value(query["source"])
    source = box.input_value()
    if title(app) == "Similarity":
        weights = [float(weight) for weight in query["weights"].split(",")]
        expected = model.rank(source, 19, float(query["decay"]), weights)
        expect(page.get_by_role("heading", name=f"Most like {source}")).to_be_visible()
        expect(ranking(page).locator(".label")).to_have_text(expected["name"].tolist())
        shown = map(float, ranking(page).locator(".value").all_text_contents())
        assert all(abs(one - other) < 6e-4 for one, other in zip(shown, expected["score"], strict=True))
        expect(why(page).get_by_role("heading", name=f"Why {source} scores")).to_be_visible()


def test_a_seeded_random_route(visit, toy_server, toy):
    app, dice, seen = visit(toy_server).expect_query(network="toy"), random.Random(3), set()
    route = (page for _ in count() for page in dice.sample([*PAGES, "Similarity"], len(PAGES) + 1))
    for _ in range(30):
        app.expect_query(**act(app, dice, route, toy))
        check(app, toy)
        seen.add(title(app))
    assert seen == set(PAGES)
