import threading
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

LABELS = [
    "![x](http://127.0.0.1:9/x.png)",
    "<b>Ana</b> $a_b$ **c** `d`",
    "http://127.0.0.1:9 www.example.org ana@example.org",
    ":smile: :material/hub: :red[e] :streamlit:",
    "1. a -> b -- c <= d &amp; \\",
]


@pytest.fixture(scope="module")
def parts_server(serve):
    return serve(script=Path(__file__).with_name("parts_app.py"))


def test_an_escaped_label_reads_as_it_was_written(visit, parts_server):
    app = visit(parts_server, "/?" + urlencode({"label": LABELS}, doseq=True))
    labels = app.page.get_by_test_id("stButton").locator("p")
    assert [label.replace("\u2060", "") for label in labels.all_inner_texts()[: len(LABELS)]] == LABELS
    expect(labels.locator("*")).to_have_count(0)


def test_long_work_shows_progress_and_a_changed_setting_abandons_it(visit, parts_server):
    app = visit(parts_server)
    for place in ("script", "fragment"):
        switch = app.page.get_by_text(f"Endless work in the {place}")
        switch.click()
        expect(app.page.get_by_text(f"Working in the {place}")).to_be_visible()
        switch.click()
        expect(app.page.get_by_text(f"The {place} rests")).to_be_visible()
        expect(app.idle().page.get_by_role("progressbar")).to_have_count(0)


def test_a_callback_in_a_fragment_writes_the_url(visit, parts_server):
    app = visit(parts_server)
    app.button("Change λ").click()
    assert app.expect_query(decay="0.125").query["network"] == "toy"


def test_a_page_is_not_idle_while_a_stalled_server_owes_it_an_answer(visit, parts_server, paused):
    app = visit(parts_server)
    with ExitStack() as stall:
        stall.enter_context(paused(parts_server))
        threading.Timer(1.5, stall.close).start()
        app.button("Change λ").click()
        assert app.idle().query["decay"] == "0.125"


def test_several_files_arrive_together_and_are_not_held(visit, parts_server):
    app = visit(parts_server).upload(__file__, Path(__file__).with_name("parts_app.py"))
    expect(app.page.get_by_text("2 taken, 0 held")).to_be_visible()
