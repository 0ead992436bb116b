"""Checks λ, the weights and other arguments, once, at the edge."""

import math
from collections.abc import Iterable, Mapping, Set
from numbers import Integral

import numpy as np

from smss_core.errors import SettingError
from smss_core.limits import checked_limits as checked_limits
from smss_core.network import checked_network as checked_network
from smss_core.structure import Structure

DEFAULT_DECAY = 0.5
# Where every slider for λ ends. Python and the command line take any λ below 1.
MOST_DECAY = 0.999


def checked_decay(decay: float) -> float:
    """λ as a float."""
    if isinstance(decay, Iterable) and not isinstance(decay, str | np.ndarray):
        raise SettingError("The decay λ must be one number. To pick objects, write matrix(objects=[…]).")
    value = _number(decay)
    if not 0 <= value < 1:
        raise SettingError(f"The decay λ must be at least 0 and below 1, not {decay}. Try 0.5.")
    return value


def checked_weights(weights: Iterable[float] | None, structure: Structure) -> tuple[float, ...]:
    """The weights scaled to sum to 1. None gives equal weights."""
    if weights is None:
        return (1 / structure.h0,) * structure.h0
    if isinstance(weights, Mapping) and set(weights) == set(range(structure.h0)):
        weights = [weights[term] for term in range(structure.h0)]
    if isinstance(weights, Mapping | Set | str):
        raise SettingError(f"Give the weights as a list, one number for each term, not as {weights!r}.")
    given = list(weights) if isinstance(weights, Iterable) else [weights]
    values = [_number(weight) for weight in given]
    if not all(0 <= value < math.inf for value in values):
        raise SettingError(f"Weights must be numbers of 0 or more, not {', '.join(map(str, given))}.")
    if len(values) != structure.h0:
        needed = "1 weight" if structure.h0 == 1 else f"{structure.h0} weights"
        raise SettingError(
            f"Type {structure.source} needs {needed}, one for each term, but got {len(values)}. "
            "Give that many, or none for equal weights."
        )
    if not any(values):
        raise SettingError("The weights are all 0. Make at least one of them positive.")
    # Dividing by the largest first keeps the sum finite.
    values = [value / max(values) for value in values] if sum(values) == math.inf else values
    return tuple(value / sum(values) for value in values)


def checked_count(value: int, what: str, least: int = 1) -> int:
    """A whole number, such as the length of a ranking."""
    if not isinstance(value, Integral) or value < least:
        raise SettingError(f"The {what} must be a whole number of {least} or more, not {value!r}.")
    return int(value)


def _number(value: float) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan
