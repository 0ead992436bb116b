"""Files -> tables -> recipe -> network.

`files` unpacks, `formats` yields tables, `guess` writes a recipe for them, and `building` follows a recipe.
"""

from smss_core.readers.files import File
from smss_core.readers.loading import guess_recipe, load
from smss_core.readers.plain import read_table
from smss_core.readers.recipe import QuestionError, Recipe

__all__ = ["File", "QuestionError", "Recipe", "guess_recipe", "load", "read_table"]
