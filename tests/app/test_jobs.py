"""A visitor's job shows on every page, and its result stays until another replaces it."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

from smss_core.errors import SettingError
from smss_core.progress import report


def script():
    import streamlit as st

    from pages.parts.session import jobs

    if request := st.session_state.pop("request", None):
        st.session_state["job"] = jobs.start("sum", *request, title="The sum", page="map", about="of three")
    if not st.session_state.get("elsewhere"):
        jobs.show("sum")
    st.session_state["finished"] = jobs.finished("sum")
    jobs.show_others()


def endless():
    while not threading.Event().wait(0.01):
        report("Adding", 1, 2)


def refused():
    raise SettingError("Three is too many.")


@pytest.fixture
def start():
    app = AppTest.from_function(script, default_timeout=60)

    def run(key, work):
        app.session_state["request"] = (key, work)
        app.run()
        if work is not endless:
            app.session_state["job"].wait(30)
        return app.run()

    return run


def test_a_result_outlasts_a_job_that_is_stopped_or_fails(start, words):
    app = start(1, lambda: 6)
    first = app.session_state["finished"]
    assert (first.key, first.about, first.result) == (1, "of three", 6)
    assert start(1, refused).session_state["finished"] == first
    start(2, endless).button("stop-sum").click().run()
    assert "The sum was stopped." in words(app)
    assert "The sum failed. Three is too many." in words(start(3, refused))
    assert app.session_state["finished"] == first
    assert start(4, lambda: 7).session_state["finished"].result == 7


def test_a_job_shows_on_other_pages_until_its_end_is_closed(start, words):
    app = start(1, endless)
    app.session_state["elsewhere"] = True
    assert "The sum: adding" in app.run().get("progress")[0].proto.text
    assert "The sum is ready." in words(start(2, lambda: 6))
    assert not words(app.button("close-sum").click().run())
