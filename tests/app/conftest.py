"""Fixtures that run the app without a browser, and so without its JavaScript."""

import html
import re
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from smss_core import launcher

ROOT = Path(__file__).parents[2]


@pytest.fixture
def open_app(monkeypatch):
    """`open_app("construction", step=2)` runs a page with URL parameters, and returns the `AppTest`.

    `launch=launcher.Launch(network, limits=...)` stands for what `smss app` was started with.
    Sessions with one `cookie`, of 32 hex digits, stand for one browser.
    """

    def run(page="network", launch=None, cookie=None, **query):
        if launch:
            monkeypatch.setattr(launcher, "_launch", launch)
        app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
        app.query_params.update(
            {name: value if isinstance(value, list) else str(value) for name, value in query.items()}
        )
        if cookie:
            app.session_state["smss-visitor"] = cookie
        if page != "network":
            app.switch_page(f"pages/{page}.py")
        return app.run()

    return run


@pytest.fixture
def words():
    """`words(app)` is all that `pages.parts.widgets.text` shows. It fails if the page shows a crash."""

    def read(app):
        bodies = " ".join(element.proto.body for element in app.get("html")).replace("<wbr>", "")
        found = html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", bodies, flags=re.DOTALL))
        assert not app.exception
        assert "Something unexpected" not in found
        return " ".join(found.split())

    return read


@pytest.fixture
def run():
    """`run(action, **query)` calls `action(state)` in a session, and returns its result and notices."""

    def in_session(action, cookie=None, **query):
        def script(action):
            import streamlit as st

            from pages.parts.session import state

            st.session_state["result"] = action(state)
            st.session_state["notices"] = " ".join(st.session_state.get("smss-notices", ()))

        app = AppTest.from_function(script, args=(action,), default_timeout=60)
        app.query_params.update(query)
        if cookie:
            app.session_state["smss-visitor"] = cookie
        assert not app.run().exception
        return app.session_state["result"], app.session_state["notices"]

    return in_session


@pytest.fixture
def drop():
    """`drop(app, {"a.csv": "..."})` puts files in the page's drop zone."""

    def upload(app, files):
        contents = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
        return app.file_uploader[0].set_value([(*file, "text/plain") for file in contents.items()]).run()

    return upload


@pytest.fixture
def press():
    """`press(app, label)` clicks the first button whose label starts so."""
    return lambda app, label: next(each for each in app.button if each.label.startswith(label)).click().run()
