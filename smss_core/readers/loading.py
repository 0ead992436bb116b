"""The way in: sources -> tables -> recipe -> network."""

import os
from collections.abc import Iterable
from typing import Any

from smss_core.errors import InputError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.network import Network
from smss_core.readers.building import build
from smss_core.readers.guess import guess
from smss_core.readers.inputs import Inputs
from smss_core.readers.recipe import Recipe


def load(
    *sources: Any,
    recipe: Recipe | str | os.PathLike | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Network:
    """Read a network. Its `notes` say what was read, merged and skipped.

    A source is an example's name; the path of a file, folder, archive or recipe; a `File` or an open
    file; a DataFrame; a NetworkX graph; or a mapping from pairs of types to matrices. Give several, or
    a list. With no recipe, one is guessed; a `QuestionError` says what could not be.

    >>> import pandas as pd
    >>> load("toy").counts
    {'Author': 5, 'Paper': 6, 'Venue': 4, 'Term': 8}
    >>> load(pd.DataFrame({"Film": ["Up", "Cars"], "Genres": ["family|comedy", "family"]})).counts
    {'Film': 2, 'Genre': 2}
    """
    from smss_core.datasets import example_named

    items = _flat(sources)
    if len(items) == 1 and recipe is None:
        if isinstance(items[0], Network):
            return items[0]
        if example := example_named(items[0]):
            return example.load(limits)
    if recipe is not None and not isinstance(recipe, Recipe):
        items, recipe = [*items, recipe], None
    return from_inputs(_inputs(items, limits, encoding), recipe)


def guess_recipe(*sources: Any, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Recipe:
    """The recipe that `load` would use, to save with `.text()`, correct and use again.

    >>> import smss_core as smss
    >>> print(guess_recipe(smss.File("paper_author.txt", b"1 7\\n2 7")).text())
    version = 1
    <BLANKLINE>
    [[links]]
    table = "paper_author.txt"
    source = { type = "paper", id = 1, add = true }
    target = { type = "author", id = 2, add = true }
    """
    return completed(_inputs(_flat(sources), limits, encoding))[0]


def completed(inputs: Inputs, recipe: Recipe | None = None) -> tuple[Recipe, list[str]]:
    """The recipe with its blocks guessed, if it has none, and a note for each assumption."""
    recipe = recipe or inputs.recipe or Recipe()
    return (
        (recipe, [])
        if recipe.links or recipe.objects
        else guess(inputs.tables(Recipe(files=recipe.files)), recipe)
    )


def from_inputs(inputs: Inputs, recipe: Recipe | None = None, assumptions: Iterable[str] = ()) -> Network:
    """The network in some inputs, by the given recipe, their own, or a guessed one."""
    recipe, notes = completed(inputs, recipe)
    notes += assumptions
    tables = inputs.find(recipe)
    notes += [
        note
        for table in inputs.tables(recipe)
        if table not in tables.values() and table.role
        for note in table.notes
    ]
    if unused := inputs.unused(tables.values()):
        notes.append(f"Files and tables not used: {listing(unused)}.")
    return build(recipe, tables, inputs.limits, recipe.name or inputs.name, notes)


def _flat(sources: Iterable[Any]) -> list[Any]:
    return [item for source in sources for item in (source if isinstance(source, list | tuple) else [source])]


def _inputs(items: list[Any], limits: Limits, encoding: str | None) -> Inputs:
    from smss_core.datasets import EXAMPLES

    for item in items:
        if isinstance(item, str | os.PathLike) and not os.path.exists(os.path.expanduser(item)):  # noqa: PTH110, PTH111 (Path raises on odd names)
            raise InputError(
                f'There is no file, folder or example "{str(item)[:200]}". '
                f"Check the path, or give one of {listing(list(EXAMPLES))}."
            )
    return Inputs(items, limits, encoding)
