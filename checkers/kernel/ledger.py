"""The systems of a certificate and the facts that its steps have established about them."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import Any

from .distance import ROUND, energies, time_scale
from .linear import Subspace, row_space
from .reading import fields, integers, items, need, whole
from .systems import System, change_parameters, read_system, side_by_side

SIDES = ("reachable", "observable")
BOTH = 0  # the number of the two systems side by side; the others count from 1


class Ledger:
    def __init__(self, models: Any) -> None:
        self.given = list(map(read_system, items(models)))
        need(len(self.given) in (1, 2), "expected one system or two")
        need(len({(s.m, s.r, len(s.blocks)) for s in self.given}) == 1, "the systems differ in their signals")
        self.scheduling = models[0]["scheduling"]
        need(models[-1]["scheduling"] == self.scheduling, "the systems differ in their scheduling sets")
        # The systems under Assumption 1. The three named sets meet it; points wait for `use_points`.
        named = self.scheduling in ("full", "affine", "switched")
        self.systems = dict(enumerate(self.given, 1)) if named else {}
        self.at_least: dict[tuple[int, str], int] = {}  # a rank is at least this
        self.cover: dict[tuple[int, str], Subspace] = {}  # holds the reachable or observable span
        self.order: dict[int, int] = {}  # the rank of the Hankel matrix
        self.facts: dict[str, bool] = {}  # relations between the two systems
        self.outputs: list[list[Fraction]] = []  # of the two systems, on the counterexample
        self.signals: tuple[list[Any], list[Any]] = [], []  # p, inside the scheduling set, and u
        self.residual = Fraction(0)  # of the claim's equation on those signals
        self.distances: dict[bool, list[Decimal]] = {}  # squared bounds: upper (True) and lower
        self.envelopes: dict[int, tuple[Decimal, Decimal]] = {}  # (e, g): length k has energy at most e g^k
        self._followed = cache(lambda index, *arguments: energies(self.system(index), *arguments))

    def use_points(self, witness: Any) -> None:
        count = len(self.given[0].blocks)
        span = row_space(integers(fields(self.scheduling, "points")[0], None, count)[0], count, witness)
        need(span.basis and not self.systems, "the points span nothing, or were used before")
        self.systems = {i: change_parameters(system, span) for i, system in enumerate(self.given, 1)}

    def system(self, index: Any) -> System:
        if whole(index, 0, 2) == BOTH and BOTH not in self.systems:
            self.systems[BOTH] = side_by_side(self.system(1), self.system(2))
        need(index in self.systems, "no such system, or Assumption 1 was not checked")
        return self.systems[index]

    def rank(self, index: int, side: str) -> tuple[int, int]:
        """Bounds on the rank of R_{n-1} or O_{n-1}."""
        cover = self.cover.get((index, side))
        return self.at_least.get((index, side), 0), len(cover.basis) if cover else self.system(index).n

    def energies(self, index: int, up: bool, lengths: Any, count: int, bits: int) -> list[Decimal]:
        """Bounds for the feedthrough and `count` lengths; past those that are followed, what is known."""
        size, growth = self.envelopes.get(index, (Decimal("Infinity"), Decimal(1)))
        times, scale = ROUND[True].multiply, time_scale(self.system(1))
        known = list(accumulate([times(growth, scale**2)] * count, times, initial=size if up else Decimal(0)))
        return self._followed(index, whole(lengths, 0, count), bits, scale, up) + known[lengths:count]

    def minimal_order(self, index: int) -> tuple[int, int]:
        """Bounds on the rank of H = O R (Theorem 4); the lower one is Sylvester's inequality."""
        if index in self.order:
            return self.order[index], self.order[index]
        (r_low, r_high), (o_low, o_high) = (self.rank(index, side) for side in SIDES)
        return max(0, r_low + o_low - self.system(index).n), min(r_high, o_high)
