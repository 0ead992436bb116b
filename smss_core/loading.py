"""`load`: a network from an example's name, from files, or from Python objects."""

import os
from typing import Any

from smss_core.datasets import EXAMPLES, example_named
from smss_core.errors import InputError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits, checked_limits
from smss_core.network import Network
from smss_core.readers.loading import absent_path, flattened, read
from smss_core.readers.recipe import Recipe


def load(
    *sources: Any,
    recipe: Recipe | str | os.PathLike | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Network:
    """Read a network.

    Parameters
    ----------
    *sources
        An example's name; the path of a file, folder, archive or recipe; a `File` or an open file;
        a DataFrame; a NetworkX graph; or a mapping from pairs of types to matrices. Give several, or a list.
    recipe : Recipe or path, optional
        Which columns give which objects and links. By default it is guessed.
    encoding : str, optional
        The encoding of text files, such as "cp1251". By default it is detected.
    limits : Limits, optional
        The most bytes, types and links to accept.

    Returns
    -------
    Network
        Its `notes` say what was read, merged and skipped. Its `doubts` say what may have been misread.

    Raises
    ------
    QuestionError
        If the files can be read in several ways, and nothing in them says which. It holds a draft recipe.
    SMSSError
        If a source is missing, broken or too large.

    Examples
    --------
    >>> import pandas as pd
    >>> load("toy").counts
    {'Author': 5, 'Paper': 6, 'Venue': 4, 'Term': 8}
    >>> load(pd.DataFrame({"Film": ["Up", "Cars"], "Genres": ["family|comedy", "family"]})).counts
    {'Film': 2, 'Genre': 2}
    """
    items, limits = flattened(sources), checked_limits(limits)
    if len(items) == 1 and recipe is None:
        if isinstance(items[0], Network):
            return items[0]
        if example := example_named(items[0]):
            return example.load(limits)
    if (path := absent_path(items)) is not None:
        raise InputError(
            f'There is no file, folder or example "{path}". '
            f"Check the path, or give one of {listing(list(EXAMPLES))}."
        )
    return read(items, recipe=recipe, encoding=encoding, limits=limits)
