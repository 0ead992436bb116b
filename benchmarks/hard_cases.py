"""Synthetic networks that are built to hurt: dense schemas under a memory cap, and giant hubs.

    python -m benchmarks.hard_cases

It needs a POSIX system, for the cap. The baseline for a hub is the same network at a tenth of the size.
"""

import json
import resource
import sys
from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from benchmarks.common import in_fresh_process, peak_megabytes, print_machine, print_table, timed
from smss_core import SMSS, Network, TooLargeError
from smss_core.rules import AUTO, MATCHES, RULES
from smss_core.rules.choosing import choose
from tests.support.networks import HUBS, network_of

CAP = 4_000_000_000
LINKS = 1_000_000
SEEDS = range(6)


def dense_schema(seed: int) -> Network:
    """Three to six types, most pairs of them linked, self-loops too, and degrees that are skewed."""
    random = np.random.default_rng(seed)
    names = "ABCDEF"[: 3 + seed % 4]
    counts = {name: int(10 ** random.uniform(3, 5)) for name in names}
    cycle = {tuple(sorted((name, names[index - 1]))) for index, name in enumerate(names)} | {("B", "B")}
    pairs = [
        pair for pair in combinations_with_replacement(names, 2) if pair in cycle or random.random() < 0.6
    ]
    size, skew = LINKS // len(pairs), 1 + seed % 3
    ends = {
        pair: [(counts[name] * random.random(size) ** skew).astype(int) for name in pair] for pair in pairs
    }
    return network_of(counts, ends)


def every_type(seed: int, match: str) -> list:
    """A top ten for each type. For "auto", only the choice of rule, which is what it adds."""
    network = dense_schema(seed)
    answers, refusals = [], []

    def attempt(type: str) -> list[float]:
        try:
            choose(network, type) if match == AUTO else SMSS(network, type, match).rank(f"{type}0")
        except TooLargeError as error:
            assert error.ways_out
            return refusals
        return answers

    for type in network.types:
        took, outcomes = timed(lambda type=type: attempt(type))
        outcomes.append(took)
    return [answers, refusals, peak_megabytes()]


def dense_schemas() -> Iterator[list[str]]:
    for match in MATCHES:
        runs = [in_fresh_process("benchmarks.hard_cases", str(seed), match) for seed in SEEDS]
        outcomes = [[took for run in runs for took in run[kind]] for kind in (0, 1)]
        summary = [
            f"{len(times)}: median {np.median(times):.1f} s, worst {max(times):.1f} s" if times else "0"
            for times in outcomes
        ]
        yield [f'"{match}"', *summary, f"{max(run[2] for run in runs):,.0f} MB"]


def hubs() -> Iterator[list[str]]:
    for name, make in HUBS.items():
        networks = [make(10_000), make(100_000)]
        yield [name] + [
            " → ".join(
                f"{timed(lambda n=one, m=match: SMSS(n, 'A', m).rank('A1'))[0]:.2f}" for one in networks
            )
            + " s"
            for match in RULES
        ]


if __name__ == "__main__":
    if len(sys.argv) > 1:
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
        print(json.dumps(every_type(int(sys.argv[1]), sys.argv[2])))
    else:
        print_machine()
        print_table(["Rule", "Source types answered", "Refused", "Peak memory"], dense_schemas())
        print()
        print_table(["Hub, 10,000 → 100,000 neighbours", *(f'"{name}"' for name in RULES)], hubs())
        print(f"\nPeak memory for the hubs: {peak_megabytes():,.0f} MB")
