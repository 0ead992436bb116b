"""Files -> tables -> recipe -> network -> doubts.

`files` unpacks and `formats` yields tables. `dialects` gives the recipe of a known export, and `guess` that
of other tables. `building` follows a recipe, and `doubts` says what looks wrong. `loading` runs them in turn.
"""

from smss_core.readers.files import File
from smss_core.readers.loading import __getattr__, guess_recipe, read  # noqa: F401  (it gives `load`)
from smss_core.readers.plain import read_table
from smss_core.readers.recipe import QuestionError, Recipe

__all__ = ["File", "QuestionError", "Recipe", "guess_recipe", "load", "read", "read_table"]
