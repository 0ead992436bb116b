"""The edge lists that NetworkX writes, with each edge's data in braces: a b {'weight': 2}."""

import re

from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table

EDGE = re.compile(r"(\S+)[ \t](\S+)[ \t]\{(.*)\}\s*")
DATUM = re.compile(r"'(\w{1,40})': (?:'([^']*)'|(?:np\.\w+\()?([^,)]*))")


def is_networkx_list(source: Source) -> bool:
    lines = [line for line in source.head.split("\n")[:20] if line.strip() and not line.startswith("#")]
    return bool(lines) and all(map(EDGE.fullmatch, lines))


def read_networkx_list(source: Source) -> list[Table]:
    """One table, with the columns source and target, and one for each kind of data."""
    records, lines, broken = [], [], 0
    for number, line in enumerate(source.text.split("\n"), 1):
        if edge := EDGE.fullmatch(line):
            ends = {"source": edge[1], "target": edge[2]}
            records.append(
                ends | {name: text or value for name, text, value in DATUM.findall(edge[3])} | ends
            )
            lines.append(number)
        else:
            broken += bool(line.strip()) and not line.startswith("#")
    table = Table.from_records(source.name, records, lines)
    if broken:
        table.doubts.append(
            f'{broken:,} lines of "{source.name}" are not two nodes and their data, and were skipped. '
            "If names hold spaces, save the graph as GraphML."
        )
    return [table]
