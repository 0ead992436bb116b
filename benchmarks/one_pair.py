"""The paper's table of the time for one pair, for all four measures.

    python -m benchmarks.one_pair

"First" builds the model and scores one pair; "next" scores another pair with that model. Both are medians.
"""

from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np

import smss_core as smss
from benchmarks.common import data_folder, print_machine, print_table, timed

REPEATS = 5
# Seconds on DBLPr (venues) and BioIN (genes): the paper's own data, code and machine.
PAPER = {"SMSS": (68.29, 0.980), "PathSim": (5.40, 0.942), "BPCRW": (0.270, 0.016), "BSCSE": (610.69, 0.004)}


def measures(network: smss.Network, type: str, path: str, structure: str) -> dict[str, Callable[[], Any]]:
    return {
        "SMSS": lambda: smss.SMSS(network, type),
        "PathSim": lambda: smss.PathSim(network, path),
        "BPCRW": lambda: smss.BPCRW(network, path),
        "BSCSE": lambda: smss.BSCSE(network, structure),
    }


def first_and_next(build: Callable[[], Any], seed: int) -> tuple[float, float]:
    building, model = timed(build)
    ids = np.random.default_rng(seed).choice(model.objects.ids, 4, replace=False).tolist()
    first, _ = timed(lambda: model.matrix(objects=ids[:2]))
    return building + first, timed(lambda: model.matrix(objects=ids[2:]))[0]


def cell(build: Callable[[], Any]) -> str:
    runs = [first_and_next(build, seed) for seed in range(REPEATS)]
    return " / ".join(f"{median(times):.3f}" for times in zip(*runs, strict=True))


def main() -> None:
    print_machine()
    dblp, biology = smss.load(data_folder() / "dblp"), smss.load("synthetic-biological")
    cases = {
        "DBLP venues": measures(
            dblp, "venue", "venue,paper,author,paper,venue", "venue,paper,(author,term),paper,venue"
        ),
        "DBLP authors": measures(
            dblp, "author", "author,paper,venue,paper,author", "author,paper,(term,venue),paper,author"
        ),
        "Synthetic genes": measures(biology, "Gene", "Gene,GO,Gene", "Gene,(GO,Tissue),Gene"),
    }
    rows = [
        [name, *(cell(case[name]) for case in cases.values()), *(f"{seconds:g}" for seconds in printed)]
        for name, printed in PAPER.items()
    ]
    print_table(["Seconds, first / next", *cases, "The paper, DBLPr", "The paper, BioIN"], rows)


if __name__ == "__main__":
    main()
