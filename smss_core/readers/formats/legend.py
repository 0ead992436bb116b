"""The `info.dat` of the HNE and HGB benchmarks, which spells out their numbered types."""

import re
from typing import Any

from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table

HEADS = {"TYPE MEANING": "node", "LINK START END MEANING": "link", "TYPE CLASS MEANING": "label"}


def is_legend(source: Source) -> bool:
    """Whether a text is the plain form of a legend."""
    return bool(re.search(r"(?m)^TYPE[ \t]+MEANING\b", source.head[:2000]))


def read_legend(source: Source) -> list[Table]:
    """A table with the columns section, code and meaning."""
    records, section, width = [], "", 0
    for line in source.text.split("\n"):
        cells = line.split()
        if " ".join(cells) in HEADS:
            section, width = HEADS[" ".join(cells)], len(cells)
        elif section and len(cells) >= width and cells[0].isdigit():
            code = cells[1] if section == "label" else cells[0]
            records.append({"section": section, "code": code, "meaning": " ".join(cells[width - 1 :])})
    return [Table.from_records(source.name, records, role="legend")]


def json_legend(name: str, document: Any) -> list[Table]:
    """The same table from the JSON form; none if the document is something else."""
    if not isinstance(document, dict) or "node.dat" not in document:
        return []
    records = [
        {"section": section, "code": code, "meaning": meaning}
        for section in HEADS.values()
        for code, meaning in _meanings(document.get(f"{section}.dat"))
    ]
    return [Table.from_records(name, records, role="legend")]


def _meanings(entries: Any) -> list[tuple[str, str]]:
    """The numbered entries, however deep each data set has put them."""
    found: list[tuple[str, str]] = []
    for code, value in entries.items() if isinstance(entries, dict) else ():
        meaning = value.get("meaning") if isinstance(value, dict) else value
        if code.isdigit() and isinstance(meaning, str):
            found.append((code, meaning))
        elif "dimension" not in code.lower():
            found += _meanings(value)
    return found
