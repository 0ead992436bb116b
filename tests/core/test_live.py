"""What the browser is sent: the pool, the shared table, and the contents of a saved page."""

import json
import re
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import smss_core as smss
from smss_core.datasets.synthetic import bibliographic
from smss_core.live import background, pool, table
from smss_core.live.nearest import Question
from smss_core.progress import report


@pytest.fixture(scope="module")
def bibliography():
    return bibliographic(scale=0.05)


def about(source):
    return Question(smss.Query([source]))


def contents(page):
    return json.loads(re.search(r'id="saved">(.*?)</script>', page.html)[1])


@pytest.mark.parametrize("match", ["all", "any", "open"])
def test_the_pool_holds_the_top_ten_at_seeded_settings(bibliography, match):
    model, random = smss.SMSS(bibliography, "Author", match), np.random.default_rng(3)
    source = model.objects.ids[5]
    found = set(pool.candidates(model, source))
    assert len(found) <= pool.MOST_CANDIDATES < len(model.objects)
    for decay, weight in [*random.uniform(0, 0.999, (20, 2)), (0, 0), (0, 1), (0.9, 0)]:
        assert set(model.rank(source, 10, decay, (weight, 1 - weight))["id"]) <= found


def test_visitors_of_one_view_share_one_table(toy, monkeypatch):
    model, built, build = smss.SMSS(toy, "Author"), [], table.table
    monkeypatch.setattr(table, "table", lambda *given: built.append(given) or build(*given))
    ids = model.objects.ids
    with ThreadPoolExecutor(8) as visitors:
        found = list(
            visitors.map(lambda grid: background.fetch(model, about(ids[0]), grid, 60), [ids, ids[::-1]] * 4)
        )
    assert len(built) == 1
    assert all(each is found[0] for each in found)
    assert (
        background.fetch(smss.SMSS(toy, "Author", "any"), about(ids[0]), ids, 60)["values"]
        != found[0]["values"]
    )


def test_a_table_grows_to_serve_the_heatmaps_of_later_settings(bibliography):
    model = smss.SMSS(bibliography, "Author")
    source, *others = model.objects.ids
    first = background.fetch(model, about(source), [source, *others[:4]], 60)
    held = [one["id"] for one in first["objects"][: first["side"]]]
    likely = [key for key in model.rank(source, 3)["id"] if key not in others[:4]]
    assert first["side"] == 10 and {source, *others[:4], *likely} <= set(held)
    rest = [key for key in others if key not in held]
    grids = [[source, *likely], [source, *others[:2], *rest[:2]], [source, rest[0]], [source, *rest[2:6]]]
    same, second, third, far = (background.fetch(model, about(source), grid, 60) for grid in grids)
    assert same is first and second["side"] == 12 and third is second
    assert set(grids[3]) <= {one["id"] for one in far["objects"][: far["side"]]}
    assert far["side"] <= 15


def test_nobody_waits_for_a_table_and_an_unwanted_one_is_dropped(toy, monkeypatch):
    model, ended = smss.SMSS(toy, "Author"), threading.Event()

    def endless(*_):
        try:
            while not ended.wait(0.01):
                report("Working", 0, 1)
        finally:
            ended.set()

    with monkeypatch.context() as patch:
        patch.setattr(table, "table", endless)
        assert background.fetch(model, about("Jiawei Han"), model.objects.ids, 0) is True
        patch.setattr(background, "_UNWANTED_SECONDS", 0)
        assert ended.wait(60)
    while (found := background.fetch(model, about("Jiawei Han"), model.objects.ids, 60)) is True:
        pass
    assert found["side"] == 5


def test_a_table_ends_at_once_when_its_last_visitor_leaves(toy, monkeypatch):
    model, steps, ended = smss.SMSS(toy, "Author"), threading.Semaphore(0), threading.Event()

    def endless(*_):
        try:
            while not ended.wait(0.01):
                report("Working", 0, 1)
                steps.release()
        finally:
            ended.set()

    monkeypatch.setattr(table, "table", endless)
    monkeypatch.setattr(background, "_UNWANTED_SECONDS", 600)
    for visitor in ("first", "second"):
        background.fetch(model, about("Jiawei Han"), model.objects.ids, 0, visitor)
    background.leave("first")
    while steps.acquire(blocking=False):
        pass
    assert steps.acquire(timeout=60) and steps.acquire(timeout=60)
    background.leave("second")
    assert ended.wait(60)


def test_a_page_holds_only_what_it_can_show():
    rows = [(f"id{film}", f"Film {film};", f"g{film // 5}|g{film // 5 + 100}") for film in range(300)]
    network = smss.load(pd.DataFrame(rows, columns=["id", "title", "genres"]))
    type = next(name for name, count in network.counts.items() if count == 300)
    page = smss.WebPage(smss.SMSS(network, type, "open"), "Film 7;")
    assert set(re.findall(r"Film (\d+);", page.html)) == set("56789")
    assert "id7" not in json.dumps(contents(page))


def test_a_page_stays_under_6_mb_whatever_is_asked(bibliography):
    page = smss.WebPage(
        smss.SMSS(bibliography, "Author", "any"), bibliography.objects["Author"].ids[0], size=200
    )
    assert len(page.html.encode()) < 6e6
    assert 50 < contents(page)["table"]["side"] < 200
    assert contents(page)["scene"]["frame"]["cut"].startswith("200 were asked for")

    many = smss.Query(bibliography.objects["Author"].ids[:200])
    assert len(smss.WebPage(smss.SMSS(bibliography, "Author", "any"), many).html.encode()) < 6e6

    rows = [("A", f"{a}{'<' * 5000}", "P", f"{p}{'異' * 500}") for a in range(40) for p in range(3)]
    network = smss.load(pd.DataFrame(rows, columns=["source_type", "source", "target_type", "target"]))
    assert len(smss.WebPage(smss.SMSS(network, "A"), rows[0][1]).html.encode()) < 6e6


def test_a_namesake_of_an_example_does_not_get_its_credit(toy, tmp_path):
    (tmp_path / "toy.csv").write_text("source_type,source,target_type,target\nA,x,B,y\nA,z,B,y\n")
    assert "Data: toy." in smss.WebPage(smss.SMSS(smss.load(tmp_path / "toy.csv"), "A"), "x").html
    assert "Data: A reconstruction" in smss.WebPage(smss.SMSS(toy.without("Term"), "Venue"), "VLDB").html


@pytest.mark.parametrize(
    ("source", "file", "options", "message"),
    [
        ("Jiawei Hen", "a.html", {}, "Jiawei Han"),
        ("Jiawei Han", "a.csv", {}, "End it in .html"),
        ("Jiawei Han", "absent/a.html", {}, "cannot be written"),
        ("Jiawei Han", "a.html", {"decay": 0.9999}, "ends at 0.999"),
        ("Jiawei Han", "a.html", {"credit": 5}, "whose data"),
        ("Jiawei Han", "a.html", {"size": 1}, "2 or more"),
        ("Jiawei Han", "a.html", {"target": "Nobody"}, "Nobody"),
    ],
)
def test_a_page_that_cannot_be_made_says_why(toy, tmp_path, source, file, options, message):
    with pytest.raises(smss.SMSSError, match=message):
        smss.save_page(smss.SMSS(toy, "Author"), source, tmp_path / file, **options)
    assert not list(tmp_path.iterdir())
