"""Equivalence within a tolerance: find a precision at which the kernel's bounds decide."""

from fractions import Fraction
from itertools import islice
from math import floor, log2, log10
from operator import mul

import numpy as np

from ..errors import Undecided
from ..kernel.distance import gramians, squared_distances
from ..kernel.ledger import BOTH
from ..kernel.linear import largest, transpose
from ..kernel.reading import Rows
from ..kernel.systems import System
from ..numbers import Exact, approximate
from ..progress import report
from .counterexample import Entry, feedthrough_entry, prove_difference
from .derivation import Derivation
from .exact import inner

MAX_BITS = 2**16
MAX_PRODUCTS = 5e10  # of 128-bit integers in the kernel, which is about an hour


def _dynamics(system: System) -> tuple[np.ndarray, Fraction]:
    """Every A_q as doubles of at most 1, and the factor taken out."""
    A = system.actions("reachable")
    top = max(map(largest, A))
    return (np.array(A, dtype=object) / top).astype(float), Fraction(top, system.unit)


def time_scale(system: System) -> int:
    """A power of ten that makes A of size 1 if all of it is tiny; otherwise 1.

    Such a response dies out at once, so in discrete time any error in A would pass. Entries below
    1e-15 are taken for rounding noise, and a nilpotent A has no time scale of its own.
    """
    if not system.n:
        return 1
    A, size = _dynamics(system)
    if 1e-15 < size < 1e-3 and abs(np.linalg.eigvals(A)).max() > 0.01:
        return 10 ** -floor(log10(size) + 1)
    return 1


def _first_precision(both: System, first: System, scale: int) -> int:
    """With one parameter, the kernel's error bound grows by the row sums of A, and the signal by less."""
    if len(both.blocks) > 1 or not both.n:
        return 128
    A, size = _dynamics(both)
    floor_rate = float(min(1, max(1 / (size * scale), Fraction(1, 2**500))))
    loss = abs(A[0]).sum(axis=1).max() / max(abs(np.linalg.eigvals(A)).max(), floor_rate)
    return min(MAX_BITS, 128 + int((both.n + 2 * first.n) * log2(max(1, loss))))


def _best(values: list[int]) -> int:
    return values.index(max(values))


def _large_entry(both: System, length: int, bits: int) -> Entry:
    """A Markov entry of this length that is at least of average size, chosen from its last letter back."""
    A = both.actions("observable")
    if len(A) == 1:
        X = both.starts("reachable")
        for _ in range(length):
            X = inner(X, transpose(A[0]))
        M = [abs(y) for row in inner(both.starts("observable"), X) for y in row]
        return Entry.of_markov(both, [1] * length, *divmod(_best(M), both.m))
    rows, choices = both.starts("observable"), []
    for P, _ in reversed(list(islice(gramians(both, bits, False, inner), length + 1))):
        choices.append(_best([sum(map(mul, c, cP)) for c, cP in zip(rows, inner(rows, P), strict=True)]))
        chosen: Rows = [rows[choices[-1]]]
        rows = [inner(chosen, A_q)[0] for A_q in A]
    column = _best([abs(y) for y in inner(chosen, both.starts("reachable"))[0]])  # pyright: ignore[reportPossiblyUnboundVariable]
    return Entry.of_markov(both, [q + 1 for q in reversed(choices[1:])], choices[0], column)


def prove_distance(proof: Derivation, rtol: Exact, scale: int) -> bool:
    """Whether the relative distance is at most rtol. If it is not, the proof also shows where."""
    first, both = proof.ledger.system(1), proof.ledger.system(BOTH)
    bits = _first_precision(both, first, scale)
    while True:
        if len(both.blocks) > 1 and len(both.blocks) * both.n**4 * (bits / 128) ** 2 > MAX_PRODUCTS:
            raise Undecided(
                f"the systems are not exactly equivalent, and bounding their distance with {both.n} states "
                f"side by side and {len(both.blocks)} parameters at {bits} bits is past the work limit"
            )
        report(f"bounding the distance over {both.n} word lengths at {bits} bits")
        upper = squared_distances(first, both, both.n, bits, scale, True, inner)
        if max(upper) <= rtol**2:
            proof.add("distance", bound="upper", lengths=both.n, bits=bits, time_scale=scale)
            return True
        lower = squared_distances(first, both, both.n, bits, scale, False, inner)
        lengths = next((k for k, square in enumerate(lower) if square > rtol**2), None)
        if lengths is not None:
            proof.add("distance", bound="lower", lengths=lengths, bits=bits, time_scale=scale)
            if entry := _large_entry(both, lengths - 1, bits) if lengths else feedthrough_entry(both):
                prove_difference(proof, entry)
            return False
        low, high = max(lower), max(upper)
        if 2 * bits > MAX_BITS or (high.is_finite() and (high - low).scaleb(20) < high):
            span = " and ".join(approximate(x.sqrt(), 12, up) for x, up in ((low, False), (high, True)))
            raise Undecided(f"the distance lies between {span}, which does not tell it from the tolerance")
        bits *= 2
