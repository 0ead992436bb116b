"""Turns a refusal into advice that was tried: the rule, or the names to leave out, that make it fit."""

import time
from collections.abc import Iterator

from smss_core.errors import SettingError, TooLargeError, WayOut
from smss_core.network import Network
from smss_core.progress import reporting
from smss_core.rules import AUTO, RULES
from smss_core.rules.matrices import Matrices
from smss_core.rules.rule import Rule
from smss_core.structure import Structure

# Trials run under a lower limit, so that each is quick and what they pass is comfortable to use.
_TRIAL_ENTRIES = 8_000_000
_SECONDS = 1.5
_MOST_WAYS = 3


def with_ways_out(
    error: TooLargeError, network: Network, structure: Structure, rule: Rule, local: bool
) -> TooLargeError:
    """The same refusal, with what would fit."""

    def fits(way: WayOut, limit: int) -> bool:
        try:
            other = rule if way.match is None else RULES["open" if way.match == AUTO else way.match]
            Matrices(network.without(*way.without), structure.source, other, False, limit)
        except (TooLargeError, SettingError):
            return False
        return True

    def search(candidates: Iterator[tuple[str, ...]], most: int) -> list[WayOut]:
        deadline = time.monotonic() + _SECONDS
        found: list[WayOut] = []
        for names in candidates:
            if len(found) == most or time.monotonic() > deadline:
                break
            if fits(WayOut(without=names), min(error.limit, _TRIAL_ENTRIES)):
                found.append(WayOut(without=names))
        return found

    with reporting(None):
        # With the local approximation, "auto" would come back to the paper's rule.
        others = [WayOut(match) for match in (["any"] if local else [AUTO, "any"]) if rule.tuples]
        ways = [way for way in others if fits(way, error.limit)]
        ways += (
            search(((name,) for name in _suspects(network, structure)), _MOST_WAYS)
            or search(_growing_sets(network, structure), 1)
            or search(iter([_all_but_direct_links(network, structure)]), 1)
        )
    advice = ", or ".join([*map(str, ways), "raise the limit (--max-entries)"])
    return TooLargeError(f"{error} To make it fit, {advice}.", error.size, error.limit, ways)


def _busiest_types(network: Network, structure: Structure) -> list[str]:
    names = [name for name in network.types if name != structure.source and name not in structure.ignored]
    return sorted(names, key=lambda name: -network.degrees(name).sum())


def _suspects(network: Network, structure: Structure) -> list[str]:
    relations = sorted(network.relations, key=lambda relation: -relation.links)
    return list(dict.fromkeys([*_busiest_types(network, structure), *(each.name for each in relations)]))


def _growing_sets(network: Network, structure: Structure) -> Iterator[tuple[str, ...]]:
    """Self-loops first, because they put a type on every layer; then more and more of the types."""
    loops = [each for each in network.relations if each.types[0] == each.types[1]]
    distances = network.schema.distances(structure.source)
    types = sorted(_busiest_types(network, structure), key=lambda name: -distances[name])
    for count in range(len(types)):
        left = [loop.name for loop in loops if loop.types[0] not in types[:count]]
        yield tuple(dict.fromkeys([*types[:count], *left]))


def _all_but_direct_links(network: Network, structure: Structure) -> tuple[str, ...]:
    """What is left has a finite structure, which stores nothing."""
    others = [each.name for each in network.relations if each.types.count(structure.source) != 1]
    return tuple(dict.fromkeys(others))
