"""Runs an evaluation as a job, tunes it on request, and shows its verdict, table and plot."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.parts.compare import measures, memory, quality_table
from pages.parts.session import additions, jobs, notices, state
from pages.parts.widgets import text
from pages.parts.widgets.panel import panel
from smss_core.errors import counted
from smss_core.evaluation.candidates import under
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.judge import METRICS
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.summary import chosen_smss, verdict, with_settings
from smss_core.evaluation.table import Evaluation
from smss_core.export import csv_bytes
from smss_core.figures.quality import quality_plot
from smss_core.glossary import define
from smss_core.rules import AUTO, MATCHES

# Up to this many objects, an evaluation starts by itself.
_QUICK = 50
_HEIGHT = 340


def show(
    truth: Labels | Grades,
    origin: str,
    metric: str,
    sample: int | None = None,
    toolbar: DeltaGenerator | None = None,
) -> None:
    """Judge every measure by `truth`, which came from `origin`, with `metric` in the lead.

    With a `toolbar` for the buttons, the table and the plot stand side by side.
    """
    with panel("evaluation"):
        job = "Evaluation by grades" if isinstance(truth, Grades) else "Evaluation by labels"
        settings = state.current()
        tuned = Evaluation(settings.spec, MATCHES, own=measures.own(), tune=metric, curve=True, sample=sample)
        tuned = replace(tuned, grades=truth) if isinstance(truth, Grades) else replace(tuned, labels=truth)
        # Only the untuned one has the sliders' values, so that applying a tuned result does not outdate it.
        rules = tuple(dict.fromkeys([settings.spec.match, *MATCHES]))
        untuned = replace(tuned, matches=rules, tune=False, decay=settings.decay, weights=settings.weights)
        tuned = replace(tuned, spec=replace(settings.spec, match=AUTO))
        start = partial(_start, job, origin)
        table, current = _table(job, start, untuned, tuned, sample or len(truth.ids))
        if table is None:
            return
        left, right = st.columns([1.6, 1], gap="medium") if toolbar else (st.container(), st.container())
        with left:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                _verdict(table, metric)
                with toolbar or nullcontext():
                    if current:
                        _actions(table, metric, partial(start, tuned))
                    download(with_settings(table), "smss-evaluation.csv")
            shown = ["ndcg"] if isinstance(truth, Grades) else ["nmi", "precision_at_k"]
            quality_table.show(table, metric, shown, height=_HEIGHT + 8)
        right.plotly_chart(
            quality_plot(table, metric, height=_HEIGHT + 66 if toolbar else _HEIGHT),
            key="compare-plot",
            config={"displayModeBar": False},
            alt=f"{METRICS[metric]} of SMSS against λ, with the best baselines as level lines.",
        )
        hint = "The walks have bias 1. Tune to see whether other settings change the order."
        text.caption(
            " ".join(table.attrs["notes"] if table.attrs["tuned_for"] else [*table.attrs["notes"], hint])
        )


def download(frame: pd.DataFrame, name: str) -> None:
    """A button that saves a result as CSV. One that names no what-if edits is of the present ones."""
    if "what_if" not in frame:
        frame = frame.assign(what_if=additions.edits_note())
    st.download_button("CSV", csv_bytes(frame), name, icon=":material/download:", on_click="ignore")


def _start(job: str, origin: str, evaluation: Evaluation) -> None:
    if memory.find(evaluation) is not None:
        return
    whole, limits = memory.whole_network(), state.limits()
    facts = {"judged_by": origin, "what_if": additions.edits_note()}

    def work() -> pd.DataFrame:
        table = evaluation.run(whole, limits)
        table.attrs["sample"] |= facts
        return table

    spec = evaluation.spec
    about = [
        spec.source_type,
        origin,
        "tuned" if evaluation.tune else f'"{spec.match}" rule, λ = {evaluation.decay:g}',
    ]
    if spec.features and (features := state.network().features):
        about.append(counted(len(features.columns), "column"))
    if evaluation.sample:
        about.append(counted(evaluation.sample, "object"))
    if state.edits():
        about.append(counted(len(state.edits()), "changed link"))
    jobs.start(job, (state.edits(), evaluation), work, title=job, page="compare", about="; ".join(about))


def _table(
    job: str, start: Callable[[Evaluation], None], untuned: Evaluation, tuned: Evaluation, size: int
) -> tuple[pd.DataFrame | None, bool]:
    """The table to show, and whether it is of the settings on screen."""
    wanted = [tuned, untuned] if tuned.tune in memory.choices().tuned else [untuned]
    latest = [found for each in wanted if (found := jobs.find(job, (state.edits(), each)))]
    if size <= _QUICK and not latest and all(memory.find(each) is None for each in wanted):
        start(untuned)
    jobs.show(job)
    done = jobs.finished(job)
    for each in wanted:
        if done and done.key == (state.edits(), each):
            memory.keep(each, done.result)
        if (table := memory.find(each)) is not None:
            return table, True
    running = any(found.running for each in wanted if (found := jobs.find(job, (state.edits(), each))))
    if not running:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Evaluate",
                "compare-run",
                on_click=start,
                args=(untuned,),
                type="primary",
                icon=":material/play_arrow:",
            )
            text.caption(
                f"Judge SMSS and the baselines on {size:,} objects. It goes on while you use other pages."
            )
    if done:
        text.notice(f"These results are of earlier settings: {done.about}.", "warning")
    return (done.result if done else None), False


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


def _actions(table: pd.DataFrame, metric: str, start_tuning: Callable[[], None]) -> None:
    tuned, best = memory.choices().tuned, chosen_smss(table, metric)

    def tune() -> None:
        tuned.add(metric)
        start_tuning()

    if not table.attrs["tuned_for"]:
        st.button("Tune", "compare-tune", define("tuning"), tune, type="primary", icon=":material/tune:")
        return
    if best is not None:
        st.button("Apply to the sliders", type="primary", on_click=_apply, args=(best,))
    st.button("Untuned", icon=":material/undo:", on_click=tuned.discard, args=(metric,))


def _apply(best: pd.Series) -> None:
    spec = under(state.current().spec, best["match"])
    state.update(
        match=spec.match,
        local=spec.local,
        importance=spec.importance,
        features=spec.features,
        decay=float(best["decay"]),
        weights=best["weights"],
    )
    notices.add(
        f'Applied on every page: the "{spec.match}" rule, {quality_table.settings_of(best)}.', "success"
    )
