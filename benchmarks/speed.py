"""The speed and memory of SMSS on DBLP, beside the paper's literal recipe and one product with R̄.

    python -m benchmarks.speed

Each row runs in a fresh process. Times leave out imports and reading the files.
"""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from io import StringIO
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core import SMSS, Network, load
from smss_core.cli import commands
from smss_core.datasets.synthetic import bibliographic, biological
from smss_core.numerics.arrays import normalised
from smss_core.rules import RULES
from smss_core.rules.choosing import choose

SOURCE = "Christos Faloutsos"
MOVES = 200
SOURCES = 20
LITERAL_SECONDS = 60


def dblp() -> Network:
    return load(data_folder() / "dblp")


def imdb() -> Network:
    return load(data_folder() / "imdb")


def seconds(work: Callable[[], object]) -> str:
    return f"{timed(work)[0]:.2f} s"


def first_ranking(make: Callable[[], Network], type: str, source: str, match: str = "all", **settings) -> str:
    network = make()
    return seconds(lambda: SMSS(network, type, match).rank(source, **settings))


def first_rankings(make: Callable[[], Network], type: str, match: str, count: int = SOURCES) -> str:
    """A new model for each of some seeded sources."""
    network = make()
    ids = network.objects[network.find_type(type)].ids
    sources = [ids[place] for place in np.random.default_rng(0).integers(len(ids), size=count)]
    return spread(lambda source: SMSS(network, type, match).rank(source), sources)


def new_importances(make: Callable[[], Network], type: str, source: str) -> str:
    network = make()
    votes = [{relation.name: value} for relation in network.relations for value in (0.2, 5)]
    return spread(lambda vote: SMSS(network, type, "open", importance=vote).rank(source), votes)


def choosing() -> str:
    """What "auto" adds: its trial of the paper's rule, for every type of DBLP and IMDB."""
    cases = [(network, type) for network in (dblp(), imdb()) for type in network.types]
    return spread(lambda case: choose(*case), cases)


def spread(work: Callable[[Any], object], cases: list[Any]) -> str:
    times = [timed(partial(work, case))[0] for case in cases]
    return f"median {np.median(times):.2f} s; worst {max(times):.2f} s"


def venue_matrix(decay: float) -> str:
    network = dblp()
    return seconds(lambda: SMSS(network, "venue").matrix(decay))


def slider_moves(type: str, source: str, match: str) -> str:
    """λ and w0 take turns to jump to a seeded random place, which is harder on the caches than a drag."""
    model = SMSS(dblp(), type, match)

    def view(decay: float, weight: float) -> None:
        weights = (weight, 1 - weight) if model.structure.h0 == 2 else None
        ranking = model.rank(source, 29, decay, weights)
        model.matrix(decay, weights, [source, *ranking["id"]])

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
ROWS: dict[str, Callable[[], str]] = {
    **{f'First top ten: authors, "{rule}"': partial(first_rankings, dblp, "author", rule) for rule in RULES},
    'First top ten: papers, "open"': partial(first_rankings, dblp, "paper", "open"),
    'First top ten: IMDB films, "open"': partial(first_rankings, imdb, "Movie", "open"),
    **{
        f'First top ten at w0 = 0 and λ = 0.999, "{rule}"': partial(
            first_ranking, dblp, "author", SOURCE, rule, **WORST
        )
        for rule in ("all", "open")
    },
    'Choosing the rule, "auto"': choosing,
    **{f'A move: authors, "{rule}"': partial(slider_moves, "author", SOURCE, rule) for rule in RULES},
    'A move: venues, "all"': partial(slider_moves, "venue", "VLDB", "all"),
    "A new importance: authors": partial(new_importances, dblp, "author", SOURCE),
    "A new importance: IMDB films": partial(new_importances, imdb, "Movie", "Alien"),
    "The venue matrix": partial(venue_matrix, 0.5),
    "The venue matrix at λ = 0.999": partial(venue_matrix, 0.999),
    "`smss rank --all` for authors, with reading": every_ranking,
    **{
        f'Synthetic, {size}, "{rule}"': partial(
            first_rankings, partial(bibliographic, scale), "Author", rule, 7
        )
        for rule in ("all", "open")
        for scale, size in ((1, "DBLP's size"), (10, "ten times that"))
    },
    "Synthetic, the size of the paper's BioIN": partial(first_ranking, biological, "Gene", "Gene 1"),
    "Baseline: one product with R̄, authors": partial(one_product, "author"),
    "Baseline: the literal recipe, authors": partial(literal_recipe, "author"),
    "Baseline: the literal recipe, venues": partial(literal_recipe, "venue"),
}


def measured() -> Iterator[tuple[str, ...]]:
    for name in ROWS:
        limit = LITERAL_SECONDS if "literal" in name else None
        found = in_fresh_process("benchmarks.speed", name, seconds=limit)
        yield name, *(found or (f"stopped after {limit} s", ""))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps([ROWS[sys.argv[1]](), f"{peak_megabytes():,.0f} MB"]))
    else:
        print_machine()
        print_table(["Work", "Measured", "Peak memory"], measured())
