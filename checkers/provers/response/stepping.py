"""Simulation in doubles. An estimate, and no proof."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from ...kernel.systems import System
from ..exact import as_floats


class Floats(NamedTuple):
    """A system, with one matrix for each parameter; or with one of each, at some p."""

    A: np.ndarray
    B: np.ndarray
    C: np.ndarray
    D: np.ndarray
    x0: np.ndarray

    @classmethod
    def of(cls, s: System) -> "Floats":
        """Raises `OverflowError` for an entry beyond the doubles."""
        G, x0 = as_floats(s.blocks, s.unit), as_floats(s.x0, s.unit)
        return cls(G[:, : s.n, : s.n], G[:, : s.n, s.n :], G[:, s.n :, : s.n], G[:, s.n :, s.n :], x0)

    def at(self, p: np.ndarray) -> "Floats":
        return Floats(*(np.tensordot(p, M, 1) for M in self[:4]), x0=self.x0)


def outputs(
    system: Floats, continuous: bool, step: float, p: np.ndarray, u: np.ndarray, doublings: int = 0
) -> np.ndarray:
    """Each row of p and of u is held for 2^doublings steps. In discrete time a step is so many samples.

    The output is read at the start of each hold, and then after 1, 2, 4, ... steps.
    """
    n, m = system.B.shape[1:]
    x, found, maps = system.x0, [], {}
    for point, inputs in zip(p, u, strict=True):
        if (key := point.tobytes()) not in maps:
            A, B, C, D, _ = system.at(point)
            M = np.vstack([np.hstack([A, B]), np.eye(m, n + m, n) * (not continuous)])
            advance = expm(step * M) if continuous else np.linalg.matrix_power(M, int(step))
            readers = [np.hstack([C, D])]
            for _ in range(doublings):
                readers, advance = [*readers, readers[0] @ advance], advance @ advance
            maps[key] = advance[:n], np.array(readers)
        x, y = (M @ np.concatenate([x, inputs]) for M in maps[key])
        found.append(y)
    return np.concatenate(found)
