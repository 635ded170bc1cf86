"""Implementations with one realistic fault each, which the suite must catch.

`FAULTS` maps a name to a class that is right in every op but `op`, where it makes its `mistake`.
"""

from . import comparisons, equations, matrices, ranks, realizations, reductions, signals  # noqa: F401
from .registry import FAULTS

__all__ = ["FAULTS"]
