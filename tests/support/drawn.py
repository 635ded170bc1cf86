"""Conformance cases, drawn once for all the tests that need them."""

import os
from functools import lru_cache

from alpv.conformance.links import Local
from alpv.conformance.runner import attempt
from alpv.conformance.suite import select

SEEDS = range(int(os.environ.get("ALPV_SEEDS", "1")))


@lru_cache(32)
def _drawn(op, seed):
    return [(case, case.problem()) for case in select(seed=seed, ops=[op])]


def drawn(op, seed=0):
    """The core cases of an op, each with its problem."""
    return _drawn(op, seed)


def not_passed(implementation, problems):
    """Each case that does not pass, with the reason. Lazy, so that a fault costs only its first."""
    link = Local(implementation)
    outcomes = (attempt(link, case, problem, case.id) for case, problem in problems)
    return ((o.case.name, o.status, o.message) for o in outcomes if o.status != "passed")
