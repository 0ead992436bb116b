"""The table of quality for SMSS and every baseline."""

from collections.abc import Iterable, Sequence
from contextvars import copy_context
from numbers import Integral
from typing import Any

import pandas as pd

from smss_core.errors import SettingError, TooLargeError
from smss_core.evaluation.candidates import Candidate, baselines
from smss_core.evaluation.clustering import SEEDS
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.judge import Judge
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.trial import Row, Rules, rows_for
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.offered import symmetric_structures
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.settings import DEFAULT_DECAY, checked_decay, checked_weights
from smss_core.measures.walks import DEFAULT_BIAS
from smss_core.network import Network
from smss_core.progress import report, reporting
from smss_core.rules.choosing import checked_match
from smss_core.structure import Structure

MOST_STRUCTURES = 24
_NUMBERS = ("nmi", "nmi_spread", "precision_at_k", "ndcg", "validation", "seconds", "decay", "bias")


def evaluate(
    network: Network,
    source_type: str,
    labels: Any = None,
    *,
    grades: Any = None,
    structures: Iterable[StructureLike] | None = None,
    match: str | Sequence[str] = "all",
    local: bool = False,
    decay: float = DEFAULT_DECAY,
    weights: Iterable[float] | None = None,
    bias: float = DEFAULT_BIAS,
    tune: bool | str = False,
    curve: bool = False,
    sample: int | None = None,
    seed: int = 0,
    limits: Limits = DEFAULT_LIMITS,
) -> pd.DataFrame:
    """NMI, precision at 10 and nDCG, with one row for each measure and structure.

    `labels` maps objects to classes, and `grades` has rows of source, target and a grade from 0 to 3.
    Either may be a table or a file. `structures` defaults to those that the schema offers, and `match`
    may list both rules. `sample` judges only so many of the labelled objects.

    `tune` is "nmi", "precision_at_k", "ndcg", or True for the first that applies. It adds rows whose
    `settings` are "tuned": chosen on a validation part, with every row reported on the rest. `curve` adds
    a row for SMSS at each λ of the grid. A structure that is too large keeps its row, with a `note` and
    no numbers. `attrs["notes"]` says what was skipped, sampled and held out.

    >>> import smss_core as smss
    >>> labels = {"Chuan Shi": "a", "Philip S. Yu": "a", "Jiawei Han": "b", "Xifeng Yan": "b"}
    >>> table = smss.evaluate(smss.load("toy"), "Author", labels, structures=["Author,Paper,Author"])
    >>> table[["measure", "structure", "nmi"]].round(2)
       measure            structure  nmi
    0     SMSS                       1.0
    1  PathSim  Author,Paper,Author  1.0
    2    BPCRW  Author,Paper,Author  1.0
    """
    type = network.find_type(source_type)
    shares = checked_weights(weights, Structure(network.schema, type))
    chosen, notes = _structures(network, type, structures)
    candidates = [
        Candidate("SMSS", match=rule, local=local, decay=checked_decay(decay), weights=shares)
        for rule in dict.fromkeys(map(checked_match, [match] if isinstance(match, str) else match))
    ] + baselines(network, type, chosen, bias)

    judge = _judge(network, type, labels, grades, sample, seed, limits)
    notes += [note for truth in (judge.labels, judge.grades) if truth for note in truth.notes]
    metric = tune if tune and isinstance(tune, str) else judge.metrics[0]
    validation, judge = judge.split(metric, seed) if tune else (None, judge)
    rules = Rules(network, type, limits, judge, validation, metric, curve, seed)
    rows = [row for done in range(len(candidates)) for row in _reported(candidates, done, rules)]

    notes += judge.notes
    if judge.ceiling < 0.995:
        notes.append(f"Classes are small, so even a perfect precision at 10 is {judge.ceiling:.2f}.")
    table = _frame(rows, rules)
    table.attrs = {"notes": notes, "tuned_for": metric if tune else ""}
    return table


def _structures(
    network: Network, type: str, given: Iterable[StructureLike] | None
) -> tuple[list[StructureLike], list[str]]:
    if given is not None:
        return [given] if isinstance(given, str | MetaStructure) else list(given), []
    offered = symmetric_structures(network, type, most=MOST_STRUCTURES + 1)
    note = f"Of the structures on offer, only the {MOST_STRUCTURES} shortest take part. Name any others."
    return list(offered[:MOST_STRUCTURES]), [note] * (len(offered) > MOST_STRUCTURES)


def _judge(
    network: Network, type: str, labels: Any, grades: Any, sample: int | None, seed: int, limits: Limits
) -> Judge:
    if labels is None and grades is None:
        raise SettingError("There is nothing to judge the measures by. Give labels, grades or both.")
    if not isinstance(seed, Integral) or not 0 <= seed < 2**31:
        raise SettingError(f"The seed must be a whole number from 0 to {2**31 - 1:,}, not {seed}.")
    judge = Judge(
        None if labels is None else Labels.read(network, type, labels, limits).sample(sample, seed),
        None if grades is None else Grades.read(network, type, grades, limits),
        range(seed, seed + SEEDS),
    )
    side = max(len(truth.ids) for truth in (judge.labels, judge.grades) if truth)
    if side > limits.matrix_side:
        raise TooLargeError(
            f"Judging {side:,} objects needs a matrix past the limit of {limits.matrix_side:,} a side. "
            "Take a sample of the labels (--sample), grade fewer objects, or raise the limit (--max-side).",
            side,
            limits.matrix_side,
        )
    return judge


def _reported(candidates: list[Candidate], done: int, rules: Rules) -> list[Row]:
    """One candidate's rows. Its inner steps report as the whole, so that there is one steady bar."""
    outside, candidate = copy_context(), candidates[done]
    task = f"{'Tuning' if rules.validation else 'Judging'} {candidate.measure}, {candidate.detail}"
    report(task, done, len(candidates))
    with reporting(lambda *_: outside.run(report, task, done, len(candidates))):
        return rows_for(candidate, rules)


def _frame(rows: list[Row], rules: Rules) -> pd.DataFrame:
    columns = ["measure", "structure", "settings", "nmi", "nmi_spread", "precision_at_k"]
    columns += ["ndcg"] * bool(rules.judge.grades) + ["validation"] * bool(rules.validation)
    columns += ["seconds", "match", "decay", "weights", "bias", "note"]
    rows = [row | {"weights": row["weights"] or ()} for row in rows]
    points = sorted(
        (row for row in rows if row["settings"] == "curve"), key=lambda row: (row["match"], row["decay"])
    )
    table = pd.DataFrame([row for row in rows if row["settings"] != "curve"] + points, columns=columns)
    return table.astype({name: float for name in _NUMBERS if name in columns})
