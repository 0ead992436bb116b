"""One server on loopback: thirty visitors who move sliders on DBLP for a minute, and 200 uploads in a row.

    python -m benchmarks.classroom

A visitor moves λ or w0 to a random place, waits for the answer, and rests for half a second on average.
Every fifth move is a release, which reruns the whole page. The baseline is one visitor alone on a fresh
server, who repeats the first moves of each of the thirty.
"""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from benchmarks.common import data_folder, peak_megabytes, print_machine, print_table, timed
from benchmarks.visitor import Visitor, connection
from tests.support.server import serving

VISITORS = 30
SECONDS = 60
REPEATED = 6
UPLOADS = 200
VIEWS = [
    f"type=author&source={name}" for name in ("Jiawei Han", "Christos Faloutsos", "Philip S. Yu", "Jian Pei")
]
VIEWS += ["type=author&source=Jiawei Han&match=any", "type=venue&source=VLDB"]


def session(origin: str, number: int, alone: bool) -> tuple[list[float], list, list[str]]:
    """One visitor's latencies, heatmaps and errors."""
    places, rests = np.random.default_rng(number), np.random.default_rng([number, 1])
    latencies, heatmaps = [], []
    with connection(origin) as socket:
        visitor = Visitor(socket, origin, "similarity", VIEWS[number % len(VIEWS)])
        end = time.monotonic() + SECONDS
        while len(heatmaps) < REPEATED or (not alone and time.monotonic() < end):
            move = (len(heatmaps) % 2, round(places.uniform(0, 0.999), 3), len(heatmaps) % 5 == 4)
            took, heatmap = timed(lambda move=move: visitor.move(*move))
            latencies.append(1000 * took)
            heatmaps.append(heatmap)
            time.sleep(0 if alone else rests.uniform(0, 1))
    return latencies, heatmaps[:REPEATED], visitor.errors


def lesson(alone: bool) -> tuple[list[str], np.ndarray]:
    with (
        serving(data_folder() / "dblp") as (origin, pid),
        ThreadPoolExecutor(1 if alone else VISITORS) as pool,
    ):
        sessions = list(pool.map(lambda number: session(origin, number, alone), range(VISITORS)))
        memory = peak_megabytes(pid)
    latencies, heatmaps, errors = zip(*sessions, strict=True)
    every = np.concatenate(latencies)
    times = [f"{value:,.0f} ms" for value in np.percentile(every, [50, 95])]
    row = [
        "1" if alone else str(VISITORS),
        f"{len(every):,}",
        *times,
        str(sum(map(len, errors))),
        f"{memory:,.0f} MB",
    ]
    return row, np.array(heatmaps)


def uploads() -> list[str]:
    """Each upload is a new synthetic link table of 10,000 rows, and is then ranked."""
    memory = []
    with serving() as (origin, pid), connection(origin) as socket:
        visitor = Visitor(socket, origin, "")
        for number in range(1, UPLOADS + 1):
            ends = np.random.default_rng(number).integers(1000, size=(5000, 3))
            rows = "".join(f"Author,u{number}a{a},Paper,p{p}\nPaper,p{p},Term,t{t}\n" for a, p, t in ends)
            visitor.upload("links.csv", f"source_type,source,target_type,target\n{rows}".encode())
            for visitor.page in ("similarity", ""):
                visitor.run()
            assert visitor.components["smss_bars"][2]["bars"] and not visitor.errors
            assert (
                f"u{number}a"
                in visitor.components["smss_live_chart"][2]["figure"]["layout"]["xaxis"]["ticktext"][0]
            )
            if number in (10, 50, 100, 150, 200):
                memory.append(f"{psutil.Process(pid).memory_info().rss / 1e6:,.0f} MB")
    return memory


if __name__ == "__main__":
    print_machine()
    (single, expected), (crowd, seen) = lesson(alone=True), lesson(alone=False)
    print_table(["Visitors", "Moves", "Median", "95%", "Errors", "Peak memory"], [single, crowd])
    print(f"\nThe largest difference between their heatmaps: {np.abs(seen - expected).max():.1e}\n")
    print_table(["After upload", "10", "50", "100", "150", "200"], [["Memory", *uploads()]])
