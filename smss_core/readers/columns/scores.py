"""How every guess is made: propose some readings, score each by its evidence, and take the best."""

from collections.abc import Mapping
from typing import TypeVar

Reading = TypeVar("Reading")

# The score of reading nothing into the values. A proposal must beat it.
NEUTRAL = 1.0
# A second reading within this much of the best is worth a doubt.
CLOSE = 0.1


def weigh(*terms: tuple[float, object]) -> float:
    """The sum of weight times evidence. Evidence is a share from 0 to 1, or anything true or false.

    >>> weigh((2, 0.25), (1, True), (-3, None))
    1.5
    """
    total = 0.0
    for weight, evidence in terms:
        if isinstance(evidence, float):
            total += weight * min(max(evidence, 0.0), 1.0)
        elif evidence:
            total += weight
    return total


def choose(
    scores: Mapping[Reading, float], margin: float = CLOSE
) -> tuple[Reading | None, list[Reading | None]]:
    """The best reading, and in a list the second if it is close. None is the neutral one, and wins a tie.

    >>> choose({"split": 1.05}), choose({"split": 0.5})
    (('split', [None]), (None, []))
    """
    ranked = sorted([(None, NEUTRAL), *scores.items()], key=lambda proposal: -proposal[1])
    best, most = ranked[0]
    return best, [second for second, score in ranked[1:2] if most - score < margin]


def best_of(scores: Mapping[Reading, float]) -> Reading | None:
    """The best reading, if any beats the neutral one."""
    return choose(scores)[0]
