"""The change of basis that best relates two rounded systems, in doubles. An estimate, and no proof."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
from scipy.sparse.linalg import LinearOperator, lsqr

from ...kernel.systems import System
from .floats import balancing
from .stepping import Floats

MAX_DENSE = 5 * 10**6  # entries of the equations for S, up to which they are solved directly


class Estimate(NamedTuple):
    S: np.ndarray
    residual: float
    condition: float


class _Stacked(NamedTuple):
    A: np.ndarray  # one for each parameter
    B: np.ndarray  # every B_q side by side, then x0
    C: np.ndarray  # every C_q, one above the other

    @classmethod
    def of(cls, s: System) -> "_Stacked":
        A, B, C, _, x0 = Floats.of(s)
        return cls(A, np.column_stack([*B, x0]), np.vstack([*C]))

    def balanced(self) -> tuple["_Stacked", np.ndarray]:
        """With the units of its states, in which B and C have one size too."""
        units = 2.0 ** balancing(abs(self.A).sum(axis=0))
        sizes = abs(self.B / units[:, None]).max(), abs(self.C * units).max()
        units *= np.sqrt(sizes[0]) / np.sqrt(sizes[1]) if all(sizes) else 1
        return _Stacked(self.A * units / units[:, None], self.B / units[:, None], self.C * units), units


def _sizes(first: np.ndarray, second: np.ndarray, axis: int | tuple[int, int]) -> np.ndarray:
    sizes = np.maximum(*(np.linalg.norm(M, axis=axis, keepdims=True) for M in (first, second)))
    return np.maximum(sizes, 1e-8 * sizes.max() or 1)  # so that noise in place of a zero does not lead


def _levelled(first: _Stacked, second: _Stacked) -> tuple[_Stacked, _Stacked]:
    """The same equations for S, each with terms of size 1."""
    a, b, c = (_sizes(M, N, axis) for M, N, axis in zip(first, second, ((1, 2), 0, 1), strict=True))
    return _Stacked(first.A / a, first.B / b, first.C / c), _Stacked(second.A / a, second.B / b, second.C / c)


def _guesses(first: _Stacked, second: _Stacked) -> list[np.ndarray]:
    """S also relates the two under any feedback K and output injection L, which is one Sylvester equation."""
    random = np.random.default_rng(0)
    found: list[np.ndarray] = [np.zeros(first.A.shape[1:])]
    for _ in range(3):
        p, K, L = (
            random.standard_normal(shape) for shape in (len(first.A), first.B.T.shape, first.C.T.shape)
        )
        left, right = np.tensordot(p, second.A, 1) + L @ second.C, np.tensordot(p, first.A, 1) + first.B @ K
        with suppress(np.linalg.LinAlgError):
            found.append(scipy.linalg.solve_sylvester(left, -right, L @ first.C - second.B @ K))
    return [S for S in found if np.isfinite(S).all()]


def _solved(equations: np.ndarray, target: np.ndarray, n: int) -> np.ndarray:
    """For systems that are not minimal, many S fit. Of those it takes one that is well conditioned."""
    U, values, rows = np.linalg.svd(equations, full_matrices=False)
    kept = values > 1e-13 * values[0]
    least, free = (target @ U[:, kept] / values[kept]) @ rows[kept], rows[~kept]
    S = least + np.random.default_rng(0).standard_normal(len(free)) @ free
    for _ in range(30 if len(free) else 0):
        left, sizes, right = np.linalg.svd(S.reshape(n, n))
        S = least + free @ (np.median(sizes) * left @ right).ravel() @ free
    return S.reshape(n, n)


def _least_squares(first: _Stacked, second: _Stacked) -> np.ndarray:
    """For S A_q = A'_q S, S B = B' and C' S = C (Definition 7)."""
    n = len(first.B)
    target = np.concatenate([np.zeros(first.A.size), second.B.ravel(), first.C.ravel()])

    def image(flat: np.ndarray) -> np.ndarray:
        S = flat.reshape(n, n)
        return np.concatenate(
            [(S @ first.A - second.A @ S).ravel(), (S @ first.B).ravel(), (second.C @ S).ravel()]
        )

    def adjoint(flat: np.ndarray) -> np.ndarray:
        A, B, C = np.split(flat.ravel(), np.cumsum([first.A.size, first.B.size]))
        A = A.reshape(first.A.shape)
        turned = (A @ first.A.transpose(0, 2, 1) - second.A.transpose(0, 2, 1) @ A).sum(axis=0)
        return (turned + B.reshape(n, -1) @ first.B.T + second.C.T @ C.reshape(-1, n)).ravel()

    if len(target) * n * n <= MAX_DENSE:
        return _solved(np.array(list(map(image, np.eye(n * n)))).T, target, n)
    start = min(_guesses(first, second), key=lambda S: float(np.linalg.norm(image(S) - target)))
    operator = LinearOperator((len(target), n * n), image, adjoint, dtype=float)  # pyright: ignore[reportCallIssue]
    return lsqr(operator, target, atol=1e-16, btol=1e-16, iter_lim=400, x0=start.ravel())[0].reshape(n, n)


def _norm(M: np.ndarray) -> float:
    return float(scipy.linalg.norm(M.ravel()))  # which, unlike NumPy's, does not overflow


def _residual(S: np.ndarray, first: _Stacked, second: _Stacked) -> float:
    """The largest relative difference between the two sides of the equations for A, for B and for C."""
    sides = (S @ first.A, second.A @ S), (S @ first.B, second.B), (first.C, second.C @ S)
    return max(float(_norm(left - right) / (max(_norm(left), _norm(right)) or 1)) for left, right in sides)


def estimate(first: System, second: System) -> Estimate | None:
    """None if the dimensions differ, or the numbers are beyond the doubles."""
    if first.n != second.n:
        return None
    if not first.n:
        return Estimate(np.zeros((0, 0)), 0.0, 1.0)
    with suppress(ArithmeticError, ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        given = _Stacked.of(first), _Stacked.of(second)
        # A multiple of I commutes with S. In a fast-sampled plant it would drown the rest.
        shift = np.einsum("qii->q", given[0].A)[:, None, None] / first.n * np.eye(first.n)
        (one, before), (other, after) = (system._replace(A=system.A - shift).balanced() for system in given)
        S = _least_squares(*_levelled(one, other)) * after[:, None] / before
        if isfinite(residual := _residual(S, *given)):
            return Estimate(S, residual, float(np.linalg.cond(S)))
    return None


def condition_of(S: Sequence[Sequence[Any]]) -> float:
    """Of an exact matrix."""
    top = max((abs(x) for row in S for x in row), default=0)
    return float(np.linalg.cond([[float(Fraction(x) / top) for x in row] for row in S])) if top else 1.0
