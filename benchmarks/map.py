"""The whole map: its time, memory and neighbours, each case in a fresh process, and its frames in Chromium.

    python -m benchmarks.map [--beside CHECKOUT] [--large]
    python -m benchmarks.map --frames

The times cover the features, the model and the map, but not reading the files. "Exact ten" is the share
of `rank`'s top ten that is among the map's first ten, over seeded objects. `--beside` times the 2,000 objects
that another checkout draws, without features. `--large` makes the maps of 50,000 instead.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import smss_core as smss
from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from benchmarks.questions import catalogue
from smss_core.datasets.synthetic import bibliographic
from smss_core.figures.cluster_map import geometry
from smss_core.maps.mapping import make_map
from tests.support.server import serving

SAMPLE = 20
# Each is a folder, or the scale of a synthetic bibliography, or None for a synthetic catalogue; and the type.
CASES = {
    "IMDB films": ("imdb", "Movie", 0),
    "DBLP authors": ("dblp", "author", 0),
    "Synthetic authors": (2, "Author", 0),
    "Synthetic shows with texts of 200 words": (None, "Show", 10_000),
    "DBLP papers": ("dblp", "paper", 0),
}
LARGE = {
    "More synthetic papers": (50_000 / 28_569, "Paper", 0),
    "More synthetic shows": (None, "Show", 50_000),
}
HEADER = ["Map", "Rule", "Objects", "Groups", "First picture", "Final", "Processor time", "Peak memory"]
HEADER += ["Longest silence", "Exact ten", "Baseline: `rank` for each, from the sample", "Beside: 2,000"]
EARLIER = """
import json, sys, time, smss_core as smss
from smss_core.datasets.synthetic import bibliographic
source, type = json.loads(sys.argv[1])
network = smss.load(source) if isinstance(source, str) else bibliographic(source)
start = time.perf_counter()
smss.map_objects(smss.SMSS(network, type, match="auto"))
print(f"{time.perf_counter() - start:.1f} s")
"""
# Turns the wheel or drags once in each frame, and gives the frames in a second.
FRAMES = """async (stage, kind) => {
    const { left, top, width, height } = stage.getBoundingClientRect();
    const [x, clientY] = [left + width / 2, top + height / 2];
    const at = (step) => ({ clientX: x + 90 * Math.sin(step / 9), clientY, pointerId: 1 });
    const start = performance.now();
    for (let step = 0; step < 120; step++) {
        const deltaY = step < 66 ? -16 : 16;
        if (kind === "zoom") stage.dispatchEvent(new WheelEvent("wheel", { ...at(0), deltaY }));
        if (kind === "pan") stage.dispatchEvent(new PointerEvent("pointermove", at(step)));
        await new Promise(requestAnimationFrame);
    }
    return 120_000 / (performance.now() - start);
}"""


def measure(source: str | float | None, type: str, rows: int) -> list[str]:
    if isinstance(source, str):
        network = smss.load(data_folder() / source)
    else:
        network = bibliographic(source) if source else catalogue(rows)
    moments, drafts, processor = [time.perf_counter()], [], time.process_time()

    def drawn(draft) -> None:
        geometry(draft.places, draft.subgroups)
        drafts.append(time.perf_counter())

    with smss.reporting(lambda *_: moments.append(time.perf_counter())):
        # A synthetic bibliography's one attribute is its planted class.
        features = None if isinstance(source, str) or rows else False
        model = smss.ModelSpec(type, features=features).build(network)
        drawn(made := make_map(model, on_draft=drawn))
    processor, peak, places = time.process_time() - processor, peak_megabytes(), made.places
    sample = places.sample(SAMPLE, random_state=0)
    exact, rankings = timed(lambda: [model.rank(key)["id"] for key in sample["id"]])
    hits = [np.isin(ranking, found[:10]) for ranking, found in zip(rankings, sample["nearest"], strict=True)]
    return [
        model.match,
        f"{len(places):,}",
        str(places["cluster"].max()),
        *(f"{moment - moments[0]:.1f} s" for moment in (drafts[0], drafts[-1])),
        f"{processor:.1f} s",
        f"{peak:,.0f} MB",
        f"{np.diff([*moments, drafts[-1]]).max():.1f} s",
        f"{np.concatenate(hits).mean():.0%}",
        f"{exact / SAMPLE * len(places):,.0f} s",
    ]


def earlier(checkout: Path | None, source: str | float | None, type: str, rows: int) -> str:
    if checkout is None or source is None:
        return ""
    case = json.dumps([str(data_folder() / source) if isinstance(source, str) else source, type])
    settings = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-c", EARLIER, case]
    return subprocess.check_output(command, cwd=checkout, env=settings, text=True).strip()


def frames(count: int = 50_000) -> list[list[str]]:
    """Synthetic papers, each with four words of one of 400 topics, and two of that topic's field."""
    from playwright.sync_api import sync_playwright

    random = np.random.default_rng(0)
    topics = random.integers(400, size=(count, 1))
    own = 40 * topics + random.integers(40, size=(count, 4))
    words = np.hstack([own, 20_000 + topics // 20 * 8 + random.integers(8, size=(count, 2))])
    links = {"source": np.repeat([f"Paper {at}" for at in range(count)], 6), "target": words.ravel()}
    table = pd.DataFrame(links).assign(source_type="Paper", target_type="Term")
    rows = []
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        table.assign(target="word" + table["target"].astype(str)).to_csv(f"{folder}/links.csv", index=False)
        browser = playwright.chromium.launch(
            executable_path=shutil.which(os.environ.get("SMSS_CHROMIUM", "chromium"))
        )
        with serving(f"{folder}/links.csv") as (origin, _):
            for density in (1, 2):
                page = browser.new_page(viewport={"width": 1440, "height": 900}, device_scale_factor=density)
                page.goto(f"{origin}/map?type=Paper")
                page.get_by_text("Closest pairs", exact=True).wait_for(timeout=900_000)
                page.wait_for_timeout(2000)
                stage = page.locator(".stage")
                rates = [stage.evaluate(FRAMES, kind) for kind in ("rest", "zoom")]
                stage.hover()
                page.mouse.down()
                rates.append(stage.evaluate(FRAMES, "pan"))
                rows.append([f"{count:,}", str(density), *(f"{rate:.0f}" for rate in rates)])
                page.close()
    return rows


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("case", nargs="?", help=argparse.SUPPRESS)
    parser.add_argument("--beside", type=lambda text: Path(text).resolve(), metavar="CHECKOUT")
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--frames", action="store_true")
    given = parser.parse_args()
    if given.case:
        print(json.dumps(measure(*(CASES | LARGE)[given.case])))
        sys.exit()
    print_machine()
    if given.frames:
        print_table(
            ["Objects", "Pixel ratio", "Baseline: frames a second at rest", "Zooming", "Panning"], frames()
        )
    else:
        cases = (LARGE if given.large else CASES).items()
        rows = (
            [name, *in_fresh_process("benchmarks.map", name), earlier(given.beside, *case)]
            for name, case in cases
        )
        print_table(HEADER, rows)
