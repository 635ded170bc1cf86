"""Scheduling sets and time bases: where the signals of a system live."""

from fractions import Fraction
from typing import Any, Literal

from .reading import fields, items, need, rational

NAMED_SETS = ("full", "affine", "switched")
TimeBase = Fraction | Literal[True] | None  # 0 is continuous, True is any discrete rate, None is not stated


def is_box(scheduling: Any) -> bool:
    return type(scheduling) is dict and "box" in scheduling


def read_scheduling(scheduling: Any, count: int) -> Any:
    """The set in its JSON form, with every number a `Fraction`."""
    if scheduling in NAMED_SETS:
        return scheduling
    key, width, height = ("box", 2, count) if is_box(scheduling) else ("points", count, None)
    (table,) = fields(scheduling, key)
    rows = [list(map(rational, items(row, width))) for row in items(table, height)]
    need(key == "points" or all(low <= high for low, high in rows), "a range of the box is empty")
    return {key: rows}


def in_scheduling_set(point: list[Any], scheduling: Any) -> bool:
    p = list(map(rational, point))
    if scheduling == "switched":
        return sorted(p) == [0] * (len(p) - 1) + [1]
    if is_box(scheduling):
        ranges = scheduling["box"]
        return all(rational(low) <= x <= rational(high) for x, (low, high) in zip(p, ranges, strict=True))
    if type(scheduling) is dict:
        return any(p == list(map(rational, other)) for other in scheduling["points"])
    return scheduling == "full" or (scheduling == "affine" and p[0] == 1)


def spanning_points(scheduling: Any, count: int) -> list[list[Any]]:
    """Points of the set that span it. For a box, its lowest corner and that corner's neighbours."""
    if scheduling in NAMED_SETS:
        affine = scheduling == "affine"
        return [[int(j == q or (affine and j == 0)) for j in range(count)] for q in range(count)]
    if not is_box(scheduling):
        return scheduling["points"]
    box, fixed = scheduling["box"], pinned(scheduling)
    corner = [low for low, _ in box]
    return [corner] + [[*corner[:q], box[q][1], *corner[q + 1 :]] for q in range(count) if q not in fixed]


def pinned(scheduling: Any) -> dict[int, Fraction]:
    """The parameters of an infinite set that have one value, counted from 0, with that value."""
    if not is_box(scheduling):
        return {0: Fraction(1)} if scheduling == "affine" else {}
    ranges = enumerate(scheduling["box"])
    return {q: rational(low) for q, (low, high) in ranges if rational(low) == rational(high)}


def read_time_base(model: dict[str, Any]) -> TimeBase:
    if "dt" not in model:
        return None
    if model["dt"] is True:
        return True
    dt = rational(model["dt"])
    need(dt >= 0, "the sample time is negative")
    return dt


def common_time_base(first: TimeBase, second: TimeBase) -> TimeBase:
    """The more definite of two that agree. In Python True == 1, so True is told by `is`."""
    if first is None or second is None:
        return second if first is None else first
    if first is True or second is True:
        need(first and second, "the systems differ in their time bases")
        return second if first is True else first
    need(first == second, "the systems differ in their time bases")
    return first
