"""The public tables on which text and numbers are judged. None of them is part of the project."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

import smss_core as smss
from smss_core.objects import Objects

# Each pattern gives the name of a series, and matches only from its second part on.
NUMBERED = r"(.+?)[\s:,]*(?:(?:Part|Vol\.|Chapter) )?(?:(?<![\d.-])[2-9]|\bI(?:I|II|V))(?:$|[:：]| - )"
IN_BRACKETS = r".*\((.+?),? #2\)$"


@dataclass(frozen=True)
class Case:
    """The same objects in the same order: as a `network` for SMSS, and as a `frame` for its peers."""

    network: smss.Network
    type: str
    frame: pd.DataFrame


@dataclass(frozen=True)
class Table:
    """A file on GitHub. The first of `held_out` gives the classes, and the others would give them away.

    The peers are told which columns are `ids`, and how `lists` are parted. SMSS is told nothing.
    """

    name: str
    repository: str
    commit: str
    path: str
    credit: str
    held_out: tuple[str, ...]
    titles: tuple[str, ...] = ()
    sequels: str = ""
    ids: tuple[str, ...] = ()
    lists: str = r"[,|]"
    reading: Mapping[str, Any] = field(default_factory=dict)

    def rows(self, path: Path) -> pd.DataFrame:
        """The cells as text. A title counts once, so that finding its copy is no success."""
        rows = pd.read_csv(path, dtype=str, keep_default_na=False, **self.reading).fillna("")
        rows = rows.apply(lambda column: column.str.strip())
        rows = rows[(rows.drop(columns=list(self.held_out)) != "").any(axis=1)]
        return rows.drop_duplicates(list(self.titles[:1]) or None).reset_index(drop=True)

    def case(self, path: Path, without: Sequence[str] = (), titled: bool = True) -> Case:
        """The table as a user would open it. What is hidden is not in the file that any model reads."""
        rows = self.rows(path).drop(columns=list(without))
        if "id" in self.ids and "id" not in rows:
            # A single column of prose would not be taken for a table.
            rows.insert(0, "id", rows.index)
        if not titled:
            rows = rows.drop(columns=list(self.titles[1:]))
            rows[self.titles[0]] = [f"#{row:05}" for row in rows.index]
        with tempfile.TemporaryDirectory() as folder:
            rows.to_csv(copy := Path(folder, f"{path.stem}.csv"), index=False)
            network = smss.load(copy)
        own = [objects for objects in network.objects.values() if len(objects) == len(rows)]
        if not own or (self.titles and not self._in_order(own[0], rows)):
            raise ValueError(f"{path.name} did not open with one object for each row: {network.counts}.")
        hidden = () if titled else self.titles[:1]
        return Case(network, own[0].type, rows.drop(columns=[*self.ids, *hidden]))

    def _in_order(self, objects: Objects, rows: pd.DataFrame) -> bool:
        columns = [pd.Series(column) for column in (objects.names, *objects.attributes.values())]
        return any((column == rows[self.titles[0]]).mean() > 0.9 for column in columns)

    def sequel_pairs(self, rows: pd.DataFrame) -> list[tuple[int, int]]:
        """The rows of each first part and its sequel, going by their titles."""
        titles = rows[self.titles[0]].tolist()
        first = {re.sub(r".*\((.+?),? #1\)$", r"\1", title): row for row, title in enumerate(titles)}
        matches = ((row, re.match(self.sequels, title)) for row, title in enumerate(titles))
        return [(first[match[1]], row) for row, match in matches if match and match[1] in first]


class Bibliography(Table):
    """A folder of BibTeX files. It has no rows to rewrite, so what is hidden is taken out of the network."""

    def rows(self, path: Path) -> pd.DataFrame:
        return self.case(path).frame

    def case(self, path: Path, without: Sequence[str] = (), titled: bool = True) -> Case:
        whole = smss.load(path)
        papers, gone = whole.objects["Paper"], {name.casefold() for name in without}
        kept = {name: cells for name, cells in papers.attributes.items() if name.casefold() not in gone}
        papers = Objects("Paper", papers.ids, papers.names, kept, papers.stated_kinds)
        whole = smss.Network((whole.objects | {"Paper": papers}).values(), whole.relations)
        network = whole.without(*(type for type in whole.types if type.casefold() in gone))
        rows = {"title": papers.names} | {name: kept[name] for name in kept if papers.kinds[name] != "id"}
        for type in network.schema.neighbours("Paper"):
            names, links = network.objects[type].names, network.links("Paper", type).tolil().rows
            rows[type] = tuple("|".join(names[place] for place in own) for own in links)
        return Case(network, "Paper", pd.DataFrame(rows))


# These two lie in the folder of real networks.
SHARED = {"IMDB 5000": "imdb/movie_metadata.csv", "IRIDIA papers": "iridia-bibtex"}
_TEACHING = ("reisanar/datasets", "63672eae6a45038699dc716d632fe8adc412dbe1")
TABLES = (
    Table(
        "IMDB 5000",
        "Jhy1993/HAN",
        "71bac29a07fb8fab908d50a806a7bc38aa6c6611",
        "data/imdb/movie_metadata.csv",
        "IMDb, as gathered for Kaggle's IMDB 5000",
        held_out=("genres",),
        titles=("movie_title",),
        sequels=NUMBERED,
        ids=("movie_imdb_link",),
    ),
    Bibliography(
        "IRIDIA papers",
        "iridia-ulb/references",
        "d2037676ff422bd6734722964ef7efab5c475aa2",
        "",
        "the IRIDIA BibTeX repository's contributors",
        held_out=("Venue", "journal", "booktitle", "publisher", "series", "editor", "address", "volume"),
        lists=r"\|",
    ),
    Table(
        "Netflix shows",
        "108ABHINAV/netflix_sql_project",
        "e7dc3969a1ecdfdbd6412d29e0071922b3eb0582",
        "netflix_titles.csv",
        "Netflix's catalogue, from Kaggle's shivamb/netflix-shows",
        held_out=("listed_in",),
        titles=("title",),
        sequels=NUMBERED,
        ids=("show_id",),
    ),
    Table(
        "IMDb top 1000",
        "Ryan-UGA/IMDb-Top-1000-Movies",
        "b96e8fcb79754ea6da99be85f634e295a52bcd32",
        "imdb_top_1000.csv",
        "IMDb, as gathered by Kaggle's harshitshankhdhar",
        held_out=("Genres", "Genre1", "Genre2", "Genre3"),
        titles=("Series_Title",),
        sequels=NUMBERED,
        ids=("Poster_Link",),
    ),
    Table(
        "Goodbooks, first 5,000",
        "zygmuntz/goodbooks-10k",
        "6dd165b555a7b47b2dd36743a425776e641ff50c",
        "books.csv",
        "Goodreads, as gathered by the repository's owner",
        held_out=("authors",),
        titles=("title", "original_title"),
        sequels=IN_BRACKETS,
        reading={"nrows": 5000},
        ids=(
            *("book_id", "goodreads_book_id", "best_book_id", "work_id"),
            *("isbn", "isbn13", "image_url", "small_image_url"),
        ),
    ),
    Table(
        "German news",
        "tblock/10kGNAD",
        "da845fe4a16f02a8de10903ffbc636d1c8d21862",
        "test.csv",
        "10kGNAD, from OFAI's One Million Posts Corpus; CC BY-NC-SA 4.0",
        held_out=("section",),
        ids=("id",),
        reading={"sep": ";", "quotechar": "'", "names": ["section", "text"]},
    ),
    Table(
        "Russian films",
        "0xA17/MVBot",
        "383526b97a8723e8b98d62871a0b0ba214483fe5",
        "kinopoisk-top250.csv",
        "Kinopoisk's top 250",
        held_out=("country",),
        titles=("movie",),
        ids=("rating", "url_logo"),
        lists=r"\s\s+",
        reading={"sep": ";", "encoding": "cp1251"},
    ),
    Table(
        "Chinese films",
        "dta0502/douban-top250",
        "cc18e06c5d4bcfcb978c5935c3b292cd96b10cb8",
        "top250_movie.csv",
        "Douban's top 250",
        held_out=("类型",),
        titles=("名称",),
        ids=("0",),
        lists=r"(?<![A-Za-z]) (?![A-Za-z])",
    ),
    Table(
        "Menu items",
        *_TEACHING,
        "macmenu.csv",
        "McDonald's nutrition facts",
        held_out=("Category",),
        titles=("Item",),
    ),
    Table(
        "Penguins",
        "mwaskom/seaborn-data",
        "71e2436a092d714350de0fc409ca8a8714e7e78f",
        "penguins.csv",
        "the Palmer penguins, from allisonhorst/penguins",
        held_out=("species", "island"),
    ),
    Table(
        "Cell nuclei",
        *_TEACHING,
        "wdbc.data",
        "the Wisconsin Diagnostic Breast Cancer data",
        held_out=("diagnosis",),
        ids=("id",),
        reading={
            "names": [
                "id",
                "diagnosis",
                *(f"measure {letter}" for letter in "abcdefghijklmnopqrstuvwxyzαβγδ"),
            ]
        },
    ),
    # The kinds, words and ranges were settled before these two were first measured.
    Table(
        "Popular films (unseen)",
        *_TEACHING,
        "IMDB_movies.csv",
        "IMDb's most popular films of 2006 to 2016",
        held_out=("Genre",),
        titles=("Title",),
        sequels=NUMBERED,
        ids=("Rank",),
    ),
    Table(
        "Video games, first 5,000 (unseen)",
        *_TEACHING,
        "video_game_sales.csv",
        "sales of video games, as the repository's owner gives them",
        held_out=("Genre",),
        titles=("Name",),
        sequels=NUMBERED,
        lists=r"\|",
        reading={"nrows": 5000, "encoding": "latin-1"},
    ),
)
