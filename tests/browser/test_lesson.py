"""Follows docs/lesson.md word for word. Whatever it presses or reads must stand in that page."""

import re
from pathlib import Path

import pytest

from tests.support.view import cells, choose_rule, click_cell, pair_score

expect = pytest.importorskip("playwright.sync_api").expect

LESSON = (Path(__file__).parents[2] / "docs" / "lesson.md").read_text(encoding="utf-8")


def bold(words):
    assert f"**{words}**" in " ".join(LESSON.split())
    return words


def type_value(page, title, value):
    box = page.get_by_role("slider", name=title).locator("xpath=ancestor::*[.//input[@type='number']][1]")
    box.get_by_role("spinbutton").fill(value)
    page.keyboard.press("Enter")


def expect_score(app, printed):
    assert re.search(rf" {printed}\b", LESSON)
    shown = float(pair_score(app.idle().page).inner_text())
    assert f"{shown:.{len(printed.partition('.')[2])}f}" == printed


def test_the_lesson_can_be_followed(visit, toy_server):
    app = visit(toy_server).expect_query(match="all", decay="0.999", weights="0.3,0.7")
    page = app.page

    app.go(bold("Construction"))
    for layer in range(1, 7):
        app.button(bold("Next")).click()
        expect(page.get_by_role("heading", name=f"Layer {layer} of")).to_be_visible()
    rows = re.findall(r"^\| (\d) \| (\S+) \| (.+) \|$", LESSON, re.MULTILINE)
    assert len(rows) == 3
    for layer, structure, weight in rows:
        app.idle().click_node("layers", f"layer {layer}")
        details = page.locator(".st-key-symmetric dd")
        expect(details.first).to_have_text(structure)
        expect(details.last).to_contain_text(f"{weight} =")

    arithmetic = app.go(bold("Matrices")).page.locator(".st-key-arithmetic")
    arithmetic.locator("button.factor").first.click()
    expect(arithmetic.get_by_role("heading")).to_contain_text("M(Jiawei Han, Xifeng Yan) = 0.14")
    arithmetic.get_by_role("button", name="T₀").click()
    expect(arithmetic.locator(".line .label")).to_have_text(["PathSelClus", "PathSim"])

    expect_score(app.idle().go(bold("Similarity")), "0.79")
    expect(page.get_by_role("slider", name=bold("Shared Term, Venue"))).to_be_visible()
    type_value(page, bold("Shared Paper"), "1")
    expect_score(app.expect_query(weights="1,0"), "0.667")
    type_value(page, "Distant ties", "0.2")
    expect_score(app.expect_query(decay="0.2"), "0.667")

    app.button(bold("Paper's values")).click()
    type_value(app.expect_query(decay="0.999").page, "Shared Paper", "0")
    expect_score(app.expect_query(weights="0,1"), "0.99")
    assert f"scores {cells(page).max():.3f}." in LESSON
    type_value(page, bold("Distant ties"), "0")
    expect_score(app.expect_query(decay="0"), "0.85")

    app.button(bold("Paper's values")).click()
    click_cell(app.expect_query(decay="0.999", weights="0.3,0.7").page, 3, 0)
    expect_score(app.expect_query(source="Jiawei Han", target="Chuan Shi"), "0")
    choose_rule(app, bold("any"))
    expect_score(app.expect_query(match="any"), "0.34")

    choose_rule(app, bold("all"))
    app.expect_query(match="all").go("Matrices")
    page.get_by_role("radio", name=bold("What if")).click()
    for paper in ("GenClus", "NetClus"):
        app.idle().page.locator(".st-key-links").get_by_role("button", name=f"Xifeng Yan, {paper}:").click()
        expect(page.get_by_text(f"Added Xifeng Yan – {paper}")).to_be_visible()
    score = page.locator(".st-key-scores").get_by_role("button", name="Jiawei Han, Xifeng Yan:")
    expect(score).to_contain_text("1.000")
