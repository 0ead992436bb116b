"""Scores a measure against labels and grades, and splits those for honest tuning."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from smss_core.errors import SettingError
from smss_core.evaluation.clustering import SEEDS, clusterings, nmi
from smss_core.evaluation.grades import Grades, informative
from smss_core.evaluation.labels import Labels, shuffled_turns
from smss_core.evaluation.ranking_quality import TOP, best_precisions, ndcg, precisions

METRICS = {"nmi": "NMI", "precision_at_k": f"Precision at {TOP}", "ndcg": "nDCG"}
MOST_FOR_VALIDATION = 500

Scores = Callable[[Sequence[str]], np.ndarray]


@dataclass(frozen=True, eq=False)
class Judge:
    """Every labelled object is clustered and ranked, and those that are `counted` give the result."""

    labels: Labels | None
    grades: Grades | None
    seeds: Sequence[int] = range(SEEDS)
    top: int = TOP
    counted: np.ndarray | slice = field(default_factory=lambda: slice(None))
    notes: tuple[str, ...] = ()

    @property
    def metrics(self) -> tuple[str, ...]:
        """What it can measure."""
        return tuple(name for name in METRICS if (self.grades if name == "ndcg" else self.labels))

    @property
    def best_precision(self) -> float:
        """The precision of a perfect measure."""
        return float(best_precisions(self.labels.classes)[self.counted].mean()) if self.labels else 1.0

    def quality(self, scores: Scores, metrics: Collection[str] = METRICS) -> dict[str, float]:
        """Some of the `METRICS`, for a function that gives the scores among any ids."""
        found = {}
        if self.labels:
            matrix, classes = scores(self.labels.ids), np.array(self.labels.classes)
            if "nmi" in metrics:
                runs = clusterings(matrix, self.labels.class_count, self.seeds)
                values = [nmi(classes[self.counted], clusters[self.counted]) for clusters in runs]
                found = {"nmi": float(np.mean(values)), "nmi_spread": round(float(np.std(values)), 12)}
            found["precision_at_k"] = float(
                precisions(matrix, self.labels.classes, self.top)[self.counted].mean()
            )
        if self.grades:
            matrix, place = scores(self.grades.ids), {key: at for at, key in enumerate(self.grades.ids)}
            values = [
                ndcg(matrix[place[source], [place[target] for target in graded]], list(graded.values()))
                for source, graded in self.grades.by_source.items()
            ]
            found["ndcg"] = float(np.mean(values))
        return found

    def split(self, metric: str, seed: int) -> tuple["Judge", "Judge"]:
        """A judge that sees only a validation part, and one that counts only the rest."""
        if metric == "ndcg" and self.grades:
            return self._split_grades(self.grades, seed)
        if metric in self.metrics and self.labels:
            return self._split_labels(self.labels, seed)
        raise SettingError(
            f'Tuning for "{metric}" is not possible here. Tune for {" or ".join(self.metrics)}: '
            "nmi and precision_at_k need labels, and ndcg needs grades."
        )

    def _split_labels(self, labels: Labels, seed: int) -> tuple["Judge", "Judge"]:
        _, codes, sizes = np.unique(labels.classes, return_inverse=True, return_counts=True)
        share = min(0.5, MOST_FOR_VALIDATION / len(labels))
        chosen = shuffled_turns(labels.classes, seed) < (share * sizes).astype(int)[codes]
        part = labels.part(chosen)
        if not 1 < part.class_count < len(part):
            raise SettingError(
                f"{len(labels):,} labels in {labels.class_count:,} classes are too few to tune on one part "
                "and report on the rest. Label at least four objects of each class, or do not tune."
            )
        # The ten nearest among all are about the five nearest among half.
        top = max(1, round(self.top * len(part) / len(labels)))
        note = (
            f"Settings were chosen on {len(part):,} of the {len(labels):,} labelled objects. "
            f"Every row is reported on the other {len(labels) - len(part):,}."
        )
        return Judge(part, None, self.seeds[:1], top), replace(self, counted=~chosen, notes=(note,))

    def _split_grades(self, grades: Grades, seed: int) -> tuple["Judge", "Judge"]:
        sources = list(grades.by_source)
        if len(sources) > 1:
            picked = set(np.random.default_rng(seed).permutation(sources)[: len(sources) // 2].tolist())
            chosen = np.array([source in picked for source, _, _ in grades.rows])
            part = f"{len(picked):,} of the {len(sources):,} graded sources"
        else:
            chosen = shuffled_turns(tuple(grade for _, _, grade in grades.rows), seed) % 2 == 1
            part = f"{chosen.sum():,} of the {len(chosen):,} graded targets"
        validation, rest = (
            Grades(informative(row for row, kept in zip(grades.rows, mask, strict=True) if kept))
            for mask in (chosen, ~chosen)
        )
        if not validation.rows:
            raise SettingError(
                "These grades are too few to tune on one part and report on the rest. "
                "Give two different grades to two targets each, or grade a second source."
            )
        note = f"Settings were chosen on {part}. Every row is reported on the others."
        return Judge(None, validation), replace(self, grades=rest, notes=(note,))
