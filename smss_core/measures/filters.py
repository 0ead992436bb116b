"""Conditions such as "year>=2015" or "Genre!=Horror", which limit who is ranked. They are parsed, never run.

`!=` means that none of an object's values is that one, and a blank passes only `!=`.
"""

import operator
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from smss_core.attributes import CATEGORY, DATE, ID, NUMBER, Numbers, kind_of, numbers, tidy, unit_key, years
from smss_core.errors import SettingError, UnknownNameError, listing, named, suggestion
from smss_core.network import Network
from smss_core.objects import Objects, folded

LINKED = "linked"
_CONDITION = re.compile(r"\s*([^<>=≤≥≠]+?)\s*(!=|<=|>=|==?|<|>|≤|≥|≠)\s*([^<>=\s].*?)\s*", re.DOTALL)
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
# Less than a day, as a share of a year, and more than rounding.
_MOMENT = 1e-6


@dataclass(frozen=True)
class Condition:
    """An attribute or a linked type, one of = != < <= > >=, and a value."""

    name: str
    sign: str
    value: str

    @classmethod
    def parse(cls, text: str) -> "Condition":
        """Read a condition.

        >>> Condition.parse("type = TV Show")
        Condition(name='type', sign='=', value='TV Show')
        """
        match = _CONDITION.fullmatch(text) if isinstance(text, str) else None
        if match is None:
            raise SettingError(
                f'"{str(text)[:60]}" is not a filter. Write a column or a linked type, then one of '
                "= != < <= > >=, then a value, as in year>=2015 or Genre!=Horror."
            )
        return cls(match[1], _SPELLINGS.get(match[2], match[2]), match[3])

    def __str__(self) -> str:
        return f"{self.name}{self.sign}{self.value}"


@dataclass(frozen=True)
class Field:
    """What a filter can name. A number or date has a range, and a category or linked type has `choices`.

    `choices` has the commonest first. A column of several `units` has the range of the first.
    """

    name: str
    kind: str
    low: float = 0.0
    high: float = 0.0
    units: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()


def fields(network: Network, type: str) -> list[Field]:
    """The columns and linked types worth offering as filters on a type.

    >>> import smss_core as smss
    >>> [(field.name, field.choices[0]) for field in fields(smss.load("toy"), "Paper")][-1]
    ('Venue', 'VLDB')
    """
    objects = network.objects[type]
    found = [*network.derived.get("fields", objects, lambda: _column_fields(objects))]
    for other in linked_types(network, type):
        order = np.argsort(-network.links(type, other).sum(axis=0), kind="stable").tolist()
        names = network.objects[other].names
        found.append(Field(other, LINKED, choices=tuple(dict.fromkeys(names[place] for place in order))))
    return found


def _column_fields(objects: Objects) -> list[Field]:
    found = []
    for name in objects.attributes:
        kind = _kind(objects, name)
        if kind in (NUMBER, DATE):
            read = objects.numbers(name)
            known = ~np.isnan(read.values)
            order = [unit for unit, _ in Counter(read.unit[known].tolist()).most_common()]
            if order:
                values, units = (
                    read.values[known & (read.unit == order[0])],
                    [read.units[each] for each in order],
                )
                found.append(Field(name, kind, float(values.min()), float(values.max()), tuple(units)))
        elif kind == CATEGORY:
            counts = Counter(filter(None, map(tidy, objects.attributes[name])))
            if len(counts) > 1:
                found.append(Field(name, kind, choices=tuple(value for value, _ in counts.most_common())))
    return found


def _kind(objects: Objects, name: str) -> str:
    """A column that is called an id so that it does not count, such as a paper's citations, still filters."""
    if objects.stated_kinds.get(name) != ID:
        return objects.kinds[name]
    guessed = kind_of(name, objects.attributes[name])
    return guessed if guessed in (NUMBER, CATEGORY) else ID


def linked_types(network: Network, type: str) -> list[str]:
    """The types of the file that a type is linked to."""
    return [other for other in network.schema.neighbours(type) if other not in network.feature_types]


def passing(network: Network, type: str, where: Iterable[str], excluded: Sequence[int] = ()) -> np.ndarray:
    """Which objects of a type meet every condition. It is an error if none does but those `excluded`.

    >>> import smss_core as smss
    >>> passing(smss.load("toy"), "Paper", ["Author=Xifeng Yan"]).sum()
    np.int64(2)
    """
    conditions = [Condition.parse(text) for text in ([where] if isinstance(where, str) else where)]
    masks = [_meeting(network, type, condition) for condition in conditions]
    mask = np.all([np.ones(network.counts[type], dtype=bool), *masks], axis=0)
    mask[list(excluded)] = False
    if conditions and not mask.any():
        counts = ", ".join(
            f"{int(met.sum()):,} meet {each}" for each, met in zip(conditions, masks, strict=True)
        )
        other = " other" if np.all(masks, axis=0).any() else ""
        raise SettingError(f"No{other} {type} passes the filter: {counts}. Loosen or remove a condition.")
    return mask


def _meeting(network: Network, type: str, condition: Condition) -> np.ndarray:
    objects, linked = network.objects[type], linked_types(network, type)
    known = [*objects.attributes, *linked]
    if not (found := named(condition.name, known)):
        raise UnknownNameError(
            f'{type} has no column or linked type "{condition.name}". {suggestion(condition.name, known)}'
        )
    name = found[0]
    if name not in objects.attributes:
        met = network.links(type, name) @ _linked(network.objects[name], condition) > 0
    elif _kind(objects, name) in (NUMBER, DATE):
        met = _compared(objects.numbers(name), condition, objects.kinds[name] == DATE)
    else:
        met = _texts(objects.attributes[name], condition)
    return ~met if condition.sign == "!=" else met


def _linked(objects: Objects, condition: Condition) -> np.ndarray:
    if condition.sign not in _ORDERS and (places := objects.matches(condition.value)):
        return np.isin(np.arange(len(objects)), places).astype(float)
    return _texts(objects.names, condition).astype(float)


def _texts(cells: Sequence[str], condition: Condition) -> np.ndarray:
    """Where the text is the condition's value or, for < and >, is a number on that side of it."""
    if condition.sign in _ORDERS:
        read = numbers(cells)
        if 2 * np.isfinite(read.values).sum() <= sum(map(bool, cells)):
            raise SettingError(
                f'"{condition.name}" holds no numbers, so {condition.sign} has no meaning. Use = or !=.'
            )
        return _compared(read, condition, dates=False)
    wanted, distinct = folded(tidy(condition.value)), set(cells)
    equal = {
        cell for cell in distinct if cell and (cell == condition.value or folded(tidy(cell)) == wanted != "")
    }
    if not equal:
        hint = suggestion(condition.value, sorted(cell[:60] for cell in distinct if cell))
        raise UnknownNameError(f'No {condition.name} is "{condition.value}". {hint}')
    return np.array([cell in equal for cell in cells], dtype=bool)


def _compared(read: Numbers, condition: Condition, dates: bool) -> np.ndarray:
    if dates:
        low, high = _period(condition.value)
        comparable = np.ones(len(read.values), dtype=bool)
    else:
        given = numbers([condition.value])
        low = high = given.values[0]
        comparable = (
            read.unit == _unit(read, given.units[0], condition) if not np.isnan(low) else read.unit < 0
        )
    if np.isnan(low):
        example = "a year or a date, such as 2015 or 2015-06-30" if dates else "a number"
        raise SettingError(f'"{condition.name}" is compared with {example}, not with "{condition.value}".')
    if condition.sign not in _ORDERS:
        return comparable & (read.values >= low) & (read.values <= high)
    return comparable & _ORDERS[condition.sign](read.values, low if condition.sign in ("<", ">=") else high)


def _period(text: str) -> tuple[float, float]:
    """The first and last moment of a year, a month or a day, so that "<=2015" takes in all of 2015."""
    start = float(years([text])[0])
    if re.fullmatch(r"-?\d+(\.0+)?", text):
        end = start + 1
    elif month := re.fullmatch(r"(\d{4})-(0?[1-9]|1[0-2])", text):
        end = float(years([f"{int(month[1]) + int(month[2]) // 12}-{int(month[2]) % 12 + 1:02}"])[0])
    else:
        end = start + 2 * _MOMENT
    return start, end - _MOMENT


def _unit(read: Numbers, unit: str, condition: Condition) -> int:
    keys = [unit_key(each) for each in read.units]
    if unit_key(unit) in keys:
        return keys.index(unit_key(unit))
    if len(keys) == 1 and not (unit and keys[0]):
        return 0
    raise SettingError(
        f'"{condition.name}" is in {listing(read.units)}, and is not compared across units. '
        f"Name one, as in {condition.name}{condition.sign}2 {read.units[-1]}."
    )
