"""A question to a model: examples, counter-examples, a text and filters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from smss_core.errors import SettingError, listing
from smss_core.measures.filters import Condition, passing
from smss_core.network import Network

MOST_EXAMPLES = 200
MOST_CHARACTERS = 50_000


@dataclass(frozen=True)
class Query:
    """What is asked, as one value that pages, commands and caches pass whole.

    Parameters
    ----------
    like, unlike : tuple of str
        The examples and the counter-examples, by id or name.
    text : str
        A sentence or an abstract, which counts as one more example.
    where : tuple of str
        Conditions that all must hold, such as "year>=2015" and "Genre!=Horror".

    Examples
    --------
    >>> import smss_core as smss
    >>> smss.Query("jiawei han", where="Paper != PathSim").checked(smss.load("toy"), "Author")
    Query(like=('Jiawei Han',), unlike=(), text='', where=('Paper!=PathSim',))
    """

    like: tuple[str, ...] = ()
    unlike: tuple[str, ...] = ()
    text: str = ""
    where: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("like", "unlike", "where"):
            object.__setattr__(self, name, texts(getattr(self, name)))
        if not isinstance(self.text, str | None):
            raise SettingError(f"The text must be one string, not a {type(self.text).__name__}.")
        object.__setattr__(self, "text", (self.text or "").strip())

    def checked(self, network: Network, type: str, ranked: str | None = None) -> "Query":
        """The query with ids for names, or an error that says what is wrong with it.

        `ranked` is the type that the filters apply to, where suggestions are asked for.
        """
        like, unlike = self.positions(network, type)
        self.words(network, type)
        passing(network, ranked or type, self.where, () if ranked else [*like, *unlike])
        ids = network.objects[type].ids
        return replace(
            self,
            like=tuple(ids[place] for place in like),
            unlike=tuple(ids[place] for place in unlike),
            where=tuple(dict.fromkeys(str(Condition.parse(text)) for text in self.where)),
        )

    def positions(self, network: Network, type: str) -> tuple[list[int], list[int]]:
        """The positions of the examples and of the counter-examples, each once."""
        if (count := len(self.like) + len(self.unlike)) > MOST_EXAMPLES:
            raise SettingError(
                f"A question takes at most {MOST_EXAMPLES} examples and counter-examples, and this has "
                f"{count:,}. Keep the most typical ones."
            )
        if not self.like and not self.text:
            raise SettingError("Give at least one example (--like), or a text (--text), to compare with.")
        objects = network.objects[type]
        like, unlike = (list(dict.fromkeys(map(objects.find, names))) for names in (self.like, self.unlike))
        if both := [objects.display_names[place] for place in like if place in unlike]:
            raise SettingError(
                f"{listing(both)} cannot be an example and a counter-example at once. Remove one of the two."
            )
        return like, unlike

    def words(self, network: Network, type: str) -> tuple[np.ndarray | None, list[str]]:
        """The text's weight on each word of the network, and its words that the network lacks."""
        if not self.text:
            return None, []
        if len(self.text) > MOST_CHARACTERS:
            raise SettingError(
                f"The text has {len(self.text):,} characters, and the limit is {MOST_CHARACTERS:,}. "
                "Give its summary or its first pages."
            )
        vocabulary = network.features and network.features.vocabulary
        if not vocabulary or not has_words(network, type):
            raise SettingError(_no_words(network, type))
        weights, unknown = vocabulary.read(self.text, type)
        if not weights.any():
            objects = network.objects[type]
            named = [objects.display_names[place] for place in objects.search(self.text, 3)]
            skipped = (
                f" {listing(unknown, 5)} must each be in two or more, and in half at most." if unknown else ""
            )
            way = f"give {listing(named)} as an example" if named else "give an example by name"
            raise SettingError(
                f"No word of the text tells one {type} from another.{skipped} Try other words, or {way}."
            )
        return weights, unknown


def texts(given: object) -> tuple[str, ...]:
    """One name, several or none, as a tuple."""
    if given is None:
        return ()
    return (
        tuple(map(str, given))
        if isinstance(given, Iterable) and not isinstance(given, str)
        else (str(given),)
    )


def skipped(words: Sequence[str]) -> str:
    """A sentence on the words of a text that play no part, or "" if there are none."""
    reason = "as too few or too many objects have them"
    return f"These words play no part, {reason}: {listing(words)}." if words else ""


def has_words(network: Network, type: str) -> bool:
    """Whether a type is linked to words, so that a text can stand for one of its objects."""
    vocabulary = network.features and network.features.vocabulary
    return bool(vocabulary and network.schema.joins(type, vocabulary.words.type))


def _no_words(network: Network, type: str) -> str:
    if others := [other for other in network.schema.neighbours(type) if has_words(network, other)]:
        return (
            f"Type {type} has no text, but {others[0]} has. Ask for the nearest of type {others[0]} "
            f"(--type {others[0]}), or have those suggest objects of type {type}."
        )
    if network.has_features:
        return f"Type {type} has no text among the columns in use. Give an example by name."
    return (
        "A text can be asked only where words count. Turn on text and numbers (--features), which in Python "
        "is network.with_features(), or give an example by name."
    )
