"""The same work by other means. Each function prepares its input, and returns the work to be timed."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pytest

Work = Callable[[], Any]


def slicot(A: Any, B: Any, C: Any) -> Work:
    system = pytest.importorskip("control").ss(*(M[0].astype(float) for M in (A, B, C)), 0)
    return lambda: system.minreal().nstates


def numpy_closure(A: Any, B: Any, C: Any) -> Work:
    """Orthogonal staircase: grow a basis by the images of its newest vectors, then do the dual."""
    given = [M.astype(float) for M in (A, B, C)]

    def work() -> int:
        A, B, C = given
        for _ in range(2):
            V, images = np.zeros((A.shape[1], 0)), np.hstack(list(B))
            while images.size:
                rest = images - V @ (V.T @ images)
                U, values, _ = np.linalg.svd(rest - V @ (V.T @ rest), full_matrices=False)
                new = U[:, values > 1e-9 * np.linalg.norm(images)]
                V, images = np.hstack([V, new]), np.hstack(list(A @ new))
            A, C, B = (M.transpose(0, 2, 1) for M in (V.T @ A @ V, V.T @ B, C @ V))
        return A.shape[1]

    return work


def sage(A: Any, B: Any, C: Any) -> Work:
    """A recognizable series has one input and one output, so only B_1 and C_1 count."""
    pytest.importorskip("passagemath_combinat")
    pytest.importorskip("passagemath_modules")
    from sage.combinat.recognizable_series import RecognizableSeriesSpace
    from sage.matrix.constructor import matrix
    from sage.modules.free_module_element import vector
    from sage.rings.rational_field import QQ

    space = RecognizableSeriesSpace(QQ, list(range(len(A))))
    parts = [matrix(QQ, A_q.tolist()) for A_q in A], *(vector(QQ, M[0].ravel().tolist()) for M in (C, B))
    return lambda: space(*parts).minimized().dimension()


def sympy_name() -> str:
    return f"SymPy ({pytest.importorskip('sympy.external.gmpy').GROUND_TYPES} ground types)"


def sympy(A: Any, B: Any, C: Any) -> Work:
    """The rank of O R over the integers, with words added until neither factor gains rank."""
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    def exact(M: Any) -> Any:
        return DomainMatrix.from_list(M.tolist(), ZZ).to_dense()

    def span(actions: list[Any], newest: Any) -> Any:
        found, rank = newest, -1
        while rank < (rank := found.rank()) < found.shape[0]:
            width = found.shape[1]
            while found.shape[1] < 2 * width:
                newest = DomainMatrix.hstack(*(A_q * newest for A_q in actions))
                found = found.hstack(newest)
        return found

    actions, starts, ends = list(map(exact, A)), exact(B[0]), exact(C[0].T)
    return lambda: (span([M.transpose() for M in actions], ends).transpose() * span(actions, starts)).rank()


def float_gramians(first: Any, second: Any) -> Work:
    """The sum of squares of the difference's Markov parameters, length by length, in float64."""
    (A1, B1, C1), (A2, B2, C2) = first, second
    A = np.block([[A1, np.zeros_like(A1)], [np.zeros_like(A2), A2]])
    B, C = np.hstack(list(np.concatenate([B1, B2], 1))), np.vstack(list(np.concatenate([C1, -C2], 2)))

    def work() -> float:
        P, energies = B @ B.T, []
        for _ in range(A.shape[1]):
            energies.append(np.trace(C @ P @ C.T))
            P = (A @ P @ A.transpose(0, 2, 1)).sum(axis=0)
        return max(energies)

    return work


MINREAL_SCRIPT = """
import sys, control, scipy.io, scipy.sparse
variables = scipy.io.loadmat(sys.argv[1])
A, B, C = (scipy.sparse.csr_array(variables[name]).toarray().astype(float) for name in "ABC")
print(control.ss(A, B, C, 0).minreal().nstates)
"""
