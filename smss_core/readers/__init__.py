"""Files -> tables -> recipe -> network -> doubts.

`files` unpacks and `formats` yields tables. `dialects` gives the recipe of a known export, and `guess` that
of other tables. `building` follows a recipe, and `doubts` says what looks wrong. `loading` runs them in turn.
"""

from importlib import import_module
from typing import Any

from smss_core.readers.files import File
from smss_core.readers.loading import guess_recipe, read
from smss_core.readers.plain import read_table
from smss_core.readers.recipe import QuestionError, Recipe

__all__ = ["File", "QuestionError", "Recipe", "guess_recipe", "load", "read", "read_table"]


def __getattr__(name: str) -> Any:
    """Programs may import `load` from here. It lives above the readers, as it also opens the examples."""
    if name == "load":
        return import_module("smss_core.loading").load
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
