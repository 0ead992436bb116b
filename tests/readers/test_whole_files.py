"""Files that are cut short, come in parts, or hold no data."""

import gzip
import io
import json
import shutil
import sqlite3
from contextlib import closing

import pandas as pd
import pytest

import smss_core as smss
from smss_core.export.networks import graphml_bytes
from smss_core.readers.files import CUT_SHORT

LOANS = pd.DataFrame(
    {"reader": ["Ana", "Ben", "Cy"] * 4, "book": ["Emma", "Kim", "Ulysses", "Nana"] * 3, "desk": "Main hall"}
)
RECORDS = LOANS.to_dict("records")


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        pd.concat([LOANS] * 100).to_sql("loans", connection, index=False)
        return connection.serialize()


STILL_OPEN = {
    "a.csv": LOANS.to_csv(index=False).encode()[:-12],
    "quoted.csv": LOANS.to_csv(index=False, quoting=1).encode()[:-5],
    "long-cell.csv": LOANS.to_csv(index=False).encode() + b'Di,Kim,"Lent twice,\nand then',
    "letter.csv": (LOANS.to_csv(index=False) + "Zoë,Émile").encode()[:-5],
    "a.bib": b"@misc{a, title={First}, author={Lee}}\n@misc{b, title={Second}, auth",
    "a.ris": b"TY  - JOUR\nAU  - Lee\nTI  - First\nER  - \nTY  - JOUR\nTI  - Sec",
}
WHOLE = {
    "a.xlsx": lambda: saved(LOANS.to_excel),
    "a.parquet": lambda: saved(LOANS.to_parquet),
    "a.csv.gz": lambda: gzip.compress(LOANS.to_csv().encode()),
    "a.json": lambda: json.dumps(RECORDS, indent=1).encode(),
    "a.jsonl": lambda: "\n".join(map(json.dumps, RECORDS)).encode(),
    "a.graphml": lambda: graphml_bytes(smss.load("toy")),
    "a.gml": lambda: b'graph [ node [ id 1 label "Ana Lee" ] edge [ source 1 target 1 label "her own" ] ]',
    "a.sqlite": database,
}


@pytest.mark.parametrize("name", STILL_OPEN)
def test_a_cut_file_that_opens_is_doubted(name, read):
    assert any(f'"{name}" {CUT_SHORT}' in doubt for doubt in read({name: STILL_OPEN[name]}).doubts)


@pytest.mark.parametrize("name", WHOLE)
@pytest.mark.parametrize("share", [0.41, 0.62, 0.9])
def test_a_cut_file_that_cannot_open_says_so(name, share, read):
    data = WHOLE[name]()
    with pytest.raises(smss.SMSSError, match=f'"{name}" {CUT_SHORT}'):
        read({name: data[: int(share * len(data))]})


@pytest.mark.parametrize(
    "ending", ["Di,Kim,Attic", "Di,Kim,", "Di,Kim\n", ",", "# the end", "\nSource: us", '"Di,Kim,A\nEd,Kim,A']
)
def test_a_whole_table_needs_no_last_line_end(ending, read):
    assert CUT_SHORT not in " ".join(read({"a.csv": LOANS.to_csv(index=False) + ending}).doubts)


def test_a_slip_inside_json_is_not_taken_for_a_cut(read):
    with pytest.raises(smss.SMSSError, match="not valid JSON at line 1"):
        read({"a.json": '[{"a": 1 "b": 2}]'})


@pytest.mark.parametrize("name", ["notes.txt", "notes.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "Dear all,\nThe boat leaves at nine.\nBring boots, please.\nBest wishes,\nThe club\n",
        "The tide came in early. Nobody, not even Ana, saw it.\n\nWe left the pier. It rained all day.\n",
        "Am Morgen lag der Hafen still, und die Fähre\nwartete auf Gäste.\nNiemand kam, denn der Nebel\n"
        "war viel zu dicht, zu kalt, zu nass.\n",
        "船は九時に出ます。長靴を持ってきてください。\n雨でも行きます。遅れないでください。\n",
    ],
    ids=["letter", "paragraphs", "wrapped", "Japanese"],
)
def test_prose_is_refused(name, text, read):
    with pytest.raises(smss.SMSSError, match=f'"{name}" seems to be prose'):
        read({name: text})


def test_a_list_of_titles_is_no_prose():
    titles = ["On the salt of harbours.", "Why ferries drift, and when.", "Fog bells.", "Is moss a clock?"]
    assert len(smss.read_table("\n".join(titles).encode(), header=False)) == 4


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("title", "The Book of {}"),
        ("text", '"It rained on {}, and we stayed in. Nobody minded. We read."'),
    ],
)
def test_one_column_of_text_opens_as_one_type(heading, cell, read):
    network = read(
        {
            "mine.csv": "\n".join(
                [heading, *(cell.format(f"Day {row}" if row % 2 else row) for row in range(12))]
            )
        }
    )
    assert (network.counts, network.link_count) == ({"Item": 12}, 0)


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        (['"Ana"', '"Ben"', '"Cy"'], ["Ana", "Ben", "Cy"]),
        (
            ["Up", '"Him, and ""Her"""', '"One', 'more"', "Heat"],
            ["Up", 'Him, and "Her"', "One\nmore", "Heat"],
        ),
        (['"Up": a story', "Heat", "Jaws"], ['"Up": a story', "Heat", "Jaws"]),
    ],
)
def test_one_column_is_quoted_as_several_are(lines, cells):
    assert smss.read_table("\n".join(["name", *lines]).encode(), header=True)["name"].tolist() == cells


def test_a_row_with_stray_commas_and_words_like_headings_does_not_take_the_headers_place(read):
    rows = [f"Card {row},,c{row},list {row % 3}" for row in range(12)]
    rows[2] = "Fix the map. (K, V) = (id, new Card(id, list id, name, label)),,c2,list 2"
    network = read({"cards.csv": "\n".join(["name,desc,id,list id", *rows])})
    assert network.objects[network.types[0]].names[:3] == ("Card 0", "Card 1", "Card 3")
    assert any("more cells than the header" in note for note in network.notes)


def test_a_database_is_read_with_what_its_log_has_committed(tmp_path, links):
    (copy := tmp_path / "copy").mkdir()
    with closing(sqlite3.connect(tmp_path / "club.db", isolation_level=None)) as connection:
        connection.executescript(
            "PRAGMA journal_mode = wal; PRAGMA cache_size = 1; CREATE TABLE loans (reader, book);"
            "INSERT INTO loans VALUES ('Ana', 'Emma'), ('Ben', 'Emma'); PRAGMA wal_checkpoint(restart);"
            "INSERT INTO loans VALUES ('Ben', 'Kim'); BEGIN"
        )
        connection.executemany("INSERT INTO loans VALUES ('Cy', ?)", [("Nana" * 99,)] * 200)
        for file in tmp_path.glob("club.db*"):
            shutil.copy(file, copy)
    before = {file: file.read_bytes() for file in copy.iterdir()}
    wanted = {"book:Emma ~ reader:Ana", "book:Emma ~ reader:Ben", "book:Kim ~ reader:Ben"}
    for sources in (copy, copy / "club.db", sorted(before)):
        network = smss.load(sources, recipe=smss.guess_recipe(sources))
        assert links(network) == wanted
        assert "not used" not in " ".join(network.notes)
    assert {file: file.read_bytes() for file in copy.iterdir()} == before
    alone = smss.load(smss.File("club.db", before[copy / "club.db"]))
    assert (alone.link_count, '"club.db-wal" lies beside it' in " ".join(alone.notes)) == (2, True)


def test_a_table_in_parts_is_one_table_unless_a_recipe_names_a_part(tmp_path):
    LOANS.rename(columns={"reader": "the reader"})[["the reader", "book"]].to_parquet(
        tmp_path / "loans", partition_cols=["the reader"], basename_template="part-{i}.parquet"
    )
    (tmp_path / "loans" / "_SUCCESS").touch()
    network = smss.load(tmp_path)
    assert (sorted(network.counts.values()), network.link_count) == ([3, 4], 12)
    assert "not used" not in " ".join(network.notes)
    assert smss.load(tmp_path, recipe=smss.guess_recipe(tmp_path)).counts == network.counts
    part = next(tmp_path.rglob("*.parquet")).relative_to(tmp_path).as_posix()
    ends = 'source = { type = "Row" }\ntarget = { type = "Book", id = "book" }'
    recipe = smss.Recipe.from_text(f'version = 1\n[[links]]\ntable = "{part}"\n{ends}')
    assert smss.load(tmp_path, recipe=recipe).counts == {"Row": 4, "Book": 4}


@pytest.mark.parametrize(("table", "name"), [("a.xlsx", "a.xlsx"), ("a.xlsx/Loans", "a (2).xlsx")])
def test_a_recipe_outlives_a_new_sheet(table, name, read):
    with pd.ExcelWriter(buffer := io.BytesIO()) as book:
        pd.DataFrame({"to do": ["Mend"], "by": ["Ana"]}).to_excel(book, sheet_name="Notes", index=False)
        LOANS.to_excel(book, sheet_name="Loans", index=False)
    ends = 'source = { type = "Reader", id = "reader" }\ntarget = { type = "Book", id = "book" }'
    recipe = smss.Recipe.from_text(f'version = 1\n[[links]]\ntable = "{table}"\n{ends}')
    assert read({name: buffer.getvalue()}, recipe=recipe).link_count == 12


def test_a_recipe_alone_names_the_files_that_it_needs(read):
    recipe = smss.guess_recipe(smss.File("loans.csv", LOANS.to_csv(index=False).encode()))
    with pytest.raises(smss.SMSSError, match=r'Give it together with "loans\.csv"'):
        read({"recipe.toml": recipe.text()})
