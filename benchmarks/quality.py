"""SMSS under both rules, untuned and tuned, beside the best and the median meta path.

    python -m benchmarks.quality [PART_OF_A_NAME]

Every figure is on the labels that tuning did not see, and the walks are tuned too. A path or structure
counts with its best measure, tuned or not.
"""

import sys

import pandas as pd

import smss_core as smss
from benchmarks.common import print_table
from benchmarks.labelled import CASES
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.summary import baseline_rows, final_rows, verdict

SYNTHETIC_SAMPLE = 600
SMSS_COLUMNS = [(rule, settings) for rule in ("all", "any") for settings in ("untuned", "tuned")]
HEADER = [
    *(f'SMSS "{rule}", {settings}' for rule, settings in SMSS_COLUMNS),
    *("Best path", "Median path", "Best structure", "The best baseline"),
]


def cells(table: pd.DataFrame, metric: str) -> list[str]:
    own = table[table["measure"] == "SMSS"].set_index(["match", "settings"])[metric]
    others = baseline_rows(table, metric)
    is_path = others["is_path"]
    found = verdict(table, metric)
    values = [own.get(column) for column in SMSS_COLUMNS]
    values += [others[is_path][metric].max(), found.median_path, others[~is_path][metric].max()]
    texts = ["too large" if pd.isna(value) else f"{value:.3f}" for value in values]
    best = f"{pd.Series(values, dtype=float).max():.3f}"
    assert found.baseline is not None
    winner = f"{found.baseline['measure']} `{found.baseline['structure']}`"
    return [*(f"**{text}**" if text == best else text for text in texts), winner]


def main(wanted: str = "") -> None:
    rows: dict[str, list[list[str]]] = {"nmi": [], "precision_at_k": []}
    notes = []
    for name, case in CASES.items():
        if wanted.casefold() not in name.casefold():
            continue
        arguments, sample = case(), SYNTHETIC_SAMPLE if name.startswith("Synthetic") else None
        for metric, found in rows.items():
            print(f"{name}: tuning for {METRICS[metric]}", file=sys.stderr)
            table = smss.evaluate(*arguments, match=("all", "any"), tune=metric, sample=sample)
            found.append([name, *cells(table, metric)])
        walks, refused = final_rows(table)["measure"].value_counts(), (table["note"] != "").sum()
        notes.append(
            f"- {name}: {walks['BPCRW']} paths and {walks['BSCSE']} with brackets; "
            f"models refused as too large: {refused}. {' '.join(table.attrs['notes'])}"
        )
    for metric, found in rows.items():
        print_table([METRICS[metric], *HEADER], found)
        print()
    print(*notes, sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:2])
