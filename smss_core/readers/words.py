"""The words that people and programs use in headings and file names."""

import re
import unicodedata
from functools import lru_cache


def vocabulary(text: str) -> tuple[str, ...]:
    """The words of a list written as one string."""
    return tuple(text.split())


END_PAIRS = (
    *(("source", other) for other in ("target", "destination", "dest")),
    *(("src", other) for other in ("dst", "tgt", "trg", "dest", "target")),
    ("from", "to"),
    ("head", "tail"),
    ("subject", "object"),
    ("origin", "destination"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("entity1", "entity2"),
    ("start", "end"),
    ("x", "y"),
    ("1", "2"),
)
IDS = vocabulary("id nodeid vertexid identifier uid uuid key node vertex")
NAMES = vocabulary("name label title displayname fullname sharedname nodename caption")
TYPES = vocabulary(
    "type nodetype objecttype entitytype vertextype ntype kind nodekind metanode labelv labels"
)
RELATIONS = vocabulary(
    "relation relationship relationtype relationshiptype reltype rel edgetype linktype etype predicate "
    "metaedge interaction sharedinteraction labele edgelabel type kind label key"
)
WEIGHTS = vocabulary("weight weights value score rating strength count")
CLASSES = vocabulary("label class area group cluster community groundtruth truth")
PEOPLE = vocabulary("author actor director writer editor inventor creator artist producer cast member star")
THINGS = (
    *PEOPLE,
    *vocabulary(
        "venue journal conference conf keyword term tag genre topic subject category brand publisher "
        "ingredient skill institution affiliation user customer gene disease drug compound"
    ),
)
ITEMS = vocabulary("paper article publication movie film book product item song track recipe game course")
LINK_FILES = vocabulary("edge edgelist link relation relationship rel graph network triple interaction")
NODE_FILES = vocabulary("node nodelist vertex vertice object entity")

# How programs and people write that a value is missing, in lower case.
GAPS = frozenset(vocabulary(r"na n/a #n/a n.a. nan null none nil <na> \n - -- ? ."))

# To `re`, the vowel signs of Thai, Hindi and their like are no letters.
_SIGNS = "".join(sign for sign in map(chr, range(0x300, 0x1E00)) if unicodedata.category(sign)[0] == "M")
LETTERS = re.compile(rf"(?:[^\W\d_][{_SIGNS}]*)+")
_PARTS = re.compile(rf"{LETTERS.pattern}|\d+")

_END_WORDS = {word for pair in END_PAIRS[:-2] for word in pair}
_HEADINGS = {*IDS, *NAMES, *TYPES, *RELATIONS, *WEIGHTS, *CLASSES, *THINGS, *ITEMS, *_END_WORDS, "year"}
# Neo4j and Neptune put the kind of value after a colon: "born:int", "tags:String[]".
_VALUE_KIND = re.compile(r"(?<=.):(string|int|long|float|double|bool|boolean|date|short|byte)\b.*", re.I)
_MEASURE = re.compile(
    r"[-+]?\d*[.,](?!0$)\d+([eE][-+]?\d+)?|[-+]?[$€£¥₹] ?\d[\d.,]* ?[KMB]?|[-+]?\d[\d.,]* ?[%€]"
)
_MONTH = (
    r"(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?"
    r"|nov(ember)?|dec(ember)?)\.?"
)
_TIME = r"\d\d?:\d\d[\d:.]* ?([ap]m)? ?([a-z]{1,4}|[-+][\d:]+)?( \d{4})?"
_DAY = (
    r"\d{4}([-/.])\d\d?\3\d\d?|\d\d?([-/])\d\d?\4\d\d(\d\d)?|\d\d?\.\d\d?\.\d{4}|(19|20)\d\d-[01]\d"
    rf"|(\d\d?(st|nd|rd|th)?[-/ .]+)?{_MONTH}[-/ ,]+(\d\d?(st|nd|rd|th)?[-/ ,]+)?\d{{1,4}}|\d\d?[- ]{_MONTH}"
)
# Any zone, or a word for the half of the day in any language, may follow a day and its time.
_DATE = re.compile(rf"([a-z]{{3,9}},? (?=\d\d? |[a-z]{{3}}))?({_DAY})([-T ,]+\d\d?:\d\d.*)?|{_TIME}", re.I)
_IRREGULAR = {"people": "person", "children": "child", "knives": "knife", "quizzes": "quiz"}
_IRREGULAR |= {word: word for word in vocabulary("series species news alias atlas canvas lens gas")}
_IRREGULAR |= {f"{word}es": word for word in vocabulary("status bus virus campus alias hero potato tomato")}
# These only add an "s", though the plural looks like that of "pastry" or "church".
_IRREGULAR |= {
    f"{word}s": word
    for word in vocabulary(
        "movie cookie smoothie brownie calorie zombie selfie hoodie beanie rookie veggie goalie prairie "
        "genie sortie birdie indie freebie newbie foodie budgie collie magpie necktie brasserie "
        "patisserie niche cache quiche headache avalanche tranche"
    )
}


def plain_heading(heading: str) -> str:
    """A heading without the kind of value that some databases append."""
    return _VALUE_KIND.sub("", heading)


@lru_cache(maxsize=2**15)
def key(heading: str) -> str:
    """A heading with only its letters and digits, in lower case.

    >>> key("Source Type"), key("~from"), key("name:String")
    ('sourcetype', 'from', 'name')
    """
    return "".join(_PARTS.findall(unicodedata.normalize("NFKC", plain_heading(heading)).casefold()))


def loose(text: str) -> str:
    """Text as compared where spelling may vary: in any case, width and spacing, full stop or not."""
    folded = text.lower() if text.isascii() else unicodedata.normalize("NFKC", text).casefold()
    folded = " ".join(folded.split()) if "  " in folded else folded
    return folded.rstrip(".") or folded


def words(text: str) -> list[str]:
    """The words of a heading or file name, singular and in lower case.

    >>> words("plot_keywords"), words("movieId"), words("paper2author")
    (['plot', 'keyword'], ['movie', 'id'], ['paper', '2', 'author'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain_heading(text).replace("(s)", ""))
    return [singular(word) for word in _PARTS.findall(spaced.lower())]


def singular(word: str) -> str:
    """The singular of an English noun, by the common rules."""
    if word in _IRREGULAR:
        return _IRREGULAR[word]
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith(("elves", "halves", "calves", "wolves")):
        return word[:-3] + "f"
    if word.endswith(("sses", "xes", "ches", "shes")):
        return word[:-2]
    return word[:-1] if re.search(r".[^sui]s$", word) else word


def is_heading(text: str) -> bool:
    """Whether a cell reads like the name of a column."""
    if re.search(r":(START_|END_)?ID\b|^[~:_][A-Za-z]+$", text):
        return True
    parts = words(text[:80])
    named = [part for part in parts if not part.isdigit()]
    if len(named) == 1 and len(parts) > 1:  # "author12" is more often an id than a heading
        return key(text) in _END_WORDS or key(text) in ("id1", "id2", "type1", "type2")
    return 0 < len(named) <= 3 and (named[-1] in ("id", "name") or all(part in _HEADINGS for part in named))


def is_number(text: str) -> bool:
    """Whether a cell is a number in any usual spelling."""
    return len(text) < 40 and bool(re.fullmatch(r"[-+$€£]?\d[\d.,]*([eE][-+]?\d+)?%?|-?\.\d+", text))


def is_measure(text: str) -> bool:
    """Whether a cell is an amount that could be no id: a fraction, a price or a percentage.

    >>> is_measure("0.25"), is_measure("$1,200"), is_measure("12"), is_measure("12.0")
    (True, True, False, False)
    """
    return len(text) < 40 and bool(_MEASURE.fullmatch(text))


def is_date(text: str) -> bool:
    """Whether a cell is a date or a time of day, in any usual spelling.

    >>> [is_date(text) for text in ("2019-03-04", "4-Mar-19", "March 4, 2019", "9:30 PM", "Mars 2", "1999")]
    [True, True, True, True, False, False]
    """
    return len(text) < 50 and bool(_DATE.fullmatch(text))


def stem(name: str) -> str:
    """The last part of a table's name, without its extensions."""
    last = name.rsplit("/", 1)[-1]
    return re.sub(r"(\.(csv|tsv|txt|tab|dat|sif|edges|edgelist|json|test|train))+$", "", last, flags=re.I)
