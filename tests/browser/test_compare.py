import csv
from pathlib import Path

import pandas as pd
import pytest

import smss_core as smss
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.summary import chosen_smss
from smss_core.measures.tables import places
from tests.support.view import choose_rule, why

expect = pytest.importorskip("playwright.sync_api").expect

MARKUP = Path(__file__).parents[1] / "inputs" / "markup-in-names.csv"
EVERY_RULE = ("all", "any", "open", "scaled")


def view(app, name):
    app.page.get_by_role("radio", name=name).click()
    return app.idle()


def ranked(app, measure):
    return app.page.get_by_role("list", name=measure).locator(".label")


def results(app):
    return app.page.get_by_role("region", name="Results")


def legend(app, name):
    entries = app.page.locator(f".st-key-compare-map-{name} .legend .name")
    expect(entries.first).to_be_attached()
    return entries.all_text_contents()


def saved(app):
    with app.page.expect_download() as download:
        app.button("CSV").first.click()
    return pd.read_csv(download.value.path(), encoding="utf-8")


def traces(app, key):
    plot = app.page.locator(f".st-key-{key} .js-plotly-plot")
    expect(plot.locator(".legendtext").first).to_be_attached()
    return plot.locator(".legendtext").all_text_contents()


def test_dblp_is_compared_tuned_and_applied(visit, dblp_server, dblp, real_data):
    app = visit(dblp_server, "/compare?type=venue&source=VLDB&decay=0.2&match=any")
    walk = smss.BSCSE(dblp, "venue,paper,(author,term),paper,venue")
    expect(ranked(app, "BSCSE")).to_have_text(walk.rank("VLDB")["name"].tolist())
    for measure in ("SMSS", "PathSim", "BPCRW"):
        expect(ranked(app, measure)).to_have_count(10)

    view(app, "Clusters and labels").upload(real_data / "venue_areas.csv")
    results(app).wait_for()
    expect(results(app).locator("tbody tr")).to_have_count(12)
    assert set(results(app).locator("b").all_inner_texts()) == {"SMSS", "PathSim", "BPCRW", "BSCSE"}
    assert traces(app, "compare-plot")[4:] == ["Best PathSim", "Best BPCRW", "Best BSCSE"]
    assert len(legend(app, "cluster")) == 4 and "Database" in legend(app, "label")

    app.button("Tune").first.click()
    app.button("Apply to the sliders").click()
    expected = smss.evaluate(dblp, "venue", real_data / "venue_areas.csv", match=EVERY_RULE, tune=True)
    best = chosen_smss(expected, "nmi")
    weights = ",".join(map(str, best["weights"]))
    app.expect_query(match=best["match"], decay=str(best["decay"]), weights=weights)
    expect(app.page.get_by_text("chosen on 8 of the 20")).to_be_visible()
    numbers = ["nmi", "precision_at_k"]
    pd.testing.assert_frame_equal(saved(app).query("settings != 'curve'")[numbers], expected[numbers])

    app.go("Similarity")
    expect(app.page.get_by_role("slider", name="λ")).to_have_value(str(best["decay"]))


def test_a_structure_is_clicked_picked_or_typed(visit, toy_server, toy):
    app = visit(toy_server, "/compare")
    app.page.get_by_text("Build a path on the schema").click()
    for type in ("Paper", "Venue", "Term"):
        app.idle().click_node("compare-schema", type)
    expect(app.page.get_by_role("heading", name="Author,Paper,(Term,Venue)")).to_be_visible()
    app.button("Undo").click()
    app.idle().button("Mirror and use").click()
    expect(ranked(app, "PathSim")).to_have_text(["Yizhou Sun", "Xifeng Yan", "Philip S. Yu"])
    box = app.page.get_by_role("combobox", name="Meta path")
    expect(box).to_have_value("Author,Paper,Venue,Paper,Author")
    app.expect_query(path="Author,Paper,Venue,Paper,Author")

    app.idle().choose("Meta path", "Author,Paper,Author")
    expected = smss.BPCRW(toy, "Author,Paper,Author").rank("Jiawei Han")
    assert saved(app).query("measure == 'BPCRW'")["score"].tolist() == pytest.approx(
        expected["score"].tolist()
    )

    for words, answer in [
        ("Author,Venue,Author", "Step 1, from Author to Venue, does not join"),
        ("author,paper,venue,paper,term,paper,author", "PathSim needs a structure that reads the same"),
    ]:
        box.click()
        box.fill(words)
        box.press("Enter")
        expect(app.page.get_by_text(answer)).to_be_visible()
        app.idle()
    expect(ranked(app, "BPCRW")).to_have_count(4)

    expect(app.page.get_by_role("list", name="BPCRW").locator(".place")).to_have_text(
        [str(place) for place in places(smss.BPCRW(toy, words).rank("Jiawei Han")["score"])]
    )

    ranked(app, "SMSS").first.hover()
    expect(app.page.locator("li.lit .label")).to_have_text(["Yizhou Sun"] * 3)


def type_grades(app, grades):
    for row, grade in enumerate(grades):
        sheet = app.page.get_by_test_id("stDataFrame").bounding_box()
        app.page.mouse.dblclick(sheet["x"] + sheet["width"] - 30, sheet["y"] + 52 + 35 * row, delay=60)
        cell = app.page.locator(".gdg-input")
        cell.fill(str(grade))
        cell.press("Enter")
        app.idle(600)


def test_typed_grades_are_checked_kept_tuned_on_and_downloaded(visit, toy_server, toy):
    app = view(visit(toy_server, "/compare"), "Graded relevance")
    type_grades(app, [7])
    expect(app.page.get_by_role("alert")).to_have_text(
        "7 for Chuan Shi is not counted. Give a grade from 0 to 3."
    )
    other = type(app)(app.page.context.new_page(), toy_server)
    other.page.goto(app.page.url)
    expect(other.page.get_by_text("Click a cell")).to_be_visible()
    grades = {"Chuan Shi": 1, "Philip S. Yu": 3, "Xifeng Yan": 0}
    type_grades(app, grades.values())
    # This tab's table is still empty, and must not be taken for the grades.
    choose_rule(other.idle(), "any").expect_query(match="any").page.close()
    app.page.reload()
    expect(results(app)).to_be_visible()
    app.idle()
    rows = [("Jiawei Han", *pair) for pair in grades.items()]
    expected = smss.evaluate(
        toy, "Author", grades=rows, match=EVERY_RULE, decay=0.999, weights=(0.3, 0.7), curve=True
    )
    assert saved(app)["ndcg"].tolist() == pytest.approx(expected["ndcg"].tolist())
    assert len(traces(app, "compare-plot")) == 7

    app.button("Tune").first.click()
    expect(app.page.get_by_text("or grade a second source")).to_be_visible()
    type_grades(app.idle().choose("Source", "Chuan Shi"), [0, 2])
    expect(app.page.get_by_text("Chuan Shi: 2 grades")).to_be_visible()
    app.button("Tune").first.click()
    expect(app.page.get_by_text("chosen on 1 of the 2 graded sources")).to_be_visible()
    with app.page.expect_download() as download:
        app.idle().button("Grades").click()
    rows += [("Chuan Shi", "Jiawei Han", 0), ("Chuan Shi", "Philip S. Yu", 2)]
    assert Grades.read(toy, "Author", download.value.path()).rows == tuple(sorted(rows))


def test_markup_stays_text_as_names_types_and_classes(visit, serve, tmp_path):
    names = pd.read_csv(MARKUP, encoding="utf-8")["source"]
    # The picture's address becomes one on this test's own server.
    names = names.str.replace(r"http://[^/]*", "", regex=True).tolist()
    own, *others = names
    files = {
        "links.csv": [["source_type", "source", "target_type", "target"]]
        + [
            [own, name, type, hub]
            for type in others
            for at, name in enumerate(names)
            for hub in ("x", at // 2)
        ],
        "labels.csv": [[name, names[at // 2]] for at, name in enumerate(names)],
        "grades.csv": [[own, name, at] for at, name in enumerate(others)],
        "wrong.csv": [[f"{name}!", at % 2] for at, name in enumerate(names)],
    }
    for file, rows in files.items():
        with (tmp_path / file).open("w", encoding="utf-8", newline="") as output:
            csv.writer(output).writerows(rows)
    app = visit(serve(tmp_path / "links.csv"), "/compare")
    app.page.get_by_text("Build a path on the schema").click()
    expect(app.page.get_by_role("heading", name=own)).to_be_visible()
    expect(ranked(app.idle(), "PathSim")).to_have_count(3)
    assert sorted(ranked(app, "PathSim").all_inner_texts()) == sorted(others)
    assert app.page.locator("img[src*='x.png'], b:text-is('Ana')").count() == 0
    assert "'=1+1" in saved(app)["name"].tolist()

    view(app, "Clusters and labels").upload(tmp_path / "wrong.csv")
    expect(app.page.get_by_role("alert")).to_contain_text(f"match no object of type {own}")
    app.upload(tmp_path / "labels.csv")
    for type in names:
        expect(results(app)).to_contain_text(type)
    assert legend(app, "label")[0].startswith("![x](/x.png")
    assert legend(app, "label")[1] == own
    assert app.page.locator("img[src*='x.png'], b:text-is('Ana')").count() == 0
    view(app, "Graded relevance").upload(tmp_path / "grades.csv")
    expect(results(app)).to_contain_text("nDCG")

    stranger = view(visit(app.origin, "/compare"), "Clusters and labels")
    expect(stranger.page.get_by_text("Which measure is right?")).to_be_visible()


def test_the_view_is_in_the_url_and_a_phone_keeps_the_names(visit, toy_server, toy):
    app = visit(toy_server, "/compare?match=open&importance=Paper-Venue:5&view=grades", size=(390, 844))
    expect(app.page.get_by_text("Whose ranking is closest to yours?")).to_be_visible()
    view(app, "Rankings").expect_query(view="rankings")
    model = smss.SMSS(toy, "Author", "open", importance={"Paper-Venue": 5})
    expected = model.rank("Jiawei Han", decay=0.999, weights=(0.3, 0.7))
    expect(ranked(app, "SMSS")).to_have_text(expected["name"].tolist())
    assert saved(app).query("measure == 'SMSS'")["score"].tolist() == pytest.approx(
        expected["score"].tolist()
    )
    cut = "labels => labels.filter((label) => label.scrollWidth > label.clientWidth).length"
    assert app.page.locator("li .label").evaluate_all(cut) == 0


@pytest.mark.parametrize("size", [(1280, 800), (390, 844)])
def test_the_zoom_buttons_cover_neither_a_graph_nor_its_legend(visit, toy_server, size):
    app = visit(toy_server, "/compare", size=size)
    app.page.get_by_text("Build a path on the schema").click()
    for page in ("/similarity", None):
        figure = app.idle().page.locator("figure:has(.zoom)").first
        expect(figure.locator("canvas")).to_be_visible()
        zoom, stage = (figure.locator(part).bounding_box() for part in (".zoom", ".stage"))
        assert zoom["y"] >= stage["y"] + stage["height"] - 1
        if legend := figure.locator("figcaption").bounding_box():
            assert zoom["x"] >= legend["x"] + legend["width"] - 1
        if page:
            app.page.goto(toy_server + page)
            why(app.idle().page)
