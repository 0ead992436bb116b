import csv
import re
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import smss_core as smss
from tests.support.view import choose_rule

ROOT = Path(__file__).parents[2]
MARKUP = ROOT / "tests" / "inputs" / "markup-in-names.csv"
NAMES = [row["source"] for row in csv.DictReader(MARKUP.read_text(encoding="utf-8").splitlines())]


def assert_nothing_became_markup(app):
    live = app.page.get_by_test_id("stMainBlockContainer").locator("img, b, .katex, a[href^=http]")
    expect(live).to_have_count(0)


def test_a_copied_url_restores_everything_and_back_undoes_a_change(visit, toy_server):
    app = visit(toy_server, "/?decay=0.25")
    app.click_node("schema", "Venue").expect_query(type="Venue")
    choose_rule(app, "any")
    app.expect_query(match="any").go("Construction").choose("Start from", "CIKM")
    app.button("Next").click()
    app.expect_query(step="1", source="CIKM", type="Venue", match="any", decay="0.25")

    fresh = visit(toy_server, app.page.url.removeprefix(toy_server))
    assert fresh.query == app.query
    expect(fresh.page.get_by_text("From Venue the walk goes on to Paper.")).to_be_visible()
    expect(fresh.page.get_by_role("radio", name="any", include_hidden=True)).to_be_checked()
    expect(fresh.page.get_by_role("combobox", name="Start from")).to_have_value("CIKM")

    app.page.go_back()
    expect(app.page.get_by_role("heading", name="Layer 0 of")).to_be_visible()


@pytest.mark.parametrize(
    "how", [{"host": "127.0.0.2"}, {"script": ROOT / "app.py"}], ids=["launch on a host", "streamlit run"]
)
def test_a_deep_link_works_in_a_fresh_process_from_another_folder(visit, serve, how):
    if "host" in how and not sys.platform.startswith("linux"):
        pytest.skip("only Linux has more than one loopback address")
    app = visit(serve(**how), "/construction?step=2")
    expect(app.page.get_by_role("heading", name="Layer 2 of 8")).to_be_visible()
    expect(app.page.get_by_role("combobox", name="Source type")).to_be_visible()
    expect(app.page.get_by_text("Page not found")).to_have_count(0)
    expect(app.button("Next")).to_have_css("background-color", "rgb(75, 71, 200)")


def test_a_dragged_node_and_the_zoom_survive_a_rerun_until_the_view_is_reset(visit, toy_server):
    app = visit(toy_server)
    node, figure = app.node("objects", "Term: HIN"), app.page.locator(".st-key-objects")
    start = node.bounding_box()
    app.page.mouse.move(start["x"] + 20, start["y"] + 20)
    app.page.mouse.down()
    app.page.mouse.move(start["x"] - 20, start["y"] + 20, steps=4)
    app.page.mouse.up()
    dragged = app.idle().node("objects", "Term: HIN").bounding_box()
    figure.get_by_role("button", name="Zoom in").click()
    zoomed = app.idle().node("objects", "Term: HIN").bounding_box()
    assert start["x"] > dragged["x"] > zoomed["x"]

    app.click_node("objects", "Term: HIN")
    expect(node).to_have_attribute("aria-current", "true")
    assert node.bounding_box() == pytest.approx(zoomed, abs=2)
    figure.get_by_role("button", name="Reset the view").click()
    assert app.idle().node("objects", "Term: HIN").bounding_box() == pytest.approx(start, abs=2)


def test_markup_in_names_stays_text(visit, toy_server):
    app = visit(toy_server).upload(MARKUP).expect_query(network="upload")
    for name in NAMES:
        app.node("objects", f"Author: {name}").focus()
        expect(app.page.locator(".st-key-objects .tip")).to_have_text(f"Author: {name}")
    assert_nothing_became_markup(app)
    app.go("Construction").choose("Start from", NAMES[1]).expect_query(source=NAMES[1])
    assert_nothing_became_markup(app)

    app.go("Network").page.get_by_test_id("stPopoverButton").filter(has_text="Export").click()
    with app.page.expect_download() as download:
        app.button("GraphML").click()
    assert set(smss.load(download.value.path()).objects["Author"].names) == set(NAMES)


def test_markup_in_type_names_stays_text(visit, toy_server, tmp_path):
    path = tmp_path / "$x$ __y__.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = [(NAMES[0], name, type, name) for type in NAMES[1:] for name in NAMES]
        csv.writer(file).writerows([("source_type", "source", "target_type", "target"), *rows])
    app = visit(toy_server).upload(path).expect_query(network="upload")
    expect(app.page.get_by_role("heading", name=path.stem)).to_be_visible()
    assert set(app.page.locator(".st-key-objects figcaption span").all_inner_texts()) == set(NAMES)
    assert_nothing_became_markup(app)
    app.choose("Source type", NAMES[1]).go("Construction")
    for step in (1, 2):
        app.button("Next").click()
        app.expect_query(step=str(step))
    app.click_node("layers", "layer 2")
    expect(app.page.locator(".st-key-symmetric dd").first).to_have_text(f"{NAMES[1]},{NAMES[0]},{NAMES[1]}")
    expect(app.page.locator(".smss-reach section").first).to_contain_text(f"L1 {NAMES[0]}")
    assert_nothing_became_markup(app)


def test_the_picker_finds_any_object_of_a_large_type(visit, dblp_server):
    app = visit(dblp_server)
    picker = app.page.get_by_role("combobox", name="In the centre")
    picker.fill("faloutsos chris")
    picker.press("Enter")
    expect(app.node("objects", "author: Christos Faloutsos")).to_have_attribute("aria-current", "true")
    app.page.get_by_role("radio", name="150").click()
    expect(app.page.get_by_text("A selection: 150 of 46,834 objects.")).to_be_visible()


def test_the_source_box_names_the_source_after_any_change_of_page(visit, toy_server):
    app = visit(toy_server)
    for title, label in [("Construction", "Start from"), ("Similarity", "Source"), ("Compare", "Source")]:
        box = app.go(title).page.get_by_role("combobox", name=label, exact=True)
        expect(box).to_have_value("Jiawei Han")
    expect(app.page.locator(".smss-rule-line")).to_be_hidden()


def test_on_a_phone_the_drawer_shuts_after_navigating_and_the_rule_is_one_tap_away(visit, toy_server):
    app = visit(toy_server, size=(390, 844))
    drawer = app.page.get_by_test_id("stSidebar")
    app.page.get_by_test_id("stExpandSidebarButton").click()
    app.page.get_by_test_id("stSidebarNavLink").filter(has_text="Similarity").click()
    expect(app.page.get_by_role("heading", name="Most like Jiawei Han")).to_be_visible()
    expect(drawer).not_to_be_in_viewport()
    expect(app.page.locator(".smss-rule-line")).to_contain_text("""The "all" rule (the paper's)""")
    app.button("Change").click()
    expect(app.page.get_by_role("radio", name="open")).to_be_in_viewport()


def test_back_takes_one_press_for_each_act(visit, toy_server):
    app = visit(toy_server).expect_query(network="toy")
    seen = [app.page.url]
    for act in (
        lambda: app.go("Matrices"),
        lambda: app.choose("Source type", "Venue"),
        lambda: app.go("Compare"),
    ):
        seen.append(act().page.url)
    for url in reversed(seen[:-1]):
        app.page.go_back()
        assert app.idle().page.url == url
    app.page.go_back()
    assert app.page.url == "about:blank"
    app.page.go_forward()
    app.idle()


def test_an_upload_survives_a_reload_and_opens_from_its_link_until_it_is_forgotten(
    visit, toy_server, tmp_path
):
    paths = []
    for folder, member in (("a", "Ana"), ("b", "Ben")):
        (tmp_path / folder).mkdir()
        paths.append(tmp_path / folder / "club.csv")
        paths[-1].write_text(f"Member,Book\n{member},Emma\n{member},Ulysses\nCy,Emma\n", encoding="utf-8")
    app = visit(toy_server).upload(MARKUP).expect_query(network="upload").upload(*paths)
    network = app.page.get_by_role("combobox", name="Network")
    expect(network).to_have_value(re.compile("^club"))
    app.page.reload()
    for member in ("Ana", "Ben"):
        expect(app.idle().node("objects", f"Member: {member}")).to_be_attached()

    link = app.page.url.removeprefix(toy_server)
    friend = visit(toy_server, link)
    expect(friend.node("objects", "Member: Ben")).to_be_attached()
    friend.page.get_by_role("button", name="Forget this upload").click()
    expect(friend.page.get_by_role("heading", name='Forget "club')).to_be_visible()
    friend.button("Yes, forget it").click()
    friend.expect_query(network="toy")
    app.page.reload()
    expect(app.page.get_by_text("upload has expired or was forgotten")).to_be_visible()


def test_the_message_about_a_bad_value_goes_after_reset(visit, toy_server):
    app = visit(toy_server, "/similarity?decay=7")
    message = app.page.get_by_text("could not be followed exactly")
    expect(message).to_be_visible()
    app.button("Reset").click()
    expect(message).to_be_hidden()


def test_the_picker_searches_30000_names_as_one_types_whatever_the_accents(visit, toy_server, tmp_path):
    names = [f"Person {number}" for number in range(30_000)]
    names += [
        "Thomas Stützle",
        "Łukasz Bjørn-Weiß",
        "The Godfather: Part II",
        "The Godfather",
        "Godfathers",
        "+++",
    ]
    rows = [("Person", name, "Club", f"Club {number // 3}") for number, name in enumerate(names)]
    with (tmp_path / "people.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source_type", "source", "target_type", "target"), *rows])
    app = visit(toy_server).upload(tmp_path / "people.csv").expect_query(type="Person")
    picker, options = app.page.get_by_role("combobox", name="In the centre"), app.page.get_by_role("option")
    for typed, found in {
        "stutzle": ["Thomas Stützle"],
        "WEISS lukasz bjorn": ["Łukasz Bjørn-Weiß"],
        "++": ["+++"],
        "nobody": [],
        "Godfather": ["The Godfather", "The Godfather: Part II", "Godfathers"],
    }.items():
        picker.fill(typed)
        expect(options).to_have_text(found)
    picker.press("ArrowDown")
    picker.press("Enter")
    app.expect_query(source="The Godfather: Part II")
    picker.fill("person 1")
    expect(app.page.get_by_text("The first 60 of")).to_be_visible()
    expect(options.first).to_have_text("Person 1")
    picker.press("Escape")
    expect(picker).to_have_value("The Godfather: Part II")
    expect(options).to_have_count(0)
