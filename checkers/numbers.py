"""Exact numbers: from whatever a user wrote, and to JSON and text."""

import math
import numbers
import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Any

from .errors import InputError

Exact = int | Fraction

MAX_DIGITS = 100_000
MAX_EXPONENT = 5_000
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?").fullmatch
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)").fullmatch


def _ratio(top: int, bottom: int) -> Exact:
    return top if bottom == 1 else Fraction(top, bottom)


def _parse(text: str) -> Exact:
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text):,} characters; the limit is {MAX_DIGITS:,}")
    if match := _DECIMAL(text):
        if match[1] and abs(Decimal(match[1])) > MAX_EXPONENT:
            raise InputError(f"the exponent of {text[:40]} is beyond the limit of ±{MAX_EXPONENT}")
        return _ratio(*Decimal(text).as_integer_ratio())
    if match := _FRACTION(text):
        top, bottom = (int(Decimal(part)) for part in match.groups())
        if not bottom:
            raise InputError(f'"{text[:40]}" divides by zero')
        return _ratio(*Fraction(top, bottom).as_integer_ratio())
    raise InputError(f"{text[:40]!r} is not a finite decimal or a fraction")


def exact(value: Any, floats: str = "decimal") -> Exact:
    """A double stands for its shortest round-trip decimal, or with floats="binary" for its own value."""
    if type(value) is int:
        return value
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        return _ratio(*(value if floats == "binary" else Decimal(float.__repr__(value))).as_integer_ratio())
    if isinstance(value, str | Decimal):
        return _parse(str(value).strip())
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return _ratio(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real) and hasattr(value, "dtype"):
        return exact(float(value), floats)
    shown = {True: "true", False: "false", None: "null"}[value] if isinstance(value, bool | None) else None
    raise InputError(f"expected a real number, found {shown or repr(value)[:40]}")


def encode(value: Exact) -> int | str:
    """An integer or a "p/q" string. Python's JSON reader refuses very long integers, so they are "p/1"."""
    top, bottom = value.as_integer_ratio()
    if top.bit_length() + bottom.bit_length() > 13_000:
        return f"{Decimal(top)}/{Decimal(bottom)}"
    return top if bottom == 1 else f"{top}/{bottom}"


def encode_rows(rows: Any) -> list[list[int | str]]:
    return [list(map(encode, row)) for row in rows]


def approximate(value: Exact | Decimal, digits: int = 3, up: bool | None = None) -> str:
    """A short decimal, rounded up, down or to the nearest."""
    rounding = {True: ROUND_CEILING, False: ROUND_FLOOR, None: ROUND_HALF_EVEN}[up]
    context = Context(digits, rounding, -(10**15), 10**15)
    rounded = context.plus(value) if isinstance(value, Decimal) else context.divide(*value.as_integer_ratio())
    rounded = rounded.normalize(context)
    return f"{rounded:f}" if rounded.is_finite() and -3 <= rounded.adjusted() < digits else f"{rounded:e}"
