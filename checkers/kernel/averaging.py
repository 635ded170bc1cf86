"""A system under random scheduling, and the equation L(P) = W of its Gramian (docs/response.md).

A held p is the special case of a set with one point.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from .matrices import Matrix, total
from .reading import need, rational
from .scheduling import read_scheduling, spanning_points
from .systems import System

Point = tuple[Fraction, ...]


class Law(NamedTuple):
    """How p is drawn, and in what time."""

    continuous: bool
    box: bool  # p is uniform on a box, or else on a finite set
    table: tuple[Point, ...]  # the ranges of the box, or the points
    correlation: Fraction  # the correlation time of p; it counts in continuous time alone

    def held_at(self, point: Point) -> "Law":
        return Law(self.continuous, False, (point,), Fraction(0))


@lru_cache(8)
def moments(law: Law) -> tuple[Point, list[Point], Fraction]:
    """The mean of p, and vectors d and a weight w such that Cov(p) is w times the sum of d d'."""
    if law.box:
        mean = tuple((low + high) / 2 for low, high in law.table)
        zeros, deviations = (Fraction(0),) * len(mean), []
        for q, (low, high) in enumerate(law.table):
            deviations.append((*zeros[:q], (high - low) / 2, *zeros[q + 1 :]))
        return mean, list(filter(any, deviations)), Fraction(1, 3)
    weight = Fraction(1, len(law.table))
    mean = tuple(weight * sum(values) for values in zip(*law.table, strict=True))
    deviations = [tuple(x - m for x, m in zip(point, mean, strict=True)) for point in law.table]
    return mean, list(filter(any, deviations)), weight


def read_law(time: Any, over: Any, correlation: Any, count: int) -> Law:
    """`over` is "switched", a box or a list of points, written as in a model."""
    need(time in ("discrete", "continuous"), "unknown time")
    need(over not in ("full", "affine"), "p cannot be uniform on a set with no bounds")
    tau = rational(correlation)
    need(tau >= 0 if time == "continuous" else tau == 0, "the correlation time is out of range")
    if over == "switched":
        over = {"points": spanning_points(over, count)}
    ((key, rows),) = read_scheduling(over, count).items()
    need(rows, "there is no point to draw")
    table = [tuple(row) for row in rows]
    if key == "points":
        table = sorted(set(table), reverse=True)  # a set: neither order nor repeats count
    return Law(time == "continuous", key == "box", tuple(table), tau)


def read_discount(discount: Any, law: Law) -> Fraction:
    """The rate α in continuous time, and the factor γ in discrete time."""
    value = rational(discount)
    need(value >= (0 if law.continuous else 1), "the discount is out of range")
    return value


class Family(NamedTuple):
    """A system's matrices, one for each parameter. Each B has a spare column of zeros if x0 is an input."""

    A: list[Matrix]
    B: list[Matrix]
    C: list[Matrix]
    D: list[Matrix]
    x0: Matrix  # of the shape of B: x0 in the spare column, and zero elsewhere


def family_of(system: System, has_x0: bool, kind: Any) -> Family:
    n, m = system.n, system.m
    spare = [0] * has_x0

    def matrix(rows: list[list[int]], width: int) -> Matrix:
        return Matrix.of(rows, width, Fraction(1, system.unit), kind)

    return Family(
        A=[matrix([row[:n] for row in G[:n]], n) for G in system.blocks],
        B=[matrix([row[n:] + spare for row in G[:n]], m + has_x0) for G in system.blocks],
        C=[matrix([row[:n] for row in G[n:]], n) for G in system.blocks],
        D=[matrix([row[n:] for row in G[n:]], m) for G in system.blocks],
        x0=matrix([[0] * m + [x] * has_x0 for x in system.x0], m + has_x0),
    )


def terms(matrices: list[Matrix], law: Law) -> tuple[list[Fraction], list[Matrix]]:
    """Weights w_k and matrices M_k such that E[M(p) X N(p)'] is the sum of w_k M_k X N_k'.

    M_0 is the mean of M(p). The others make up its covariance.
    """
    mean, deviations, weight = moments(law)

    def at(point: Point) -> Matrix:
        active = [x * M for x, M in zip(point, matrices, strict=True) if x]
        return total(active or [0 * matrices[0]])

    return [Fraction(1)] + [weight] * len(deviations), [at(point) for point in [mean, *deviations]]


class Averaged(NamedTuple):
    """A system under a law: the `terms` of A, B and C."""

    law: Law
    weights: list[Fraction]
    A: list[Matrix]
    B: list[Matrix]
    C: list[Matrix]

    @classmethod
    def of(cls, family: Family, law: Law) -> "Averaged":
        weights, A = terms(family.A, law)
        B = terms(family.B, law)[1]
        B[0] += family.x0  # x0 does not depend on p
        return cls(law, weights, A, B, terms(family.C, law)[1])

    @property
    def n(self) -> int:
        return self.A[0].whole.nrows()

    def dual(self) -> "Averaged":
        """Its outputs have the mean squares that the inputs of this system cause."""
        return self._replace(A=[A.T for A in self.A], B=[C.T for C in self.C], C=[B.T for B in self.B])


def sandwiches(weights: list[Fraction], left: list[Matrix], P: Matrix, right: list[Matrix]) -> list[Matrix]:
    """Each w_k left_k P right_k'. A product is quickest with the sparse factor first."""
    transposed = P.T
    return [w * (M @ (N @ transposed).T) for w, M, N in zip(weights, left, right, strict=True)]


def W(first: Averaged, second: Averaged) -> Matrix:
    """The block of W = E[B(p) B(p)'] whose rows are the first system's, and columns the second's."""
    return total(w * (B1 @ B2.T) for w, B1, B2 in zip(first.weights, first.B, second.B, strict=True))


def L(first: Averaged, second: Averaged, discount: Fraction, P: Matrix) -> Matrix:
    """The same block of L(P), from that block of P."""
    law = first.law
    if not law.continuous:
        return P - 1 / discount**2 * total(sandwiches(first.weights, first.A, P, second.A))
    drift = first.A[0] @ P + (second.A[0] @ P.T).T
    noise = sandwiches(first.weights[1:], first.A[1:], P, second.A[1:])
    return 2 * discount * P - total([drift, *(law.correlation * term for term in noise)])
