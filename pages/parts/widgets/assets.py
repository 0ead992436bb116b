"""Where the app's JavaScript, CSS and pictures are."""

from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[3]


@cache
def read(name: str) -> str:
    """The text of a file in assets/."""
    return (ROOT / "assets" / name).read_text(encoding="utf-8")
