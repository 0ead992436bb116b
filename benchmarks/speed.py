"""The speed and memory of SMSS on DBLP, beside the paper's literal recipe and one product with R̄.

    python -m benchmarks.speed

Each row runs in a fresh process. Times leave out imports and, but for the first row, reading the files.
"""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from io import StringIO
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core import SMSS, Network, load
from smss_core.cli import commands
from smss_core.datasets.synthetic import bibliographic, biological
from smss_core.numerics.arrays import normalised

SOURCE = "Christos Faloutsos"
MOVES = 200
LITERAL_SECONDS = 60


def dblp() -> Network:
    return load(data_folder() / "dblp")


def seconds(work: Callable[[], object]) -> str:
    return f"{timed(work)[0]:.2f} s"


def first_ranking(make: Callable[[], Network], type: str, source: str, match: str = "all", **settings) -> str:
    network = make()
    return seconds(lambda: SMSS(network, type, match).rank(source, **settings))


def venue_matrix(decay: float) -> str:
    network = dblp()
    return seconds(lambda: SMSS(network, "venue").matrix(decay))


def slider_moves(type: str, source: str, match: str) -> str:
    """λ and w0 take turns to jump to a seeded random place, which is harder on the caches than a drag."""
    model = SMSS(dblp(), type, match)

    def view(decay: float, weight: float) -> None:
        ranking = model.rank(source, 29, decay, (weight, 1 - weight))
        model.matrix(decay, (weight, 1 - weight), [source, *ranking["id"]])

    place, random, times = [0.5, 0.5], np.random.default_rng(0), []
    view(*place)
    for move in range(MOVES):
        place[move % 2] = random.uniform(0, 0.999)
        times.append(1000 * timed(lambda: view(*place))[0])
    return "median {:.0f} ms; 95% {:.0f} ms; worst {:,.0f} ms".format(*np.percentile(times, [50, 95, 100]))


def every_ranking() -> str:
    arguments = ["rank", str(data_folder() / "dblp"), "--type", "author", "--all", "--format", "csv"]
    with (
        Path(os.devnull).open("w", encoding="utf-8") as sink,
        redirect_stdout(sink),
        redirect_stderr(StringIO()),
    ):
        return seconds(lambda: commands(arguments, standalone_mode=False))


def one_product(type: str) -> str:
    back = SMSS(dblp(), type).matrices.recurrence.matrix
    forth, vector = back.T.tocsr(), np.ones(back.shape[1])
    degrees = forth @ (back @ vector)
    return (
        f"{1000 * np.median([timed(lambda: forth @ (back @ vector) / degrees)[0] for _ in range(50)]):.2f} ms"
    )


def literal_recipe(type: str) -> str:
    """Form R̄, factorise I − λR̄ with SuperLU, and solve for a sample of the diagonal."""
    matrices = SMSS(dblp(), type).matrices
    back, half = matrices.recurrence.matrix, matrices.terms[-1].chain
    identity = sparse.eye_array(back.shape[1])
    factoring, factors = timed(lambda: splu((identity - 0.5 * normalised((back.T @ back).tocsr())).tocsc()))
    each = np.mean([timed(partial(factors.solve, half.row(row)))[0] for row in range(20)])
    return f"{factoring:.1f} s for each λ, then {1000 * each:.0f} ms for each of {len(half):,} diagonals"


WORST = {"decay": 0.999, "weights": (0, 1)}
author = partial(first_ranking, dblp, "author", SOURCE)
ROWS: dict[str, tuple[str, Callable[[], str]]] = {
    "Read the files": ("1.5 s", lambda: seconds(dblp)),
    "Model and an author's first top ten": ("1.5 s", author),
    'The same, "any"': ("1.5 s", partial(author, "any")),
    "Model and the venue matrix": ("1 s", partial(venue_matrix, 0.5)),
    "The same, λ = 0.999": ("4 s", partial(venue_matrix, 0.999)),
    "A move: ranking and 30 × 30 heatmap": ("20 ms; 300 ms", partial(slider_moves, "author", SOURCE, "all")),
    'A move, "any"': ("20 ms; 300 ms", partial(slider_moves, "author", SOURCE, "any")),
    "A move, venues": ("20 ms; 300 ms", partial(slider_moves, "venue", "VLDB", "all")),
    "Top ten at w0 = 0, λ = 0.999": ("30 s", partial(author, **WORST)),
    "`smss rank --all`, with reading": ("30 s", every_ranking),
    "Synthetic, DBLP's size: first top ten": (
        "",
        partial(first_ranking, bibliographic, "Author", "Author 1"),
    ),
    "Synthetic, ten times that": (
        "15 × the above",
        partial(first_ranking, partial(bibliographic, 10), "Author", "Author 1"),
    ),
    "Synthetic, BioIN's size: a gene's first top ten": (
        "2 s",
        partial(first_ranking, biological, "Gene", "Gene 1"),
    ),
    "Baseline: one product with R̄, authors": ("", partial(one_product, "author")),
    "Baseline: one product with R̄, venues": ("", partial(one_product, "venue")),
    "Baseline: the literal recipe, authors": ("", partial(literal_recipe, "author")),
    "Baseline: the literal recipe, venues": ("", partial(literal_recipe, "venue")),
}


def measured() -> Iterator[tuple[str, ...]]:
    for name, (target, _) in ROWS.items():
        limit = LITERAL_SECONDS if "literal" in name else None
        found = in_fresh_process("benchmarks.speed", name, seconds=limit)
        yield name, target, *(found or (f"stopped after {limit} s", ""))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps([ROWS[sys.argv[1]][1](), f"{peak_megabytes():,.0f} MB"]))
    else:
        print_machine()
        print_table(["Work", "Target", "Measured", "Peak memory"], measured())
