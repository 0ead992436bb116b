"""Lists of JSON records become tables."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from smss_core.readers.formats.graphs import Record
from smss_core.readers.table import NoTableError, Table, as_text, check_density, clean

# Members that only hold other members: their own name tells nothing.
WRAPPERS = ("data", "properties", "attributes", "metadata")
DRAWING = ("position", "style", "selected", "selectable", "grabbable", "locked", "removed", "classes")
MOST_LISTS = 100


def record_tables(name: str, document: Any) -> list[Table]:
    """One table named after the file or, for several lists of records, a table "file/member" for each.

    >>> list(record_tables("a.json", [{"title": "First", "authors": [{"name": "Ana"}]}])[0].columns)
    ['title', 'authors.name']
    """
    found = dict(_lists(document, 1)) or dict(_lists(document, 4)) or dict(_keyed(document))
    if not found:
        raise NoTableError(
            f'"{name}" is JSON, but holds neither "nodes" and "links" nor a list of records. '
            "Export it as node-link JSON."
        )
    longest = Table.from_records(
        name, [flat(record) for record in sorted(found.values(), key=len, reverse=True)[0]]
    )
    lists = {member: items for member, items in found.items() if len(items) > 1}
    if not 1 < len(lists) <= MOST_LISTS:
        if len(found) > 1:
            longest.notes.append(
                f'"{name}": of its {len(found)} lists of records, only the longest was read.'
            )
        return [longest]
    longest.role = "aside"  # recipes can name the longest list by the file alone
    members = (
        Table.from_records(f"{name}/{member.replace('/', '-')}", list(map(flat, items)))
        for member, items in lists.items()
    )
    return [*members, longest]


def are_records(items: Any) -> bool:
    """Whether a value is a list of records, and not an empty one."""
    return isinstance(items, list) and set(map(type, items)) == {dict}


def flat(record: Record, prefix: str = "") -> Record:
    """Nested members get dotted names, and those of a list of records become lists."""
    found: Record = {}
    wrapped = isinstance(record.get("data"), dict)
    for key, value in record.items():
        if wrapped and key in DRAWING:
            continue
        if isinstance(value, dict):
            if key.endswith("_inverted_index"):
                found[prefix + key.removesuffix("_inverted_index")] = _running_text(value)
            else:
                inner = flat(value, prefix if key in WRAPPERS else f"{prefix}{key}.")
                found = inner | found if key in WRAPPERS else found | inner
        elif are_records(value):
            items = [flat(item, f"{prefix}{key}.") for item in value]
            members = dict.fromkeys(chain.from_iterable(items))
            check_density(key, len(items) * len(members), sum(map(len, items)))
            found.update({one: [clean(as_text(item.get(one, ""))) for item in items] for one in members})
        else:
            found[prefix + key] = value
    return found


def _running_text(index: Record) -> str:
    """OpenAlex gives an abstract as the places of each word."""
    lists = ((word, places) for word, places in index.items() if isinstance(places, list))
    placed = sorted((place, word[:100]) for word, places in lists for place in places if type(place) is int)
    return " ".join(word for _, word in placed)


def _lists(value: Any, depth: int, member: str = "") -> Iterator[tuple[str, list[Record]]]:
    if are_records(value):
        yield member, value
    elif isinstance(value, dict) and depth and (depth == 1 or not _is_keyed(value)):
        for key, inner in value.items():
            yield from _lists(inner, depth - 1, key)


def _is_keyed(document: Record) -> bool:
    """Whether the members are things of one kind, each under its id."""
    values = list(document.values())[:50]
    if len(values) < 2 or set(map(type, values)) not in ({dict}, {list}):
        return False
    return isinstance(values[0], list) or all(values[0].keys() & other.keys() for other in values)


def _keyed(document: Any) -> Iterator[tuple[str, list[Record]]]:
    if isinstance(document, dict) and _is_keyed(document):
        records = [
            {"key" if "id" in value else "id": key} | value
            if isinstance(value, dict)
            else {"name": key, "items": value}
            for key, value in document.items()
        ]
        yield "", records
