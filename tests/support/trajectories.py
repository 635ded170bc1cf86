"""Properties of tiny systems from simulation alone: no rank, and none of the project's code.

A, B and C hold many systems with m = r = 1 at once, in shapes (k, D, n, n), (k, D, n) and (k, D, n).
"""

from itertools import combinations, product

import numpy as np

# Bases of R^D. All is linear in each p(t), so sequences of these points show what any sequence does.
POINTS = {1: [(2,)], 2: [(1, 2), (1, -1)]}
# Systems with two states each that differ at all do so by time 4. One more step costs little.
HORIZON = 5


def every_system(D, n, entries):
    rows = list(product(entries, repeat=D * n * (n + 2)))
    table = np.array(rows, dtype=np.int64).reshape(len(rows), D, n, n + 2)
    return table[..., :n], table[..., n], table[..., n + 1]


def _frozen(M):
    """M(p) for each of the points."""
    return [sum(p_q * M[:, q] for q, p_q in enumerate(p)) for p in POINTS[M.shape[1]]]


def _free_states(A, starts, steps):
    """The states that each scheduling sequence of up to `steps` steps leads to without input."""
    states, latest, matrices = list(starts), starts, _frozen(A)
    for _ in range(steps):
        latest = [(A_p * x[:, None, :]).sum(axis=2) for x in latest for A_p in matrices]
        states += latest
    return states


def _outputs(C, states):
    return np.stack([(C_p * x).sum(axis=1) for x, C_p in product(states, _frozen(C))], axis=1)


def behaviour(A, B, C):
    """A row for each system: its response to a unit impulse under every schedule, earliest first."""
    return _outputs(C, _free_states(A, _frozen(B), HORIZON - 1))


def reachable(A, B):
    """The reached states leave the origin (n = 1), or do not all lie on one line through it (n = 2)."""
    n, states = A.shape[2], _free_states(A, _frozen(B), 2)
    if n < 2:
        return np.any(states, axis=(0, 2)) | (n == 0)
    return np.any([x[:, 0] * z[:, 1] != x[:, 1] * z[:, 0] for x, z in combinations(states, 2)], axis=0)


def observable(A, C):
    """No state but zero gives zero output for ever.

    Such a state is orthogonal to each C_q, whose entries are -1, 0 or 1, so it can be scaled to have
    such entries too, and all those are tried.
    """
    k, n, seen = len(A), A.shape[2], np.ones(len(A), bool)
    for x in filter(any, product((-1, 0, 1), repeat=n)):
        seen &= _outputs(C, _free_states(A, [np.tile(x, (k, 1))], 2)).any(axis=1)
    return seen
