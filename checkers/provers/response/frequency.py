"""Frequency responses in doubles, to see what an RMS error can hide. Estimates, and no proof."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import schur

from .floats import balancing

POINTS = 500
NOISE = 1e-9  # a path this much weaker than the others of its input and its output may be rounding


def frequencies(rates: np.ndarray, continuous: bool) -> np.ndarray:
    """In radians for each unit of time, or each step. They cover these poles and hit each resonance."""
    rates = rates[np.isfinite(rates)]
    sizes = abs(rates) if rates.size else np.ones(1)
    low = sizes.min() / 30 if continuous else min(sizes.min(), 1) / 30
    high = sizes.max() * 10 if continuous else np.pi
    damped = abs(np.real(rates)) > 1e-8 * np.imag(rates)
    peaks = np.imag(rates)[damped & (low < np.imag(rates)) & (np.imag(rates) < high)]
    return np.union1d(np.geomspace(1.01 * low, high, POINTS), peaks)


def transfer(A: np.ndarray, B: np.ndarray, C: np.ndarray, D: np.ndarray, s: np.ndarray) -> np.ndarray:
    """C (s I - A)⁻¹ B + D, for each s."""
    units = 2.0 ** balancing(A)
    T, U = schur(A * units / units[:, None], output="complex")[:2] if len(A) else (A, A)
    left, right = C * units @ U, U.conj().T @ (B / units[:, None])
    states = np.zeros((len(A), len(s), B.shape[1]), dtype=complex)
    for i in reversed(range(len(A))):
        states[i] = (right[i] + np.tensordot(T[i, i + 1 :], states[i + 1 :], 1)) / (s - T[i, i])[:, None]
    return np.tensordot(left, states, 1).transpose(1, 0, 2) + D


class Peak(NamedTuple):
    share: float  # the difference, over the largest gain of the same path in system 1
    frequency: float
    output: int
    input: int


def largest_difference(first: np.ndarray, second: np.ndarray, w: np.ndarray) -> Peak:
    """Between two results of `transfer`, over the frequencies w and the paths from an input to an output."""
    gains = abs(first).max(axis=0)
    neighbours = np.sqrt(gains.max(axis=1, keepdims=True)) * np.sqrt(gains.max(axis=0))
    shares = np.nan_to_num(
        abs(first - second) / np.where(gains > NOISE * neighbours, gains, np.inf), posinf=0
    )
    k, i, j = np.unravel_index(shares.argmax(), shares.shape)
    return Peak(float(shares[k, i, j]), float(w[k]), int(i) + 1, int(j) + 1)
