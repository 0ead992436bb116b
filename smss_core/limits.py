"""The sizes past which a request is refused before the work starts."""

from dataclasses import dataclass
from numbers import Real

from smss_core.errors import SettingError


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

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, Real) or not float(value) >= 0:
                raise SettingError(f"The limit `{name}` must be a number of 0 or more, not {value!r}.")


DEFAULT_LIMITS = Limits()


def checked_limits(limits: Limits) -> Limits:
    """Limits, and not a setting that was given in their place."""
    if not isinstance(limits, Limits):
        raise SettingError(f"`limits` takes smss.Limits(…), not {limits!r}. Give other settings by keyword.")
    return limits
