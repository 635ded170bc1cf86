"""Integer linear algebra. A vector is often packed into one long integer, an entry to a slot."""

from collections.abc import Callable, Iterable
from itertools import compress
from math import gcd
from operator import mul
from struct import pack, unpack
from typing import Any

from .reading import Rows, fields, integers, need, whole

_CODES = {2: "H", 4: "I", 8: "Q"}  # slot sizes that `struct` packs


def transpose(rows: Rows) -> Rows:
    return list(map(list, zip(*rows, strict=True)))


def scaled(rows: Rows, factor: int) -> Rows:
    return rows if factor == 1 else [[factor * x for x in row] for row in rows]


def largest(rows: Rows) -> int:
    return max([1] + [max(map(abs, row), default=0) for row in rows])


def _slot(value: int) -> int:
    """A number of bytes that holds the value and a sign."""
    size = value.bit_length() // 8 + 1
    return min([fast for fast in _CODES if fast >= size], default=size)


def _pack(values: list[int], size: int) -> int:
    if size in _CODES:
        return int.from_bytes(pack(f">{len(values)}{_CODES[size]}", *values))
    return int.from_bytes(b"".join([x.to_bytes(size) for x in values]))


def _unpack(packed: int, size: int, count: int) -> Iterable[int]:
    data = packed.to_bytes(size * count)
    if size in _CODES:
        return unpack(f">{count}{_CODES[size]}", data)
    return map(int.from_bytes, unpack(f"{size}s" * count, data))


def multiplier(rows: Rows, limit: int) -> Callable[[list[int]], list[int]]:
    """The map x -> (x . row for each row), for vectors with no entry beyond +-limit."""
    size = _slot(limit * largest(rows) * len(rows and rows[0]))
    if size > 48 or not rows or not rows[0]:  # wide slots cost more than they save
        return lambda x: [sum(map(mul, compress(x, x), compress(row, x))) for row in rows]
    half = 1 << 8 * size - 1  # more than any product, so product + half fits a slot
    bias = _pack([half] * len(rows), size)
    columns = [_pack([x + half for x in column], size) - bias for column in zip(*rows, strict=True)]
    return lambda x: [
        y - half for y in _unpack(sum(map(mul, compress(x, x), compress(columns, x)), bias), size, len(rows))
    ]


def inner(left: Rows, right: Rows) -> Rows:
    """left times the transpose of right."""
    return list(map(multiplier(right, largest(left)), left))


def orthogonal(left: Rows, right: Rows) -> bool:
    return not any(map(any, inner(left, right)))


def rank_at_least(rows: Rows, modulus: Any) -> int:
    """The size of a minor that is a unit modulo `modulus`, and so is not zero."""
    size = _slot(whole(modulus, 2, 2**64) ** 2 * (len(rows) + 1))
    pivots: list[tuple[int, int, int]] = []  # place of the slot, -1/entry, packed row
    mask = (1 << 8 * size) - 1
    for row in rows:
        packed = _pack([x % modulus for x in row], size)
        for place, factor, pivot_row in pivots:
            packed += (packed >> place & mask) * factor % modulus * pivot_row
        reduced = [x % modulus for x in _unpack(packed, size, len(row))]
        j = next((j for j, x in enumerate(reduced) if gcd(x, modulus) == 1), None)
        if j is not None:
            place = 8 * size * (len(row) - 1 - j)
            pivots.append((place, pow(-reduced[j], -1, modulus), _pack(reduced, size)))
    return len(pivots)


class Subspace:
    """The span of a multiple of a reduced row echelon form, and the vectors `normal` to it."""

    def __init__(self, table: Any, width: int) -> None:
        self.basis = integers(table, None, width)[0]
        need(all(map(any, self.basis)), "a basis vector is zero")
        self.pivots = pivots = [next(j for j, x in enumerate(row) if x) for row in self.basis]
        need(pivots == sorted(pivots), "the basis is not in reduced echelon form")
        self.unit = self.basis[0][pivots[0]] if pivots else 1
        for i, row in enumerate(self.basis):
            echelon = all(row[j] == self.unit * (i == k) for k, j in enumerate(pivots))
            need(echelon and self.unit > 0, "the basis is not in reduced echelon form")
        owner = dict(zip(pivots, self.basis, strict=True))
        self.normal = [
            [-owner[j][free] if j in owner else self.unit * (j == free) for j in range(width)]
            for free in range(width)
            if free not in owner
        ]

    def holds(self, rows: Rows) -> bool:
        return not self.normal or orthogonal(self.normal, rows)


def row_space(rows: Rows, width: int, witness: Any) -> Subspace:
    """The span of the rows: the witness's subspace holds them and is no larger than their rank."""
    basis, modulus = fields(witness, "basis modulus")
    space = Subspace(basis, width)
    need(space.holds(rows), "a vector lies outside the span")
    need(rank_at_least(rows, modulus) >= len(space.basis), "the vectors do not fill the span")
    return space
