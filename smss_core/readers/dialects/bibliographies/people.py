"""Personal names: parting a list of them, and telling when two spellings are one name."""

import re
import unicodedata

from smss_core.readers.words import vocabulary

SUFFIX = re.compile(r"(Jr|Sr|Jnr|Snr|II|III|IV|2nd|3rd|4th)\.?")
INITIALS = re.compile(r"(?:[^\W\d_]{1,2}\.[ -]*){1,6}[^\W\d_]?|[A-Z]{1,3}")
# An address, an id or a role in brackets.
ASIDE = re.compile(r"\s?[(<\[](?:[^()<>\[\]]*@[^()<>\[\]]*|\d+|(?i:eds?\.?|editor|author))[)>\]]")
NOBODY = re.compile(
    r"\[?(no author \w+ available|no authors listed|anonymous|none|null|n/?a|others|et al)\.?\]?", re.I
)
# A capital after these continues the name.
PARTICLES = vocabulary("Mc Mac De Di La Le Du Da Van Fitz Del Al El Ben de d")


def tidy(name: str) -> str:
    """A name without what databases append to it; empty for a placeholder.

    >>> tidy("Venn, Orla (venn@example.org)"), tidy("[Anonymous]")
    ('Venn, Orla', '')
    """
    name = ASIDE.sub("", name).strip(" ,")
    return "" if NOBODY.fullmatch(name) else name


def identity(name: str) -> tuple[str, str]:
    """The given and the family name, in a form that order, case and punctuation do not change.

    >>> identity("Venn, Orla") == identity("ORLA VENN"), identity("Venn O.B.") == identity("O. B. Venn")
    (True, True)
    """
    parts = [part.strip() for part in unicodedata.normalize("NFKC", name).split(",")]
    suffixes = [part for part in parts[1:] if SUFFIX.fullmatch(part)]
    family, *given = [part for part in parts if part not in suffixes] or [""]
    words = " ".join([*given, family]).split()
    if len(words) > 1 and SUFFIX.fullmatch(words[-1]):
        suffixes.append(words.pop())
    if not given:
        first = _first_initial(words)
        words = words[first:] + words[:first]
    return _letters("".join(words[:-1] + suffixes)), _letters("".join(words[-1:])) or name


def family_first(name: str) -> str:
    """A name with a comma before any initials that end it, as reference managers need it.

    >>> family_first("Venn O.B."), family_first("van Tarsk IR"), family_first("Orla Venn")
    ('Venn, O.B.', 'van Tarsk, IR', 'Orla Venn')
    """
    words = name.split()
    first = len(words) if "," in name else _first_initial(words)
    if first == len(words) or SUFFIX.fullmatch(words[-1]):
        return name
    return f"{' '.join(words[:first])}, {' '.join(words[first:])}"


def by_commas(text: str) -> list[str]:
    """The names in a list that commas part, where initials and "Jr." may follow a comma too.

    >>> by_commas("Venn, O., Tarsk I., Jr., Morn R.")
    ['Venn, O.', 'Tarsk I., Jr.', 'Morn R.']
    """
    names: list[list[str]] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if names and (_are_initials(part) or SUFFIX.fullmatch(part)):
            names[-1].append(part)
        else:
            names.append([part])
    return [", ".join(parts) for parts in names]


def run_together(text: str) -> list[str]:
    """The names in a list with no separator, parted where a small letter meets a capital.

    >>> run_together("Orla VennJoren McHallowS. Brevik")
    ['Orla Venn', 'Joren McHallow', 'S. Brevik']
    """
    names, start, word = [], 0, 0
    for at, letter in enumerate(text):
        before = text[at - 1 : at]
        if before in (" ", "-"):
            word = at
        elif letter.isupper() and (before.islower() or text[word:at] in ("Jr.", "Sr.", "II", "III")):
            if letter == "I" and before == "I":
                continue
            # Both this name and the next need a given name and a family name.
            if text[word:at] not in PARTICLES and " " in text[start:word] and " " in text[at : at + 60]:
                names.append(text[start:at])
                start = at
            word = at
    return [*names, text[start:]]


def _first_initial(words: list[str]) -> int:
    """Where the initials begin that follow a family name; the end, if there are none."""
    first = len(words)
    while first > 1 and _are_initials(words[first - 1]) and not _are_initials(words[0]):
        first -= 1
    return first


def _are_initials(text: str) -> bool:
    return text[:1].isupper() and bool(INITIALS.fullmatch(text))


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())
