"""One server on loopback, and thirty visitors on DBLP who each end a drag every 3 s.

    python -m benchmarks.classroom [--beside CHECKOUT]
    python -m benchmarks.classroom --job [--beside CHECKOUT]
    python -m benchmarks.classroom --uploads

The visitors open six views between them, and wait for their tables as a browser would. Then each takes λ or
w0 to a seeded place and lets go. The baseline is the server path on a fresh server: the same drags with no
table, each sending five moves before its release. `--beside` runs another checkout instead of that baseline.

With `--job`, one visitor opens Similarity on new sources, alone and while another's map is made.
With `--uploads`, one visitor uploads 200 files.
"""

import argparse
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np
import psutil

from benchmarks.common import ROOT, data_folder, peak_megabytes, print_machine, print_table, timed
from benchmarks.visitor import Visitor, connection
from tests.support.server import serving

PERIOD = 3
MOVES_IN_A_DRAG = 5
ASK_AGAIN = 0.4
UPLOADS = 200
VIEWS = [f"type=author&source={name}" for name in ("Jiawei Han", "Christos Faloutsos", "Philip S. Yu")]
VIEWS += [f"type=author&source=Jiawei Han&match={match}" for match in ("any", "open")]
VIEWS += ["type=venue&source=VLDB"]
SOURCES = [
    "Jian Pei",
    "Xifeng Yan",
    "Rakesh Agrawal",
    "W. Bruce Croft",
    "Jennifer Widom",
    "Eric Horvitz",
    "Divesh Srivastava",
]


def rest(visitor: Visitor, until: float, tables: bool) -> None:
    while tables and visitor.awaits_table and time.monotonic() < until - ASK_AGAIN:
        visitor.tell("ask")
        visitor.listen(ASK_AGAIN * visitor.awaits_table)
    visitor.listen(until - time.monotonic())


def drags(visitor: Visitor, number: int, seconds: float, tables: bool) -> list[tuple[float, float]]:
    """For each release, the seconds to the confirmed answer, and to the rest of the page."""
    random, releases = np.random.default_rng(number), []
    due, end = time.monotonic() + random.uniform(0, PERIOD), time.monotonic() + seconds
    while due < end:
        rest(visitor, due, tables)
        place = round(random.uniform(0, 0.999), 3)
        name, goal = ("weights", [place, 1 - place]) if len(releases) % 2 else ("decay", place)
        path = np.linspace(visitor.scene["settings"][name], goal, MOVES_IN_A_DRAG + 1)[1:]
        for value in [] if tables else path.tolist():
            visitor.tell("move", **{name: value})
        start = time.monotonic()
        visitor.tell("release", **{name: goal})
        releases.append((visitor.serial, start, time.monotonic()))
        due = max(due + PERIOD, time.monotonic())
    while releases and visitor.redrawn[-1][0] < releases[-1][0]:
        visitor.listen(0.1)
    return [
        (answered - start, next(at for seen, at in visitor.redrawn if seen >= serial) - start)
        for serial, start, answered in releases
    ]


def session(
    origin: str, number: int, seated: Barrier, seconds: float, tables: bool, why: bool
) -> tuple[list, list]:
    """One visitor's waits and errors. The drags begin once the whole class has its view."""
    with connection(origin) as socket:
        try:
            visitor = Visitor(socket, origin, "similarity", VIEWS[number % len(VIEWS)])
            if why:
                visitor.scroll_to_why()
            while tables and visitor.awaits_table:
                visitor.tell("ask")
                visitor.listen(ASK_AGAIN)
        except Exception:
            seated.abort()
            raise
        seated.wait()
        return drags(visitor, number, seconds, tables), visitor.errors


def lesson(visitors: int, seconds: float, tables: bool, why: bool, checkout: Path = ROOT) -> list[str]:
    with (
        serving(data_folder() / "dblp", folder=checkout, checkout=checkout) as (origin, pid),
        ThreadPoolExecutor(visitors) as pool,
    ):
        spent: list[float] = []

        def note_processor_time() -> None:
            spent.append(sum(psutil.Process(pid).cpu_times()[:2]))

        seated = Barrier(visitors, note_processor_time)
        sessions = list(
            pool.map(lambda one: session(origin, one, seated, seconds, tables, why), range(visitors))
        )
        note_processor_time()
        memory = peak_megabytes(pid)
    waits, errors = zip(*sessions, strict=True)
    every = 1000 * np.concatenate(waits)
    return [
        f"{len(every):,}",
        *(f"{value:,.0f} ms" for value in np.percentile(every, [50, 95], axis=0).T.ravel()),
        f"{1000 * (spent[1] - spent[0]) / len(every):,.0f} ms",
        str(sum(map(len, errors))),
        f"{memory:,.0f} MB",
    ]


def lessons(visitors: int, seconds: float, beside: Path | None) -> Iterator[list[str]]:
    yield ["The Why panel off screen", *lesson(visitors, seconds, tables=True, why=False)]
    yield ["The Why panel on screen", *lesson(visitors, seconds, tables=True, why=True)]
    if beside:
        yield ["Beside", *lesson(visitors, seconds, tables=True, why=True, checkout=beside)]
    else:
        yield ["Baseline: through the server", *lesson(visitors, seconds, tables=False, why=True)]


def opened(origin: str, page: str, query: str) -> float:
    """The seconds in which a new visitor gets a whole page."""
    with connection(origin) as socket:
        seconds, visitor = timed(lambda: Visitor(socket, origin, page, query))
    assert not visitor.errors
    return seconds


def pages(checkout: Path, during_a_map: bool) -> list[float]:
    """The times of Similarity pages on a fresh server. During a map, only those that begin before its end."""
    with (
        serving(data_folder() / "dblp", folder=checkout, checkout=checkout) as (origin, _),
        connection(origin) as socket,
        ThreadPoolExecutor(1) as pool,
    ):
        for warming in (VIEWS[0], "type=paper"):
            opened(origin, "similarity", warming)
        # This map outlasts the pages. A release that has no jobs makes it within the visitor's own run.
        mapping = (
            pool.submit(Visitor, socket, origin, "map", "type=paper&decay=0.9") if during_a_map else None
        )
        times = []
        for source in SOURCES:
            time.sleep(0.5)
            if mapping and mapping.done() and "smss_map" in mapping.result().components and checkout != ROOT:
                break
            times.append(opened(origin, "similarity", f"type=author&source={source}"))
        return times


def beside_a_job(name: str, checkout: Path) -> list[str]:
    during = pages(checkout, during_a_map=True)
    alone = pages(checkout, during_a_map=False)[: len(during)]
    figures = (summary(times) for times in (alone, during) for summary in (np.median, max))
    return [name, str(len(during)), *(f"{value:.2f} s" for value in figures)]


def uploads() -> list[str]:
    """Each upload is a new synthetic link table of 10,000 rows, and is then ranked."""
    memory = []
    with serving() as (origin, pid), connection(origin) as socket:
        visitor = Visitor(socket, origin, "")
        for number in range(1, UPLOADS + 1):
            ends = np.random.default_rng(number).integers(1000, size=(5000, 3))
            u = f"u{number}-"
            rows = "".join(f"Author,{u}a{a},Paper,{u}p{p}\nPaper,{u}p{p},Term,{u}t{t}\n" for a, p, t in ends)
            visitor.upload("links.csv", f"source_type,source,target_type,target\n{rows}".encode())
            for visitor.page in ("similarity", ""):
                visitor.run()
            assert visitor.scene["reading"]["ranking"] and not visitor.errors
            assert u in visitor.scene["frame"]["grid"][0]["name"]
            if number in (10, 50, 100, 150, 200):
                memory.append(f"{psutil.Process(pid).memory_info().rss / 1e6:,.0f} MB")
    return memory


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--uploads", action="store_true")
    parser.add_argument("--job", action="store_true")
    parser.add_argument("--beside", type=lambda text: Path(text).resolve(), metavar="CHECKOUT")
    given = parser.parse_args()
    print_machine()
    if given.uploads:
        print_table(["After upload", "10", "50", "100", "150", "200"], [["Memory", *uploads()]])
    elif given.job:
        checkouts = {"This checkout": ROOT} | ({"Beside": given.beside} if given.beside else {})
        header = ["A Similarity page", "Pages", "Alone, median", "Worst", "During a map, median", "Worst"]
        print_table(header, (beside_a_job(*each) for each in checkouts.items()))
    else:
        header = ["Drags", "Releases", "To the answer, median", "95%", "To the whole page, median", "95%"]
        header += ["Processor time for each", "Errors", "Peak memory"]
        print_table(header, lessons(given.visitors, given.seconds, given.beside))
