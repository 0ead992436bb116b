"""Time and memory of `smss.load`, beside pandas or NetworkX merely parsing the same files.

    python benchmarks/reading.py [--dblp FOLDER] [--links N]

Each figure is the best of three runs, each in a fresh process, without the time to import.
"""

import argparse
import csv
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import psutil

import smss_core as smss
from smss_core.readers import load

RUNS = 3


def parse_only(path: Path) -> None:
    """The baseline: no tidying, no guessing, no report and no matrices."""
    if path.suffix == ".graphml":
        nx.read_graphml(path)
    elif path.suffix == ".json":
        nx.node_link_graph(json.loads(path.read_bytes()), edges="links")
    for file in sorted(path.iterdir()) if path.is_dir() else [path] * (path.suffix == ".csv"):
        plain = {"sep": "\t", "header": None, "quoting": csv.QUOTE_NONE} if file.suffix == ".txt" else {}
        pd.read_csv(file, dtype=str, na_filter=False, **plain)


def peak_megabytes() -> float:
    """This process's highest memory use. Linux's ru_maxrss would include the parent's."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text(encoding="utf-8").split("VmHWM:")[1].split()[0]) / 1000
    memory = psutil.Process().memory_info()
    return getattr(memory, "peak_wset", memory.rss) / 1e6


def measure(reader: str, path: Path) -> list[float]:
    """Seconds, processor seconds and megabytes of the quickest run."""
    command = [sys.executable, __file__, "--one", reader, str(path)]
    return min(
        json.loads(subprocess.run(command, capture_output=True, check=True).stdout) for _ in range(RUNS)
    )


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
    smss.save(network, paths["GraphML"])
    nodes = [{"id": key, "type": type} for type, group in network.objects.items() for key in group.ids]
    graph = {"nodes": nodes, "links": table[["source", "target"]].to_dict("records")}
    paths["node-link JSON"].write_text(json.dumps(graph), encoding="utf-8")
    return paths


def show(title: str, path: Path) -> None:
    """Print one row of the table."""
    ours, baseline = measure("load", path), measure("baseline", path)
    print(
        f"| {title} | {ours[0]:.2f} s | {ours[1]:.2f} s | {ours[2]:,.0f} MB | {baseline[0]:.2f} s |",
        flush=True,
    )


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dblp", type=Path, help="the folder of the DBLP files")
    parser.add_argument("--links", type=int, default=1_000_000)
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        start = time.perf_counter(), time.process_time()
        (load if options.one[0] == "load" else parse_only)(Path(options.one[1]))
        print(json.dumps([time.perf_counter() - start[0], time.process_time() - start[1], peak_megabytes()]))
        return
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Input | `smss.load` | Its processor time | Peak memory | Parsing only |\n|---|---|---|---|---|")
    if options.dblp:
        show("DBLP, 301,434 links", options.dblp)
    for links in (options.links // 10, options.links):
        with tempfile.TemporaryDirectory() as folder:
            for form, path in synthetic_files(Path(folder), links).items():
                show(f"Synthetic {form}, {links:,} links", path)


if __name__ == "__main__":
    main()
