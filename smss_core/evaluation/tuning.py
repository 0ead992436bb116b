"""The paper's grid of settings, and the choice among them on a validation part."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from smss_core.evaluation.candidates import Candidate

GRID = (0.1, 0.3, 0.5, 0.7, 0.9)

Quality = Mapping[str, float]


def grid(candidate: Candidate, seed: int) -> list[Candidate]:
    """The settings to try. PathSim has none, and a walk has five biases.

    For each λ, SMSS draws w0 from Beta(1, 9), Beta(2, 8) … Beta(9, 1). With more than two weights the
    draw is from the Dirichlet that has this w0 and treats the other weights alike.

    >>> from smss_core.measures.spec import ModelSpec
    >>> len(grid(Candidate("SMSS", ModelSpec("Author"), decay=0.5, weights=(0.5, 0.5)), seed=0))
    45
    """
    if candidate.weights is None:
        return [candidate] if candidate.bias is None else [replace(candidate, bias=bias) for bias in GRID]
    random, others = np.random.default_rng(seed), len(candidate.weights) - 1
    found = [
        replace(candidate, decay=decay, weights=_drawn(random, first, others))
        for decay in GRID
        for first in range(1, 10)
    ]
    # The largest λ first, because its solution serves the others.
    return list(dict.fromkeys(reversed(found)))


def search(
    candidate: Candidate, quality: Callable[[Candidate], Quality], metric: str, seed: int
) -> list[tuple[Candidate, float]]:
    """Each setting of the grid with its value of `metric`, the best first.

    A small validation part gives many ties. They go to precision, then to what is nearest to `candidate`.
    """
    tried = {setting: quality(setting) for setting in grid(candidate, seed)}

    def merit(setting: Candidate) -> tuple[float, ...]:
        values = (tried[setting][metric], tried[setting].get("precision_at_k", 0))
        return (*np.round(values, 9), -float(np.abs(_numbers(setting) - _numbers(candidate)).sum()))

    return [(setting, tried[setting][metric]) for setting in sorted(tried, key=merit, reverse=True)]


def _drawn(random: np.random.Generator, first: int, others: int) -> tuple[float, ...]:
    """In thousandths, so that a slider or --weights can repeat the result exactly."""
    shares = random.dirichlet([first, *[(10 - first) / max(others, 1)] * others])
    return tuple((np.diff(np.round(1000 * np.cumsum(shares)), prepend=0) / 1000).tolist())


def _numbers(candidate: Candidate) -> np.ndarray:
    return np.array([candidate.decay or 0, candidate.bias or 0, *(candidate.weights or ())])
