"""The table of an evaluation: the best first, with a bar for each value. Every text in it is escaped."""

from collections.abc import Sequence
from html import escape

import pandas as pd
import streamlit as st

from pages.parts.widgets import assets
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.summary import ranked_rows
from smss_core.figures.quality import MEASURE_COLOURS
from smss_core.glossary import define

_TERMS = {"nmi": "NMI", "precision_at_k": "precision at 10", "ndcg": "nDCG"}


def show(table: pd.DataFrame, leading: str, metrics: Sequence[str], height: int) -> None:
    """Draw the rows in the order of the `leading` metric."""
    columns = [("Measure", ""), *((METRICS[name], define(_TERMS[name])) for name in metrics)]
    head = "".join(
        f'<th scope="col" title="{escape(tip)}">{title}</th>'
        for title, tip in [*columns, ("Time", define("time"))]
    )
    tuned = bool(table.attrs["tuned_for"])
    rows = "".join(_row(row, metrics, tuned) for _, row in ranked_rows(table, leading).iterrows())
    frame = f'class="smss-quality" style="max-height: {height}px" tabindex="0" role="region"'
    st.html(
        f'<style>{assets.read("quality-table.css")}</style><div {frame} aria-label="Results">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table></div>"
    )


def settings_of(row: pd.Series) -> str:
    """λ and the weights, or the bias, in words."""
    if row["measure"] == "SMSS":
        return f"λ = {row['decay']:g}, w = {', '.join(f'{weight:.3g}' for weight in row['weights'])}"
    return "" if pd.isna(row["bias"]) else f"bias {row['bias']:g}"


def _row(row: pd.Series, metrics: Sequence[str], tuned: bool) -> str:
    own = row["measure"] == "SMSS"
    detail = f'"{row["match"]}" rule, {settings_of(row)}' if own else row["structure"]
    tags = [settings_of(row)] if tuned and not own else []
    if row["settings"] == "tuned":
        tags.append("tuned")
    words = escape(detail).replace(",", ",<wbr>")
    if tag := ", ".join(filter(None, tags)):
        words += f" <small>{tag}</small>"
    name = f'<th scope="row"><div><b>{row["measure"]}</b><span>{words}</span></div></th>'
    if row["note"]:
        cells = (
            f'<td colspan="{len(metrics) + 1}" class="refused" title="{escape(row["note"])}">Too large</td>'
        )
    else:
        cells = "".join(_cell(row, metric) for metric in metrics) + f"<td>{_time(row['seconds'])}</td>"
    kind, colour = "own" if own else "", MEASURE_COLOURS[row["measure"]]
    return f'<tr class="{kind}" style="--colour: {colour}">{name}{cells}</tr>'


def _cell(row: pd.Series, metric: str) -> str:
    spread = f" <small>±{row['nmi_spread']:.2f}</small>" if metric == "nmi" else ""
    return f'<td><div style="--share: {row[metric]:.1%}">{row[metric]:.3f}{spread}</div></td>'


def _time(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{max(seconds * 1000, 1):.0f} ms"
