"""What a heading hints at. Hints choose between the readings that a column's values allow."""

import re
from functools import lru_cache
from textwrap import shorten

from smss_core.readers.words import ITEMS, PEOPLE, THINGS, singular, vocabulary, words

LONGEST_TYPE = 60
PERSONS = (
    *PEOPLE,
    *vocabulary(
        "user customer client person respondent participant employee staff student teacher player "
        "athlete driver patient reader reviewer composer singer performer developer designer character "
        "hero nominee speaker"
    ),
)
WORKS = (*ITEMS, *vocabulary("show anime album drink dish app video episode repository business restaurant"))
KNOWN = frozenset(
    (
        *PERSONS,
        *WORKS,
        *THINGS,
        *vocabulary("protein team company studio supplier playlist order station airport organization style"),
    )
)
PLACES = vocabulary("country state city region county")
IDS = vocabulary("id oid uid uuid key identifier fk pk")
# An id is often headed after the database that issued it.
DATABASES = {"drugbank": "drug", "entrez": "gene", "uniprot": "protein"}
# These also head counts and postal codes, so they say "id" only after a kind of object.
NUMBERS = vocabulary("number num no nr code")
NAMES = vocabulary(
    "name title label symbol nom nombre nome naam navn namn nazwa název titel titre titulo título titolo "
    "имя название наименование 名称 名前 标题 タイトル"
)
GIVEN_NAMES = vocabulary("firstname givenname forename namefirst fname")
SURNAMES = vocabulary("lastname surname familyname namelast lname")
PROSE = vocabulary(
    "abstract description summary note comment overview review text remark tagline synopsis instruction "
    "address detail lyric plot bio biography "
    "beschreibung descripción descrição descrizione описание"
)
SERIALS = vocabulary("index rank row rowid rowname column unnamed sno s sr sl")
MEASURES = vocabulary(
    "year month day week date time timestamp hour minute age count total amount quantity qty price cost "
    "score rating rank weight height width length size value percent"
)
KEY_ENDINGS = vocabulary("link url uri doi isbn sku asin email username handle slug")
# These say which name or id a column holds, and not whose.
QUALIFIERS = vocabulary(
    "original english common short current official unique record internal variant first last given"
)
# The two ends of one kind of link, as in "home_team" and "away_team".
SIDES = vocabulary(
    "home away source target src dst from to start end origin dest destination first second third "
    "primary secondary main other additional left right winner loser pickup dropoff"
)
# An object of a table's own kind, or a person, seen from another one.
KIN = vocabulary(
    "parent child manager boss supervisor mentor friend follower followee followed trustee spouse father "
    "mother report citing cited reference similar related prerequisite previous next successor predecessor"
)
STAFF = vocabulary("employee staff user person")
AGENTS = vocabulary("rep representative owner by assignee manager")
_FILLER = (*IDS, *NAMES, *vocabulary("list display full of all str the clean raw"))
_ENDS_IN_ID = re.compile(r"(.*(val|pa|qu|ro|no|lip|flu|gr)|avo|hybr|cov|sol|rap|pyram|hum|orch|madr|.+oac)id")


@lru_cache(maxsize=4096)
def parts(heading: str) -> tuple[str, ...]:
    """A heading's words, also where they run together.

    >>> parts("MOVIEID"), parts("artistname"), parts("Runtime (mins)"), parts("valid")
    (('movie', 'id'), ('artist', 'name'), ('runtime',), ('valid',))
    """
    found: list[str] = []
    spaced = re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", re.sub(r"(?<=\w) ?\([^)]*\)", "", heading[:200]))
    for word in words(re.sub(r"(?<=ID)s\b", "", spaced)):
        joined = re.fullmatch(r"(.{3,})(id|name|title|symbol)", word)
        plain = joined and joined[1] not in KNOWN and (_ENDS_IN_ID.fullmatch(word) or word == "surname")
        found += [singular(joined[1]), joined[2]] if joined and not plain else [word]
    return tuple(found)


@lru_cache(maxsize=4096)
def subject(heading: str) -> tuple[str, ...]:
    """The words that say what a column is about: none for a bare "id" or "name".

    >>> subject("home_team_id"), subject("Gene A"), subject("Title")
    (('team',), ('gene',), ())
    """
    found = [word for word in parts(heading) if not word.isdigit() and word not in _FILLER]
    if len(found) > 1 and found[-1] in (*NUMBERS, "a", "b"):
        found.pop()
    return tuple([word for word in found if word not in SIDES] or found)


@lru_cache(maxsize=4096)
def kind(heading: str) -> str:
    """The kind of object that a heading names, in lower case; nothing for a bare "id" or "name"."""
    found = tuple(DATABASES.get(word, word) for word in subject(heading))
    # A "sub category" is no category, and a "type of subject" no subject.
    other = found[:1] in (("sub",), ("co",)) or (len(found) > 1 and "of" in parts(heading))
    return found[-1] if found and found[-1] in KNOWN and not other else " ".join(found)


def type_name(heading: str) -> str:
    """The type that a heading names.

    >>> [type_name(heading) for heading in ("actor_1_name", "plot_keywords", "userId", "Content rating")]
    ['Actor', 'Keyword', 'User', 'Content rating']
    """
    if number := re.fullmatch(r"(?:column )?(\d+)", heading):
        return f"Column {number[1]}"
    if is_question(heading):
        return shorten(heading, LONGEST_TYPE, placeholder="…")
    named = "" if parts(heading)[-1:] == ("label",) else kind(heading)
    return (named or " ".join(parts(heading))).capitalize() or heading


def is_question(heading: str) -> bool:
    """Whether a heading is a sentence, as in a form, so that its last word need not be its subject."""
    return " " in heading and heading.count(" ") > (2 if "?" in heading else 4)


@lru_cache(maxsize=4096)
def says_id(heading: str) -> bool:
    """Whether a heading reads like "paper_id", "idDrink" or "Member number"."""
    found = [word for word in parts(heading) if not word.isdigit()]
    if not found or {"year", "date", "time"} & set(found):
        return False
    counted = (*PERSONS, *vocabulary("order invoice transaction product item account"))
    return found[-1] in IDS or found[0] == "id" or (found[-1] in NUMBERS and kind(heading) in counted)


def says_name(heading: str) -> bool:
    """Whether a heading reads like "title" or "artist_name"."""
    found = [word for word in parts(heading) if not word.isdigit()]
    tags = re.fullmatch(r"labels( \(\d+\))?", heading, re.I)
    return bool(found) and not tags and (found[-1] in NAMES or found[0] == "name")


def says_measure(heading: str) -> bool:
    """Whether a heading reads like "year", "unit price" or "pages"."""
    counts = says(heading, MEASURES) or is_plural(heading) or len(subject(heading)) > 1
    return counts and not says_id(heading)


def says(heading: str, known: tuple[str, ...]) -> bool:
    """Whether any word of a heading is in a vocabulary."""
    return any(word in known for word in parts(heading))


def is_plural(heading: str) -> bool:
    """Whether a heading promises several values in a cell."""
    found = re.findall(r"[^\W\d_]+", heading.lower().replace("(s)", "s")) or [""]
    last = found[-2] if len(found) > 1 and found[-1] == "name" and singular(found[-2]) in KNOWN else found[-1]
    return singular(last) != last or last in ("cast", "list", "starring", "crew")
