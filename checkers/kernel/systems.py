"""Systems with integer entries over one denominator (Definition 1, with feedthrough and an initial state)."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from .linear import Subspace, inner, scaled, transpose
from .reading import Rows, fields, integers, items, need, whole
from .scheduling import is_box


class System(NamedTuple):
    n: int
    m: int
    r: int
    blocks: list[Rows]  # unit * [[A_q, B_q], [C_q, D_q]] for each q
    unit: int
    x0: list[int]  # unit * the initial state

    def starts(self, side: str) -> Rows:
        """The columns of every B_q and then x0 unless it is zero, or the rows of every C_q."""
        if side == "reachable":
            columns = [[row[self.n + j] for row in G[: self.n]] for G in self.blocks for j in range(self.m)]
            return [*columns, self.x0] if any(self.x0) else columns
        return [row[: self.n] for G in self.blocks for row in G[self.n :]]

    def actions(self, side: str) -> list[Rows]:
        """Every A_q, or its transpose."""
        A = [[row[: self.n] for row in G[: self.n]] for G in self.blocks]
        return A if side == "reachable" else list(map(transpose, A))

    def feedthrough(self) -> Rows:
        return [row[self.n :] for G in self.blocks for row in G[self.n :]]

    def at_rest(self) -> "System":
        return self._replace(x0=[0] * self.n)

    def output(self, p: Any, u: Any) -> list[Fraction]:
        """The last output from the initial state (Definition 2); p and u have a row a time step."""
        (p, p_unit), (u, unit) = integers(p, None, len(self.blocks)), integers(u, len(p), self.m)
        need(p, "a trajectory has no time step")
        # `both` is the state, then the output, times unit * growth.
        both, growth = [unit * x for x in self.x0], self.unit
        for weights, inputs in zip(p, u, strict=True):
            z = both[: self.n] + [growth * x for x in inputs]
            active = [(w, G) for w, G in zip(weights, self.blocks, strict=True) if w]
            both = [sum(w * sum(map(mul, G[i], z)) for w, G in active) for i in range(self.n + self.r)]
            growth *= self.unit * p_unit
        return [Fraction(y, unit * growth) for y in both[self.n :]]


def read_system(model: Any) -> System:
    version, n, m, r, A, B, C, scheduling = fields(
        model, "format n m r A B C scheduling", "D name source dt x0"
    )
    n, m, r, count = whole(n, 0, 10**6), whole(m, 1, 10**6), whole(r, 1, 10**6), len(items(A))
    need(count, "a system has no parameter")
    rows = []
    for q in range(count):
        D = items(model["D"], count)[q] if "D" in model else [[0] * m] * r
        lefts = items(A[q], n) + items(items(C, count)[q], r)
        rights = items(items(B, count)[q], n) + items(D, r)
        rows += [items(left, n) + items(right, m) for left, right in zip(lefts, rights, strict=True)]
    rows.append(items(model.get("x0", [0] * n), n) + [0] * m)
    rows, unit = integers(rows, None, n + m)
    x0 = rows[-1][:n]
    second = "dt" in model or is_box(scheduling) or any(x0)
    need(
        version == f"alpv-model/{2 if second else 1}",
        "the model's format is unknown, or not that of its fields",
    )
    need(second or "x0" not in model, "alpv-model/1 has no x0")
    return System(n, m, r, [rows[q * (n + r) : (q + 1) * (n + r)] for q in range(count)], unit, x0)


def change_parameters(system: System, span: Subspace) -> System:
    """The system whose parameters are the coordinates of p in the span of the scheduling set."""
    if not span.normal:
        return system
    entries = [transpose(list(rows)) for rows in zip(*system.blocks, strict=True)]
    blocks = [[[sum(map(mul, p, entry)) for entry in row] for row in entries] for p in span.basis]
    return system._replace(blocks=blocks, unit=system.unit * span.unit, x0=[x * span.unit for x in system.x0])


def restricted(
    system: System, side: str, span: Subspace, inner: Callable[[Rows, Rows], Rows] = inner
) -> System:
    """The system on a span that holds its start vectors and that every A_q keeps.

    On the reachable side, the new states are the old ones at the span's pivots. The other side is its dual.
    """
    n, reachable, blocks = system.n, side == "reachable", []
    for G in system.blocks if reachable else map(transpose, system.blocks):
        kept = [G[j] for j in span.pivots] + G[n:]
        left = inner([row[:n] for row in kept], span.basis)
        right = scaled([row[n:] for row in kept], span.unit)
        block = [a + b for a, b in zip(left, right, strict=True)]
        blocks.append(block if reachable else transpose(block))
    x0 = [system.x0[j] * span.unit for j in span.pivots] if reachable else inner([system.x0], span.basis)[0]
    return System(len(span.basis), system.m, system.r, blocks, system.unit * span.unit, x0)


def side_by_side(first: System, second: System) -> System:
    """The system that feeds both, and whose output is the first's minus the second's."""
    unit, n1, n2 = lcm(first.unit, second.unit), first.n, second.n
    blocks = []
    for G1, G2 in zip(first.blocks, second.blocks, strict=True):
        G1 = [row[:n1] + [0] * n2 + row[n1:] for row in scaled(G1, unit // first.unit)]
        G2 = [[0] * n1 + row for row in scaled(G2, unit // second.unit)]
        outputs = [[x - y for x, y in zip(a, b, strict=True)] for a, b in zip(G1[n1:], G2[n2:], strict=True)]
        blocks.append(G1[:n1] + G2[:n2] + outputs)
    x0 = [x * (unit // s.unit) for s in (first, second) for x in s.x0]
    return System(n1 + n2, first.m, first.r, blocks, unit, x0)


def morphism_equations(first: System, second: System) -> Rows:
    """Definition 7 made homogeneous, diag(S, t) G = G' diag(S, t) and S x0 = t x0', in (S by rows, t)."""
    n, equations = first.n, []
    for G1, G2 in zip(first.blocks, second.blocks, strict=True):
        for i in range(n + first.r):
            for j in range(n + first.m):
                row = [0] * (n * n + 1)
                for unknown, k in [(i * n + k, k) for k in range(n)] if i < n else [(-1, i)]:
                    row[unknown] += G1[k][j] * second.unit
                for unknown, k in [(k * n + j, k) for k in range(n)] if j < n else [(-1, j)]:
                    row[unknown] -= G2[i][k] * first.unit
                equations.append(row)
    for i in range(n) if any(first.x0 + second.x0) else ():
        row = [0] * (n * n) + [-second.x0[i] * first.unit]
        row[i * n : (i + 1) * n] = [x * second.unit for x in first.x0]
        equations.append(row)
    return equations
