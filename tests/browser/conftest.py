"""Fixtures that drive the app in Chromium. Every test in this folder is marked `browser`.

    def test_something(visit, toy_server):
        app = visit(toy_server, "/construction?step=2")
        app.button("Next").click()
        app.expect_query(step="3")

`toy_server` and `dblp_server` run for the whole session; `serve(path)` starts one on any network.
Each `visit` is a new visitor, with no cookies or history. It fails the test if the page asks anything of
another origin, throws in JavaScript, or shows an exception. Set SMSS_CHROMIUM if Chromium is not on the PATH.
"""

import os
import re
import shutil
import signal
import time
from contextlib import ExitStack, contextmanager
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.support.server import serving
from tests.support.traffic import Traffic

PATIENCE = 60_000
# No page lives long enough for optimised code or frugal garbage collection to pay off.
SHORT_VISITS = "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64 --single-threaded-gc"
CRASH = re.compile("Something unexpected|BidiComponent Error")
# Idle means: connected, no script running, nothing stale, loading or unanswered, and all that for a while.
# Streamlit says "notRunning" between a callback and its rerun, so a stalled browser is not at rest.
IDLE = """quiet => {
    const app = document.querySelector('[data-testid="stApp"]');
    const busy = app?.dataset.testScriptState !== "notRunning"
        || app.dataset.testConnectionState !== "CONNECTED" || !document.querySelector("h1")
        || document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
        || document.querySelector('.smss-view[aria-busy="true"]');
    const now = performance.now(), { rest = 0, at = now } = window.idle ?? {};
    window.idle = { rest: busy ? 0 : rest + Math.min(now - at, 50), at: now };
    return window.idle.rest > quiet;
}"""


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.browser)


class App:
    """One browser tab. `page` is Playwright's."""

    def __init__(self, page, origin):
        self.page = page
        self.origin = origin
        self.faults = []
        self._traffic = Traffic()
        self._listeners = [
            (page, "pageerror", lambda error: self.faults.append(f"JavaScript error: {error}")),
            (page, "websocket", lambda socket: self._watch(socket.url)),
            *((page, event, listener) for event, listener in self._traffic.listeners.items()),
            (page.context, "request", lambda request: self._watch(request.url)),
        ]
        for source, event, listener in self._listeners:
            source.on(event, listener)

    def leave(self):
        """Stop watching, and leave the tab as a new visitor would find it, but for its cache of scripts."""
        page = self.page
        for source, event, listener in self._listeners:
            source.remove_listener(event, listener)
        page.mouse.up()
        page.mouse.move(0, 0)
        page.evaluate("localStorage.clear(), sessionStorage.clear()")
        page.goto("about:blank")
        page.context.clear_cookies()
        session = page.context.new_cdp_session(page)
        session.send("Page.resetNavigationHistory")
        session.detach()

    def _watch(self, url):
        parts = urlsplit(url)
        if parts.scheme not in ("data", "blob") and parts.netloc != urlsplit(self.origin).netloc:
            self.faults.append(f"request to another origin: {url}")

    def idle(self, quiet=250):
        """Wait until nothing is on its way, and the app has been at rest for `quiet` milliseconds."""
        deadline = time.monotonic() + PATIENCE / 1000
        while time.monotonic() < deadline:
            self.page.evaluate("delete window.idle")
            self.page.wait_for_function(IDLE, arg=quiet, polling=25)
            if not self._traffic.pending:
                return self
        pytest.fail("The app never came to rest.")

    def check(self):
        """Fail on anything that went wrong so far. It runs by itself at the end of the test."""
        crashes = self.page.get_by_test_id("stException").or_(self.page.get_by_text(CRASH))
        assert self.faults + crashes.all_inner_texts() == []

    @property
    def query(self):
        """The URL's parameters, the last value of each."""
        search = self.page.evaluate("location.search")[1:]
        return {name: values[-1] for name, values in parse_qs(search, keep_blank_values=True).items()}

    def expect_query(self, **wanted):
        """Wait until the URL has these parameters, and the app is idle."""
        self.page.wait_for_function(
            "all => all.every(([key, value]) => new URLSearchParams(location.search).get(key) === value)",
            arg=list(map(list, wanted.items())),
        )
        return self.idle()

    def button(self, name):
        """The button whose label ends with `name`; an icon's name may come before it."""
        return self.page.get_by_role("button", name=re.compile(rf"(^|\s){re.escape(name)}$"))

    def go(self, title):
        """Open another page through the navigation."""
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        self.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        return self.idle()

    def choose(self, label, option):
        """Pick an option in a select box."""
        box = self.page.get_by_role("combobox", name=label, exact=True)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        # Where the option was there may now be a tooltip's icon.
        self.page.mouse.move(1, 1)
        return self.idle()

    def node(self, graph, name):
        """The keyboard's stand-in for a clickable node of the graph with this key."""
        return self.page.locator(f".st-key-{graph}").get_by_role("button", name=name)

    def click_node(self, graph, name):
        """Click a node of a graph with the mouse."""
        node = self.node(graph, name)
        node.scroll_into_view_if_needed()
        box = node.bounding_box()
        self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        return self.idle()

    def upload(self, *paths):
        """Drop files on the page's first drop zone."""
        self.page.locator("input[type=file]").first.set_input_files(list(paths))
        return self.idle(500)


@pytest.fixture(scope="session")
def chromium():
    api = pytest.importorskip("playwright.sync_api")
    # The headless shell comes first, since the whole browser builds its own interface for each profile.
    names = [os.environ.get("SMSS_CHROMIUM"), "chromium-headless-shell", "chromium", "chromium-browser"]
    names += ["google-chrome", "chrome"]
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH: install it, or set SMSS_CHROMIUM to its path")
    api.expect.set_options(timeout=PATIENCE / 2)
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[SHORT_VISITS])
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server_pids():
    """The process id of each server, by its origin."""
    return {}


@pytest.fixture
def paused(server_pids):
    """`with paused(origin):` keeps a server from answering."""
    if not hasattr(signal, "SIGSTOP"):
        pytest.skip("no way to pause a process here")

    @contextmanager
    def pause(origin):
        os.kill(server_pids[origin], signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(server_pids[origin], signal.SIGCONT)

    return pause


@pytest.fixture(scope="session")
def serve(chromium, server_pids, tmp_path_factory):
    """`serve(*arguments)` runs `smss app` with these networks and flags, and returns its origin.

    `script=` runs a file with `streamlit run` instead. Servers stop at the end of the session.
    """
    with ExitStack() as servers:

        def start(*arguments, **options):
            folder = tmp_path_factory.mktemp("server")
            origin, server_pids[origin] = servers.enter_context(serving(*arguments, folder=folder, **options))
            return origin

        yield start


@pytest.fixture(scope="session")
def toy_server(serve):
    return serve()


@pytest.fixture(scope="session")
def dblp_server(serve, real_data):
    return serve(real_data / "dblp")


@pytest.fixture(scope="session")
def spare_tabs(chromium):
    """Tabs that earlier tests have left. With Streamlit's scripts compiled, a page opens twice as fast."""
    return []


@pytest.fixture
def visit(chromium, spare_tabs):
    """`visit(origin, path)` opens the app as a new visitor, and returns an `App` once it is idle."""
    apps, plain = [], []

    def open_tab(origin, path="/", size=(1280, 720), scheme="light", **profile):
        page = spare_tabs.pop() if spare_tabs and not profile else chromium.new_context(**profile).new_page()
        page.context.set_default_timeout(PATIENCE)
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.emulate_media(color_scheme=scheme)
        apps.append(App(page, origin))
        if not profile:
            plain.append(page)
        page.goto(origin + path)
        return apps[-1].idle()

    yield open_tab
    try:
        for app in apps:
            app.check()
        for app in apps:
            if app.page in plain and app.page.url.startswith("http") and len(app.page.context.pages) == 1:
                app.leave()
                spare_tabs.append(app.page)
    finally:
        for app in apps:
            if app.page not in spare_tabs:
                app.page.context.close()
