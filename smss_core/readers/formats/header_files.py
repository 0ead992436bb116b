"""Neo4j's importer keeps the header of "movies-part1.csv" in "movies-header.csv"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from smss_core.readers.files import File
from smss_core.readers.formats.decoding import decode
from smss_core.readers.formats.delimited import split_text
from smss_core.readers.recipe import Reading
from smss_core.readers.words import stem


def with_header_files(files: Sequence[File], readings: Mapping[str, Reading]) -> dict[str, Reading]:
    """How to read each file, with the columns that its header file gives it."""
    found = {file.name: readings.get(file.name, Reading()) for file in files}
    headers = [file for file in files if "header" in stem(file.name).lower() and b"ID" in file.data[:2000]]
    for header in sorted(headers, key=lambda file: -len(file.name)):
        text = decode(header, found[header.name].encoding)[0].strip()
        prefix = re.sub(r"[-_.]?headers?[-_.]?", "", stem(header.name).lower())
        for file in files if "\n" not in text else ():
            own = re.fullmatch(rf"{re.escape(prefix)}([-_.]?(part|data)?[-_.]?\d*)", stem(file.name).lower())
            if own and not found[file.name].columns:
                cells = split_text(header.name, text).cells
                columns = tuple(cells.texts[cells.codes])
                found[file.name] = replace(found[file.name], columns=columns)
    return found
