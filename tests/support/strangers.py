"""Sound float64 implementations as strangers might write them. They share no code with the package."""

from itertools import product

import numpy as np


def arrays(s):
    D, n, m, r = len(s["A"]), s["n"], s["m"], s["r"]
    shapes = {"A": (D, n, n), "B": (D, n, m), "C": (D, r, n)}
    return [np.array(s[key], float).reshape(shape) for key, shape in shapes.items()]


def dual(A, C):
    return A.swapaxes(1, 2), C.swapaxes(1, 2)


def beside(blocks):
    return np.hstack(list(blocks))


def side_by_side(system, other):
    (A1, B1, C1), (A2, B2, C2), n = arrays(system), arrays(other), system["n"]
    A = np.zeros((len(A1), n + other["n"], n + other["n"]))
    A[:, :n, :n], A[:, n:, n:] = A1, A2
    return A, np.concatenate([B1, B2], 1), np.concatenate([C1, -C2], 2)


class Spans:
    """The ops that rest on a rank, from `span`. Results leave out the sizes and the scheduling set."""

    def __init__(self, tolerance):
        self.tolerance = tolerance

    def span(self, A, B, sizes=None):
        raise NotImplementedError

    def is_reachable(self, system):
        A, B, _ = arrays(system)
        return self.span(A, B).shape[1] == system["n"]

    def is_observable(self, system):
        A, _, C = arrays(system)
        return self.span(*dual(A, C)).shape[1] == system["n"]

    def minimize(self, system):
        A, B, C = arrays(system)
        V = self.span(A, B)
        V = V @ self.span(*dual(V.T @ A @ V, C @ V), (np.linalg.norm(A), np.linalg.norm(C)))
        return {"A": V.T @ A @ V, "B": V.T @ B, "C": C @ V}

    def equivalent(self, system, other):
        A, B, C = side_by_side(system, other)
        return bool(np.linalg.norm(C @ self.span(A, B)) <= self.tolerance * np.linalg.norm(C))


class GramSchmidt(Spans):
    """One vector at a time, without pivoting."""

    def span(self, A, B, sizes=None):
        size_A, size_B = sizes or (np.linalg.norm(A), np.linalg.norm(B))
        V, waiting = np.zeros((A.shape[1], 0)), [(b, size_B) for b in beside(B).T]
        for x, size in waiting:
            for _ in range(2):
                x = x - V @ (V.T @ x)
            if np.linalg.norm(x) > self.tolerance * size:
                V = np.column_stack([V, x / np.linalg.norm(x)])
                waiting += [(A_q @ V[:, -1], size_A) for A_q in A]
        return V


class Gramians(Spans):
    """The eigenvalues of finite Gramians, which square the condition number."""

    def span(self, A, B, sizes=None):
        size_A, size_B = sizes or (np.linalg.norm(A), np.linalg.norm(B))
        P = start = beside(B) @ beside(B).T
        for _ in range(A.shape[1] - 1):
            P = start + (A @ P @ A.swapaxes(1, 2)).sum(0)
        values, vectors = np.linalg.eigh(P)
        return vectors[:, values > self.tolerance * max(values.max(initial=0), size_B**2)]

    def equivalent(self, system, other):
        A, B, C = side_by_side(system, other)
        return bool(np.linalg.norm(C @ self.span(A, B)) <= 1e-7 * np.linalg.norm(C))


class Literal:
    """The paper as printed, with NumPy's default rank unless a relative tolerance is given."""

    def __init__(self, tolerance=None):
        self.tolerance = tolerance

    def rank(self, M):
        if not M.size:
            return 0
        return int(np.linalg.matrix_rank(M, self.tolerance and self.tolerance * np.linalg.norm(M, 2)))

    def R(self, A, B, depth=None):
        R = beside(B)
        for _ in range(A.shape[1] - 1 if depth is None else depth):
            R = beside([R, *(A @ R)])
        return R

    def is_reachable(self, system):
        A, B, _ = arrays(system)
        return self.rank(self.R(A, B)) == system["n"]

    def is_observable(self, system):
        A, _, C = arrays(system)
        return self.rank(self.R(*dual(A, C))) == system["n"]

    def minimize(self, system):
        """A balanced realization of the Hankel matrix."""
        A, B, C = arrays(system)
        O, R = self.R(*dual(A, C)).T, self.R(A, B)
        n = self.rank(O @ R)
        U, s, V_T = np.linalg.svd(O @ R, full_matrices=False)
        left, right = (U[:, :n] / np.sqrt(s[:n])).T @ O, R @ (V_T[:n].T / np.sqrt(s[:n]))
        return {"n": float(n), "A": left @ A @ right, "B": left @ B, "C": C @ right, "scheduling": None}

    def equivalent(self, system, other):
        (A, B, C), n = side_by_side(system, other), system["n"]
        C, R = np.vstack(list(C)), self.R(A, B)
        first, second = C[:, :n] @ R[:n], -C[:, n:] @ R[n:]
        return bool(abs(first - second).max() <= (self.tolerance or 1e-12) * abs(first).max())

    def isomorphism(self, system, other):
        if not self.equivalent(system, other):
            return None
        R_1, R_2 = (self.R(*arrays(s)[:2]) for s in (system, other))
        return R_2 @ np.linalg.pinv(R_1)

    def kalman_ho(self, hankel, L, parameters, m, r):
        H, D = np.array(hankel, float), parameters
        words = [v for k in range(L + 2) for v in product(range(D), repeat=k)]
        n, (U, s, V_T) = self.rank(H), np.linalg.svd(H, full_matrices=False)
        O, R = U[:, :n] * np.sqrt(s[:n]), np.sqrt(s[:n])[:, None] * V_T[:n]
        block, short = (
            dict(zip(words, np.hsplit(R, len(words)), strict=True)),
            [v for v in words if len(v) <= L],
        )
        inverse = np.linalg.pinv(beside(block[v] for v in short))
        A = [beside(block[(*v, q)] for v in short) @ inverse for q in range(D)]
        return {"A": A, "B": np.hsplit(block[()], D), "C": np.vsplit(O[: r * D], D)}
