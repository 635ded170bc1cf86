"""A system against recorded responses; docs/realize.md says why this is sound.

They are those of the discrete-time recursion from rest, whatever time base the system states.
"""

from collections.abc import Iterator
from operator import mul
from typing import Any

from .ledger import Ledger, Responses
from .linear import inner, transpose
from .reading import fields, fractions, integers, items, need, rational, whole
from .scheduling import in_scheduling_set


def read_datum(datum: Any, r: int) -> tuple[Any, Any, list[int], int]:
    word, j, value = fields(datum, "word input value")
    (value,), bottom = integers([value], 1, r)
    return word, j, value, bottom


def deviations(ledger: Ledger, letters: Any, data: list[Any]) -> Iterator[tuple[int, int, int]]:
    """For each datum, the length of its word and the largest error of an output, as a ratio."""
    s = ledger.given[0]
    points, unit = integers(letters, None, len(s.blocks))
    rows = [inner(points, transpose(list(row))) for row in zip(*s.blocks, strict=True)]
    # A node is (state and input, output, scale, the nodes one letter later).
    roots = [([int(k == s.n + j) for k in range(s.n + s.m)], [], 1, {}) for j in range(s.m)]
    for word, j, value, bottom in data:
        z, y, scale, later = roots[whole(j, 1, s.m) - 1]
        need(items(word), "a word has no letter")
        for q in word:
            if whole(q, 1, len(points)) not in later:
                both = [sum(map(mul, row[q - 1], z)) for row in rows]
                later[q] = both[: s.n] + [0] * s.m, both[s.n :], scale * s.unit * unit, {}
            z, y, scale, later = later[q]
        yield (
            len(word),
            max(abs(a * bottom - b * scale) for a, b in zip(y, value, strict=True)),
            scale * bottom,
        )


def _letters(ledger: Ledger, letters: Any) -> None:
    """Points of the set; or the unit vectors, whose responses a set that spans them determines (Lemma 1)."""
    count = len(ledger.given[0].blocks)
    points, unit = integers(letters, None, count)
    units = len(points) == count and points == [[unit * (i == j) for j in range(count)] for i in range(count)]
    spanned = len(ledger.system(1).blocks) == count
    inside = all(in_scheduling_set(point, ledger.scheduling) for point in letters)
    need(inside or (units and spanned), "a letter lies outside the scheduling set")


def reproduces(ledger: Ledger, claim: dict[str, Any]) -> dict[str, object]:
    """Each datum with a word of k letters is met to within atol growth^k."""
    atol, growth = rational(claim.get("atol", 0)), rational(claim.get("growth", 1))
    need(items(claim["data"]) and atol >= 0 < growth, "no data, or no tolerance")
    need(not any(ledger.given[0].x0), "the responses are from rest, and the system has an x0")
    _letters(ledger, claim["letters"])
    data = [read_datum(datum, ledger.given[0].r) for datum in claim["data"]]
    errors = list(deviations(ledger, claim["letters"], data))
    close = all(not top or top <= bottom * atol * growth**k for k, top, bottom in errors)
    ledger.responses = Responses(fractions(claim["letters"]), data, atol, growth)
    return {"proved": close and not atol, "within-tolerance": close}
