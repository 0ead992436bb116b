"""The whole chain of matrices at a glance, as plain data."""

from smss_core.figures.grids import Drawing, shades
from smss_core.inspection import Inspector, Working

_MOST_PICTURED = 150


def chain_strip(inspector: Inspector, current: str, working: Working | None) -> Drawing:
    """Every matrix with its size and, if all are small, its picture. `inputs` are those that a cell draws on.

    The relations' votes can be many, so they share one place.

    >>> import smss_core as smss
    >>> inspector = Inspector(smss.SMSS(smss.load("toy"), "Author"), "Jiawei Han", "Xifeng Yan")
    >>> chain_strip(inspector, "M", inspector.working(inspector.opening("M")))["inputs"]
    ['T0', 'T1']
    """
    factors = [factor for part in working.parts for factor in part.factors] if working else []
    inputs = sorted({factor.cell.matrix for factor in factors if factor.cell})
    vote = next((key for key in (current, *inputs, *inspector.votes) if key in inspector.votes), None)
    small = max(map(max, inspector.shapes.values())) <= _MOST_PICTURED
    matrices = []
    for key, heading in inspector.headings.items():
        if key in inspector.votes and key != vote:
            continue
        rows, columns = map(_rounded, inspector.shapes[key])
        listed = heading.group == "Layers" or key == "c"
        words = {name: getattr(heading, name) for name in ("key", "group", "symbol", "formula", "title")}
        picture = shades(inspector.table(key).values) if small and not listed else None
        matrices.append(words | {"shape": [rows] if listed else [rows, f"×{columns}"], "shades": picture})
    return {"matrices": matrices, "current": current, "inputs": inputs}


def _rounded(count: int) -> str:
    for power, suffix in ((12, "T"), (9, "G"), (6, "M"), (3, "k")):
        if count >= 10**power:
            scaled = count / 10**power
            return f"{scaled:.1f}{suffix}" if scaled < 10 else f"{scaled:.0f}{suffix}"
    return str(count)
