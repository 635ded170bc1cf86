"""Rigorous bounds on the relative distance between the first Markov parameters (docs/markov.md).

An energy is the sum of squares of the Markov parameters of one length; x0 counts as one more column of
B. A function that takes `up` rounds so that its result is an upper bound (True) or a lower one.
"""

from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, chain, compress, islice
from operator import mul
from typing import Any

from .ledger import BOTH, Finding, Ledger
from .linear import inner, largest, multiplier, scaled, transpose
from .reading import Rows, integers, items, need, rational, whole
from .systems import System

ROUND = {up: Context(30, ROUND_CEILING if up else ROUND_FLOOR, MIN_EMIN, MAX_EMAX) for up in (False, True)}
FLOOR = Decimal("1e-8")  # the square of the share of later lengths in the scale of an earlier one
_LN = lru_cache(10_000)(ROUND[True].ln)


def time_scale(system: System) -> int:
    """A power of ten that makes A of size 1 if all of it is tiny; otherwise 1.

    Such a response dies out at once, so any error in A would pass. Entries below 1e-15 are taken for
    rounding noise, and if no state feeds back into itself, they are gains and not a time scale.
    """
    A, states = system.actions("reachable"), range(system.n)
    ratio = system.unit // max(map(largest, A))
    try:
        if 10**3 <= ratio < 10**15:
            TopologicalSorter(
                {i: [j for A_q in A for j in compress(states, A_q[i])] for i in states}
            ).prepare()
    except CycleError:
        return 10 ** (len(str(ratio)) - 1)
    return 1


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


def _outward(value: Decimal, up: bool) -> Decimal:
    """ln and exp round to the nearest, so the next number is a bound."""
    return value if value.is_infinite() else (ROUND[up].next_plus if up else ROUND[up].next_minus)(value)


def _ahead(own: list[Decimal], other: list[Decimal], last: int, up: bool) -> Iterator[Decimal]:
    """L_k, for the feedthrough and each length: the largest later P_j, taken back to k at the steepest
    growth that follows j. `own` is P rounded with `up`, and `other` against it."""
    rounded, against, lines = ROUND[up], ROUND[not up], []
    later = [_outward(_LN(x), not up) for x in other]
    for j in filter(own.__getitem__, range(1, last + 1)):
        size = _outward(_LN(own[j]), up)
        slopes = (against.divide(against.subtract(x, size), d) for d, x in enumerate(later[j + 1 :], 1))
        lines.append((j, size, max([Decimal(0), *slopes])))
    for k in chain([1], range(1, last + 1)):
        back = [rounded.fma(k - j, slope, size) for j, size, slope in lines if j > k]
        yield max(own[k], _outward(rounded.exp(max(back)), up)) if back else own[k]


def squared_distances(
    errors: list[Decimal], under: list[Decimal], over: list[Decimal], last: int, up: bool
) -> list[Decimal]:
    """From the energies of the difference, and of the first system rounded against `up` and with it."""
    under, over, result = *([sizes[0], *accumulate(sizes[1:], max)] for sizes in (under, over)), []
    for k, (error, ahead) in enumerate(zip(errors, _ahead(under, over, last, not up), strict=False)):
        scale = max(under[k], ROUND[not up].multiply(FLOOR, ahead))
        result.append(min(_over(error, scale, up), _over(ROUND[up].add(over[k], error), ahead, up)))
    return result


def known_energies(
    ledger: Ledger, index: int, up: bool, lengths: Any, count: int, bits: int
) -> list[Decimal]:
    """Bounds for the feedthrough and `count` lengths; past those that are followed, what is known."""
    system, scale = ledger.system(index), time_scale(ledger.system(1))
    key = index, whole(lengths, 0, count), bits, up
    if key not in ledger.energies:
        ledger.energies[key] = energies(system, lengths, bits, scale, up)
    size, growth = ledger.envelopes.get(index, (Decimal("Infinity"), Decimal(1)))
    times, first = ROUND[True].multiply, size if up and system.n else Decimal(0)
    known = list(accumulate([times(growth, scale**2)] * count, times, initial=first))
    return ledger.energies[key] + known[lengths:count]


def lyapunov(ledger: Ledger, system: Any, factor: Any, shift: Any, growth: Any) -> Finding:
    """The rule that bounds the energy of every length at once."""
    s, rate = ledger.system(system), rational(growth).as_integer_ratio()
    need(rate[0] > 0, "the growth is not positive")
    size = envelope(s, integers(factor, s.n, s.n)[0], whole(shift, 0, 2**20), *rate)
    ledger.envelopes[system] = size, ROUND[True].divide(*rate)
    return {"system": system, "envelope": ledger.envelopes[system]}


def distance(ledger: Ledger, bound: Any, lengths: Any, bits: Any) -> Finding:
    """The rule that follows so many lengths of the difference, and of system 1 from below and above."""
    need(bound in ("upper", "lower"), "unknown bound")
    count, up = ledger.system(BOTH).n, bound == "upper"
    horizon = count + 2 * ledger.system(1).n + 1
    series = zip((BOTH, 1, 1), (up, False, True), items(lengths, 3), (count, horizon, horizon), strict=True)
    errors, low, high = (known_energies(ledger, *one, whole(bits, 1, 2**20)) for one in series)
    under, over = (low, high) if up else (high, low)
    ledger.distances[up] = squared_distances(errors, under, over, horizon - ledger.system(1).n, up)
    return {"up": up, "squares": ledger.distances[up]}


def compare(ledger: Ledger, rtol: Fraction) -> tuple[bool, bool]:
    """Whether the distance is known to be at most rtol, and whether it is known to be larger."""
    upper, lower = ledger.distances.get(True), ledger.distances.get(False)
    return bool(upper and max(upper) <= rtol**2), bool(lower and max(lower) > rtol**2)
