"""A system against recorded responses; docs/realize.md says why this is sound."""

from collections.abc import Iterator
from operator import mul
from typing import Any

from .ledger import Ledger
from .linear import inner, transpose
from .reading import fields, integers, items, need, rational, whole


def deviations(ledger: Ledger, letters: Any, data: Any) -> Iterator[tuple[int, int, int]]:
    """For each datum, the length of its word and the largest error of an output, as a ratio."""
    s = ledger.given[0]
    points, unit = integers(letters, None, len(s.blocks))
    rows = [inner(points, transpose(list(row))) for row in zip(*s.blocks, strict=True)]
    # A node is (state and input, output, scale, the nodes one letter later).
    roots = [([int(k == s.n + j) for k in range(s.n + s.m)], [], 1, {}) for j in range(s.m)]
    for word, j, value in (fields(datum, "word input value") for datum in items(data)):
        z, y, scale, later = roots[whole(j, 1, s.m) - 1]
        need(items(word), "a word has no letter")
        for q in word:
            if whole(q, 1, len(points)) not in later:
                both = [sum(map(mul, row[q - 1], z)) for row in rows]
                later[q] = both[: s.n] + [0] * s.m, both[s.n :], scale * s.unit * unit, {}
            z, y, scale, later = later[q]
        (value,), bottom = integers([value], 1, s.r)
        yield (
            len(word),
            max(abs(a * bottom - b * scale) for a, b in zip(y, value, strict=True)),
            scale * bottom,
        )


def reproduces(ledger: Ledger, claim: dict[str, Any]) -> dict[str, object]:
    """Each datum with a word of k letters is met to within atol growth^k."""
    atol, growth = rational(claim.get("atol", 0)), rational(claim.get("growth", 1))
    need(ledger.system(1) and items(claim["data"]) and atol >= 0 < growth, "no data, or no tolerance")
    errors = deviations(ledger, claim["letters"], claim["data"])
    close = all(not top or top <= bottom * atol * growth**k for k, top, bottom in errors)
    return {"proved": close and not atol, "within-tolerance": close}
