"""Words that the parts of a proof share."""

from typing import NamedTuple

from ..kernel.ledger import BOTH, Ledger, Statement

MATRIX = {"reachable": "R", "observable": "O"}
RECURSIONS = ("equation", "realization")  # the claims that are about discrete time alone


class Line(NamedTuple):
    text: str
    cites: str

    def __str__(self) -> str:
        return f"{self.text} [{self.cites}]"


def name(index: int) -> str:
    return "the two systems side by side" if index == BOTH else f"system {index}"


def stated(ledger: Ledger) -> Statement:
    assert ledger.statement, "the kernel has accepted no claim"
    return ledger.statement
