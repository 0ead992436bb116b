"""What kind of thing a column of text holds, and its numbers and dates as people type them."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

TEXT, NUMBER, DATE, CATEGORY, ID = KINDS = ("text", "number", "date", "category", "id")

_BLANKS = frozenset({"", "-", "--", "–", "—", "?", "n/a", "#n/a", "na", "nan", "nat", "null", r"\n", "[]"})
_SAMPLE = 1000
# A column is of a kind when this share of its values is: the rest are slips, or words such as "unknown".
_MOST = 0.85

_NUMBER = re.compile(
    r"[~≈<>≤≥]?\s*(?P<sign>[-−+]?)\s*(?P<before>(?:[A-Z]{1,2})?[$€£¥₹₩₽]|(?:USD|EUR|GBP|CHF|Rs\.?)\s?)?\s*"
    r"(?P<minus>[-−]?)(?P<digits>\d{1,3}(?:[ '’\u00a0\u202f]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)"
    r"(?P<power>[eE][-+]?\d+)?\s*(?P<scale>(?:[kKM]|bn|thousand|million|billion)\b)?\+?\s*"
    r"(?P<after>[%$€£¥₹₩₽°]\w?|(?:(?:fl|sq)\.? )?[^\W\d_]{1,10}[²³]?(?:/\w{1,5})?\.?|/\s?\d+)?"
    r"(?: \(.*\))?"
)
_HOURS = re.compile(r"(\d+)\s*h(?:rs?|ours?)?\s*(?:(\d+)\s*m(?:ins?|inutes?)?)", re.IGNORECASE)
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_SCALES = {"k": 1e3, "K": 1e3, "thousand": 1e3, "M": 1e6, "million": 1e6, "bn": 1e9, "billion": 1e9}
# Only in money do these not mean metres or bytes.
_MONEY_SCALES = {"m": 1e6, "mn": 1e6, "b": 1e9, "B": 1e9}
_SAME_UNITS = {"minute": "min", "hour": "h", "hr": "h", "second": "s", "sec": "s"}
_THREE_AFTER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_YEAR = re.compile(r"(1\d{3}|2[01]\d\d)(?:\.0+)?")
# Such as "(1994)", "c. 1850" or "2008–2013", which count as their first year.
_LOOSE_YEAR = re.compile(r"\(?(?:ca?\. ?)?(1[5-9]\d\d|20\d\d)(?: ?[-–/] ?(?:19\d\d|20\d\d|present)?)?\)?")
_DATE = re.compile(
    r"[12]\d{3}[-/.]\d\d?(?:[-/.]\d\d?)?(?:[T ].*)?|\d\d?[-/.]\d\d?[-/.](?:[12]\d)?\d\d(?:[T ,].*)?"
    r"|(?=.*\b(?:[12]\d{3}|-\d\d$))(?=.*\b(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec))"
    r"[\w ,./:+-]{6,32}",
    re.IGNORECASE,
)
_ADDRESS = re.compile(
    r"(?:\w+://|www\.|doi:|10\.\d{4,}/|/\w|[A-Z]:\\)\S*|\S+@\S+\.\w+|\S+\.(?:jpe?g|png|pdf)"
)
_ID_WORDS = frozenset(
    "id ids uuid guid rowid isbn isbn10 isbn13 issn doi url uri pmid sku ean asin phone email".split()
)
# Under these headings, whole numbers are labels. A "price index" of 1.02 is still an amount.
_CODE_WORDS = frozenset("key index unnamed code zip zipcode postcode fips".split())
_DATE_WORDS = frozenset("year yr date released published born jahr annee année año ano anno".split())
_PERSON_WORDS = frozenset(
    "author actor actress director person people user customer employee student player artist member writer "
    "editor teacher patient respondent speaker owner firstname lastname surname cast star composer producer "
    "creator screenwriter candidate contestant manager coach".split()
)
_WORK_WORDS = frozenset("title movie film show book song track album game paper article product".split())
_GIVEN_NAMES = frozenset(
    "ahmed alan alex alexander ali alice amy ana andrea andreas andrew anna anne anthony antonio ben bill "
    "bob brian carlos charles chen chris christian christopher daniel david elena elizabeth emily emma eric "
    "frank george hans helen ivan jack james jan jane jason jean jennifer jessica jim joe john jonathan jose "
    "joseph juan julia karen kevin laura li linda lisa luis marco maria mark martin mary matthew michael "
    "mike mohamed nick olga patrick paul peter pierre richard robert ryan sam sara sarah scott sophie stefan "
    "stephen steve steven susan thomas tim tom wei william yuki".split()
)
# Chinese, Japanese, Thai, Lao, Burmese and Khmer put no spaces between words.
UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
_UNSPACED_SIGN = re.compile(f"[{UNSPACED}]")


def is_blank(value: str) -> bool:
    """Whether a cell is empty, or says that it is."""
    return len(value) < 8 and value.strip().lower() in _BLANKS


def tidy(value: str) -> str:
    """A cell for show: no word for a blank, no ".0" after a whole number, no time after a date."""
    return "" if is_blank(value) else re.sub(r"(?<=\d)(\.0|[T ]\d\d:\d\d.*)$", "", value.strip())


def heading_words(name: str) -> list[str]:
    """The words of a heading, in lower case.

    >>> heading_words("imdbID"), heading_words("title_year")
    (['imdb', 'id'], ['title', 'year'])
    """
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def kind_of(name: str, values: Sequence[str]) -> str:
    """The kind of a column, from its values. The heading settles only what they leave open.

    >>> kind_of("price", ["$12", "$1,234", ""]), kind_of("out", ["1999", "2013"]), kind_of("x", ["a", "a"])
    ('number', 'date', 'category')
    """
    filled = [value for value in values if not is_blank(value)]
    sample = [value.strip() for value in filled[:: max(1, len(filled) // _SAMPLE)]]
    distinct, words = len(set(filled)), heading_words(name)
    if not sample:
        return CATEGORY
    label = CATEGORY if distinct <= max(1, 0.9 * len(filled)) else ID
    if _share(_ADDRESS, sample) >= _MOST:
        return ID
    if _share(_DATE, sample) >= _MOST or _share(_LOOSE_YEAR, sample) >= _MOST > _share(_YEAR, sample):
        return DATE
    if words and ({words[0], words[-1]} & _ID_WORDS or words[-1] == "address"):
        return label if words[-1] == "id" else ID
    found = numbers(sample)
    if _mostly_numbers(sample, found):
        if _share(_YEAR, sample) >= _MOST and (_DATE_WORDS & {*words} or _recent(found.values)):
            return DATE
        coded = bool(words) and {words[0], words[-1]} & _CODE_WORDS and all(map(str.isdigit, sample))
        if coded or _is_code(sample) or (distinct <= 2 < len(filled) / 2):
            return label
        return ID if _counts_rows(filled) else NUMBER
    if are_people(name, sample):
        return label
    length = fmean(len(value.split()) + len(_UNSPACED_SIGN.findall(value)) / 2 for value in sample)
    # The answers that a survey offers are sentences too.
    offered = distinct == 1 or (length < 20 and distinct <= min(7, len(filled) / 20))
    return (
        TEXT
        if (length >= 8 and not offered) or (length >= 1.5 and distinct > max(1, 0.6 * len(filled)))
        else label
    )


def _mostly_numbers(sample: Sequence[str], found: "Numbers") -> bool:
    """One word of a column's own for a blank, such as "unknown" or "**", may be in half of its cells."""
    missing = Counter(value for value, number in zip(sample, found.values, strict=True) if np.isnan(number))
    blank = min(max(missing.values(), default=0), len(sample) / 2) if len(set(sample)) > 10 else 0
    return len(found.units) <= 6 and len(sample) - missing.total() >= _MOST * (len(sample) - blank)


def are_people(heading: str, names: Sequence[str]) -> bool:
    """Whether some names are people's, so that two who share a word of theirs have nothing in common.

    >>> are_people("Row", ["Maria Rossi", "Lee, K."]), are_people("Row", ["The Dark Knight", "Up"])
    (True, False)
    """
    cells = names[:: max(1, len(names) // _SAMPLE)]
    # Of a list, the first name speaks for all. One comma may part a surname from a given name.
    firsts = (re.split(r"[;|]| and |,(?=.*,)", cell[:200], maxsplit=1)[0] for cell in cells)
    sample = [name.lower().replace(",", " ").split() for name in firsts]
    words = [word.removesuffix("s") for word in re.findall(r"[^\W\d]+", " ".join(heading_words(heading)))]
    subject = next((word for word in reversed(words) if word != "name"), "")
    if not sample or subject in _WORK_WORDS or fmean(map(len, sample)) > 4.5:
        return False
    if subject in _PERSON_WORDS or words in (["first", "name"], ["last", "name"]):
        return True
    if fmean(not {"the", "of", "in", "for", "with", "v."}.isdisjoint(name) for name in sample) > 0.1:
        return False
    given = fmean(
        any(word in _GIVEN_NAMES or re.fullmatch(r"(\w\.)+", word) for word in name) for name in sample
    )
    # The list knows few of the world's given names. But titles are seldom all of two words.
    return given >= 0.2 or (given >= 0.03 and fmean(len(name) == 2 for name in sample) >= 0.8)


def _share(pattern: re.Pattern[str], sample: Sequence[str]) -> float:
    return fmean(len(value) < 400 and bool(pattern.fullmatch(value)) for value in sample)


def _recent(values: np.ndarray) -> bool:
    return bool(np.nanquantile(values, 0.1) >= 1850 and np.nanquantile(values, 0.9) <= 2050)


def _is_code(sample: Sequence[str]) -> bool:
    """Leading zeros, or a dozen digits, belong to codes and not to amounts."""
    return (
        fmean(value.isdigit() and (len(value) > 12 or bool(re.match(r"0\d", value))) for value in sample)
        > 0.05
    )


def _counts_rows(values: Sequence[str]) -> bool:
    first = values[0].strip()
    return (
        len(values) > 9
        and first in ("0", "1")
        and all(value.strip() == str(row) for row, value in enumerate(values, int(first)))
    )


@dataclass(frozen=True)
class Numbers:
    """A column's `values`, with NaN where there is none. `unit` gives each one's place in `units`."""

    values: np.ndarray
    unit: np.ndarray
    units: tuple[str, ...]


def numbers(values: Sequence[str]) -> Numbers:
    """The numbers of a column. Where "1,234" could go either way, the column's other values decide.

    >>> numbers(["1,234", "$12", "45%", "142 min", "soon"]).values.tolist()
    [1234.0, 12.0, 45.0, 142.0, nan]
    >>> numbers(["3,5", "1.234"]).values.tolist(), numbers(["90 min", "1 Season", "2 Seasons"]).units
    ([3.5, 1234.0], ('Seasons', 'min'))
    """
    matches = {text: _NUMBER.fullmatch(_in_one_unit(text.strip())) for text in set(values) if len(text) < 40}
    marks = Counter(_decimal_mark(match["digits"]) for match in matches.values() if match)
    usual = "," if marks[","] > marks["."] else "."
    read = {text: _amount(match, usual) for text, match in matches.items() if match}
    # A unit goes by its longest spelling, which is its plural.
    spellings = sorted({unit for _, unit in read.values()}, key=lambda unit: (len(unit), unit))
    spelt = {unit_key(unit): unit for unit in spellings}
    # Bare numbers among those of one unit have that unit.
    units = tuple(sorted(unit for unit in spelt.values() if unit or len(spelt) != 2)) or ("",)
    places = {unit_key(unit): place for place, unit in enumerate(units)}
    found = {text: (amount, places.get(unit_key(unit), 0)) for text, (amount, unit) in read.items()}
    table = np.array([found.get(text, (np.nan, 0)) for text in values], dtype=float).reshape(-1, 2)
    return Numbers(np.where(np.isfinite(table[:, 0]), table[:, 0], np.nan), table[:, 1].astype(int), units)


def unit_key(unit: str) -> str:
    """What the spellings of one unit have in common."""
    word = unit.lower().rstrip(".")
    word = word.removesuffix("s") if len(word) > 2 else word
    return _SAME_UNITS.get(word, word)


def _in_one_unit(text: str) -> str:
    if match := _HOURS.fullmatch(text):
        return f"{60 * int(match[1]) + int(match[2])} min"
    if match := _CLOCK.fullmatch(text):
        first, second = 60 * int(match[1]) + int(match[2]), match[3]
        return f"{(60 * first + int(second) if second else first) / 60:.4f} min"
    return text


def _decimal_mark(digits: str) -> str:
    """The sign that stands before the decimals, or "" if the digits do not tell."""
    marks = re.findall(r"[.,]", digits)
    if not marks or _THREE_AFTER.fullmatch(digits):
        return ""
    if marks.count(marks[-1]) == 1:
        return marks[-1]
    return "." if marks[-1] == "," else ","


def _amount(match: re.Match[str], usual_mark: str) -> tuple[float, str]:
    mark = _decimal_mark(match["digits"]) or usual_mark
    whole, _, decimals = match["digits"].partition(mark)
    groups = re.split(r"\D", whole)
    # Such as the version 1.2.3, or the list 1,2,3.
    if (len(groups) > 1 and len(groups[-1]) != 3) or (decimals and not decimals.isdigit()):
        return np.nan, ""
    scale = _SCALES.get(match["scale"]) or (match["before"] and _MONEY_SCALES.get(match["after"])) or 1
    amount = float(f"0{''.join(groups)}.{decimals}{match['power'] or ''}") * scale
    negative = match["minus"] or match["sign"] in ("-", "−")
    return -amount if negative else amount, (match["before"] or match["after"] or "").strip()


def years(values: Sequence[str]) -> np.ndarray:
    """A column's dates as years with a fraction, and NaN where there is none.

    >>> years(["2013", "July 2, 2020", "2021-01-01", "soon"]).tolist()
    [2013.0, 2020.5, 2021.0, nan]
    """
    import pandas as pd

    distinct = {text: text.strip() for text in set(values)}
    found = {text: float(bare) for text, bare in distinct.items() if re.fullmatch(r"-?\d{1,4}(\.0+)?", bare)}
    found |= {
        text: float(year[1]) for text, bare in distinct.items() if (year := _LOOSE_YEAR.fullmatch(bare))
    }
    dated = [text for text, bare in distinct.items() if text not in found and _DATE.fullmatch(bare)]
    texts = pd.Series([distinct[text] for text in dated], index=dated, dtype=object)
    leading = [match for text in texts if (match := re.match(r"(\d\d?)([-/.])\d", text))]
    day_first = any(int(match[1]) > 12 or match[2] == "." for match in leading)
    for layout in ("ISO8601", "mixed"):
        with warnings.catch_warnings(action="ignore"):
            dates = pd.to_datetime(
                texts, format=layout, dayfirst=day_first, errors="coerce", utc=True
            ).dropna()
        found |= (dates.dt.year + (dates.dt.day_of_year - 1) / (365 + dates.dt.is_leap_year)).to_dict()
        texts = texts.drop(dates.index)
    return np.array([found.get(text, np.nan) for text in values], dtype=float)
