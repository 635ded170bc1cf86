"""The error of the response by its definition in docs/response.md, exactly, and without the kernel.

The equation of the Gramian is written out entry by entry, from the second moments of p. It is cut to its
minimal part, so that a mean square is infinite exactly if that part is unstable.
"""

from fractions import Fraction
from math import inf

import numpy as np
from flint import fmpq, fmpq_mat


def _fractions(table):
    return np.frompyfunc(Fraction, 1, 1)(np.array(table, dtype=object))


def moments(over, count):
    """E[p] and E[p p'] for p uniform on the set."""
    if over != "switched" and "box" in over:
        low, high = _fractions(over["box"]).T
        return (low + high) / 2, np.outer(low + high, low + high) / 4 + np.diag((high - low) ** 2 / 12)
    points = _fractions(np.eye(count, dtype=int).tolist() if over == "switched" else over["points"])
    points = np.array(list(set(map(tuple, points))))
    return points.sum(axis=0) / len(points), points.T @ points / len(points)


def expectation(second, left, right, product):
    return sum(weight * product(left[i], right[j]) for (i, j), weight in np.ndenumerate(second))


def _exact(M):
    return fmpq_mat(*M.shape, [fmpq(*Fraction(x).as_integer_ratio()) for x in M.flat])


def _decays(K, continuous):
    """Whether every eigenvalue is stable: then the Lyapunov equation has a positive definite solution."""
    n, K = K.nrows(), np.array([[Fraction(int(x.p), int(x.q)) for x in row] for row in K.tolist()])
    eye = np.eye(n, dtype=int).astype(object)
    L = -np.kron(K, eye) - np.kron(eye, K) if continuous else np.kron(eye, eye) - np.kron(K, K)
    try:
        X = _exact(L).solve(_exact(eye.reshape(-1, 1))).entries()
    except ZeroDivisionError:
        return False
    return all(fmpq_mat([X[i * n : i * n + k] for i in range(k)]).det() > 0 for k in range(1, n + 1))


def _summed(K, w, c, continuous):
    """The sum of c K^k w, or the integral of c exp(K t) w."""
    K, x, c, terms = _exact(K), _exact(w[:, None]), _exact(c[None]), []
    for _ in range(2 * len(w)):
        terms, x = [*terms, (c * x)[0, 0]], K * x
    rank = fmpq_mat([terms[i : i + len(w)] for i in range(len(w))]).rank() if len(w) else 0
    if not rank:
        return Fraction(0)
    H, shifted = (fmpq_mat([terms[i + k : i + k + rank] for i in range(rank)]) for k in (0, 1))
    K, eye = H.solve(shifted), _exact(np.eye(rank, dtype=int).astype(object))
    if not _decays(K, continuous):
        return inf
    value = (H * (-K if continuous else eye - K).inv())[0, 0]
    return Fraction(int(value.p), int(value.q))


def mean_squares(A, B, C, x0, with_x0, law):
    """Of each output, then of each input."""
    continuous, (mean, second), tau, discount = law
    if continuous:
        eye = np.eye(A.shape[1], dtype=int).astype(object)
        drift = np.tensordot(mean, A, 1) - discount * eye
        K = np.kron(drift, eye) + np.kron(eye, drift)
        K = K + tau * expectation(second - np.outer(mean, mean), A, A, np.kron)
    else:
        K = expectation(second, A, A, np.kron) / discount**2
    inputs = [expectation(second, b, b, np.kron) for b in B.transpose(2, 0, 1)] + [np.kron(x0, x0)] * with_x0
    outputs = [expectation(second, c, c, np.kron) for c in C.transpose(1, 0, 2)]
    pairs = [(sum(inputs), c) for c in outputs] + [(w, sum(outputs)) for w in inputs]
    return [_summed(K, w, c, continuous) for w, c in pairs]


def _sizes(first, second, law):
    """(system 1's, the error's) mean square for each channel; then the same for the feedthrough."""
    n, with_x0 = first.n, first.has_initial_state or second.has_initial_state
    A = np.zeros((first.parameters, n + second.n, n + second.n), dtype=object)
    A[:, :n, :n], A[:, n:, n:] = first.A, second.A
    B, C = np.concatenate([first.B, second.B], 1), np.concatenate([first.C, -second.C], 2)
    own = mean_squares(first.A, first.B, first.C, first.x0, with_x0, law)
    error = mean_squares(A, B, C, np.concatenate([first.x0, second.x0]), with_x0, law)
    squares = [expectation(law[1][1], D, D, np.multiply) for D in (first.D, first.D - second.D)]
    direct = [[*M.sum(axis=1), *M.sum(axis=0)] for M in squares]
    return list(zip(own, error, strict=True)), list(zip(*direct, strict=True))


def every_error(first, second, reading, atol=0):
    """For each case and each channel, the mean squares: system 1's, the error's, and the relative one."""
    continuous, random = reading["time"] == "continuous", reading["random"]
    cases = [(random["over"], random["correlation"], random["discount"])]
    cases += [({"points": [held["p"]]}, 0, held["discount"]) for held in reading["held"]]
    laws = [
        (continuous, moments(over, first.parameters), Fraction(tau), Fraction(d)) for over, tau, d in cases
    ]
    sizes = [_sizes(first, second, law) for law in laws]

    def scale(own, spare):
        return spare if own <= Fraction(reading["zero"]) ** 2 * spare else own

    def relative(own, error, spare):
        if max(own, error) <= atol**2 or not error:
            return 0
        return error / scale(own, spare) if scale(own, spare) and error < inf else inf

    response = [own for own, _ in sizes[0][0]]
    gains = [size / Fraction(reading["bandwidth"]) for size in response]
    direct = [scale(own, gain) for (own, _), gain in zip(sizes[0][1], gains, strict=False)]
    spares = response + direct
    return [[(*pair, relative(*pair, x)) for pair, x in zip(a + b, spares, strict=True)] for a, b in sizes]


def errors(first, second, reading, atol=0):
    """The square of the largest relative error under random scheduling, then at each held point."""
    return [max(sizes[2] for sizes in case) for case in every_error(first, second, reading, atol)]
