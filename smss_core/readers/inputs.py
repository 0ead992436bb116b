"""Everything that was given to one import, and the tables in it."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from smss_core.errors import InputError, listing
from smss_core.limits import DEFAULT_LIMITS, Limits
from smss_core.readers import dialects
from smss_core.readers.files import PACKED_SUFFIX, File, InputBudget, from_memory, from_path, is_log
from smss_core.readers.formats import read_files
from smss_core.readers.formats.decoding import decode
from smss_core.readers.formats.delimited import read_delimited
from smss_core.readers.formats.foreign import is_document
from smss_core.readers.formats.matrix_files import with_matrices
from smss_core.readers.formats.partitions import whole_name, with_parts_joined
from smss_core.readers.formats.python_objects import object_tables
from smss_core.readers.formats.source import Source
from smss_core.readers.recipe import Reading, Recipe
from smss_core.readers.table import NoTableError, Table

HELPERS = re.compile(r"\.bib(tex)?$|header|-wal$", re.I)
# These have a row on each line, so a recipe may read them as plain tables.
ROW_FORMATS = re.compile(r"\.(mtx|nt|nq|arff|gdf|dl|paj)$", re.I)


class Inputs:
    """Files and Python objects, held in memory. `recipe` is the recipe among the files, if any.

    Only a path given as a source opens the disk. So a recipe that came in a `File` or an archive
    can name no file but those that came with it.

    >>> inputs = Inputs([File("pa.txt", b"1 7\\n2 7")])
    >>> inputs.name, [len(table) for table in inputs.tables(Recipe())]
    ('pa', [2])
    """

    def __init__(
        self, sources: Iterable[Any], limits: Limits = DEFAULT_LIMITS, encoding: str | None = None
    ) -> None:
        self.limits, self.encoding = limits, encoding
        self._names: list[str] = []
        self._folders: set[str] = set()
        self.files: dict[str, File] = {}
        self.recipe: Recipe | None = None
        self._budget = InputBudget(limits.input_bytes)
        self._given: list[Table] = []
        self._recipe_folder: Path | None = None
        self._objects = 0
        self._read: tuple[Any, list[Table], dict[str, NoTableError]] = (None, [], {})
        self._prepared: dict[tuple[bool, bool], list[Table]] = {}
        self._latest: list[Table] = []
        for source in sources:
            self._add(source)
        self._take_recipe()
        self.name = self._title()

    def tables(self, recipe: Recipe) -> list[Table]:
        """The tables in all files or, if the recipe has blocks, at least in those that it names."""
        self._fetch(recipe)
        readings = {name: self._reading(name, recipe.files) for name in self.files}
        named = self._named_files(recipe)
        plain = [name for name in named if ROW_FORMATS.search(name) and name in recipe.tables]
        if self._read[0] not in ((readings, named, plain), (readings, list(self.files), plain)):
            files = [self.files[name] for name in named]
            found, others = read_files(files, readings, self.limits.input_bytes, dialects.is_known_header)
            for name in plain:
                found += read_delimited(Source(self.files[name], readings[name], self._budget))
            # Copies, as what follows marks tables and adds columns, and depends on which files are read.
            found[:0] = [replace(table, columns=dict(table.columns)) for table in self._given]
            found = with_matrices(found, lambda name: self._lines(name, readings))
            self._read, self._prepared = ((readings, named, plain), found, others), {}
        by_title, in_parts = dialects.merges_by_title(recipe), any(map(whole_name, recipe.tables))
        if (by_title, in_parts) not in self._prepared:
            found = self._read[1] if in_parts else with_parts_joined(self._read[1])
            self._prepared[by_title, in_parts] = dialects.prepare(found, by_title)
        tables = self._latest = self._prepared[by_title, in_parts]
        if not tables:
            if self.recipe and not self.files:
                needed = listing(self.recipe.tables or list(self.recipe.files)) or "a network's files"
                raise InputError(f"A recipe only says how to read files. Give it together with {needed}.")
            # A README beside the data is not what went wrong.
            causes = sorted(self._read[2].items(), key=lambda cause: is_document(cause[0]))
            raise next(
                (error for _, error in causes),
                InputError("There are no files to read. Give a network's files."),
            )
        return tables

    def find(self, recipe: Recipe) -> dict[str, Table]:
        """The table that each name in a recipe means."""
        tables = {table.name: table for table in self.tables(recipe)}
        found = {}
        for name in recipe.tables:
            matches = _matching(name, tables) or [
                other for other in tables if _matching(other.rpartition("/")[0], [name])
            ]
            if not matches and len(self.files) == 1 and len(recipe.tables) == 1:
                # The same export, saved under another name.
                matches = [other for other in tables if other in self.files] or list(tables)
            elif not matches and len(self.files) == 1:
                matches = [other for other in tables if _sheet(other) == _sheet(name) != ""]
            if len(matches) > 1 and all(other.rpartition("/")[0] in self.files for other in matches):
                matches = _fitting_sheets([tables[other] for other in matches], name, recipe) or matches
            if len(matches) != 1:
                for other in _matching(name, self._read[2]):
                    raise self._read[2][other]
                raise InputError(
                    f'The recipe names the table "{name}", which is not one of those given: '
                    f"{listing(matches or list(tables))}. Add the file, or correct the name."
                )
            found[name] = tables[matches[0]]
        return found

    def unused(self, used: Iterable[Table]) -> list[str]:
        """The files and tables that play no part."""
        names = {table.name for table in used}
        names |= {name.rpartition("/")[0] for name in names}
        tables = self._latest
        opened = {name for table in tables for name in (table.name, table.name.rpartition("/")[0])}
        # Legends serve other tables, as do files of BibTeX macros and Neo4j headers, which have no rows.
        idle = [
            table.name
            for table in tables
            if table.name not in names
            and table.role != "legend"
            and (len(table) or not (table.role or HELPERS.search(table.name)))
        ]
        return idle + [
            name
            for name in self.files
            if opened.isdisjoint((name, whole_name(name))) and not is_log(name, self.files)
        ]

    def refused(self) -> dict[str, str]:
        """For each file of the last reading that gave no table, the reason."""
        return {name: str(error) for name, error in self._read[2].items()}

    def _add(self, source: Any) -> None:
        if isinstance(source, str | os.PathLike):
            path = Path(source).expanduser()
            files, name = from_path(path, self._budget), path.resolve().name
            self._folders.add(name if path.is_dir() else path.resolve().parent.name)
            if path.suffix.lower() == ".toml":
                self._recipe_folder = path.parent
        elif isinstance(source, File | bytes) or (hasattr(source, "read") and not hasattr(source, "columns")):
            files = from_memory(source, self._budget)
            name = re.split(r"[/\\]", str(getattr(source, "name", "")))[-1]
        else:
            self._objects += 1
            self._given += object_tables(source, self._objects)
            return
        if not name.lower().endswith(".toml") or len(files) != 1:
            self._names.append(re.sub(r"(?<=.)(\.[A-Za-z]{2,7}){1,2}$", "", PACKED_SUFFIX.sub("", name)))
        for file in files:
            self._keep(file)

    def _title(self) -> str:
        """The one source's name, or the folder of several, or the first of them with a count."""
        names = [name for name in self._names if name]
        if len(names) != 1 and len(self._folders) == 1:
            return min(self._folders) or "network"
        return f"{names[0]} and {len(names) - 1} more" if len(names) > 1 else "".join(names) or "network"

    def _keep(self, file: File) -> None:
        if is_log(file.name, self.files) and file.name in self.files:  # it came with its database already
            return
        name, copy = file.name, 1
        while name in self.files:
            copy = max(copy + 1, len(self.files) + 1)
            name = f"{copy}/{file.name}"
        self.files[name] = File(name, file.data)

    def _take_recipe(self) -> None:
        names = [name for name in self.files if name.lower().endswith(".toml")]
        if len(names) > 1 or any(name.endswith("pyproject.toml") for name in names):
            names = [name for name in names if re.search(rb"links|objects|files", self.files[name].data)]
        if len(names) > 1:
            raise InputError(f"Which recipe is meant: {listing(names)}? Give only one.")
        for name in names:
            self.recipe = Recipe.from_text(decode(self.files.pop(name))[0])

    def _fetch(self, recipe: Recipe) -> None:
        """A recipe that was given by its own path finds its files from its folder."""
        if self._recipe_folder is None:
            return
        for table in recipe.tables or recipe.files:
            whole = table.rpartition("/")[0]
            if (
                _matching(table, self.files)
                or _matching(whole, self.files)
                or table in map(whole_name, self.files)
            ):
                continue
            for name in (table, f"{table}.gz", whole, f"{whole}.gz"):
                if os.path.isfile(self._recipe_folder / name):  # noqa: PTH113 (Path raises on odd names)
                    for file in from_path(self._recipe_folder / name, self._budget, name):
                        self._keep(file)
                    break
            else:
                raise InputError(
                    f'The recipe names "{table}", which is not in its folder. '
                    "Put the file there, or give it beside the recipe."
                )

    def _named_files(self, recipe: Recipe) -> list[str]:
        """A broken file that the recipe does not name must not stop the import."""
        wanted = [*recipe.tables, *(table.rpartition("/")[0] for table in recipe.tables)]
        named = {name for table in wanted for name in _matching(table, self.files)}
        named |= {name for name in self.files if whole_name(name) in recipe.tables}
        return [name for name in self.files if not named or name in named or HELPERS.search(name)]

    def _lines(self, name: str, readings: Mapping[str, Reading]) -> list[str]:
        is_text = name in self.files and not self.files[name].data.startswith(b"PAR1")
        return decode(self.files[name], readings[name].encoding)[0].split("\n") if is_text else []

    def _reading(self, name: str, readings: Mapping[str, Reading]) -> Reading:
        keys = _matching(name, readings) or (list(readings) if len(self.files) == len(readings) == 1 else [])
        reading = readings[keys[0]] if keys else Reading()
        return Reading(**{**vars(reading), "encoding": reading.encoding or self.encoding})


def _sheet(table: str) -> str:
    return table.rpartition("/")[2].casefold() if "/" in table else ""


def _fitting_sheets(sheets: list[Table], name: str, recipe: Recipe) -> list[str]:
    """Of one file's tables, the one that a recipe names, or else the first with its headings."""
    ends = [end for rows in recipe.links if rows.table == name for end in (rows.source, rows.target)]
    picks = [*ends, *(rows for rows in recipe.objects if rows.table == name)]
    columns = {column for pick in picks for column in (pick.id, pick.name, pick.type_column) if column}
    named = [sheet.name for sheet in sheets if _sheet(sheet.name) == _sheet(name)]
    return named or [sheet.name for sheet in sheets if not sheet.role and all(map(sheet.match, columns))][:1]


def _matching(name: str, known: Iterable[str]) -> list[str]:
    """The names equal to `name` or, failing that, equal but for case, compression and leading folders."""
    if not name or name in known:
        return [name] if name else []
    wanted = _plain(name)
    return [other for other in known if (plain := _plain(other)).endswith(wanted) or wanted.endswith(plain)]


def _plain(name: str) -> str:
    return "/" + re.sub(r"\.gz(?=/|$)", "", name.replace("\\", "/").casefold())
