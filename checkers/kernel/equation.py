"""Input-output equations (Definitions 17 and 18); docs/equations.md says why this is sound.

An equation is about the discrete-time recursion from rest, whatever time base the system states.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from math import prod
from operator import mul
from typing import Any

from .ledger import Finding, Ledger, Polynomials
from .linear import inner
from .reading import fields, integers, items, need, rational, whole
from .scheduling import in_scheduling_set, pinned

Polynomial = dict[int, Any]  # monomial: nonzero coefficient. A monomial holds each exponent in 32 bits.
Table = list[list[Polynomial]]  # row i is Q_i, L_i1, ..., L_im
MAX_ORDER, MAX_WINDOWS, SPARE_TERMS = 300, 100_000, 200_000


def _sum(terms: Iterable[tuple[int, Any]]) -> Polynomial:
    total: Polynomial = defaultdict(int)
    for monomial, c in terms:
        total[monomial] += c
    return {monomial: c for monomial, c in total.items() if c}


def _point(entries: list[Any]) -> list[Any]:
    return [x.numerator if x.denominator == 1 else x for x in map(rational, entries)]


class Identity:
    """An equation, times the common denominator `unit` of its coefficients, on the ledger's system."""

    def __init__(self, ledger: Ledger, equation: Any) -> None:
        version, order, output, Q, L = fields(equation, "format order output Q L", "L0")
        need(version == "alpv-equation/1", "unknown equation format")
        self.ledger, self.system, self.order = ledger, ledger.given[0], whole(order, 0, MAX_ORDER)
        self.output, self.D = whole(output, 1, self.system.r) - 1, len(self.system.blocks)
        switched = [[int(i == j) for i in range(self.D)] for j in range(self.D)]
        self.points = switched if ledger.scheduling == "switched" else []  # empty for an infinite set
        self.points += ledger.scheduling.get("points", []) if type(ledger.scheduling) is dict else []
        self.pinned = {
            q: x.numerator if x.denominator == 1 else x for q, x in pinned(ledger.scheduling).items()
        }
        self.factors = {q: x for q, x in self.pinned.items() if x != 1}
        L = [equation.get("L0", [[]] * self.system.m), *items(L, order)]
        rows = [[Q_i, *items(L_i, self.system.m)] for Q_i, L_i in zip(items(Q, order + 1), L, strict=True)]
        terms = [fields(term, "coefficient powers") for f in chain(*rows) for term in items(f)]
        for _, powers in terms:
            lists = len(items(powers)) <= 10**5 and set(map(type, powers)) <= {list}
            need(lists and set(map(type, chain(*powers))) <= {int}, "expected triples of whole numbers")
        (coefficients,), self.unit = integers([[c for c, _ in terms]], 1, len(terms))
        read = zip(coefficients, (powers for _, powers in terms), strict=True)
        self.rows = [[[next(read) for _ in f] for f in row] for row in rows]
        self.monomial = cache(self.power)
        self.table: Table = [[_sum(self.term(*x) for x in f) for f in row] for row in self.rows]
        self.limit = 2 * len(terms) + SPARE_TERMS

    def power(self, triple: tuple[int, ...]) -> int:
        """The monomial P_ij^e. A pinned parameter is no variable."""
        i, j, e = items(list(triple), 3)
        monomial = whole(e, 1, 1000) << 32 * (whole(i, 0, self.order) * self.D + whole(j, 1, self.D) - 1)
        return 0 if j - 1 in self.pinned else monomial

    def term(self, coefficient: Any, powers: list[list[int]]) -> tuple[int, Any]:
        """The monomial, and the coefficient with the values of the pinned parameters in it."""
        monomial = sum(map(self.monomial, map(tuple, powers)))
        if self.factors:
            coefficient *= prod(self.factors.get(j - 1, 1) ** e for _, j, e in powers)
        return monomial, coefficient

    def put(self, table: Table, point: list[Any]) -> Table:
        """Give the newest parameters these values; the older ones move up a lag."""
        p, older = _point(point), 1 << 32 * self.D
        value = cache(lambda low: prod(x ** (low >> 32 * j & 2**32 - 1) for j, x in enumerate(p)))
        return [[_sum((x // older, c * value(x % older)) for x, c in f.items()) for f in r] for r in table]

    def windows(self, table: Table, chosen: tuple[Any, ...] = ()) -> Iterator[tuple[Table, Any]]:
        """The table at each p(t), ..., p(t - order) of a finite set, unless it is zero there."""
        need(len(self.points) ** (self.order + 1) <= MAX_WINDOWS, "there are too many scheduling sequences")
        if any(chain(*table)):
            if len(chosen) > self.order or not self.points:
                yield table, chosen
            for point in self.points if len(chosen) <= self.order else ():
                yield from self.windows(self.put(table, point), (*chosen, point))

    def cancels(self, table: Table, window: Any = ()) -> bool:
        """Substitute the system, newest time first: no input and no reachable state may be left over."""
        s, V = self.system, self.ledger.cover[1, "reachable"]
        kept = [next(j for j, x in enumerate(v) if x) for v in V.basis] + [s.n + self.output]
        frame = [v + [0] * s.m for v in V.basis]
        frame += [[V.unit * (j == s.n + k) for j in range(s.n + s.m)] for k in range(s.m)]
        blocks = [inner(frame, [G[i] for i in kept]) for G in s.blocks]  # transposed, in V's coordinates
        z, scale = [{}] * len(V.basis), 1
        for i, (Q, *L) in enumerate(table):
            p = _point(window[i]) if window else [self.pinned.get(q, 1) for q in range(self.D)]
            P = [0 if window else self.power((i, q + 1, 1)) for q in range(self.D)]
            z, scale = [*z, {x: c * scale for x, c in Q.items()}], scale * s.unit * V.unit
            z = [
                _sum(
                    (x + P_q, c * a)
                    for p_q, P_q, column in zip(p, P, columns, strict=True)
                    for f, g in zip(z, column, strict=True)
                    if (a := p_q * g)
                    for x, c in f.items()
                )
                for columns in zip(*blocks, strict=True)
            ]
            if z[-s.m :] != [{x: -c * scale for x, c in f.items()} for f in L]:
                return False
            z = z[: -s.m]
            if sum(map(len, z)) > self.limit:
                need(self.points, "the identity has too many terms")
                return False
        return not any(z)

    def at(self, table: Table, p: list[Any]) -> list[list[Any]]:
        """The values of the table at the end of a scheduling sequence."""
        for point in p[::-1][: self.order + 1]:
            table = self.put(table, point)
        return [[f.get(0, 0) for f in row] for row in table]

    def residual(self, values: list[list[Any]], p: list[Any], u: list[Any]) -> Any:
        """E(f, w) of Definition 18."""
        return (
            sum(
                Q * self.system.output(p[:t], u[:t])[self.output] + sum(map(mul, L, map(rational, u[t - 1])))
                for t, (Q, *L) in zip(range(len(p), 0, -1), values, strict=False)
            )
            / self.unit
        )


def trajectory(ledger: Ledger, p: Any, u: Any) -> Finding:
    """Signals of the right shape, with p inside the scheduling set."""
    integers(u, len(items(p)), ledger.system(1).m)
    integers(p, None, len(ledger.given[0].blocks))
    need(all(in_scheduling_set(point, ledger.scheduling) for point in p), "p leaves the scheduling set")
    ledger.signals = p, u
    return {"length": len(p)}


def satisfied(ledger: Ledger, claim: dict[str, Any]) -> dict[str, object]:
    """Proved: all cancels, and Q_0 is not zero at p. Refuted: E is not zero there, or Q_0 always is."""
    p, u = ledger.signals
    need(p, "there is no trajectory")
    need(not any(ledger.given[0].x0), "an equation is about a system at rest, and this one has an x0")
    E = Identity(ledger, claim["equation"])
    ledger.equation = Polynomials(E.output + 1, E.rows, E.unit)
    need(len(p) > E.order + 1, "the trajectory must end after the time t = order")
    if claim["verdict"] != "proved":
        ledger.residual = E.residual(E.at(E.table, p), p, u)
        return {"refuted": ledger.residual or not any(E.windows([E.table[0][:1]]))}
    need((1, "reachable") in ledger.cover and E.at([E.table[0][:1]], p)[0][0], "no span, or Q_0 is zero at p")
    return {"proved": E.cancels(E.table) or (E.points and all(E.cancels(*x) for x in E.windows(E.table)))}
