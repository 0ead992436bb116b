"""The sizes past which a request is refused before the work starts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Pass one as `limits=` to `load` or to a measure to raise or lower a limit.

    Parameters
    ----------
    input_bytes : int
        The size of the input, once unpacked.
    types : int
        The number of types of object.
    entries : int
        A model's links between elements, with the members of each link's tuple.
    matrix_side, heatmap_side : int
        The objects on a side of a matrix, and of a heatmap.
    graph_objects : int
        The objects in a drawing.

    Examples
    --------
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
