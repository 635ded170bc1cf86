"""Strict readers for the parts of a certificate. What they do not expect, they reject."""

import re
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any

Rows = list[list[int]]

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?").fullmatch


class Rejected(Exception):
    """The certificate does not prove its claim."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def fields(item: Any, required: str, optional: str = "") -> list[Any]:
    """The values of the required keys of an object that has no unknown key."""
    names = required.split()
    need(type(item) is dict and set(names) <= set(item), f"expected an object with {', '.join(names)}")
    need(set(item) <= {*names, *optional.split()}, f"unknown field beside {', '.join(names)}")
    return [item[name] for name in names]


def whole(value: Any, low: int, high: int) -> int:
    need(type(value) is int and low <= value <= high, f"expected a whole number from {low} to {high}")
    return value


def items(value: Any, count: int | None = None) -> list[Any]:
    need(
        type(value) is list and count in (None, len(value)),
        f"expected a list of {count or 'the right'} length",
    )
    return value


def _ratio(value: Any) -> tuple[int, int]:
    if type(value) is int:
        return value, 1
    if type(value) is not str or not (match := _RATIONAL(value)):
        raise Rejected('expected an integer or a "p/q" string')
    top, bottom = match.groups("1")
    if len(value) > 600:  # int() may refuse a long string
        return int(Decimal(top)), int(Decimal(bottom))
    return int(top), int(bottom)


def rational(value: Any) -> Fraction:
    return Fraction(*_ratio(value))


def fractions(table: Any) -> list[list[Fraction]]:
    return [list(map(rational, items(row))) for row in items(table)]


def integers(table: Any, height: int | None, width: int) -> tuple[Rows, int]:
    """A table of rationals, as integer rows and their common denominator."""
    rows = [items(row, width) for row in items(table, height)]
    if all(set(map(type, row)) <= {int} for row in rows):
        return rows, 1
    ratios = [list(map(_ratio, row)) for row in rows]
    bottoms = {q for row in ratios for _, q in row}
    unit = lcm(*bottoms)
    factor = {q: unit // q for q in bottoms}
    return [[p * factor[q] for p, q in row] for row in ratios], unit
