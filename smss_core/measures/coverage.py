"""Counts the objects that match no other, so that an empty ranking is never a mystery."""

from dataclasses import dataclass

from smss_core.errors import joined
from smss_core.numerics.terms.coverage import count_unmatched
from smss_core.rules.matrices import Matrices


@dataclass(frozen=True)
class Coverage:
    """Of `total` objects, `unmatched` score 0 against every other. `empty` counts each term's zero rows.

    `estimated` is true where the tuples were too many to list and a seeded sample was counted instead.
    `offers_any` is true where tuples leave most with no match, so that another rule would serve better.
    `note` says all this in words, and is empty if there is nothing to say.
    """

    total: int
    unmatched: int
    empty: tuple[int, ...]
    estimated: bool
    offers_any: bool
    note: str


def measure_coverage(matrices: Matrices) -> Coverage:
    """Find which objects share something with another, in any term."""
    structure = matrices.structure
    total = matrices.network.counts[structure.source]
    unmatched, estimated = count_unmatched(matrices.terms, total)
    empty = tuple(int((term.lower_bound(0.0, False) == 0).sum()) for term in matrices.terms)
    middles = structure.layers[1 : structure.h0 + 1]
    combined = max(middles, key=len)
    offers_any = matrices.rule.tuples and len(combined) > 1 and 2 * unmatched > total
    sentences = []
    if unmatched:
        sentences.append(
            f"{'About ' if estimated else ''}{unmatched:,} of {total:,} objects of type {structure.source} "
            f"({unmatched / total:.0%}) {'matches' if unmatched == 1 else 'match'} no other "
            f'under the "{matrices.rule.name}" rule.'
        )
    if offers_any:
        sentences.append(
            f"To match, two must share one of each of {joined(combined)} at once. "
            "Under the other rules, sharing one of them is enough."
        )
    # A deeper term that lacks the same objects tells nothing new.
    for count, before, layer in zip(empty, (0, *empty), middles, strict=False):
        if count and count != before:
            lacking = f"lead to no {joined(layer, 'or no' if matrices.rule.tuples else 'and no')}"
            sentences.append(
                f"The links of {count:,} of {total:,} {lacking}, so that part of their score is 0."
            )
    return Coverage(total, unmatched, empty, estimated, offers_any, " ".join(sentences))
