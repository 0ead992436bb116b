"""Counts the objects that share nothing with any other, in any term."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from smss_core.numerics.arrays import distinct_tuples, moved_columns, runs
from smss_core.numerics.parallel import batches
from smss_core.numerics.relations.chain import Chain
from smss_core.numerics.terms.direct import ChainTerm, TupleTerm
from smss_core.numerics.terms.local import LocalSeries
from smss_core.numerics.terms.recurrent import RecurrentTerm

_MOST_TUPLES = 5_000_000
_SAMPLE = 1000


def count_unmatched(terms: Sequence[ChainTerm | TupleTerm | RecurrentTerm], total: int) -> tuple[int, bool]:
    """How many of the `total` objects match no other, and whether that is an estimate from a sample."""
    matched = np.zeros(total, dtype=bool)
    unlisted = None
    for term in terms:
        if not isinstance(term, TupleTerm):
            matched |= _share_an_element(_reaching(term))
        elif (found := _share_a_tuple(term)) is not None:
            matched |= found
        else:
            unlisted = term
    rest = np.flatnonzero(~matched)
    if unlisted is None:
        return len(rest), False
    return _count_by_rows(unlisted, rest, total), len(rest) > _SAMPLE


def _reaching(term: ChainTerm | RecurrentTerm) -> Chain:
    """A product in which two objects share a column exactly if the term links them."""
    if isinstance(term, ChainTerm) or isinstance(term.series, LocalSeries):
        return term.chain
    _, walk = term.series.walk(0)
    # Elements with no link onward form one group, but no recurrence joins them.
    count = len(walk.group)
    places = np.where(walk.degrees[walk.group] > 0, count + walk.components[walk.group], np.arange(count))
    last = moved_columns(term.chain.factors[-1], places, int(places.max(initial=0)) + 1)
    return Chain([*term.chain.factors[:-1], last])


def _share_an_element(chain: Chain) -> np.ndarray:
    """An element is shared if the first and the last object that reach it differ."""
    first, last = np.arange(len(chain)), np.arange(len(chain))
    for factor in chain.factors:
        rows = np.repeat(np.arange(factor.shape[0]), np.diff(factor.indptr))
        firsts, lasts = np.full(factor.shape[1], len(chain)), np.full(factor.shape[1], -1)
        np.minimum.at(firsts, factor.indices, first[rows])
        np.maximum.at(lasts, factor.indices, last[rows])
        first, last = firsts, lasts
    return chain.apply((first < last).astype(float)) > 0


def _share_a_tuple(term: TupleTerm) -> np.ndarray | None:
    """Grow the tuples a type at a time, dropping those that one object alone has. None if too many."""
    total = term.links[0].shape[0]
    owners, keys = np.arange(total), np.zeros(total, dtype=np.int64)
    for links in sorted(term.links, key=_pairs):
        counts = np.diff(links.indptr)[owners].astype(np.int64)
        if counts.sum() > _MOST_TUPLES:
            return None
        parents, offsets = runs(counts)
        owners = owners[parents]
        _, keys = distinct_tuples(
            np.column_stack([keys[parents], links.indices[links.indptr[owners] + offsets]])
        )
        shared = np.bincount(keys)[keys] > 1
        owners, keys = owners[shared], keys[shared]
    return np.bincount(owners, minlength=total) > 0


def _pairs(links: sparse.csr_array) -> float:
    return float((np.bincount(links.indices).astype(float) ** 2).sum())


def _count_by_rows(term: TupleTerm, objects: np.ndarray, total: int) -> int:
    """How many of `objects` match no other in this term, from the rows of at most `_SAMPLE` of them."""
    sample = np.random.default_rng(0).permutation(objects)[:_SAMPLE]
    alone = sum(
        int((np.count_nonzero(term.block(batch, None), axis=1) <= 1).sum())
        for batch in batches(sample, total, most=256)
    )
    return round(alone * len(objects) / max(len(sample), 1))
