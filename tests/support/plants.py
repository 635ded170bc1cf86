"""Plants as engineers have them, and what float code makes of them."""

import numpy as np
from scipy.linalg import expm

from alpv.checkers import Model, check, verify


def floats(model):
    return [getattr(model, key).astype(float) for key in ("A", "B", "C", "D", "x0")]


def moved(model, T):
    """The same system in float64, with the state T x."""
    A, B, C, _, x0 = floats(model)
    inverse = np.linalg.inv(T)
    return model.replace(A=T @ A @ inverse, B=T @ B, C=C @ inverse, x0=T @ x0)


def rotation(n, seed=0):
    return np.linalg.qr(np.random.default_rng(seed).standard_normal((n, n)))[0]


def rotated(model, seed=0):
    return moved(model, rotation(model.n, seed))


def modal(*poles, dt=0, gains=None):
    """One first-order term for each pole."""
    return Model(np.diag(poles), np.ones(len(poles)), gains or np.ones(len(poles)), dt=dt)


def sampled(model, dt):
    """With a zero-order hold; each A_q and B_q is taken as a mode of its own."""
    (A, B, *_), n = floats(model), model.n
    rows = [np.hstack(pair) for pair in zip(A, B, strict=True)]
    steps = np.array([expm(dt * np.vstack([M, np.zeros((model.m, n + model.m))]))[:n] for M in rows])
    return model.replace(A=steps[:, :, :n], B=steps[:, :, n:], dt=dt)


def springs(count, damping=0.1):
    """A chain of masses, from the force on the first to the position of the last."""
    K, eye = 2 * np.eye(count) - np.eye(count, k=1) - np.eye(count, k=-1), np.eye(count)
    A = np.block([[0 * eye, eye], [-K, -damping * eye]])
    return Model(A, np.eye(2 * count)[count], np.eye(2 * count)[count - 1], dt=0)


def drawn(seed, n=3, parameters=2, m=2, r=2, size=0.25, **options):
    """Entries with two decimals. The first A_q of a continuous system is shifted to the left."""
    random = np.random.default_rng(seed)
    A, B, C, D = (random.standard_normal((parameters, *shape)) for shape in ((n, n), (n, m), (r, n), (r, m)))
    A = size * A
    if options.get("dt") == 0:
        A[: parameters if options.get("scheduling") == "switched" else 1] -= 1.5 * np.eye(n)
    return Model(*(M.round(2) for M in (A, B, C, D)), **options)


def judged(first, second, rtol=1e-8, claim="equivalent", **options):
    """The result of `check`, whose certificate replays to the same words."""
    result = check(claim, first, second, rtol=rtol, **options)
    if result.verdict != "inconclusive":
        again = verify(result.certificate, first, second).result
        assert (again.verdict, again.conclusion) == (result.verdict, result.conclusion)
    return result


def verdict(*arguments, **options):
    return judged(*arguments, **options).verdict


def said(result):
    return " ".join(str(result).split())
