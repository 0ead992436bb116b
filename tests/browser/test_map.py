import pandas as pd
import pytest

expect = pytest.importorskip("playwright.sync_api").expect

SUBJECTS = {"whales": 6, "stars": 5, "<b>bread</b>": 4}
COLOURED_PIXELS = """(canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 30).length;
}"""
POINT_AT_A_NAME = """(stage) => {
    const { left, top, right, bottom } = stage.getBoundingClientRect();
    for (let clientY = top; clientY < bottom; clientY += 14) {
        for (let clientX = left; clientX < right; clientX += 30) {
            stage.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
            if (stage.querySelector(".tip b").textContent.startsWith("A group of")) return true;
        }
    }
}"""


def legend(app):
    return app.page.get_by_role("list", name="Legend")


def point_at_the_ring(app):
    box = app.page.locator(".pin").bounding_box()
    middle = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    app.page.mouse.move(*middle)
    return middle


def test_an_upload_is_mapped_searched_coloured_and_clicked(visit, toy_server, tmp_path):
    books = [(f"Über {word} {at}", word, at) for word, size in SUBJECTS.items() for at in range(size)]
    nodes = [(name, "Book", ["paper", "cloth"][at == 0]) for name, _, at in books]
    nodes += [(word, "Word", "") for word in (*SUBJECTS, "common")]
    edges = [(name, word) for name, own, _ in books for word in (own, "common")]
    pd.DataFrame(nodes, columns=["id", "type", "binding"]).to_csv(tmp_path / "nodes.csv", index=False)
    pd.DataFrame(edges, columns=["source", "target"]).to_csv(tmp_path / "edges.csv", index=False)
    app = visit(toy_server).upload(tmp_path / "nodes.csv", tmp_path / "edges.csv")
    app.choose("Source type", "Book").go("Map")
    expect(app.page.get_by_text("All 15, in 3 groups.")).to_be_visible()
    expect(legend(app).locator(".name")).to_have_text(list(SUBJECTS))
    expect(legend(app).locator(".count")).to_have_text(["6", "5", "4"])

    app.choose("Colour by", "binding").expect_query(colour="binding")
    expect(legend(app).locator("button")).to_have_text(["cloth3", "paper12"])

    search = app.page.get_by_role("combobox", name="Find")
    search.click()
    search.fill("uber <b>bread</b> 2")
    app.page.get_by_role("option", name="Über <b>bread</b> 2").click()
    app.expect_query(source="Über <b>bread</b> 2")
    middle = point_at_the_ring(app)
    expect(app.page.locator(".tip b")).to_have_text("Über <b>bread</b> 2")
    with app.page.expect_download() as download:
        app.button("CSV").click()
    saved = pd.read_csv(download.value.path(), encoding="utf-8")
    assert dict(zip(saved["name"], saved["group"], strict=True)) == {name: word for name, word, _ in books}

    # With the ring elsewhere, only the click can make that book the source.
    search.click()
    search.fill("whales 1")
    search.press("Enter")
    app.expect_query(source="Über whales 1").page.mouse.click(*middle)
    app.page.wait_for_url("**/similarity?*")
    app.expect_query(source="Über <b>bread</b> 2")


def test_the_map_follows_the_settings(visit, toy_server):
    app = visit(toy_server, "/map")
    expect(legend(app).locator(".name")).to_have_text(
        ["GenClus · NetClus · MetaPath", "HeteSim · HeProjI · TKDE"]
    )
    app.choose("Source type", "Paper")
    expect(app.page.get_by_text("All 6, in")).to_be_visible()


def test_a_group_or_a_drawn_selection_is_saved_and_becomes_the_examples(visit, toy_server):
    app = visit(toy_server, "/map?type=Author&source=Chuan Shi")
    group = legend(app).get_by_role("button", name="GenClus")
    expect(group).to_have_attribute("title", "GenClus: 67%\nNetClus: 67%\nMetaPath: 100%")
    group.click()
    expect(app.page.get_by_text("3 selected: GenClus")).to_be_visible()
    with app.page.expect_download() as download:
        app.idle().button("CSV").click()
    assert set(pd.read_csv(download.value.path())["name"]) == {"Jiawei Han", "Xifeng Yan", "Yizhou Sun"}

    x, y = point_at_the_ring(app)
    app.button("Select").click()
    app.page.mouse.move(x - 25, y - 25)
    app.page.mouse.down()
    for corner in [(x + 25, y - 25), (x + 25, y + 25), (x - 25, y + 25)]:
        app.page.mouse.move(*corner)
    app.page.mouse.up()
    expect(app.page.get_by_text("1 selected.")).to_be_visible()

    legend(app).get_by_role("button", name="HeteSim").click()
    expect(app.page.get_by_text("2 selected: HeteSim")).to_be_visible()
    app.idle().button("Use as examples").click()
    app.page.wait_for_url("**/similarity?*")
    assert {app.idle().query[name] for name in ("source", "like")} == {"Chuan Shi", "Philip S. Yu"}
    expect(app.go("Map").page.locator(".pin")).to_have_count(2)


def test_a_crowd_is_painted_and_a_name_gives_its_shares(visit, toy_server, tmp_path):
    links = [
        (f"book {at}", f"{word} {at % 3}") for at in range(1200) for word in ("topic", f"x{at // 3 % 40}")
    ]
    table = pd.DataFrame(links, columns=["source", "target"]).assign(source_type="Book", target_type="Topic")
    table.to_csv(tmp_path / "links.csv", index=False)
    app = visit(toy_server).upload(tmp_path / "links.csv").choose("Source type", "Book").go("Map")
    expect(app.page.get_by_role("heading", name="Closest pairs")).to_be_visible()
    expect(app.page.get_by_text("All 1,200, in")).to_be_visible()
    coloured = app.idle(800).page.locator(".picture").evaluate(COLOURED_PIXELS)
    assert coloured > 1200 * 8
    stage = app.page.locator(".stage")
    assert stage.evaluate(POINT_AT_A_NAME)
    expect(stage.locator(".tip span")).to_contain_text("%")
