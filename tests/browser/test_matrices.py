"""The Matrices page, as a reader uses it."""

import csv
import re
from pathlib import Path

import pytest

import smss_core as smss

expect = pytest.importorskip("playwright.sync_api").expect

MARKUP = Path(__file__).parents[1] / "inputs" / "markup-in-names.csv"
PAPER = {"decay": 0.999, "weights": (0.3, 0.7)}


def part(app, key):
    return app.page.locator(f".st-key-{key}")


def cell(app, key, name):
    return part(app, key).get_by_role("button", name=f"{name}:")


def result(app):
    return part(app, "arithmetic").get_by_role("heading")


def open_matrix(app, key):
    part(app, "chain").locator(f'button[name="{key}"]').click()
    expect(part(app, "chain").locator('[aria-current="true"]')).to_have_attribute("name", key)
    app.idle(100)


def view(app, title):
    app.page.get_by_role("radio", name=title).click()
    app.idle()


def test_a_score_is_followed_back_to_one_link(visit, toy_server, toy):
    app = visit(toy_server, "/matrices")
    score = smss.SMSS(toy, "Author").matrix(**PAPER).loc["Philip S. Yu", "Chuan Shi"]
    cell(app, "matrix", "Philip S. Yu, Chuan Shi").click()
    expect(result(app)).to_have_text(re.compile(rf"SMSS\(Philip S. Yu, Chuan Shi\) = .* ÷ .* = {score:.4g}"))
    for factor in ("M(Philip S. Yu, Chuan Shi)", "T₀(Philip S. Yu, Chuan Shi)"):
        part(app, "arithmetic").get_by_role("button", name=factor).click()
    expect(result(app)).to_have_text("T0(Philip S. Yu, Chuan Shi) = 0.25")
    expect(part(app, "arithmetic").locator(".line")).to_have_text(
        ["HeteSimA10.25×A10.5= 0.125", "+HeProjIA10.25×A10.5= 0.125"]
    )
    picture = part(app, "cell-graph").locator(".stage")
    expect(picture).to_have_attribute("aria-label", re.compile("the 4 links"))
    part(app, "arithmetic").get_by_role("button", name="HeProjI", exact=True).click()
    expect(picture).to_have_attribute("aria-label", re.compile("the 2 links"))

    for symbol in ("A₁", "W̄₀₁", "W₀₁"):
        part(app, "arithmetic").get_by_role("button", name=f"{symbol}(Chuan Shi, HeteSim)").first.click()
    expect(result(app)).to_have_text("W01(Chuan Shi, HeteSim) = 1")
    app.button("Back to M").click()
    expect(cell(app, "matrix", "Philip S. Yu, Chuan Shi")).to_have_attribute("aria-current", "true")
    app.expect_query(matrix="M")


def test_an_open_score_is_followed_back_to_a_links_weight(visit, toy_server, tmp_path):
    rows = ["User,Ana,Song,x,3", "User,Ana,Song,y,1", "User,Bo,Song,x,2"]
    text = "\n".join(["source_type,source,target_type,target,weight", *rows])
    (tmp_path / "plays.csv").write_text(text, encoding="utf-8")
    upload = visit(toy_server).upload(tmp_path / "plays.csv").query["upload"]
    settings = "type=User&source=Ana&target=Bo&decay=0&importance=User-Song:5"
    app = visit(toy_server, f"/matrices?upload={upload}&{settings}")
    expect(result(app)).to_have_text(re.compile(r"= 0.866$"))
    for symbol in ("M", "T̂₀", "T₀"):
        part(app, "arithmetic").get_by_role("button", name=f"{symbol}(Ana, Bo)").click()
    for symbol in ("X", "A₁", "S₁", "W̄₀₁", "W₀₁"):
        part(app, "arithmetic").get_by_role("button", name=f"{symbol}(Ana, x)").first.click()
    expect(result(app)).to_have_text("W01(Ana, x) = 3.75")
    expect(part(app, "arithmetic").locator(".factor")).to_have_text(["importance5", "B0.75"])
    part(app, "arithmetic").get_by_role("button", name="B̄(Ana, x)").click()
    expect(result(app)).to_have_text("B(Ana, x) = 3 ÷ 4 = 0.75")
    app.page.goto(f"{toy_server}/matrices?network=toy&match=open&matrix=B1")
    app.idle().choose("Whose vote", "Author-Paper, from Paper to Author")
    expect(cell(app, "matrix", "HeteSim, Chuan Shi")).to_have_text(re.compile("^0.50*$"))


def test_the_keyboard_picks_a_matrix_and_a_cell(visit, toy_server):
    app = visit(toy_server, "/matrices?matrix=A2")
    part(app, "chain").locator('[tabindex="0"]').focus()
    for key in ("ArrowLeft", "Enter"):
        app.page.keyboard.press(key)
    app.expect_query(matrix="A1")
    for key in ("Tab", "Home", "ArrowUp", "ArrowUp", "Enter"):
        app.page.keyboard.press(key)
    expect(result(app)).to_have_text("A1(Philip S. Yu, HeteSim) = 0.25")
    expect(cell(app, "matrix", "Philip S. Yu, HeteSim")).to_be_focused()


def test_settings_reach_the_matrices_and_the_url_restores_them(visit, toy_server):
    app = visit(toy_server, "/matrices?matrix=S")
    app.page.get_by_text("Show empty tuples").click()
    expect(part(app, "heading")).to_contain_text("32 × 32")
    app.button("λ and weights").click()
    slider = app.page.get_by_role("slider", name="λ")
    slider.hover()
    app.page.mouse.down()
    app.page.mouse.move(slider.bounding_box()["x"] - 20, slider.bounding_box()["y"], steps=5)
    # At λ = 0 the series is the identity, and that shows before the slider is let go.
    expect(result(app)).to_have_text(re.compile(r"^S\((.+), \1\) = 1$"))
    app.page.mouse.up()
    app.expect_query(decay="0", empty="1")

    fresh = visit(toy_server, app.page.url.removeprefix(toy_server))
    expect(result(fresh)).to_have_text(result(app).text_content())
    expect(part(fresh, "heading")).to_contain_text("32 × 32")
    fresh.choose("Source type", "Venue").go("Construction").go("Matrices")
    fresh.expect_query(matrix="S", type="Venue")


def test_a_link_is_edited_undone_and_reset(visit, toy_server, toy):
    app = visit(toy_server, "/matrices?view=what-if")
    edited = toy.without_link(("Author", "Xifeng Yan"), ("Paper", "PathSim"))
    old, new = (smss.SMSS(one, "Author").matrix(**PAPER).iloc[3, 4] for one in (toy, edited))
    score, link = cell(app, "scores", "Jiawei Han, Xifeng Yan"), cell(app, "links", "Xifeng Yan, PathSim")
    link.click()
    expect(score).to_have_text(f"{new:.3f}▼ {old - new:.3f}")
    expect(link).to_have_attribute("aria-pressed", "false")
    cell(app, "links", "Chuan Shi, NetClus").click()
    expect(app.page.get_by_text("Added Chuan Shi – NetClus")).to_be_visible()
    expect(app.page.get_by_text("2 links changed")).to_be_visible()
    app.button("Undo").click()
    expect(cell(app, "scores", "Chuan Shi, Jiawei Han")).to_have_text("0")

    app.idle()
    score.click()
    expect(result(app)).to_contain_text(f"= {new:.4g}")
    open_matrix(app, "W01")
    expect(part(app, "matrix").locator(".down")).to_have_attribute("title", "Xifeng Yan, PathSim")
    view(app, "What if")
    app.button("Reset").click()
    expect(score).to_have_text(f"{old:.3f}")


def test_a_link_goes_into_the_chosen_relation_and_comes_back_with_its_weight(visit, toy_server, tmp_path):
    rows = ["Ana,likes,x,1", "Bo,likes,y,1", "Ana,plays,x,9", "Ana,plays,y,1", "Bo,plays,x,2", "Cy,plays,y,4"]
    lines = [f"User,{user},{name},Song,{song},{weight}" for user, name, song, weight in csv.reader(rows)]
    text = "\n".join(["source_type,source,relation,target_type,target,weight", *lines])
    (tmp_path / "songs.csv").write_text(text, encoding="utf-8")
    app = visit(toy_server).upload(tmp_path / "songs.csv")
    settings = f"upload={app.query['upload']}&type=User&source=Ana&target=Bo&match=open"
    app.page.goto(f"{toy_server}/matrices?{settings}&view=what-if")
    app.idle().choose("Relation", "plays: User – Song")
    score, link = cell(app, "scores", "Ana, Bo"), cell(app, "links", "Ana, x")
    before = score.text_content()
    link.click()
    expect(app.page.get_by_text("Removed Ana – x in plays")).to_be_visible()
    expect(score).not_to_have_text(before)
    app.idle()
    link.click()
    expect(score).to_have_text(before)
    expect(app.page.get_by_text("The scores, before any change")).to_be_visible()
    expect(app.page.get_by_text(re.compile("links? changed"))).to_have_count(0)

    app.page.goto(f"{toy_server}/matrices?{settings}&view=what-if&without=likes")
    cell(app.idle(), "links", "Cy, x").click()
    edited = smss.load(tmp_path / "songs.csv").with_link(("User", "Cy"), ("Song", "x"), "plays")
    expected = smss.SMSS(edited.without("likes"), "User", "open").matrix().loc["Bo", "Cy"]
    expect(cell(app, "scores", "Bo, Cy")).to_contain_text(f"{expected:.3f}▲")
    with app.idle().go("Compare").page.expect_download() as download:
        app.button("CSV").click()
    assert "1 link changed (added Cy – x)" in download.value.path().read_text(encoding="utf-8")


def test_the_paper_stands_beside_our_numbers(visit, toy_server):
    app = visit(toy_server, "/matrices?view=what-if&match=any&decay=0.2")
    cell(app, "links", "Xifeng Yan, PathSim").click()
    view(app.idle(), "The paper")
    expect(app.page.get_by_text("The toy is a reconstruction.")).to_be_visible()
    expect(part(app, "paper-0-as").locator(".differs")).to_have_text(["0220"])
    expect(part(app, "paper-0-computed").locator(".differs")).to_have_text(["0.220"])
    app.button("Trace M").click()
    app.expect_query(matrix="M", match="all", decay="0.999")
    expect(app.page.get_by_text("1 link changed").first).to_be_visible()
    expect(part(app, "matrix").locator(".up").first).to_be_visible()
    expect(app.page.get_by_text("Rule: all")).to_be_visible()


def test_an_outdated_address_opens_the_scores_and_says_so(visit, toy_server):
    app = visit(toy_server, "/matrices?matrix=A7")
    expect(app.page.get_by_text('no matrix "A7"')).to_be_visible()
    expect(result(app)).to_contain_text("SMSS(")


def test_dblp_shows_a_part_and_takes_any_link(visit, dblp_server):
    app = visit(dblp_server, "/matrices?type=author&source=Christos+Faloutsos&target=Jure+Leskovec&matrix=T1")
    expect(part(app, "heading")).to_contain_text("A part near the pair: 8 × 8 of 5,000 × 5,000")
    part(app, "arithmetic").get_by_role("button", name=re.compile(r"and [\d,]+ more")).click()
    expect(part(app, "arithmetic").locator(".value")).to_have_count(31)
    *values, total = (
        float(words.strip("= ").replace("−", "-"))
        for name in (".value", ".result")
        for words in part(app, "arithmetic").locator(name).all_inner_texts()
    )
    assert sum(values) == pytest.approx(total, rel=1e-3)

    view(app, "What if")
    app.button("Others").click()
    app.page.get_by_role("button", name="Remove this link").click()
    expect(app.page.get_by_text(re.compile("^Removed Christos Faloutsos – "))).to_be_visible()
    expect(cell(app, "scores", "Christos Faloutsos, Jure Leskovec")).to_contain_text("▼")


@pytest.mark.parametrize("as_types", [False, True])
def test_names_stay_text(visit, serve, tmp_path, as_types):
    with MARKUP.open(encoding="utf-8", newline="") as file:
        header, *links = csv.reader(file)
    names, path = [link[1] for link in links], MARKUP
    if as_types:
        path = tmp_path / "types.csv"
        rows = [(names[0], name, names[1], names[1]) for name in names]
        rows += [(names[1], names[1], type, name) for type in names[2:] for name in names[:2]]
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *rows])
    app = visit(serve(path), "/matrices")
    markup = app.page.get_by_test_id("stMain").locator("img, script, .katex, a, b:text-is('Ana')")
    for key in ("M", "L0", "W01", *(["V"] * as_types)):
        open_matrix(app, key)
        expect(markup).to_have_count(0)
        if key != "V":
            assert all(name in part(app, "matrix").locator(".root").text_content() for name in names)
    if as_types:
        expect(part(app, "heading")).to_contain_text(f"Links from {names[1]} to ({names[2]},{names[3]})")
    view(app, "What if")
    part(app, "links").get_by_role("button", name=f"{names[1]}, ").first.click()
    expect(app.page.get_by_text(f"Removed {names[1]} – ")).to_be_visible()
    expect(markup).to_have_count(0)


def test_downloads_on_other_pages_name_the_edits(visit, toy_server):
    app = visit(toy_server, "/matrices?view=what-if")
    cell(app, "links", "Chuan Shi, NetClus").click()
    expect(app.page.get_by_text("Added Chuan Shi – NetClus")).to_be_visible()

    def downloaded(button):
        with app.page.expect_download() as download:
            app.button(button).first.click()
        return Path(download.value.path()).read_text(encoding="utf-8")

    app.idle().go("Map")
    assert "Chuan Shi – NetClus" in downloaded("CSV")
    app.go("Similarity").button("Save").click()
    assert "Chuan Shi – NetClus" in downloaded("Ranking")
