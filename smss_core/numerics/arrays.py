"""Small operations on sparse matrices and index arrays."""

import numpy as np
from scipy import sparse

# One multiplication in a product of two sparse matrices costs about this many against a dense block.
SPARSE_COST = 12


def reciprocal(values: np.ndarray) -> np.ndarray:
    """One over each value, and 0 for 0."""
    return np.divide(1.0, values, out=np.zeros(np.shape(values)), where=values != 0)


def with_data(matrix: sparse.csr_array, data: np.ndarray) -> sparse.csr_array:
    """A matrix with other values that shares the index arrays of the first."""
    return sparse.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def normalised(matrix: sparse.csr_array, bias: float = 1.0) -> sparse.csr_array:
    """Divide each row by its sum raised to `bias`. A zero row stays zero."""
    scale = reciprocal(matrix.sum(axis=1) ** bias)
    return with_data(matrix, matrix.data * np.repeat(scale, np.diff(matrix.indptr)))


def total(parts: list[sparse.csr_array], shape: tuple[int, int]) -> sparse.csr_array:
    """The sum of some matrices, without stored zeros. Adding in pairs keeps a thousand of them cheap."""
    if len(parts) > 1:
        return total(parts[::2], shape) + total(parts[1::2], shape)
    if parts and parts[0].data.all():
        return parts[0]
    return sum(parts, sparse.csr_array(shape))


def scaled_columns(matrix: sparse.csr_array, scales: np.ndarray) -> sparse.csr_array:
    """Multiply each column by its scale."""
    return with_data(matrix, matrix.data * scales[matrix.indices])


def moved_columns(matrix: sparse.csr_array, places: np.ndarray, width: int) -> sparse.csr_array:
    """Move column i to `places[i]`, adding up the columns that meet."""
    moved = sparse.csr_array(
        (matrix.data.copy(), places.astype(matrix.indices.dtype)[matrix.indices], matrix.indptr.copy()),
        shape=(matrix.shape[0], width),
    )
    moved.sum_duplicates()
    return moved


def equal_rows(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Group equal rows: the first row of each group, and the group of each row."""
    # Two random projections are a fingerprint of about 100 bits.
    probes = np.random.default_rng(0).random((matrix.shape[1], 2))
    fingerprints = np.ascontiguousarray(matrix @ probes).view(np.complex128).ravel()
    _, firsts, groups = np.unique(fingerprints, return_index=True, return_inverse=True)
    # Groups in the order of their rows keep the memory access of later products local.
    order = np.argsort(firsts)
    return firsts[order], np.argsort(order)[groups]


def distinct_tuples(tuples: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows of an integer table in sorted order, and the place of each row among them."""
    keys = np.zeros(len(tuples), dtype=np.int64)
    for column in tuples.T:
        base = int(column.max(initial=0)) + 1
        if int(keys.max(initial=0)) * base >= 2**62:
            keys = np.unique(keys, return_inverse=True)[1]
        keys *= base
        keys += column
    distinct, places = np.unique(keys, return_inverse=True)
    examples = np.empty(len(distinct), dtype=np.int64)
    examples[places] = np.arange(len(tuples))
    return tuples[examples], places


def runs(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Lay out runs of the given lengths: the run of each item, and its offset within that run."""
    owners = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    offsets = np.arange(len(owners))
    offsets -= (np.cumsum(counts) - counts)[owners]
    return owners, offsets


def strongest(values: np.ndarray, most: int) -> np.ndarray:
    """The positions of the largest positive values, largest first."""
    positive = np.flatnonzero(values > 0)
    if len(positive) > most > 0:
        positive = positive[values[positive] >= np.partition(values[positive], -most)[-most]]
    return positive[np.argsort(-values[positive], kind="stable")[:most]]
