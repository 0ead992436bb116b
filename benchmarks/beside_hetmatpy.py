"""Author–paper–venue–paper–author counts on DBLP: agreement and speed beside hetmatpy.

    python -m benchmarks.beside_hetmatpy

hetmatpy gets its HetMat form, and `dwwc` at damping 0 counts walks. Making the HetMat is not timed, as
reading our network is not. Our time includes building the model. Each is the best of five runs, but its
default takes gigabytes and runs once.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from hetmatpy.degree_weight import dwwc
from hetmatpy.hetmat import hetmat_from_graph
from hetnetpy.hetnet import Graph, MetaGraph
from scipy import sparse

import smss_core as smss
from benchmarks.common import data_folder, print_machine, print_table, timed

PATH = "author,paper,venue,paper,author"
LINKS = [("author", "paper", "writes", "both"), ("paper", "venue", "in", "both")]
SHORT = {"author": "A", "paper": "P", "venue": "V", "writes": "w", "in": "i"}
REPEATS = 5
# At 0 every matrix is dense, as our result is; at 1 every one stays sparse.
DENSE_THRESHOLDS = {0: "its default", 0.1: "dense result", 1: "sparse result"}


def as_hetmat(network: smss.Network, folder: Path) -> Any:
    """Objects are numbered by our positions, so both results have one order."""
    graph = Graph(MetaGraph.from_edge_tuples(LINKS, SHORT))
    for type in ("author", "paper", "venue"):
        for position in range(network.counts[type]):
            graph.add_node(type, position)
    for first, second, kind, direction in LINKS:
        for row, column in zip(*network.links(first, second).nonzero(), strict=True):
            graph.add_edge((first, int(row)), (second, int(column)), kind, direction)
    return hetmat_from_graph(graph, folder)


def fastest(work: Any, repeats: int = REPEATS) -> tuple[float, Any]:
    return min((timed(work) for _ in range(repeats)), key=lambda run: run[0])


def main() -> None:
    print_machine()
    network = smss.load(data_folder() / "dblp")
    ours, counts = fastest(lambda: smss.PathSim(network, PATH).commuting().to_numpy())
    rows = [["`PathSim(...).commuting()`", f"{ours:.3f} s", "", f"{counts.size:,} entries"]]
    agree = True
    with tempfile.TemporaryDirectory() as folder:
        hetmat = as_hetmat(network, Path(folder) / "dblp.hetmat")
        for threshold, remark in DENSE_THRESHOLDS.items():
            walks = partial(dwwc, hetmat, "AwPiViPwA", damping=0, dense_threshold=threshold)
            seconds, (_, _, theirs) = fastest(walks, REPEATS if threshold else 1)
            equal = np.array_equal(counts, theirs.toarray() if sparse.issparse(theirs) else theirs)
            agree &= equal
            name = f"hetmatpy, `dense_threshold={threshold}` ({remark})"
            rows.append(
                [name, f"{seconds:.3f} s", f"{ours / seconds:.2g}", "equal" if equal else "DIFFERENT"]
            )
    print_table(["Counts of author–paper–venue–paper–author", "Time", "Ours ÷ its", "Result"], rows)
    sys.exit(0 if agree else 1)


if __name__ == "__main__":
    main()
