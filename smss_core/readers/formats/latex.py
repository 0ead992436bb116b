"""The LaTeX in a BibTeX field becomes plain text, and back."""

import logging
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

from smss_core.readers.words import vocabulary

# These only change how the words after them look, or refer to something by its key.
STYLES = vocabulary(
    "texttt textsf textup textmd textnormal mbox hbox mathtt mathsf mathrm url nolinkurl enquote mkbibquote "
    "mkbibemph textsuperscript textsubscript em bf it rm sc sf sl tt cal bfseries itshape scshape ttfamily "
    "rmfamily sffamily upshape normalfont small large relax protect xspace allowbreak linebreak left right "
    "NoCaseChange MakeUppercase MakeLowercase uppercase lowercase operatorname boldsymbol bm autocap "
    "big Big displaystyle cite citep citet ref eqref autoref"
)
# Signs that mean something to LaTeX wait as private characters until the markup is gone.
SIGNS = "{}~-\\$"
HIDE = {ord(sign): 0x10FF00 + at for at, sign in enumerate(SIGNS)}
SHOW = {code: sign for sign, code in HIDE.items()}
SYMBOLS = {
    "textbraceleft": "{",
    "textbraceright": "}",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textbackslash": "\\",
    "textdollar": "$",
    "textless": "<",
    "textgreater": ">",
    "textunderscore": "_",
    "textquotesingle": "'",
    "textbar": "|",
    "slash": "/",
    "hyphen": "-",
    "par": " ",
    "newline": " ",
} | {name: name for name in ("TeX", "LaTeX", "BibTeX")}
ESCAPES = {ord(sign): f"\\{sign}" for sign in "&%#_$"} | {
    ord(sign): f"\\{name}{{}}" for name, sign in SYMBOLS.items() if sign in "{}~^\\"
}
MACRO = re.compile(r"\\([A-Za-z]+|[{}$\\])(?=(\s*\{[^}])?)")
UNSEEN_ARGUMENT = re.compile(r"\\(href|noopsort|sortnoop)\s*\{[^{}]*\}", re.I)
ADDRESS = re.compile(r"https?://[^\s{}\\$]+")
DEFINITION = re.compile(r"\\(?:(?:provide|(?:re)?new)command\*?\s*\{?|def\s*)\\([A-Za-z]+)\}?\s*(?=\{)")
LONGEST_LATEX = 2000
LONGEST_DEFINITION = 100

logging.getLogger("pylatexenc").addHandler(logging.NullHandler())


class Latex:
    r"""Converts the fields of one library. `unknown` gathers the macros that it could not convert.

    >>> latex = Latex(r"\newcommand{\ours}{Tidal}")
    >>> latex.text(r"\ours{} fl{\"o}w, $\alpha$ \textless{} 1 in \Fog"), latex.unknown
    ('Tidal flöw, α < 1 in Fog', {'\\Fog'})
    """

    def __init__(self, preamble: str = "") -> None:
        self.unknown: set[str] = set()
        self._defined = {
            found[1]: _group(preamble[found.end() : found.end() + LONGEST_DEFINITION])
            for found in DEFINITION.finditer(preamble)
        }
        self._converted = cache(_converted)
        self.text = cache(self._text)

    def _text(self, latex: str) -> str:
        text = ADDRESS.sub(lambda found: found[0].translate(HIDE), latex)
        if "\\" in text:
            text = MACRO.sub(lambda found: self._defined.get(found[1]) or found[0], text)
            text = MACRO.sub(self._macro, UNSEEN_ARGUMENT.sub("", text))
        text = re.sub(r"(?<!\\)``([^`]*?)''", r"“\1”", text.replace("---", "—").replace("--", "–"))
        if "\\" in text or "$" in text:
            pieces = _pieces(" ".join(text.split()))
            text = "".join(
                self._converted(piece) if "\\" in piece or "$" in piece else piece for piece in pieces
            )
        # An accent on a dotless i is how LaTeX writes í.
        text = re.sub("ı(?=[\u0300-\u036f])", "i", text)
        text = " ".join(text.replace("{", "").replace("}", "").replace("~", " ").split())
        return text if text.isascii() else text.translate(SHOW)

    def _macro(self, found: re.Match[str]) -> str:
        """What the converter would drop is settled before it runs."""
        name, has_argument = found[1], bool(found[2])
        if name in SYMBOLS or name in ("{", "}", "$"):
            return "{" + SYMBOLS.get(name, name).translate(HIDE) + "}"
        if name in STYLES:
            return "{}"
        if name == "\\" or _context().get_macro_spec(name):
            return found[0]
        if symbol := _symbol(name):
            return "{" + symbol + "}"
        self.unknown.add(found[0])
        return "{}" if has_argument else "{" + name + "}"


def to_latex(text: str, keep_capitals: bool = False) -> str:
    r"""Text as LaTeX that shows it. `keep_capitals` guards acronyms from styles that lower a title's case.

    >>> print(to_latex("DNA & 5% of {x}", keep_capitals=True))
    {DNA} \& 5\% of \textbraceleft{}x\textbraceright{}
    """
    words = []
    for word in text.split():
        latex = re.sub(r"(?<=-)(?=-)|(?<=')(?=')|(?=`)", "{}", word.translate(ESCAPES))
        is_acronym = keep_capitals and any(map(str.isupper, word.lstrip('([“"')[1:]))
        words.append(f"{{{latex}}}" if is_acronym else latex)
    return " ".join(words)


def _group(text: str) -> str:
    """The braces that a text opens with, and what they hold; empty if they do not close."""
    depth = 0
    for brace in re.finditer(r"[{}]", text):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return text[: brace.end()]
    return ""


def _pieces(latex: str) -> Iterator[str]:
    """The text cut at spaces outside braces and formulas, as the converter is slow on long ones."""
    start = done = depth = 0
    formula = False
    for mark in re.finditer(r"\\[A-Za-z]+ ?|\\. ?|[{}$]|\Z", latex):
        if depth <= 0 and not formula and (first := latex.find(" ", done, mark.start())) >= 0:
            last = latex.rfind(" ", done, mark.start()) + 1
            yield from (latex[start:first], latex[first:last])
            start = last
        if mark[0] in ("{", "}"):
            depth += 1 if mark[0] == "{" else -1
        elif mark[0] == "$":
            formula = not formula
        done = mark.end()
    yield latex[start:]


def _converted(latex: str) -> str:
    if len(latex) < LONGEST_LATEX:
        with suppress(Exception):  # the converter fails in many ways on broken LaTeX, which stays as typed
            return _converter()(re.sub(r"(?<!\\)([%&])", r"\\\1", latex))
    return latex


def _symbol(name: str) -> str:
    """The character of a macro that the converter lacks: a Greek letter, or one that its encoder writes."""
    if greek := re.fullmatch(r"(?:text|up)([A-Za-z][a-z]+)", name):
        case = "CAPITAL" if greek[1][0].isupper() else "SMALL"
        with suppress(KeyError):
            return unicodedata.lookup(f"GREEK {case} LETTER {greek[1].upper().replace('LAMBDA', 'LAMDA')}")
    return _encoded().get(name, "")


@cache
def _encoded() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_conversion_rules

    return {
        found[1]: chr(code)
        for rules in ("unicode-xml", "defaults")
        for code, latex in get_builtin_conversion_rules(rules)[0].rule.items()
        if (found := re.fullmatch(r"(?:\\ensuremath)?\{?\\([A-Za-z]+)\}?", latex))
    }


@cache
def _context() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()


@cache
def _converter() -> Callable[[str], str]:
    """Left to itself, the converter would build its parser's tables anew for each text."""
    from pylatexenc.latex2text import LatexNodes2Text
    from pylatexenc.latexwalker import get_default_latex_context_db

    return partial(LatexNodes2Text(_context()).latex_to_text, latex_context=get_default_latex_context_db())
