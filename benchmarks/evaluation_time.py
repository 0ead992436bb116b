"""How long a whole evaluation takes, beside the time that the measures' own scores need.

    python -m benchmarks.evaluation_time

The time leaves out reading the network.
"""

from functools import partial
from typing import Any

import smss_core as smss
from benchmarks.common import print_machine, print_table, timed
from benchmarks.labelled import acm_papers, dblp_venues
from smss_core.evaluation.summary import final_rows
from smss_core.rules import RULES

EVERY_RULE = tuple(RULES)
RUNS: list[tuple[str, Any, dict[str, Any]]] = [
    ("DBLP's 20 venues, tuned", dblp_venues, {"tune": True}),
    (
        "The same under every rule, with the plot",
        dblp_venues,
        {"tune": True, "match": EVERY_RULE, "curve": True},
    ),
    ("ACM's 4,019 papers, untuned", acm_papers, {}),
    ("The same under every rule", acm_papers, {"match": EVERY_RULE}),
]


def main() -> None:
    print_machine()
    rows = []
    for name, case, options in RUNS:
        seconds, table = timed(partial(smss.evaluate, *case(), **options))
        rows.append([name, f"{seconds:.1f} s", f"{final_rows(table)['seconds'].sum():.1f} s"])
    print_table(["Evaluation", "Time", "Of that, scores"], rows)


if __name__ == "__main__":
    main()
