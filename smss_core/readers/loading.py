"""The one way in, for `load`, the command line and the Import page: inputs -> recipe -> network -> doubts."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from smss_core.errors import InputError, SMSSError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits, checked_limits
from smss_core.network import Network
from smss_core.readers import dialects
from smss_core.readers.building import build
from smss_core.readers.doubts import Doubt, doubts_about
from smss_core.readers.draft import RecipeDraft
from smss_core.readers.editing import with_table_names
from smss_core.readers.guess import guess
from smss_core.readers.inputs import Inputs
from smss_core.readers.recipe import QuestionError, Recipe
from smss_core.readers.table import Table


@dataclass
class Outcome:
    """How far an import came. It has a `network` or an `error`.

    With a `question`, the recipe is only a draft, and so is the network.
    """

    recipe: Recipe
    tables: list[Table] = field(default_factory=list)
    network: Network | None = None
    doubts: tuple[Doubt, ...] = ()
    question: QuestionError | None = None
    error: SMSSError | None = None


def attempt(inputs: Inputs, recipe: Recipe | None = None, guessing: bool = True) -> Outcome:
    """Import as far as possible, for a user who will correct the result. Errors are returned, not raised.

    A recipe with no blocks is completed by a guess, unless `guessing` is false.

    >>> from smss_core.readers import File
    >>> outcome = attempt(Inputs([File("pa.txt", b"0 1\\n1 1"), File("ps.txt", b"0 0\\n1 0")]))
    >>> str(outcome.question)[:21], outcome.network.counts
    ('Which types of object', {'P': 2, 'A': 1, 'S': 1})
    """
    outcome = Outcome(recipe or inputs.recipe or Recipe())
    try:
        try:
            outcome.tables = inputs.tables(Recipe(files=outcome.recipe.files))
        except SMSSError:  # a file that cannot be read matters only if the recipe names it
            outcome.tables = inputs.tables(outcome.recipe)
        outcome.recipe, draft = _completed(inputs, outcome.recipe) if guessing else (outcome.recipe, None)
        if draft and draft.question:
            outcome.question = QuestionError(draft.question, outcome.recipe)
        if not (outcome.recipe.links or outcome.recipe.objects):
            raise InputError('No table is used yet. Set one to "Objects" or to "Links".')
        outcome.recipe = with_table_names(outcome.recipe, inputs.find(outcome.recipe))
        outcome.network, outcome.doubts = _built(inputs, outcome.recipe, draft)
    except SMSSError as error:
        outcome.error = error
    return outcome


def read(
    *sources: Any,
    recipe: Recipe | str | os.PathLike | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Network:
    """The network in some files or Python objects. This is `load` without the examples."""
    items = flattened(sources)
    if recipe is not None and not isinstance(recipe, Recipe):
        items, recipe = [*items, recipe], None
    inputs = _inputs(items, limits, encoding)
    return _built(inputs, *_settled(inputs, recipe))[0]


def guess_recipe(*sources: Any, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Recipe:
    """The recipe that `load` would use, to save with `.text()`, correct and use again.

    Parameters
    ----------
    *sources, encoding, limits
        As for `load`, but for the names of examples.

    Returns
    -------
    Recipe

    Raises
    ------
    QuestionError
        If the files can be read in several ways. Its `draft` is a recipe to start from.
    SMSSError
        If a source is missing, broken or too large.

    Examples
    --------
    >>> import smss_core as smss
    >>> print(guess_recipe(smss.File("paper_author.txt", b"1 7\\n2 7")).text())
    version = 1
    <BLANKLINE>
    [[links]]
    table = "paper_author.txt"
    source = { type = "paper", id = 1, add = true }
    target = { type = "author", id = 2, add = true }
    """
    return _settled(_inputs(flattened(sources), limits, encoding), None)[0]


def flattened(sources: Iterable[Any]) -> list[Any]:
    """The sources, with those in lists taken out."""
    return [item for source in sources for item in (source if isinstance(source, list | tuple) else [source])]


def absent_path(sources: Iterable[Any]) -> str | None:
    """The first source that is a path to nothing."""
    paths = (source for source in sources if isinstance(source, str | os.PathLike))
    return next((str(path)[:200] for path in paths if not os.path.exists(os.path.expanduser(path))), None)  # noqa: PTH110, PTH111 (Path raises on odd names)


def _inputs(items: list[Any], limits: Limits, encoding: str | None) -> Inputs:
    if (path := absent_path(items)) is not None:
        raise InputError(f'There is no file or folder "{path}". Check the path.')
    return Inputs(items, checked_limits(limits), encoding)


def _completed(inputs: Inputs, recipe: Recipe) -> tuple[Recipe, RecipeDraft | None]:
    """The recipe with its blocks guessed, if it has none, and what that guess assumed."""
    if recipe.links or recipe.objects:
        return recipe, None
    tables, draft = inputs.tables(Recipe(files=recipe.files)), RecipeDraft()
    guess(dialects.describe(tables, draft), tables, draft)
    return draft.recipe(recipe), draft


def _settled(inputs: Inputs, given: Recipe | None) -> tuple[Recipe, RecipeDraft | None]:
    recipe, draft = _completed(inputs, given or inputs.recipe or Recipe())
    if draft and draft.question:
        raise QuestionError(draft.question, recipe)
    return recipe, draft


def _built(inputs: Inputs, recipe: Recipe, draft: RecipeDraft | None) -> tuple[Network, tuple[Doubt, ...]]:
    tables = inputs.find(recipe)
    notes = list(draft.notes if draft else ())
    notes += [
        note
        for table in inputs.tables(recipe)
        if table not in tables.values() and table.role
        for note in table.notes
    ]
    if unused := inputs.unused(tables.values()):
        notes.append(f"Files and tables not used: {listing(unused)}.")
    network, report = build(recipe, tables, inputs.limits, recipe.name or inputs.name, notes)
    doubts = doubts_about(network, recipe, tables, report, draft)
    texts = [doubt.text for doubt in doubts]
    return Network(network.objects.values(), network.relations, network.notes, network.name, texts), doubts


def __getattr__(name: str) -> Any:
    # Released programs import `load` from here. It knows the examples, which this package must not import.
    if name == "load":
        return import_module("smss_core.loading").load
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
