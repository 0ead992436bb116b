"""The table of quality for SMSS and every baseline."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from smss_core.errors import SettingError, SMSSError, TooLargeError
from smss_core.evaluation.candidates import Candidate, baselines, smss_under
from smss_core.evaluation.clustering import SEEDS, checked_seed
from smss_core.evaluation.grades import Grades
from smss_core.evaluation.held_out import kept_weights, without_classes
from smss_core.evaluation.judge import Judge
from smss_core.evaluation.labels import Labels
from smss_core.evaluation.trial import Conditions, Row, rows_for
from smss_core.features import chosen_columns
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.measures.offered import symmetric_structures
from smss_core.measures.paths import MetaStructure, StructureLike
from smss_core.measures.settings import DEFAULT_DECAY, checked_limits, checked_network
from smss_core.measures.spec import ModelSpec
from smss_core.measures.walks import DEFAULT_BIAS
from smss_core.network import Network
from smss_core.progress import report, reporting
from smss_core.rules.choosing import checked_importance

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
    features: bool | Mapping[str, Iterable[str]] = False,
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
        SMSS gets a row for each of these rules: "all", "any", "open", "scaled" or "auto".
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
    features : bool, or mapping of type to columns
        Whether every measure sees words and values, as `Network.with_features` adds them. A column that
        gives the labels away is left out, also from a network that has its features already.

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
    network, limits = checked_network(network), checked_limits(limits)
    type = network.find_type(source_type)
    spec = ModelSpec(type, local=local, features=_feature_columns(network, features))
    votes = checked_importance(spec.network(network), importance)
    return Evaluation(
        replace(spec, importance=tuple((relation.name, value) for relation, value in votes.items())),
        tuple(_several(match)),
        None if labels is None else Labels.read(network, type, labels, limits),
        None if grades is None else Grades.read(network, type, grades, limits),
        None if structures is None else tuple(_several(structures)),
        decay=decay,
        weights=weights,
        bias=bias,
        tune=tune,
        curve=curve,
        sample=sample,
        seed=seed,
    ).run(network, limits)


def _feature_columns(network: Network, features: Any) -> bool | tuple[tuple[str, str], ...]:
    if isinstance(features, bool):
        return features
    return tuple((column.type, column.name) for column in chosen_columns(network, features))


def _several(given: Any) -> Iterable[Any]:
    return given if isinstance(given, Iterable) and not isinstance(given, str) else [given]


@dataclass(frozen=True)
class Evaluation:
    """The arguments of `evaluate` as one value, which can key a job.

    SMSS takes `spec` under each of `matches`. `own` structures join those on offer, where they fit.
    """

    spec: ModelSpec
    matches: tuple[str, ...]
    labels: Labels | None = None
    grades: Grades | None = None
    structures: tuple[StructureLike, ...] | None = None
    own: tuple[str, ...] = ()
    decay: float = DEFAULT_DECAY
    weights: Iterable[float] | None = None
    bias: float = DEFAULT_BIAS
    tune: bool | str = False
    curve: bool = False
    sample: int | None = None
    seed: int = 0

    def run(self, whole: Network, limits: Limits = DEFAULT_LIMITS) -> pd.DataFrame:
        """The table that `evaluate` describes."""
        spec, notes = without_classes(self.spec, whole, self.labels)
        network = spec.network(whole)
        weights = kept_weights(self.weights, self.spec, spec, whole)
        candidates, remarks = smss_under(whole, spec, self.matches, self.decay, weights, limits)
        structures, cut = self._structures(network)
        candidates += baselines(network, spec, structures, self.bias)

        judge = self._judge(limits)
        notes += [
            *remarks,
            *cut,
            *(note for truth in (judge.labels, judge.grades) if truth for note in truth.notes),
        ]
        metric = self.tune.lower() if self.tune and isinstance(self.tune, str) else judge.metrics[0]
        validation, judge = judge.split(metric, self.seed) if self.tune else (None, judge)
        conditions = Conditions(whole, limits, judge, validation, metric, self.curve, self.seed)
        rows = [row for done in range(len(candidates)) for row in _reported(candidates, done, conditions)]

        notes += judge.notes
        if judge.best_precision < 0.995:
            notes.append(
                f"Classes are small, so even a perfect precision at 10 is {judge.best_precision:.2f}."
            )
        table = _frame(rows, conditions)
        table.attrs = {
            "notes": notes,
            "tuned_for": metric if self.tune else "",
            "models": {one.columns["match"]: one.settings(network) for one in candidates},
            "sample": self._sample(judge),
        }
        return table

    def _structures(self, network: Network) -> tuple[list[StructureLike], list[str]]:
        if self.structures is not None:
            return list(self.structures), []
        offered = symmetric_structures(network, self.spec.source_type, most=MOST_STRUCTURES + 1)
        found: list[StructureLike] = list(offered[:MOST_STRUCTURES])
        for text in self.own:
            with suppress(SMSSError):
                found.append(MetaStructure.parse(network, text))
        note = (
            f"The baselines follow only the {MOST_STRUCTURES} shortest paths and structures. Name any others."
        )
        return found, [note] if len(offered) > MOST_STRUCTURES else []

    def _judge(self, limits: Limits) -> Judge:
        if self.labels is None and self.grades is None:
            raise SettingError("There is nothing to judge the measures by. Give labels, grades or both.")
        seed = checked_seed(self.seed)
        labels = self.labels.sample(self.sample, seed) if self.labels else None
        side = max(len(truth.ids) for truth in (labels, self.grades) if truth)
        if side > limits.matrix_side:
            raise TooLargeError(
                f"Judging {side:,} objects needs a matrix past the limit of {limits.matrix_side:,} a side. "
                "Take a sample of the labels (--sample), grade fewer objects, "
                "or raise the limit (--max-side).",
                side,
                limits.matrix_side,
            )
        return Judge(labels, self.grades, range(seed, seed + SEEDS))

    def _sample(self, judge: Judge) -> dict[str, Any]:
        found: dict[str, Any] = {"seed": self.seed}
        if self.labels and judge.labels:
            found |= {"labelled": len(self.labels), "sample": len(judge.labels)}
        if self.grades:
            found |= {"sources": "; ".join(self.grades.by_source), "grades": len(self.grades.rows)}
        return found


def _reported(candidates: list[Candidate], done: int, conditions: Conditions) -> list[Row]:
    """One candidate's rows. Its inner steps report as the whole, so that there is one steady bar."""
    outside, candidate = copy_context(), candidates[done]
    task = f"{'Tuning' if conditions.validation else 'Judging'} {candidate.measure}, {candidate.detail}"
    report(task, done, len(candidates))
    with reporting(lambda *_: outside.run(report, task, done, len(candidates))):
        return rows_for(candidate, conditions)


def _frame(rows: list[Row], conditions: Conditions) -> pd.DataFrame:
    columns = ["measure", "structure", "settings", "nmi", "nmi_spread", "precision_at_k"]
    if conditions.judge.grades:
        columns.append("ndcg")
    if conditions.validation:
        columns.append("validation")
    columns += ["seconds", "match", "decay", "weights", "bias", "note"]
    points = sorted(
        (row for row in rows if row["settings"] == "curve"), key=lambda row: (row["match"], row["decay"])
    )
    table = pd.DataFrame([row for row in rows if row["settings"] != "curve"] + points, columns=columns)
    return table.astype({name: float for name in _NUMBERS if name in columns})
