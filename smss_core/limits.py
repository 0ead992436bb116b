"""The sizes past which a request is refused before the work starts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Pass one as `limits=` to `load` or to a measure to raise or lower a limit.

    >>> Limits(entries=200_000_000).matrix_side
    10000
    """

    input_bytes: int = 500_000_000
    types: int = 100
    entries: int = 50_000_000
    matrix_side: int = 10_000
    heatmap_side: int = 200
    graph_objects: int = 500


DEFAULT_LIMITS = Limits()
