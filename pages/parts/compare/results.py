"""Runs an evaluation, tunes it on request, and shows its verdict, table and plot."""

from contextlib import nullcontext
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import smss_core as smss
from pages.parts.compare import league, lineup, memory
from pages.parts.session import notices, state
from pages.parts.widgets import text
from pages.parts.widgets.panel import panel
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.summary import chosen_smss, for_export, verdict
from smss_core.evaluation.table import MOST_STRUCTURES
from smss_core.export import csv_bytes
from smss_core.figures.quality import quality_plot
from smss_core.glossary import define
from smss_core.rules import MATCHES, RULES

# Up to this many objects, an evaluation starts by itself.
_QUICK = 50
_HEIGHT = 340


def show(
    truth: Labels | Grades, metric: str, toolbar: DeltaGenerator | None = None, stacked: bool = False
) -> None:
    """Judge every measure by `truth`, with `metric` in the lead. The buttons go into `toolbar`, if given."""
    with panel("evaluation"):
        table = _table(truth, metric)
        if table is None:
            return
        left, right = (st.container(), st.container()) if stacked else st.columns([1.6, 1], gap="medium")
        with left:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                _verdict(table, metric)
                with toolbar or nullcontext():
                    _actions(table, metric)
            shown = ["ndcg"] if isinstance(truth, Grades) else ["nmi", "precision_at_k"]
            league.show(table, metric, shown, height=_HEIGHT + 8)
        right.plotly_chart(
            quality_plot(table, metric, height=_HEIGHT + 66 * (not stacked)),
            key="compare-plot",
            config={"displayModeBar": False},
            alt=f"{METRICS[metric]} of SMSS against λ, with the best baselines as level lines.",
        )
        text.caption(" ".join(_remarks(table)))


def download(label: str, frame: pd.DataFrame, name: str) -> None:
    """A button that saves a table as CSV."""
    st.download_button(label, csv_bytes(frame), name, icon=":material/download:", on_click="ignore")


def _remarks(table: pd.DataFrame) -> list[str]:
    remarks = list(table.attrs["notes"])
    if len(lineup.structures(MOST_STRUCTURES + 1)) > len(lineup.structures()):
        remarks.append(f"Only the {MOST_STRUCTURES} shortest structures on offer take part, and your own.")
    if not table.attrs["tuned_for"]:
        remarks.append("The walks have bias 1. Tune to see whether other settings change the order.")
    return remarks


def _request(truth: Labels | Grades, tune: str) -> tuple[tuple[str, Any], ...]:
    settings = state.current()
    options: dict[str, Any] = {"grades" if isinstance(truth, Grades) else "labels": truth}
    options |= {"structures": tuple(lineup.structures()), "local": settings.local, "curve": True}
    options |= {"importance": settings.importance}
    if tune:
        # Without the sliders' values, so that applying the result does not outdate it.
        return tuple((options | {"match": MATCHES, "tune": tune}).items())
    rules = tuple(dict.fromkeys([settings.rule, *MATCHES]))
    return tuple((options | {"match": rules, "decay": settings.decay, "weights": settings.weights}).items())


def _run(request: tuple[tuple[str, Any], ...]) -> pd.DataFrame:
    options = dict(request)
    options.update(importance=dict(options["importance"]), limits=state.limits())
    return memory.result(request, lambda: smss.evaluate(state.network(), state.current().type, **options))


def _table(truth: Labels | Grades, metric: str) -> pd.DataFrame | None:
    tuned, request = memory.choices().tuned, _request(truth, metric)
    if metric in tuned and (st.session_state.get("compare-tune") or memory.has(request)):
        try:
            return _run(request)
        except smss.SMSSError as error:
            text.notice(error.plain, "warning")
    tuned.discard(metric)
    request, size = _request(truth, ""), len(truth.ids)
    if size <= _QUICK or memory.has(request) or st.session_state.get("compare-run"):
        return _run(request)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Evaluate", key="compare-run", type="primary", icon=":material/play_arrow:")
        text.caption(
            f"Judge SMSS and the baselines along {len(lineup.structures())} structures, on {size:,} objects. "
            "It can take a while, and changing any setting stops it."
        )
    return None


def _verdict(table: pd.DataFrame, metric: str) -> None:
    found, facts = verdict(table, metric), {}
    if found.smss is not None:
        facts[f'SMSS, "{found.smss["match"]}" rule'] = f"{found.smss[metric]:.3f}"
    if found.baseline is not None:
        facts["Best baseline"] = f"{found.baseline[metric]:.3f}"
    if found.median_path is not None:
        facts["Median meta path"] = f"{found.median_path:.3f}"
    text.facts(
        facts, {"Best baseline": define("best baseline"), "Median meta path": define("median meta path")}
    )


def _actions(table: pd.DataFrame, metric: str) -> None:
    tuned, best = memory.choices().tuned, chosen_smss(table, metric)
    if not table.attrs["tuned_for"]:
        st.button(
            "Tune",
            "compare-tune",
            define("tuning"),
            tuned.add,
            (metric,),
            type="primary",
            icon=":material/tune:",
        )
    else:
        if best is not None:
            st.button("Apply to the sliders", type="primary", on_click=_apply, args=(best,))
        st.button("Untuned", icon=":material/undo:", on_click=tuned.discard, args=(metric,))
    download("CSV", for_export(table), "smss-evaluation.csv")


def _apply(best: pd.Series) -> None:
    rule, settings = RULES[best["match"]], state.current()
    state.update(
        match=rule.name,
        decay=float(best["decay"]),
        weights=best["weights"],
        local=settings.local and rule.takes_local,
        importance=settings.importance if rule.takes_importance else (),
    )
    notices.add(f'Applied on every page: the "{best["match"]}" rule, {league.settings_of(best)}.', "success")
