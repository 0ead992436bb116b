"""Damaged files give a network or a message, and never anything else. SMSS_FUZZ_ROUNDS runs it for longer."""

import csv
import io
import os
import random
import re
import runpy
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as some

import smss_core as smss

HERE = Path(__file__).parent
ROUNDS = int(os.environ.get("SMSS_FUZZ_ROUNDS", 8))
SAMPLES = runpy.run_path(str(HERE / "test_dialects.py"))["DIALECTS"]
SAMPLES |= {
    name: {"a.txt": text}
    for name, text in runpy.run_path(str(HERE / "test_bibliographies.py"))["EXPORTS"].items()
}
SAMPLES["BibTeX"] = {
    "a.bib": '@string{k = "K"}\n@book{a, author = {L\\\'e, K and R} # k, title = "T", crossref = {b}}'
}
for case in runpy.run_path(str(HERE / "test_cases.py"))["CASES"].values():
    files = [
        file for path in case["paths"] for file in (sorted(path.rglob("*.*")) if path.is_dir() else [path])
    ]
    # A MATLAB file starts a process, and the other two are refused undamaged.
    if files[0].suffix not in (".mat", ".cx", ".nt"):
        SAMPLES[case["paths"][0].name] = {
            file.relative_to(case["paths"][0].parent).as_posix(): file.read_bytes().decode("latin-1")
            for file in files
        }
SAMPLES["recipe"] = {
    path.name: path.read_text("latin-1") for path in sorted((HERE.parent / "stored" / "recipe-1").iterdir())
}
PIECES = [
    *"\"',;|\t\n\r #%{}[]<>\\:=@\0é²",
    "",
    "",
    "null",
    "0",
    "-1",
    "[]",
    "{}",
    '""',
    "\n\n",
    "id",
    "source",
    "type",
]


def flipped(data, generator):
    """Binary formats count their bytes, so one is changed and none is added."""
    at = generator.randrange(len(data))
    return data[:at] + chr(generator.randrange(256)) + data[at + 1 :]


def damaged(text, generator):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(generator.randint(1, 4)):
        start = generator.randrange(len(parts) + 1)
        stop = start + generator.choice([0, 1, 1, 1, 3, 12, 1000])
        parts[start:stop] = [generator.choice(generator.choice([PIECES, parts or PIECES]))]
    return "".join(parts)


def opens_or_says_why(files, encoding):
    try:
        network = smss.load(
            [smss.File(file, text.encode(encoding, "replace")) for file, text in files.items()]
        )
    except smss.SMSSError:
        return False
    assert all(relation.links for relation in network.relations), files
    for group in network.objects.values():
        assert all((group.type, *group.ids, *group.names)), files
        assert len(set(group.ids)) == len(group), files
    return True


def test_damage_gives_a_network_or_a_message_and_most_files_still_open():
    opened = []
    for name, sample in SAMPLES.items():
        generator = random.Random(name)
        for _ in range(ROUNDS * (8 if name == "recipe" else 1)):
            files = dict(sample)
            victim = generator.choice(list(files))
            binary = "\0" in files[victim]
            files[victim] = (flipped if binary else damaged)(files[victim], generator)
            opened.append(
                opens_or_says_why(files, "latin-1" if binary else generator.choice(["utf-8", "latin-1"]))
            )
    assert sum(opened) > len(opened) / 2


cells = some.text("ab1 ,;|\t\"'\n\\é#", min_size=1, max_size=6).filter(
    lambda text: text == text.strip() and " \n" not in text
)


@settings(max_examples=15 * ROUNDS)
@given(
    some.lists(some.tuples(cells, cells), min_size=1, max_size=6), some.sampled_from(",;\t|"), some.booleans()
)
def test_what_the_csv_module_writes_is_read_exactly(links, pairs, separator, quote_all):
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=csv.QUOTE_ALL if quote_all else 0)
    writer.writerows(
        [["source_type", "source", "target_type", "target"], *(["A", a, "B", b] for a, b in pairs)]
    )
    assert links(smss.load(smss.File("a.csv", text.getvalue().encode()))) == {
        f"a:{a} ~ b:{b}" for a, b in pairs
    }
