"""Finds the rule for a request: the one that is named or, for "auto", the paper's where it serves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from smss_core.errors import SettingError, TooLargeError, listing
from smss_core.features import columns
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.network import Network, Relation
from smss_core.numerics.terms.coverage import count_unmatched
from smss_core.rules import AUTO, MATCHES, RULES
from smss_core.rules.matrices import Matrices
from smss_core.rules.rule import Rule

LEAST_IMPORTANCE, MOST_IMPORTANCE = 0.001, 1000.0
_PAPER, _OPEN, _SCALED = RULES["all"], RULES["open"], RULES["scaled"]
_MOST_ENTRIES = 5_000_000
_MOST_UNMATCHED = 0.1


@dataclass(frozen=True)
class Choice:
    """A rule, and why it is in use. `matrices` are the rule's, where the choice had to build them."""

    rule: Rule
    reason: str
    matrices: Matrices | None = field(default=None, compare=False, repr=False)

    @property
    def sentence(self) -> str:
        """Which rule, whose it is, and why."""
        whose = "ours, not the paper's" if self.rule.ours else "the paper's"
        return f'The "{self.rule.name}" rule ({whose}), {self.reason}.'


def choose(
    network: Network,
    source_type: str,
    match: str = AUTO,
    local: bool = False,
    importance: Mapping[str, float] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Choice:
    """The rule for these settings. Raises `SettingError` if it cannot take one of them.

    >>> import smss_core as smss
    >>> print(choose(smss.load("toy"), "Paper").sentence)
    The "open" rule (ours, not the paper's), since the paper's would look no further than direct links here.
    """
    match, votes = checked_match(match), checked_importance(network, importance)
    source_type = network.find_type(source_type)
    check_linked(network, source_type)
    if match != AUTO:
        choice = Choice(RULES[match], "as you chose")
    elif network.has_features and not local:
        choice = Choice(_SCALED, "since text and values count here too")
    elif votes:
        choice = Choice(_OPEN, "since you changed a relation's importance")
    elif local:
        choice = Choice(_PAPER, "since you asked for its local approximation")
    else:
        choice = _by_trial(network, source_type, limits)
    rule = choice.rule
    if votes and not rule.takes_importance:
        raise SettingError(
            f'Under the "{rule.name}" rule, relations have no importance of their own. '
            f'Use the "{_OPEN.name}" rule (--match {_OPEN.name}), or leave every importance at 1.'
        )
    if local and not rule.takes_local:
        takers = " or ".join(f'"{name}"' for name, other in RULES.items() if other.takes_local)
        needs = ", and only that rule takes an importance" if votes else ""
        way = "set every importance back to 1" if votes else f"use the {takers} rule"
        raise SettingError(
            f'The "{rule.name}" rule has no local approximation{needs}. Turn the approximation off, or {way}.'
        )
    return replace(choice, rule=replace(rule, importance=votes)) if votes else choice


def check_linked(network: Network, source: str) -> None:
    """Refuse a type that has no links but could have features, saying how to turn them on."""
    if network.schema.neighbours(source):
        return
    if usable := [column.name for column in columns(network) if column.type == source and not column.unused]:
        raise SettingError(
            f'Type "{source}" has no links, so it can be compared only by its columns: {listing(usable, 4)}. '
            "Turn on text and numbers (--features), which in Python is network.with_features()."
        )


def _by_trial(network: Network, source: str, limits: Limits) -> Choice:
    if _PAPER.structure(network.schema, source).finite:
        return Choice(_OPEN, "since the paper's would look no further than direct links here")
    try:
        matrices = Matrices(network, source, _PAPER, False, min(limits.entries, _MOST_ENTRIES))
    except TooLargeError:
        return Choice(_OPEN, "since the paper's would need too many combinations here")
    loners = int((network.degrees(source) == 0).sum())
    linked = network.counts[source] - loners
    unmatched = count_unmatched(matrices.terms, network.counts[source])[0] - loners
    if unmatched > _MOST_UNMATCHED * linked:
        return Choice(_OPEN, f"since under the paper's {unmatched / linked:.0%} would match nothing")
    return Choice(_PAPER, "since it finds matches for nearly everything here", matrices)


def checked_match(match: str) -> str:
    """The name of a rule, or "auto", in lower case."""
    name = str(match).strip().lower()
    if name not in MATCHES:
        raise SettingError(f'There is no matching rule "{match}". Use one of {listing(MATCHES)}.')
    return name


def checked_importance(network: Network, importance: Mapping[str, float] | None) -> dict[Relation, float]:
    """The relations whose importance is not 1, each with its own."""
    if importance is not None and not isinstance(importance, Mapping) and np.size(importance):
        raise SettingError('Give the importance as a number for each relation, such as {"Movie-Keyword": 5}.')
    found: dict[Relation, float] = {}
    for name, given in importance.items() if isinstance(importance, Mapping) else ():
        try:
            value = float(given)
        except (TypeError, ValueError):
            value = math.nan
        if value != 0 and not LEAST_IMPORTANCE <= value <= MOST_IMPORTANCE:
            raise SettingError(
                f'The importance of "{name}" must be 0, or between {LEAST_IMPORTANCE:g} and '
                f"{MOST_IMPORTANCE:,g}, not {given}. The usual value is 1."
            )
        found |= dict.fromkeys(network.find_relations(name), value)
    return {relation: value for relation, value in found.items() if value != 1}
