"""The table of quality for SMSS and every baseline."""

from collections.abc import Iterable, Mapping, Sequence
from contextvars import copy_context
from typing import Any

import pandas as pd

from smss_core.errors import SettingError, TooLargeError
from smss_core.evaluation.candidates import Candidate, baselines, smss_under
from smss_core.evaluation.clustering import SEEDS, checked_seed
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.judge import Judge
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.trial import Contest, Row, rows_for
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.offered import symmetric_structures
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.settings import DEFAULT_DECAY
from smss_core.measures.walks import DEFAULT_BIAS
from smss_core.network import Network
from smss_core.progress import report, reporting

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
    importance: Mapping[str, float] | None = None,
) -> pd.DataFrame:
    """Judge SMSS and the baselines against known classes or graded targets.

    Parameters
    ----------
    network : Network
        Pass `network.unweighted()` to judge it without its link weights.
    source_type : str
        The type whose objects are compared.
    labels : mapping, table or path, optional
        A class for some objects, by id or name. It gives NMI and precision at 10.
    grades : table or path, optional
        Rows of source, target and a grade from 0 to 3. They give nDCG.
    structures : iterable of str, optional
        For the baselines. By default, the first 24 of `symmetric_structures`.
    match : str or sequence of str
        SMSS gets a row for each of these rules: "all", "any", "open" or "auto".
    local, decay, weights, importance
        As for `SMSS`. With several rules, each applies to those that can take it, and a note says so.
    bias : float
        For BPCRW and BSCSE, from 0 to 1.
    tune : bool or {"nmi", "precision_at_k", "ndcg"}
        Add rows with the settings that did best by this metric on a part of the labels or grades. Every
        row is then reported on the rest. True takes the first metric that applies.
    curve : bool
        Add a row for SMSS at each λ of the grid.
    sample : int, optional
        Judge only so many of the labelled objects, with each class in proportion.
    seed : int
        For the sample, the split, the grid and k-means.
    limits : Limits
        A model that is past them keeps its row, with no numbers and the reason as its `note`.

    Returns
    -------
    DataFrame
        A row for each measure, structure and rule. `settings` is "untuned", "tuned" or "curve", and `match`
        is the rule in use, never "auto". `attrs["notes"]` says what was chosen, skipped and held out.

    Raises
    ------
    InputError
        If the labels or grades cannot be read, or cannot tell measures apart.
    SettingError
        If there are neither labels nor grades, or a setting is not valid or fits none of the rules.
    UnknownNameError
        If the type, or a relation in `importance`, is not in the network.
    TooLargeError
        If more objects are to be judged than `limits.matrix_side`.

    Examples
    --------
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
    matches = [match] if isinstance(match, str) else match
    candidates, notes = smss_under(network, type, matches, local, importance, decay, weights, limits)
    chosen, cut = _structures(network, type, structures)
    candidates += baselines(network, type, chosen, bias)
    notes += cut

    judge = _judge(network, type, labels, grades, sample, seed, limits)
    notes += [note for truth in (judge.labels, judge.grades) if truth for note in truth.notes]
    metric = tune if tune and isinstance(tune, str) else judge.metrics[0]
    validation, judge = judge.split(metric, seed) if tune else (None, judge)
    contest = Contest(network, type, limits, judge, validation, metric, curve, seed)
    rows = [row for done in range(len(candidates)) for row in _reported(candidates, done, contest)]

    notes += judge.notes
    if judge.ceiling < 0.995:
        notes.append(f"Classes are small, so even a perfect precision at 10 is {judge.ceiling:.2f}.")
    table = _frame(rows, contest)
    table.attrs = {"notes": notes, "tuned_for": metric if tune else ""}
    return table


def _structures(
    network: Network, type: str, given: Iterable[StructureLike] | None
) -> tuple[list[StructureLike], list[str]]:
    if given is not None:
        return [given] if isinstance(given, str | MetaStructure) else list(given), []
    offered = symmetric_structures(network, type, most=MOST_STRUCTURES + 1)
    note = f"The baselines follow only the {MOST_STRUCTURES} shortest paths and structures. Name any others."
    return list(offered[:MOST_STRUCTURES]), [note] * (len(offered) > MOST_STRUCTURES)


def _judge(
    network: Network, type: str, labels: Any, grades: Any, sample: int | None, seed: int, limits: Limits
) -> Judge:
    if labels is None and grades is None:
        raise SettingError("There is nothing to judge the measures by. Give labels, grades or both.")
    seed = checked_seed(seed)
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


def _reported(candidates: list[Candidate], done: int, contest: Contest) -> list[Row]:
    """One candidate's rows. Its inner steps report as the whole, so that there is one steady bar."""
    outside, candidate = copy_context(), candidates[done]
    task = f"{'Tuning' if contest.validation else 'Judging'} {candidate.measure}, {candidate.detail}"
    report(task, done, len(candidates))
    with reporting(lambda *_: outside.run(report, task, done, len(candidates))):
        return rows_for(candidate, contest)


def _frame(rows: list[Row], contest: Contest) -> pd.DataFrame:
    columns = ["measure", "structure", "settings", "nmi", "nmi_spread", "precision_at_k"]
    columns += ["ndcg"] * bool(contest.judge.grades) + ["validation"] * bool(contest.validation)
    columns += ["seconds", "match", "decay", "weights", "bias", "note"]
    rows = [row | {"weights": row["weights"] or ()} for row in rows]
    points = sorted(
        (row for row in rows if row["settings"] == "curve"), key=lambda row: (row["match"], row["decay"])
    )
    table = pd.DataFrame([row for row in rows if row["settings"] != "curve"] + points, columns=columns)
    return table.astype({name: float for name in _NUMBERS if name in columns})
