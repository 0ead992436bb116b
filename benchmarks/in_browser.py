"""In Chromium: the first answer, the table, a slider's move, and how often the top ten changes on release.

    python -m benchmarks.in_browser [--beside CHECKOUT]

A move is an input event on a held slider. It ends when the frame with the new cells has been painted. Its
baseline is the same move through the server, with the table taken away. The first answer ends when the
heatmap's axes are drawn; `--beside` times that for another checkout too, such as the last release.
"""

import argparse
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.common import data_folder, print_machine, print_table, timed
from smss_core import SMSS, Network, load
from tests.support.server import serving
from tests.support.view import VIEW

STARTS = 3
MOVES, SERVER_MOVES, RELEASES = 48, 12, 40
# Each is the network, the type, the source, the rule and whether it is approximated.
VIEWS = [("toy", "Author", "Jiawei Han", match, False) for match in ("all", "any", "open", "scaled")]
VIEWS += [
    ("dblp", "author", "Christos Faloutsos", "all", False),
    ("dblp", "author", "Jiawei Han", "any", False),
    ("dblp", "author", "Jian Pei", "open", False),
    ("dblp", "author", "Xifeng Yan", "all", True),
    ("dblp", "author", "Philip S. Yu", "scaled", False),
    ("dblp", "venue", "VLDB", "all", False),
]
MOVE = f"""async (slider, value) => {{
    const {{ heatmap }} = {VIEW};
    const before = String(heatmap.scores), start = performance.now();
    if (!{VIEW}.sliders.held) slider.dispatchEvent(new Event("pointerdown"));
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
    do await new Promise(requestAnimationFrame);
    while (String(heatmap.scores) === before);
    // A task that a frame's callback starts runs once that frame is painted.
    await new Promise((done) => setTimeout(done));
    return performance.now() - start;
}}"""
TOP_TENS = f"""(all) => all.map((settings) => {{
    const view = Object.assign(Object.create({VIEW}), {{ settings }});
    return view.interpolated().ranking.slice(0, 10).map(({{ id }}) => id);
}})"""
WITHOUT_TABLE = f"void Object.defineProperty({VIEW}, 'table', {{ get() {{}}, set() {{}} }})"


def start_up(browser: Browser) -> Iterator[list[str]]:
    help = [sys.executable, "-m", "smss_core", "--help"]
    for name, command in (("`smss --help`", help), ("Baseline: Python alone", [sys.executable, "-c", ""])):
        times = [
            timed(lambda line=command: subprocess.run(line, capture_output=True))[0] for _ in range(STARTS)
        ]
        yield [name, f"{np.median(times):.2f} s"]
    times = []
    for _ in range(STARTS):
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        start = time.perf_counter()
        with serving() as (origin, _):
            page.goto(origin)
            # A locator's own wait backs off to half a second, which would count as ours.
            while page.locator("canvas").count() < 2:
                time.sleep(0.05)
            times.append(time.perf_counter() - start)
        page.close()
    yield ["From `smss` to the toy's two graphs on screen", f"{np.median(times):.1f} s"]


def first_answer(page: Page, origin: str, view: tuple) -> float:
    network, type, source, match, local = view
    query = f"type={type}&source={source}&match={match}&local={local:d}&decay=0.5&weights=0.5,0.5"
    start = time.perf_counter()
    page.goto(f"{origin}/similarity?network={'toy' if network == 'toy' else 'launch'}&{query}")
    page.wait_for_function("document.querySelector('.js-plotly-plot:has(.hm) .ytick')", polling=20)
    return time.perf_counter() - start


def new_page(browser: Browser) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.set_default_timeout(300_000)
    return page


def earlier_answers(browser: Browser, checkout: Path) -> dict[tuple, float]:
    """The first answers of another checkout, under the rules that the last release has."""
    with serving(data_folder() / "dblp", folder=checkout, checkout=checkout) as (origin, _):
        page = new_page(browser)
        found = {view: first_answer(page, origin, view) for view in VIEWS if view[3] != "scaled"}
        page.close()
    return found


def moves(page: Page, count: int) -> list[str]:
    """The median and the 95th percentile over a sweep of λ, and then one of w0."""
    sliders = [page.get_by_role("slider", name=name).element_handle() for name in ("λ", "w0")]
    times = [
        slider.evaluate(MOVE, value)
        for slider in sliders
        for value in np.linspace(0.04, 0.98, count // 2).round(3).tolist()
    ]
    return [f"{value:,.0f} ms" for value in np.percentile(times, [50, 95])]


def unchanged(page: Page, network: Network, view: tuple) -> str:
    """At seeded settings, how often the browser's top ten is the core's, in the same order."""
    _, type, source, match, local = view
    model = SMSS(network, type, match, local)
    places = np.random.default_rng(13).uniform(0, 0.999, (RELEASES, 2)).round(3).tolist()
    settings = [{"decay": decay, "weights": [weight, 1 - weight]} for decay, weight in places]
    exact = [model.rank(source, 10, **each)["id"].tolist() for each in settings]
    return f"{sum(map(list.__eq__, exact, page.evaluate(TOP_TENS, settings)))} of {RELEASES}"


def drags(browser: Browser, earlier: dict[tuple, float]) -> Iterator[list[str]]:
    networks = {"toy": load("toy"), "dblp": load(data_folder() / "dblp")}
    with serving(data_folder() / "dblp") as (origin, _):
        page = new_page(browser)
        for view in VIEWS:
            first = first_answer(page, origin, view)
            ready, _ = timed(lambda: page.wait_for_function(f"{VIEW}.table", polling=20))
            same, in_browser = unchanged(page, networks[view[0]], view), moves(page, MOVES)
            page.evaluate(WITHOUT_TABLE)
            yield [
                f'{view[0]}, {view[1]}, "{view[3]}"{", local" if view[4] else ""}',
                f"{first:.1f} s" + (f" (beside {earlier[view]:.1f} s)" if view in earlier else ""),
                f"{ready:.1f} s",
                *in_browser,
                *moves(page, SERVER_MOVES),
                same,
            ]
        page.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    beside = parser.parse_args().beside
    print_machine()
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("SMSS_CHROMIUM", "chromium"))
        chromium = playwright.chromium.launch(executable_path=path)
        print_table(["Start", f"Median of {STARTS}"], start_up(chromium))
        print()
        header = ["View", "First answer", "Table after that", "Move to paint, median", "95%"]
        header += ["Baseline: through the server, median", "95%", "Top ten unchanged"]
        print_table(header, drags(chromium, earlier_answers(chromium, beside.resolve()) if beside else {}))
