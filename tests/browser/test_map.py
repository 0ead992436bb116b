import pandas as pd
import pytest

expect = pytest.importorskip("playwright.sync_api").expect

SUBJECTS = {"whales": 6, "stars": 5, "<b>bread</b>": 4}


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
