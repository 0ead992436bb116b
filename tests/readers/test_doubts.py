"""Each doubt says how to mend it, and a near tie comes with the other reading."""

import random

import pytest

import smss_core as smss
from smss_core.readers.inputs import Inputs
from smss_core.readers.loading import attempt

NODES = "id,type\n" + "".join(f"n{n},{'AB'[n % 2]}\n" for n in range(30))
WITHIN = "source,target\n" + "".join(f"n{n},n{n + 3}\n" for n in range(27))
NUMBERS = random.Random(0).sample([(one, other) for one in range(1, 21) for other in range(1, 41)], 300)


def rows(header, pattern, count=30):
    return header + "\n" + "".join(pattern.format(n=n, next=n + 1, few=n % 3) + "\n" for n in range(count))


# The files, words of the doubt, and the counts of the other reading.
DOUBTED = {
    "unlisted ids": (
        {"nodes.csv": NODES, "e.csv": rows("source,target", "n{n},n{next}", 60)},
        "name an object that no table lists",
        None,
    ),
    "few links": ({"a.csv": rows("user,song", "u{few},s{few}", 90)}, "gave only 3 different links", None),
    "unlinked": (
        {"n.csv": NODES, "e.csv": "source,target\nn0,n1"},
        "28 of the 30 objects have no link",
        None,
    ),
    "untyped": (
        {"n.csv": rows("id,type", "n{n},") + "x,A\ny,B\n", "e.csv": rows("source,target", "n{n},x")},
        "30 of the 32 objects have no type",
        None,
    ),
    "dates": (
        {"a.csv": rows("source_type,source,target_type,target", "User,u{few},Day,2020-01-{next}")},
        '"Day" look like dates',
        None,
    ),
    "long rows": (
        {"a.csv": rows("author,paper", "Lee{n},p{few}") + rows("", "Roy, B{n},p{few}", 9)},
        "more cells than its header",
        None,
    ),
    "types that may be groups": (
        {
            "nodes.csv": rows("id,type.label", "n{n},Kind{few}"),
            "e.csv": WITHIN + rows("", "n{n},n{next}", 20),
        },
        'column "type.label" was taken for the type',
        [30],
    ),
    "groups that may be types": (
        {"nodes.csv": rows("id,type.label", "n{n},Kind{few}"), "e.csv": WITHIN},
        'column "type.label" was not taken for the type',
        [10, 10, 10],
    ),
    "pairs with many details": (
        {
            "a.csv": "user_id,song_id,tempo,volume,latitude,longitude\n"
            + "".join(f"{a},{b},{a * b}.5,{a + b}.5,{a - b}.5,{a ^ b}.5\n" for a, b in NUMBERS)
        },
        'links from "song_id" to "user_id"',
        [20, 40],
    ),
    "two kinds or one": (
        {"pairs.txt": "".join(f"{one} {other}\n" for one, other in NUMBERS)},
        "If the same id means the same object in both columns",
        [40],
    ),
    "two tables that fit one column": (
        {
            "owners.csv": rows("id,name", "k{n},Owner {n}x", 10),
            "shops.csv": rows("id,name", "k{n},Shop {n}x", 12),
            "visits.csv": "id,title,where\n" + "".join(f"v{n},Trip {n}x,k{n % 10}\n" for n in range(30)),
        },
        'was joined to "owners.csv", but "shops.csv" fits as well',
        [10, 12, 30],
    ),
    "rows with one name": (
        {
            "a.csv": "title,genre,studio\n"
            + "".join(
                f"Film {'abcdefghijklmnopqrst'[n % 20]},{'xyz'[n % 3]}-ish,{'pqrstuv'[n % 7]} Ltd\n"
                for n in range(30)
            )
        },
        "If each is an object of its own",
        [3, 7, 30],
    ),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_doubts_say_what_looks_wrong_and_offer_the_other_reading(name):
    texts, words, other = DOUBTED[name]
    files = [smss.File(file, text.encode()) for file, text in texts.items()]
    doubt = next(doubt for doubt in attempt(Inputs(files)).doubts if words in doubt.text)
    assert doubt.text in smss.load(files).doubts
    assert len(doubt.text.split(". ")) > 1
    if other:
        network = smss.load(files, recipe=doubt.recipe)
        assert (sorted(network.counts.values()), network.doubts) == (other, ())
        assert doubt.label
