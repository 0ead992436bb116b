"""What must hold on every page: no axe finding, nothing too wide, and names that stay text."""

import csv
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

MARKUP = Path(__file__).parents[1] / "inputs" / "markup-in-names.csv"
TITLES = ["Construction", "Similarity", "Map", "Matrices", "Compare", "Import"]
TOO_WIDE = """() => [...document.querySelectorAll('[data-testid="stMain"], [data-testid="stSidebarContent"]')]
    .some((part) => part.scrollWidth > part.clientWidth + 1)"""


def tour(app):
    yield "Network"
    for title in TITLES:
        app.go(title)
        yield title


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_on_whole_pages(visit, toy_server, scheme):
    app = visit(toy_server, "/?step=6", scheme=scheme)
    findings = []
    for title in tour(app):
        result = Axe().run(app.page, None, {"resultTypes": ["violations"]}).response
        assert result["passes"]
        findings += [
            (title, finding["id"], node["html"], node["failureSummary"])
            for finding in result["violations"]
            for node in finding["nodes"]
            # The one thing left is in Streamlit's own drop zone.
            if (finding["id"], "stFileUploaderDropzone" in node["html"])
            != ("presentation-role-conflict", True)
        ]
    assert findings == []


def test_markup_long_and_chinese_names_as_objects_and_types(visit, serve, tmp_path):
    with MARKUP.open(encoding="utf-8", newline="") as file:
        names = [row["source"] for row in csv.DictReader(file)]
    long = "异构信息网络中的语义相似性" * 6
    rows = [(names[0], name, names[1], paper) for name in [*names, long] for paper in (long, name)]
    rows += [(names[1], paper, type, names[0]) for paper in (long, *names) for type in (*names[2:], long)]
    with (tmp_path / "links.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("source_type", "source", "target_type", "target"), *rows])

    app = visit(serve(tmp_path / "links.csv"), "/?step=4")
    for title in tour(app):
        assert app.page.locator("b:text-is('Ana'), img[src*='x.png'], a[href*='x.png']").count() == 0, title
        assert not app.page.evaluate(TOO_WIDE), title
        if title != "Import":
            assert app.page.get_by_test_id("stMain").get_by_text(names[0]).count(), title
