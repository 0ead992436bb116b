"""What a table from `evaluate` comes to: SMSS beside the best and the median choice of structure."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Verdict:
    """By one metric: the best row of SMSS and of the baselines, and the median over the meta paths."""

    smss: pd.Series | None
    baseline: pd.Series | None
    median_path: float | None


def final_rows(table: pd.DataFrame) -> pd.DataFrame:
    """One row for each measure, structure and rule: the tuned one where there is one."""
    rows = table[table["settings"] != "curve"]
    return rows.drop_duplicates(["measure", "structure", "match"], keep="last")


def ranked_rows(table: pd.DataFrame, metric: str) -> pd.DataFrame:
    """The untuned and the tuned rows, the best first. Rows with no numbers come last."""
    rows = table[table["settings"] != "curve"]
    return rows.sort_values(metric, ascending=False, kind="stable", key=lambda values: values.round(9))


def baseline_rows(table: pd.DataFrame, metric: str) -> pd.DataFrame:
    """The baselines that have a value, the best first. The column `is_path` marks the meta paths."""
    rows = ranked_rows(table, metric).query("measure != 'SMSS'").dropna(subset=metric)
    return rows.assign(is_path=rows["structure"].isin(table.query("measure == 'BPCRW'")["structure"]))


def best_of_each(table: pd.DataFrame, metric: str) -> pd.DataFrame:
    """Each baseline's best row, tuned or not. It is picked with hindsight, which favours the baselines."""
    return baseline_rows(table, metric).drop_duplicates("measure").sort_index()


def chosen_smss(table: pd.DataFrame, metric: str) -> pd.Series | None:
    """The tuned SMSS that did best on the validation part or, with no tuning, the first that was run."""
    rows = final_rows(table).dropna(subset=metric)
    rows = rows[rows["measure"] == "SMSS"]
    if rows.empty:
        return None
    return rows.loc[rows["validation"].round(9).idxmax()] if "validation" in rows else rows.iloc[0]


def verdict(table: pd.DataFrame, metric: str) -> Verdict:
    """SMSS beside the baselines. A meta path counts with its best row.

    >>> import smss_core as smss
    >>> labels = {"Chuan Shi": "a", "Philip S. Yu": "a", "Jiawei Han": "b", "Xifeng Yan": "b"}
    >>> found = verdict(smss.evaluate(smss.load("toy"), "Author", labels), "nmi")
    >>> float(found.smss["nmi"]), found.baseline["structure"]
    (1.0, 'Author,Paper,Author')
    """
    rows = baseline_rows(table, metric)
    paths = rows[rows["is_path"]]
    return Verdict(
        chosen_smss(table, metric),
        rows.iloc[0] if len(rows) else None,
        float(paths.groupby("structure")[metric].max().median()) if len(paths) else None,
    )


def weights_text(weights: Iterable[float]) -> str:
    """Weights the way that --weights takes them."""
    return ",".join(f"{weight:.12g}" for weight in weights)


def for_export(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its weights as text."""
    return table.assign(weights=table["weights"].map(weights_text))


def with_settings(table: pd.DataFrame) -> pd.DataFrame:
    """The table for a file that stands alone: each row also names its network, settings and sample."""
    models = pd.DataFrame([table.attrs["models"][match] for match in table["match"]], index=table.index)
    facts = table.attrs["sample"] | {"tuned_for": table.attrs["tuned_for"]}
    return for_export(table).assign(**models, **facts, notes=" ".join(table.attrs["notes"]))
