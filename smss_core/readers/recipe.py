"""A recipe says which tables and columns give which objects and links."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from smss_core.attributes import KINDS
from smss_core.errors import InputError, listing, suggestion
from smss_core.readers.recipe_text import parse, write

# As a value of `split`: the cell holds a list in brackets, as JSON and Python write one.
BRACKETS = "[]"
# And: it holds links as a wiki writes them, [[like this]].
WIKI_LINKS = "[[]]"
NO_COLUMN = 'does not say which column holds the objects. Add "id".'


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read one file. What is left out is detected."""

    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    skip: int | None = None
    columns: tuple[str, ...] = ()
    comments: bool = True
    apostrophes: bool = False
    inner_apostrophes: bool = False

    def mistake(self) -> str:
        """What is wrong with these settings, if anything."""
        unusable = self.separator is not None and re.search(r'^$|["\r\n\x00]', self.separator)
        return 'has a separator that cannot be used. Give one such as "," or "\\t".' if unusable else ""


@dataclass(frozen=True, kw_only=True)
class Pick:
    """The columns of a row that name an object, or a list of objects.

    With neither `type` nor `type_column`, the id is looked up among the listed objects.
    With neither `id` nor `name`, the object is the row itself, and its id is the row's number.
    So it is with `numbered`, where rows with one `name` are still different objects.
    With `tidy`, a list is split as people write one; `cells.split_cell` says how.
    """

    type: str | None = None
    type_column: str | None = None
    type_before: str | None = None
    id: str | None = None
    name: str | None = None
    surname: str | None = None
    numbered: bool = False
    whole_numbers: bool = False
    split: str | None = None
    name_split: str | None = None
    tidy: bool = False
    ignore_case: bool = False
    missing: tuple[str, ...] = ()

    @property
    def typed(self) -> bool:
        """Whether the row itself tells the object's type."""
        return bool(self.type or self.type_column)

    def mistake(self) -> str:
        """What is wrong with these keys, if anything."""
        if self.type and self.type_column:
            return 'has both "type" and "type_column". Keep one.'
        if self.numbered and (self.id or self.split or not self.typed):
            return 'is "numbered", so it needs a type, and can have neither "id" nor "split".'
        if self.surname and (self.split or not (self.name and (self.id or self.numbered))):
            return 'has a "surname", so it needs "name" with "id" or "numbered", and can have no "split".'
        return "" if self.id or self.name or (self.typed and not self.split) else NO_COLUMN


@dataclass(frozen=True, kw_only=True)
class End(Pick):
    """One end of a link. `add` keeps an id that no `[[objects]]` block lists.

    An end with no type is looked up in the tables `listed_in`, and there in the column `by`.
    With `marked`, the objects are the headings of those of these columns in which a row says yes.
    """

    add: bool = False
    listed_in: tuple[str, ...] = ()
    by: str | None = None
    marked: tuple[str, ...] = ()

    def mistake(self) -> str:
        if self.marked and (self.id or self.name or not self.type):
            return 'has "marked", so it needs "type", and can have neither "id" nor "name".'
        if self.by and (self.typed or not self.listed_in):
            return 'has "by", so it needs "listed_in", and can have no type.'
        return super().mistake()


@dataclass(frozen=True, kw_only=True)
class Rows:
    """The rows of a table that have one of the `where` values and none of the `unless` values."""

    table: str
    where: dict[str, tuple[str, ...]] = field(default_factory=dict)
    unless: dict[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ObjectRows(Pick, Rows):
    """Rows that list objects. Links with no type of their own refer to them by `key`, or else by id.

    `kinds` states the kind of some attributes. The others' kinds are guessed from their values.
    """

    key: str | None = None
    other_names: tuple[str, ...] = ()
    attributes: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)

    def mistake(self) -> str:
        if not self.typed:
            return 'has no type. Add "type" or "type_column".'
        return super().mistake() or _kinds_mistake(self.kinds, self.attributes)


@dataclass(frozen=True, kw_only=True)
class LinkRows(Rows):
    """Rows that each link their source objects to their target objects. `weight` is a column."""

    relation: str | None = None
    relation_column: str | None = None
    source: End
    target: End
    weight: str | None = None

    def mistake(self) -> str:
        """What is wrong with these keys, if anything."""
        both = self.relation and self.relation_column
        return 'has both "relation" and "relation_column". Keep one.' if both else ""


@dataclass(frozen=True, kw_only=True)
class LabelRows(Pick, Rows):
    """Rows that give attributes to objects that exist already, found by id and then by name."""

    attributes: dict[str, str]
    kinds: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)

    def mistake(self) -> str:
        if not (self.id or self.name):
            return NO_COLUMN
        return super().mistake() or _kinds_mistake(self.kinds, self.attributes)


def _kinds_mistake(kinds: dict[str, str], attributes: dict[str, str]) -> str:
    for name, kind in kinds.items():
        if name not in attributes:
            return (
                f'gives a kind to "{name}", which is not among its attributes. {suggestion(name, attributes)}'
            )
        if kind not in KINDS:
            return f'gives "{name}" the unknown kind "{kind}". The kinds are {listing(list(KINDS))}.'
    return ""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """How some files become a network. With no blocks, the blocks are guessed.

    Parameters
    ----------
    name : str, optional
        The network's name.
    files : dict
        For some files, how to read them: encoding, separator and header.
    type_names, relation_names : dict
        New names for those in the files.
    objects, links, labels : tuple
        The blocks, each of which reads one table. docs/recipes.md gives their keys.

    Examples
    --------
    >>> recipe = Recipe.from_text('''
    ... version = 1
    ... [[links]]
    ... table = "pa.txt"
    ... source = { type = "paper", id = 1 }
    ... target = { type = "author", id = 2 }
    ... ''')
    >>> recipe.links[0].target.type, Recipe.from_text(recipe.text()) == recipe
    ('author', True)
    """

    name: str | None = None
    files: dict[str, Reading] = field(default_factory=dict)
    type_names: dict[str, str] = field(default_factory=dict)
    relation_names: dict[str, str] = field(default_factory=dict)
    objects: tuple[ObjectRows, ...] = ()
    links: tuple[LinkRows, ...] = ()
    labels: tuple[LabelRows, ...] = ()

    @property
    def tables(self) -> list[str]:
        """The names of the tables that it reads."""
        return list(dict.fromkeys(block.table for block in (*self.objects, *self.links, *self.labels)))

    def with_ends(self, change: Callable[..., End]) -> "Recipe":
        """The recipe with `change(block, end)` in place of each end of each block of links."""
        links = (
            replace(own, source=change(own, own.source), target=change(own, own.target)) for own in self.links
        )
        return replace(self, links=tuple(links))

    @classmethod
    def from_text(cls, text: str) -> "Recipe":
        """Read a recipe from TOML.

        Parameters
        ----------
        text : str
            The contents of a recipe file.

        Returns
        -------
        Recipe
            Its method `text` gives the TOML back.

        Raises
        ------
        SMSSError
            If the text is not valid TOML, has another version, or has an unknown or missing key.
        """
        return parse(cls, text)

    def text(self) -> str:
        """The recipe as TOML."""
        return write(self)

    def mistake(self) -> str:
        """Nothing: the blocks of a recipe cannot be at odds until they meet the tables."""
        return ""


class QuestionError(InputError):
    """The files can be read in more than one way.

    Parameters
    ----------
    message : str
        The question, and how to answer it.
    draft : Recipe
        The likeliest reading.

    Examples
    --------
    >>> import smss_core as smss
    >>> try:
    ...     smss.load(smss.File("pa.txt", b"0 1\\n1 1"), smss.File("ps.txt", b"0 0\\n1 0"))
    ... except smss.QuestionError as question:
    ...     print(question.draft.tables)
    ['pa.txt', 'ps.txt']
    """

    def __init__(self, message: str, draft: Recipe) -> None:
        super().__init__(message)
        self.draft = draft
