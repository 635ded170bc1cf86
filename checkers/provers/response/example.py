"""A Markov entry on which two systems differ by more than rounding, to go with a refutation."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from ...kernel import Rejected
from ...kernel.ledger import BOTH
from ...kernel.systems import System
from ..counterexample import Entry, prove_difference
from ..derivation import Derivation

WIDTH, DEPTH = 32, 16  # the words of each length that are followed, and the lengths


def _large_entry(both: System, split: int, rtol: float) -> Entry | None:
    """The largest at the first length where one is above rtol times system 1's largest so far."""
    families = both.actions("reachable"), both.starts("reachable"), both.starts("observable")
    A, X, C = ((np.array(M, dtype=object) / both.unit).astype(float) for M in families)
    paths, size = [(column, []) for column in range(len(X))], 0.0
    for _ in range(min(both.n, DEPTH)):
        errors = abs(X @ C.T)
        size = max(size, abs(X[:, :split] @ C[:, :split].T).max())
        if errors.max() > rtol * size > 0:
            k, row = divmod(int(errors.argmax()), len(C))
            return Entry.of_markov(both, paths[k][1], row, paths[k][0])
        kept = np.argsort(-abs(X).max(axis=1), kind="stable")[:WIDTH]
        paths = [(paths[k][0], [*paths[k][1], q + 1]) for q in range(len(A)) for k in kept]
        X = (X[kept] @ A.transpose(0, 2, 1)).reshape(-1, both.n)
    return None


def prove_example(proof: Derivation, first: Entry, rtol: Fraction) -> None:
    """`first` is an entry that is known to differ. It serves if doubles find no better one."""
    ledger = proof.ledger
    with suppress(Rejected, OverflowError), np.errstate(all="ignore"):
        if ledger.system(BOTH).n and (
            entry := _large_entry(ledger.system(BOTH), ledger.system(1).n, float(rtol))
        ):
            return prove_difference(proof, entry)
    prove_difference(proof, first)
