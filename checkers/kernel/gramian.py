"""The one rule for the response: it encloses a Gramian, and with it each channel's mean square.

docs/response.md says why it is sound. In short, for any symmetric P and any X = F F':

1. If L(X) is strictly diagonally dominant, then L is stable, and its inverse keeps the order.
2. If also ±(W - L(P)) is at most s L(X), then the true Gramian lies between P - s X and P + s X.
"""

from fractions import Fraction
from typing import Any

from .averaging import Averaged, L, W, read_discount, read_law, sandwiches
from .ledger import SIDES, Case, Channel, Enclosure, Finding, Interval, Ledger
from .matrices import Matrix, total
from .reading import fields, integers, items, need, rational


def margins(system: Averaged, discount: Fraction, X: Matrix, weights: list[int]) -> list[Fraction]:
    """By how much the diagonal of each row of L(X) outweighs the rest, with these weights on the columns."""
    image = L(system, system, discount, X)
    rows = zip(image.diagonal(), weights, image.row_sums(weights), strict=True)
    return [(own + abs(own)) * weight - whole_row for own, weight, whole_row in rows]


def _read_triangle(rows: Any, n: int, kind: Any) -> Matrix:
    """A lower triangular matrix, from rows that end at the diagonal."""
    padded = [items(row, i) + [0] * (n - i) for i, row in enumerate(items(rows, n), 1)]
    whole, unit = integers(padded, n, n)
    return Matrix.of(whole, n, Fraction(1, unit), kind)


def _read_gramian(blocks: Any, sizes: list[int], kind: Any) -> dict[tuple[int, int], Matrix]:
    """The blocks of a symmetric P, on and below its diagonal. One on the diagonal is T + T'."""
    places = [(a, b) for a in range(len(sizes)) for b in range(a + 1)]
    P = {}
    for (a, b), block in zip(places, items(blocks, len(places)), strict=True):
        factor, rows = fields(block, "factor rows")
        if a == b:
            T = _read_triangle(rows, sizes[a], kind)
            P[a, b] = rational(factor) * (T + T.T)
        else:
            whole, unit = integers(rows, sizes[a], sizes[b])
            P[a, b] = Matrix.of(whole, sizes[b], rational(factor) / unit, kind)
    return P


def _read_weights(weights: Any, sizes: list[int]) -> list[list[int]]:
    """A positive number for each state of each system."""
    (flat,), _ = integers([weights], 1, sum(sizes))
    need(all(weight > 0 for weight in flat), "a weight is not positive")
    return [flat[: sizes[0]], flat[sizes[0] :]][: len(sizes)]


def _residual_sums(
    systems: list[Averaged], discount: Fraction, P: dict[tuple[int, int], Matrix], weights: list[list[int]]
) -> list[list[Fraction]]:
    """For each system and each of its states, the weighted absolute sum of that row of W - L(P)."""
    residual = {}
    for (a, b), block in P.items():
        residual[a, b] = W(systems[a], systems[b]) - L(systems[a], systems[b], discount, block)
        residual[b, a] = residual[a, b].T
    found = []
    for a in range(len(systems)):
        blocks = [residual[a, b].row_sums(weights[b]) for b in range(len(systems))]
        found.append([sum(parts, Fraction(0)) for parts in zip(*blocks, strict=True)])
    return found


def _outputs(first: Averaged, second: Averaged, P: Matrix) -> list[Fraction]:
    """The diagonal of E[C_first(p) P C_second(p)']."""
    return total(sandwiches(first.weights, first.C, P, second.C)).diagonal()


def _around(centre: Fraction, radius: Fraction) -> Interval:
    return Interval(max(Fraction(0), centre - radius), centre + radius)


def _by_channel(side: str, values: list[Interval], opposite: int) -> dict[Channel, Interval]:
    """The values are those of the outputs, or of the inputs. A lone channel opposite them has their sum."""
    own, other = ("output", "input") if side == "reachable" else ("input", "output")
    found = {(own, k): value for k, value in enumerate(values, 1)}
    if opposite == 1:
        found[other, 1] = Interval(sum(x.low for x in values), sum(x.high for x in values))
    return found


def gramian(
    ledger: Ledger,
    time: Any,
    over: Any,
    correlation: Any,
    discount: Any,
    side: Any,
    P: Any,
    F: Any,
    weights: Any,
) -> Finding:
    """With one factor F, the step is about system 1. With two, it is about the error as well."""
    need(side in SIDES, "unknown side")
    need(1 <= len(items(F)) <= len(ledger.given), "expected a factor for system 1, or for each system")
    law = read_law(time, over, correlation, len(ledger.given[0].blocks))
    discount = read_discount(discount, law)
    systems = [Averaged.of(ledger.family(index), law) for index in (1, 2)[: len(F)]]
    if side == "observable":
        systems = [system.dual() for system in systems]
    sizes = [system.n for system in systems]
    P, weights = _read_gramian(P, sizes, ledger.integers), _read_weights(weights, sizes)

    radii = []  # for each system and each of its outputs, the mean square that s X gives it
    residuals = _residual_sums(systems, discount, P, weights)
    for system, rows, own_weights, residual in zip(systems, F, weights, residuals, strict=True):
        factor = _read_triangle(rows, system.n, ledger.integers)
        X = factor @ factor.T
        margin = margins(system, discount, X, own_weights)
        need(all(c > 0 for c in margin), "L(X) is not diagonally dominant")
        s = max((delta / c for delta, c in zip(residual, margin, strict=True)), default=Fraction(0))
        radii.append(_outputs(system, system, s * X))

    opposite = systems[0].B[0].whole.ncols()
    squares = {(a, b): _outputs(systems[a], systems[b], block) for (a, b), block in P.items()}
    own = _by_channel(side, list(map(_around, squares[0, 0], radii[0])), opposite)
    error = {}
    if len(systems) == 2:
        parts = zip(squares[0, 0], squares[1, 0], squares[1, 1], radii[0], radii[1], strict=True)
        values = [_around(first - 2 * cross + second, r1 + r2) for first, cross, second, r1, r2 in parts]
        error = _by_channel(side, values, opposite)
    ledger.enclosures.setdefault(law, {})[side, discount, len(systems)] = Enclosure(discount, own, error)
    return {"case": Case(law, discount), "side": side, "systems": len(systems)}
