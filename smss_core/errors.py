"""Errors that a user can cause. Each message names the cause and the way out."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


class SMSSError(Exception):
    """Base of every error that a user can cause.

    >>> import smss_core as smss
    >>> try:
    ...     smss.SMSS(smss.load("toy"), "Autor")
    ... except smss.SMSSError as error:
    ...     print(error)
    There is no type "Autor". Did you mean "Author"?
    """

    @property
    def plain(self) -> str:
        """The message without the command line's flags, which it gives in brackets."""
        return re.sub(r" \((?:rank )?--[a-z][^()]*\)", "", str(self))


class InputError(SMSSError, ValueError):
    """A file, table or recipe cannot be read as a network."""


class SettingError(SMSSError, ValueError):
    """A setting, such as λ or the weights, is not valid."""


class UnknownNameError(SMSSError, LookupError):
    """A type, relation or object is not in the network, or several objects share the name."""


@dataclass(frozen=True)
class WayOut:
    """A change to a refused request that makes it fit: another rule, or names to leave out."""

    match: str | None = None
    without: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.match == "auto":
            return "let the rule be chosen for you (--match auto)"
        if self.match:
            return f'use the "{self.match}" rule (--match {self.match})'
        return f"leave out {listing(self.without, most=len(self.without))} (--without)"


class TooLargeError(SMSSError):
    """A request is past a limit. It carries `size`, `limit` and the `ways_out` that would fit.

    Parameters
    ----------
    message : str
        The cause and the way out.
    size, limit : int
        What was asked for, and what is allowed.
    ways_out : sequence of WayOut
        Changes that were tried, and fit.

    Examples
    --------
    >>> import smss_core as smss
    >>> try:
    ...     smss.SMSS(smss.load("toy"), "Author", limits=smss.Limits(matrix_side=3)).matrix()
    ... except smss.TooLargeError as error:
    ...     print(error.size, error.limit)
    5 3
    """

    def __init__(self, message: str, size: int = 0, limit: int = 0, ways_out: Sequence[WayOut] = ()) -> None:
        super().__init__(message)
        self.size = size
        self.limit = limit
        self.ways_out = tuple(ways_out)


def joined(names: Sequence[str], word: str = "and") -> str:
    """Names as part of a sentence.

    >>> joined(["Actor", "Genre", "Keyword"])
    'Actor, Genre and Keyword'
    """
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def listing(names: Sequence[str], most: int = 12) -> str:
    """Quote names for a message, cutting a long list short."""
    shown = ", ".join(f'"{name}"' for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def counted(number: int, noun: str) -> str:
    """A count with its noun: "1 row", "2 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shortened(name: str, most: int = 26) -> str:
    """A name on one line, cut to fit.

    >>> shortened("Mining frequent patterns", most=10)
    'Mining fr…'
    """
    name = " ".join(name.split())
    return name if len(name) <= most else name[: most - 1].rstrip() + "…"


def named(text: str, names: Iterable[str]) -> list[str]:
    """The names equal to `text` or, failing that, equal but for letter case and outer spaces."""
    names, text = list(names), str(text)
    key = text.strip().casefold()
    return [text] if text in names else [name for name in names if name.casefold() == key]


def suggestion(wanted: str, known: Iterable[str]) -> str:
    """A sentence that offers the known names nearest to a mistyped one."""
    by_key = {name.casefold(): name for name in known}
    key = wanted.casefold()
    containing = [other for other in by_key if key and key in other][:3]
    near = list(dict.fromkeys(containing + difflib.get_close_matches(key, by_key, n=3, cutoff=0.7)))[:3]
    if near:
        return "Did you mean " + " or ".join(f'"{by_key[other]}"' for other in near) + "?"
    return f"Choose from {listing(list(by_key.values()))}." if by_key else "There are none to choose from."
