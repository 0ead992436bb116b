"""One XML parser for all formats: it expands no entities, and forgives what graph tools get wrong."""

import re
from collections.abc import Callable
from html.entities import name2codepoint
from typing import NoReturn, TypeVar
from xml.parsers import expat

from smss_core.errors import InputError
from smss_core.readers.files import cut_short
from smss_core.readers.formats.source import Source

MOST_DEPTH = 100
ROOT = re.compile(
    r"(?>(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\])?\s*>)*)<(?:\w+:)?(\w+)[\s>/]", re.S
)
SLIPS = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|$)|(?:&#(?:x[0-9a-fA-F]{1,6}|\d{1,7});)+|&\w{1,9};|&|[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]",
    re.S,
)
UNFINISHED = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)
Handler = TypeVar("Handler")


class _Undefined(Exception):
    """A named character that only a DTD would define."""


def root_tag(source: Source) -> str:
    """The name of the outermost element, in lower case and without a prefix; empty if this is no XML."""
    found = ROOT.match(source.head)
    return found[1].lower() if found else ""


def parse(source: Source, handler: Callable[[expat.XMLParserType], Handler]) -> Handler:
    """Run a parser over the text. `handler` is given the parser, and sets its callbacks."""
    try:
        return _run(source.name, source.text, handler)
    except (expat.ExpatError, _Undefined):
        pass
    try:
        return _run(source.name, SLIPS.sub(_mended, source.text), handler)
    except expat.ExpatError as error:
        if expat.ErrorString(error.code) in UNFINISHED:
            raise InputError(cut_short(source.name, "its XML stops before its tags are closed")) from None
        raise InputError(
            f'"{source.name}" is not valid XML at line {error.lineno}: {expat.ErrorString(error.code)}. '
            "Correct that line, or export the file again."
        ) from None
    except _Undefined:
        _refuse_entities(source.name)


def too_deep(name: str) -> InputError:
    return InputError(f'"{name}" is nested more than {MOST_DEPTH} deep, as no export is. Export it again.')


def _run(name: str, text: str, handler: Callable[[expat.XMLParserType], Handler]) -> Handler:
    def declared(*details: object) -> NoReturn:
        _refuse_entities(name)

    def undefined(*details: object) -> NoReturn:
        raise _Undefined

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.EntityDeclHandler = parser.AttlistDeclHandler = declared
    parser.SkippedEntityHandler = undefined
    result = handler(parser)
    # The text is decoded already, and a declaration would have to come before any blank line.
    parser.Parse(re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", text, count=1).encode("utf-8", "replace"), True)
    return result


def _refuse_entities(name: str) -> NoReturn:
    raise InputError(
        f'"{name}" defines XML entities or defaults in a DOCTYPE. They are not read, as they can '
        "expand without end or name other files. Remove the DOCTYPE."
    )


def _mended(slip: re.Match[str]) -> str:
    """Control characters go, surrogates are paired, HTML's names are spelt out, and a bare & is text."""
    text = slip[0]
    if text.startswith("<") or text in ("&amp;", "&lt;", "&gt;", "&quot;", "&apos;"):
        return text
    if text.startswith("&#"):
        codes = (int(code[1:], 16) if code[0] == "x" else int(code) for code in text[2:-1].split(";&#"))
        halves = "".join(chr(code) for code in codes if code < 0x110000 and code not in (0xFFFE, 0xFFFF))
        whole = halves.encode("utf-16", "surrogatepass").decode("utf-16", "ignore")
        return "".join(f"&#{ord(letter)};" for letter in whole if letter >= " " or letter in "\t\n")
    if text[1:-1] in name2codepoint:
        return f"&#{name2codepoint[text[1:-1]]};"
    return f"&amp;{text[1:]}" if text.startswith("&") else ""
