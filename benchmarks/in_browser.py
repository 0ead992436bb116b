"""In Chromium: the time from `smss` to the toy on screen, and from a slider's move to the new heatmap.

    python -m benchmarks.in_browser

A move is an input event on a held slider. It ends two animation frames after Plotly has drawn new values.
The baseline is the same move in the core alone.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator

import numpy as np
from playwright.sync_api import Browser, sync_playwright

from benchmarks.common import data_folder, print_machine, print_table, timed
from smss_core import SMSS, load
from smss_core.nearest import nearest
from tests.support.server import serving

DECAYS = np.linspace(0.05, 0.99, 48).round(3).tolist()
STARTS = 5
PLOT = ".st-key-heatmap .js-plotly-plot"
MOVE = """async (slider, [plot, decay]) => {
    const values = () => JSON.stringify(document.querySelector(plot).data[0].z);
    const frame = () => new Promise(requestAnimationFrame);
    const before = values(), start = performance.now();
    slider.dispatchEvent(new Event("pointerdown"));
    slider.value = decay;
    slider.dispatchEvent(new Event("input"));
    const drawn = () => new Promise((done) => document.querySelector(plot).once("plotly_react", done));
    while (values() === before) await drawn();
    await frame();
    await frame();
    return performance.now() - start;
}"""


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


def drags(browser: Browser) -> Iterator[list[str]]:
    dblp = data_folder() / "dblp"
    views = {
        "The toy": ("toy", "Author", "Jiawei Han", "all"),
        "DBLP authors": (dblp, "author", "Christos Faloutsos", "all"),
        'DBLP authors, "any"': (dblp, "author", "Christos Faloutsos", "any"),
        "DBLP venues": (dblp, "venue", "VLDB", "all"),
    }
    for name, (network, type, source, match) in views.items():
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        with serving(network) as (origin, _):
            page.goto(f"{origin}/similarity?type={type}&source={source}&match={match}&weights=0.3,0.7")
            page.locator(".st-key-curve .js-plotly-plot").wait_for()
            page.wait_for_timeout(1000)
            slider = page.get_by_role("slider", name="λ")
            painted = [slider.evaluate(MOVE, [PLOT, decay]) for decay in DECAYS]
        page.close()
        model = SMSS(load(network), type, match)
        alone = [
            timed(lambda d=one, m=model, s=source: nearest(m, s, decay=d, weights=(3, 7)))[0]
            for one in DECAYS
        ]
        yield [
            name,
            *(f"{value:.0f} ms" for value in (*np.percentile(painted, [50, 95]), 1000 * np.median(alone))),
        ]


if __name__ == "__main__":
    print_machine()
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("SMSS_CHROMIUM", "chromium"))
        chromium = playwright.chromium.launch(executable_path=path)
        print_table(["Start", f"Median of {STARTS}"], start_up(chromium))
        print()
        print_table(["Move to paint", "Median", "95%", "Core alone, median"], drags(chromium))
