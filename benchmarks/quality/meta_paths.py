"""SMSS under every rule, untuned and tuned, beside the best and the median meta path.

Every figure is on the labels that tuning did not see, and the walks are tuned too. A path or structure
counts with its best measure, tuned or not. "auto" repeats the column of the rule that it chooses.
"""

import sys

import pandas as pd

import smss_core as smss
from benchmarks.common import print_table
from benchmarks.labelled import CASES
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.summary import baseline_rows, final_rows, verdict
from smss_core.rules import MATCHES, RULES

SYNTHETIC_SAMPLE = 600
HEADER = [*(f'"{rule}"' for rule in MATCHES), "Best path", "Median path", "Best structure"]


def cells(table: pd.DataFrame, metric: str, chosen: str) -> list[str]:
    """A rule's cell reads "untuned / tuned". The best figure of the row is bold."""
    own = table[table["measure"] == "SMSS"].set_index(["match", "settings"])[metric]
    others = baseline_rows(table, metric)
    paths, structures = (others[others["is_path"] == wanted][metric].max() for wanted in (True, False))
    best = f"{table[metric].max():.3f}"

    def cell(*values: float | None) -> str:
        texts = [f"{value:.3f}" for value in values if pd.notna(value)]
        return " / ".join(f"**{text}**" if text == best else text for text in texts) or "too large"

    rules = [cell(own.get((rule, "untuned")), own.get((rule, "tuned"))) for rule in (*RULES, chosen)]
    return [*rules, cell(paths), cell(verdict(table, metric).median_path), cell(structures)]


def main(wanted: str = "") -> None:
    rows: dict[str, list[list[str]]] = {"nmi": [], "precision_at_k": []}
    notes = []
    for name, case in CASES.items():
        if wanted.casefold() not in name.casefold():
            continue
        arguments, sample = case(), SYNTHETIC_SAMPLE if name.startswith("Synthetic") else None
        chosen = smss.SMSS(*arguments[:2], match="auto").match
        winners = []
        for metric, found in rows.items():
            print(f"{name}: tuning for {METRICS[metric]}", file=sys.stderr)
            table = smss.evaluate(*arguments, match=MATCHES, tune=metric, sample=sample)
            found.append([name, *cells(table, metric, chosen)])
            best = baseline_rows(table, metric).iloc[0]
            winners.append(f"{best['measure']} `{best['structure']}` by {METRICS[metric]}")
        walks, refused = final_rows(table)["measure"].value_counts(), (table["note"] != "").sum()
        notes.append(
            f"- {name}: {walks['BPCRW']} paths and {walks['BSCSE']} with brackets; "
            f"models refused as too large: {refused}. Best baselines: {', '.join(winners)}. "
            + " ".join(table.attrs["notes"])
        )
    for metric, found in rows.items():
        print_table([METRICS[metric], *HEADER], found)
        print()
    print(*notes, sep="\n")
