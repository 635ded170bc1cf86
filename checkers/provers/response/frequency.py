"""Transfer functions in doubles. Estimates, and no proof."""

import numpy as np
from scipy.linalg import schur

from .floats import balancing

POINTS = 500
EPSILON = 2.0**-53


def frequencies(rates: np.ndarray, continuous: bool) -> np.ndarray:
    """In radians for each unit of time, or each step. They cover these rates and hit each resonance."""
    rates = rates[np.isfinite(rates) & (rates != 0)]
    sizes = abs(rates) if rates.size else np.ones(1)
    low = sizes.min() / 30 if continuous else min(sizes.min(), 1) / 30
    high = sizes.max() * 10 if continuous else np.pi
    damped = abs(np.real(rates)) > 1e-6 * np.imag(rates)
    peaks = np.imag(rates)[damped & (low < np.imag(rates)) & (np.imag(rates) < high)]
    return np.union1d(np.geomspace(1.01 * low, high, POINTS), peaks)


def _states(A: np.ndarray, B: np.ndarray, s: np.ndarray) -> np.ndarray:
    """(s I - A)⁻¹ B, for each s."""
    units = 2.0 ** balancing(A)
    T, U = schur(A * units / units[:, None], output="complex")[:2] if len(A) else (A, A)
    right, X = U.conj().T @ (B / units[:, None]), np.zeros((len(A), len(s), B.shape[1]), dtype=complex)
    for i in reversed(range(len(A))):
        X[i] = (right[i] + np.tensordot(T[i, i + 1 :], X[i + 1 :], 1)) / (s - T[i, i])[:, None]
    return np.tensordot(units[:, None] * U, X, 1).transpose(1, 0, 2)


def transfer(A: np.ndarray, B: np.ndarray, C: np.ndarray, s: np.ndarray) -> np.ndarray:
    """C (s I - A)⁻¹ B, for each s."""
    return C @ _states(A, B, s)


def rounding_errors(A: np.ndarray, B: np.ndarray, C: np.ndarray, s: np.ndarray, size: float) -> np.ndarray:
    """How far each entry of `transfer` moves if A, which has this size, is rounded in other coordinates."""
    columns, rows = (
        np.hypot.reduce(abs(_states(*pair, s)), axis=1, initial=0) for pair in ((A, B), (A.T, C.T))
    )
    return EPSILON * (size + abs(s))[:, None, None] * rows[:, :, None] * columns[:, None, :]
