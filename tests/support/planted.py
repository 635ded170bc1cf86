"""Large systems whose ranks are known by construction: Kalman blocks behind a change of basis."""

from fractions import Fraction

import numpy as np
from flint import fmpz_mat


def _basis(n, random):
    """A dense integer matrix of determinant 1 and its inverse, both with small entries."""
    order, half = random.permutation(n), n // 2
    upper, lower = np.zeros((2, n, n), dtype=int)
    upper[:half, half:] = random.integers(-1, 2, (half, n - half))
    lower[half:, :half] = random.integers(-1, 2, (n - half, half))
    I, U, L = (fmpz_mat(M[order][:, order].tolist()) for M in (np.eye(n, dtype=int), upper, lower))
    return (I + U) * (I + L), (I - L) * (I - U)


def _array(matrices):
    return np.array([[list(map(int, row)) for row in M.tolist()] for M in matrices], dtype=object)


def planted(order, unobservable=0, unreachable=0, neither=0, parameters=1, decimals=False, seed=0):
    """(A, B, C) with two inputs and two outputs. Random blocks are reachable and observable, so the
    minimal order is `order`, and the two ranks are `order + unobservable` and `order + unreachable`.

    The entries are small integers, or 17-digit decimals: doubles if the system is minimal, and
    otherwise exact, since rounding would make it minimal.
    """
    random, n = np.random.default_rng(seed), order + unobservable + unreachable + neither
    shapes = [(parameters, n, n), (parameters, n, 2), (parameters, 2, n)]
    if decimals and n == order:
        return tuple(random.standard_normal(shape) / np.sqrt(n * parameters) for shape in shapes)
    top = 10**16 if decimals else 3
    A, B, C = (random.integers(-top, top + 1, shape) for shape in shapes)
    if n == order:
        return A, B, C
    kinds = np.repeat(range(4), [order, unobservable, unreachable, neither])
    reached, seen = kinds < 2, kinds % 2 == 0
    A[:, (~reached[:, None] & reached) | (seen[:, None] & ~seen)] = 0
    B[:, ~reached], C[:, :, ~seen] = 0, 0
    S, inverse = _basis(n, random)
    A, B, C = ([fmpz_mat(M.tolist()) for M in family] for family in (A, B, C))
    hidden = map(_array, ([S * M * inverse for M in A], [S * M for M in B], [M * inverse for M in C]))
    return tuple(M * Fraction(1, 10**17) if decimals else M.astype(int) for M in hidden)
