"""JSON is parsed here, and handed to the first reader that knows its shape."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from smss_core.errors import InputError
from smss_core.readers.files import cut_short
from smss_core.readers.formats.json_graphs import json_graph
from smss_core.readers.formats.json_records import record_tables
from smss_core.readers.formats.legend import json_legend
from smss_core.readers.formats.neo4j_results import result_graph
from smss_core.readers.formats.source import Source
from smss_core.readers.table import Table

START = re.compile(r'(?>(?:\s|//.*)*)(\{\s*+["}/]|\[\s*+[{\[\]])')
VALUE = re.compile(r"\S")
EXTRAS = re.compile(r'("(?>(?:[^"\\\n]|\\.)*)"?)|//[^\n]*|,(?=\s*+[\]}])')


def is_json(source: Source) -> bool:
    named = source.suffix in ("json", "jsonl", "cyjs") and bool(source.head.strip())
    return named or bool(START.match(source.head))


def read_json(source: Source) -> list[Table]:
    """The tables "file/nodes" and "file/edges", or tables of records."""
    name = source.name
    try:
        document = _parse(name, source.text)
        return (
            json_legend(name, document)
            or json_graph(name, document)
            or ('"labels"' in source.text and _query_result(name, document))
            or record_tables(name, document)
        )
    except RecursionError:
        raise InputError(f'"{name}" is nested far deeper than any graph. Export it again.') from None


def _query_result(name: str, document: Any) -> list[Table]:
    """The graph in a result, and its rows as they are, which a recipe may name."""
    if not (tables := result_graph(name, document)):
        return []
    with suppress(InputError):
        tables.append(replace(record_tables(name, document)[-1], role="aside", notes=[]))
    return tables


def _parse(name: str, text: str) -> Any:
    """Strict JSON first; then one value a line; then with comments and trailing commas."""
    try:
        return json.loads(text, strict=False)
    except ValueError as error:
        problem = (
            f"at line {error.lineno}: {error.msg}" if isinstance(error, json.JSONDecodeError) else "as it is"
        )
    try:
        return [json.loads(line) for line in text.split("\n") if line.strip()]
    except ValueError:
        pass
    try:
        return json.loads(EXTRAS.sub(lambda found: found[1] or "", text), strict=False)
    except ValueError:
        if _stops_early(text):
            raise InputError(cut_short(name, "its JSON stops before its brackets are closed")) from None
        raise InputError(f'"{name}" is not valid JSON {problem}. Correct it, or export it again.') from None


def _stops_early(text: str) -> bool:
    """Whether a run of values is sound up to its last word, and then ends."""
    decoder, text, at = json.JSONDecoder(strict=False), text.rstrip(), 0
    try:
        while start := VALUE.search(text, at):
            at = decoder.raw_decode(text, start.start())[1]
    except json.JSONDecodeError as error:
        is_last = error.msg.startswith("Unterminated") or re.fullmatch(r"[\w.+\\-]*", text[error.pos :])
        return bool(is_last) and text[at:].lstrip().startswith(("{", "["))
    except ValueError:  # a number of thousands of digits
        pass
    return False
