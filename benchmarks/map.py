"""The Map page's work on IMDB's films and DBLP's authors, each in a fresh process.

    python -m benchmarks.map

The time covers the model, under the rule that "auto" chooses, and the map, but not reading the files.
The baseline is the matrix of the same objects' scores alone, from a fresh model.
"""

import json
import sys
import time

import numpy as np

import smss_core as smss
from benchmarks.common import data_folder, in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core.figures.cluster_map import by_group, scene

CASES = {"IMDB films": ("imdb", "Movie"), "DBLP authors": ("dblp", "author")}
HEADER = ["Map", "Rule", "Objects", "Groups", "Time", "Peak memory", "Longest silence", "Scores alone"]


def measure(folder: str, type: str) -> list[str]:
    network = smss.load(data_folder() / folder)
    moments = [time.perf_counter()]
    with smss.reporting(lambda *_: moments.append(time.perf_counter())):
        model = smss.SMSS(network, type, match="auto")
        places = smss.map_objects(model)
        scene(places, by_group(places))
    moments.append(time.perf_counter())
    peak = peak_megabytes()
    scores, _ = timed(lambda: smss.SMSS(network, type, model.match).matrix(objects=places["id"]))
    return [
        model.match,
        f"{len(places):,} of {places.attrs['total']:,}",
        str(places["cluster"].max()),
        f"{moments[-1] - moments[0]:.1f} s",
        f"{peak:,.0f} MB",
        f"{np.diff(moments).max():.1f} s",
        f"{scores:.1f} s",
    ]


def main() -> None:
    print_machine()
    print_table(HEADER, ([name, *in_fresh_process("benchmarks.map", name)] for name in CASES))
    print('\n"Longest silence" is the longest time without a report of progress.')


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(measure(*CASES[sys.argv[1]])))
    else:
        main()
