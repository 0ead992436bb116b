"""Bibliographies with a tag at the start of each line: Web of Science's plain text, and RIS."""

import re

from smss_core.readers.table import Table

RIS_LINE = re.compile(r"([A-Z][A-Z0-9])  -(?: (.*))?")
WOS_LINE = re.compile(r"([A-Z][A-Z0-9])(?: (.*))?")
# RIS fields go by the names that Web of Science gives them, so that one guess serves both.
RIS_TAGS = {"TY": "PT", "T1": "TI", "A1": "AU", "KW": "DE", "JO": "SO", "JF": "SO", "T2": "SO", "DO": "DI"}
ONE_A_LINE = ("AU", "AF", "CR", "C1")


def is_tagged(text: str) -> bool:
    """Whether a text is a run of tagged records."""
    opens = re.search(r"(?m)^(PT [A-Z] *$|TY  - )", text[:2000])
    return bool(opens and re.search(r"(?m)^ER *-? *$", text))


def read_tagged(name: str, text: str) -> list[Table]:
    """A row for each record, with lists separated by semicolons.

    >>> read_tagged("a.txt", "PT J\\nAU Lee, K\\n   Roy, B\\nER")[0]["AU"].tolist()
    ['Lee, K; Roy, B']
    """
    ris = "TY  - " in text[:2000]
    records: list[dict[str, list[str]]] = []
    lines, tag = [], ""
    for number, line in enumerate(text.split("\n"), 1):
        found = (RIS_LINE if ris else WOS_LINE).fullmatch(line.rstrip())
        if found:
            tag = RIS_TAGS.get(found[1], found[1]) if ris else found[1]
        if found and tag == "PT":
            records.append({})
            lines.append(number)
        if records and line.strip() and tag not in ("ER", "EF", "FN", "VR"):
            parts = records[-1].setdefault(tag, [])
            glue = "; " if found or tag in ONE_A_LINE else " "
            if not (found and parts and tag in ("SO", "TI")):
                parts.append(glue * bool(parts) + (found[2] or "" if found else line.strip()))
    joined = [{tag: "".join(parts) for tag, parts in record.items()} for record in records]
    return [Table.from_records(name, joined, lines)]
