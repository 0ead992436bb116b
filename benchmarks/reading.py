"""Time and memory of `smss.load`, beside pandas or NetworkX merely parsing the same files.

    python -m benchmarks.reading

Each figure is the best of three runs, each in a fresh process, without the time to import.
"""

import csv
import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core import load, save

RUNS = 3
WIDTHS = (1000, 5000)
SIZES = (100_000, 1_000_000)


def parse_only(path: Path) -> None:
    """The baseline: no tidying, no guessing, no report and no matrices."""
    if path.suffix == ".graphml":
        nx.read_graphml(path)
    elif path.suffix == ".json":
        nx.node_link_graph(json.loads(path.read_bytes()), edges="links")
    elif path.is_dir():
        for file in sorted(path.iterdir()):
            pd.read_csv(file, dtype=str, na_filter=False, sep="\t", header=None, quoting=csv.QUOTE_NONE)
    else:
        pd.read_csv(path, dtype=str, na_filter=False)


def synthetic_files(folder: Path, links: int) -> dict[str, Path]:
    """A synthetic author-paper network, with a third as many objects as links, in several forms."""
    ends = np.random.default_rng(0).integers(0, [links // 12, links // 4], (links, 2)).astype(str)
    table = pd.DataFrame(
        {
            "source_type": "Author",
            "source": "a" + ends[:, 0],
            "target_type": "Paper",
            "target": "p" + ends[:, 1],
        }
    )
    names = {
        "link table": "plain.csv",
        "link table, all quoted": "quoted.csv",
        "GraphML": "a.graphml",
        "node-link JSON": "a.json",
    }
    paths = {form: folder / name for form, name in names.items()}
    table.to_csv(paths["link table"], index=False)
    table.to_csv(paths["link table, all quoted"], index=False, quoting=csv.QUOTE_ALL)
    network = load(paths["link table"])
    save(network, paths["GraphML"])
    nodes = [{"id": key, "type": type} for type, group in network.objects.items() for key in group.ids]
    graph = {"nodes": nodes, "links": table[["source", "target"]].to_dict("records")}
    paths["node-link JSON"].write_text(json.dumps(graph), encoding="utf-8")
    return paths


def wide_table(folder: Path, columns: int) -> Path:
    """A synthetic table of 200 rows, in which each column draws on 12 words of its own."""
    letters = str.maketrans("0123456789", "abcdefghij")
    words = np.random.default_rng(0).integers(0, 12, (200, columns)) + 12 * np.arange(columns)
    table = pd.DataFrame(np.char.translate(words.astype(str), letters)).add_prefix("question ")
    table.to_csv(folder / "wide.csv", index=False)
    return folder / "wide.csv"


def row(title: str, path: Path) -> list[str]:
    (ours, memory), (baseline, _) = (
        min(in_fresh_process("benchmarks.reading", reader, str(path)) for _ in range(RUNS))
        for reader in READERS
    )
    return [title, f"{ours:.2f} s", f"{memory:,.0f} MB", f"{baseline:.2f} s"]


def rows() -> Iterator[list[str]]:
    yield row("DBLP", data_folder() / "dblp")
    for columns in WIDTHS:
        with tempfile.TemporaryDirectory() as folder:
            yield row(
                f"Synthetic table of text, 200 rows by {columns:,} columns", wide_table(Path(folder), columns)
            )
    for links in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            for form, path in synthetic_files(Path(folder), links).items():
                yield row(f"Synthetic {form}, {links:,} links", path)


READERS = {"ours": load, "baseline": parse_only}

if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps([timed(lambda: READERS[sys.argv[1]](Path(sys.argv[2])))[0], peak_megabytes()]))
    else:
        print_machine()
        print_table(["Input", "`smss.load`", "Peak memory", "Parsing only"], rows())
