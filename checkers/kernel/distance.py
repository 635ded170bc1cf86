"""Rigorous bounds on the relative distance that docs/rounded.md defines.

An energy is the sum of squares of the Markov parameters of one length. A function that takes `up`
rounds so that its result is an upper bound (True) or a lower one.
"""

from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import accumulate, islice
from operator import mul

from .linear import inner, largest, multiplier, scaled, transpose
from .reading import Rows, need
from .systems import System

ROUND = {up: Context(30, ROUND_CEILING if up else ROUND_FLOOR, MIN_EMIN, MAX_EMAX) for up in (False, True)}
FLOOR = Decimal("1e-8")  # the square of the share of later lengths in the scale of an earlier one


def gramians(system: System, bits: int, up: bool) -> Iterator[tuple[Rows, int]]:
    """P_0 = B B', P_{k+1} = sum of A_q P_k A_q', each cut to `bits` bits, and the shift that cut it.

    Cutting moves a matrix by less than n in norm and the step is monotone, so n on the diagonal
    keeps the order of symmetric matrices.
    """
    A, B = system.actions("reachable"), transpose(system.starts("reachable"))
    P = inner(B, B)
    while True:
        shift = max(0, largest(P).bit_length() - bits)
        slack = (system.n if up else -system.n) if shift else 0
        P = [[(x >> shift) + slack * (i == j) for j, x in enumerate(row)] for i, row in enumerate(P)]
        yield P, shift
        terms = [inner(A_q, inner(A_q, P)) for A_q in A]
        P = [list(map(sum, zip(*rows, strict=True))) for rows in zip(*terms, strict=True)]


def _sums(system: System, bits: int, up: bool) -> Iterator[tuple[int, int]]:
    """The energy of each length in integers, and the bits cut from it."""
    C = system.starts("observable")
    if len(system.blocks) > 1:
        for P, shift in gramians(system, bits, up):
            yield sum(sum(map(mul, c, cP)) for c, cP in zip(C, inner(C, P), strict=True)), shift
    # One parameter: follow the columns of A^k B, each entry known to within `error`.
    A, X, error = system.actions("reachable")[0], system.starts("reachable"), 0
    gain_A, gain_C = (largest([[sum(map(abs, row)) for row in M]]) for M in (A, C))
    times_A, times_C = multiplier(A, 1 << bits), multiplier(C, 1 << bits)
    while True:
        shift = max(0, largest(X).bit_length() - bits)
        X, error = [[x >> shift for x in row] for row in X], (error >> shift) + 2 * (shift > 0)
        slack = gain_C * error if up else -gain_C * error
        yield sum(max(0, abs(y) + slack) ** 2 for x in X for y in times_C(x)), 2 * shift
        X, error = list(map(times_A, X)), gain_A * error


def energies(system: System, count: int, bits: int, time_scale: int, up: bool) -> list[Decimal]:
    """The energy of the feedthrough, then of `count` lengths."""
    rounded, square = ROUND[up], system.unit**2
    result = [rounded.divide(sum(x * x for row in system.feedthrough() for x in row), square)]
    unit = rounded.divide(1, square**2)
    for total, shift in islice(_sums(system, bits, up), count):
        unit = rounded.multiply(unit, 1 << shift)
        result.append(rounded.multiply(unit, max(0, total)))
        unit = rounded.divide(rounded.multiply(unit, time_scale**2), square)
    return result


def envelope(system: System, F: Rows, shift: int, top: int, bottom: int) -> Decimal:
    """A number e such that length k has energy at most e g^k, for the growth g = top / bottom.

    With P = F F' / 4^shift, g (P - B B') - sum of A_q P A_q' must be diagonally dominant. Then it is
    positive semidefinite, and P_k is at most g^k P by induction.
    """
    columns, B = transpose(F), scaled(transpose(system.starts("reachable")), 1 << shift)
    terms = [(top * system.unit**2, F), (-top, B)]
    terms += [(-bottom, inner(A_q, columns)) for A_q in system.actions("reachable")]
    for i, rows in enumerate(zip(*(scaled(inner(G, G), weight) for weight, G in terms), strict=True)):
        row = list(map(sum, zip(*rows, strict=True)))
        need(2 * row[i] >= sum(map(abs, row)), "the Lyapunov inequality is not diagonally dominant")
    total = sum(x * x for row in inner(system.starts("observable"), columns) for x in row)
    return ROUND[True].divide(total, system.unit**2 << 2 * shift)


def _over(top: Decimal, bottom: Decimal, up: bool) -> Decimal:
    return ROUND[up].divide(top, bottom) if bottom else Decimal("Infinity" if top else 0)


def squared_distances(
    errors: list[Decimal], under: list[Decimal], over: list[Decimal], up: bool
) -> list[Decimal]:
    """From the energies of the difference, and of the first system rounded against `up` and with it."""
    under, over, result = *([sizes[0], *accumulate(sizes[1:], max)] for sizes in (under, over)), []
    for k, error in enumerate(errors):
        start = max(k, 1)
        ahead = max(
            min(under[j], _over(ROUND[not up].multiply(under[j], under[j]), over[2 * j - start], not up))
            for j in range(start, (len(under) - 1 + start) // 2 + 1)
        )
        scale = max(under[k], ROUND[not up].multiply(FLOOR, ahead))
        result.append(min(_over(error, scale, up), _over(ROUND[up].add(over[k], error), ahead, up)))
    return result
