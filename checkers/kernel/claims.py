"""Which verdicts the recorded facts support. Each claim names the fields it may have."""

from collections.abc import Callable
from typing import Any

from . import markov, response
from .data import reproduces
from .equation import satisfied
from .ledger import BOTH, SIDES, Ledger
from .reading import need, rational, whole

Claim = dict[str, Any]
Verdicts = dict[str, object]  # a verdict is supported if its value is true


def _full_rank(ledger: Ledger, index: int, *sides: str) -> Verdicts:
    """Theorem 3; with both sides, Theorem 2."""
    lows, highs = zip(*(ledger.rank(index, side) for side in sides), strict=True)
    return {"proved": min(lows) == ledger.system(index).n, "refuted": min(highs) < ledger.system(index).n}


def _ranks(ledger: Ledger, claim: Claim) -> Verdicts:
    n = ledger.system(1).n
    bounds = [(n, n), *(ledger.rank(1, side) for side in SIDES), ledger.minimal_order(1)]
    stated = [whole(claim[key], 0, n) for key in ("n", "reachable_rank", "observable_rank", "minimal_order")]
    return {"proved": bounds == [(value, value) for value in stated]}


def _equivalent(ledger: Ledger, claim: Claim) -> Verdicts:
    equal = ledger.facts.get("equivalent")
    need("response" in claim or "atol" not in claim, "atol belongs to a claim about the response")
    if "rtol" not in claim:
        need("response" not in claim, "a claim about the response has no tolerance")
        return {"proved": equal, "refuted": equal is False}
    rtol = rational(claim["rtol"])
    need(0 <= rtol < 1, "the tolerance is not in [0, 1)")
    if "response" in claim:
        close, far = response.compare(response.read_response(ledger, claim), rtol)
    else:
        close, far = markov.compare(ledger, rtol)
    return {"proved": equal, "within-tolerance": equal or close, "refuted": far}


def _distance(ledger: Ledger, claim: Claim) -> Verdicts:
    """It claims no number. The bounds are those that the steps give, be they 0 and infinity."""
    return {"proved": response.read_response(ledger, claim) or ledger.facts.get("equivalent")}


def _isomorphic(ledger: Ledger, claim: Claim) -> Verdicts:
    same, equivalent = ledger.facts.get("isomorphic"), _equivalent(ledger, claim)
    apart = ledger.system(1).n != ledger.system(2).n or equivalent["refuted"]
    if "rtol" in claim:
        minimal = all(_full_rank(ledger, index, *SIDES)["proved"] for index in (1, 2))
        close = minimal and not apart and equivalent["within-tolerance"]
        return {"proved": same, "within-tolerance": close, "refuted": apart}
    # Isomorphic systems have the same ranks, alone and side by side.
    ranks = [[ledger.rank(index, side) for index in (1, 2, BOTH)] for side in SIDES]
    unequal = any(low > high for side in ranks for low, _ in side for _, high in side)
    return {"proved": same, "refuted": apart or unequal or same is False}


def _minimal_realization(ledger: Ledger, claim: Claim) -> Verdicts:
    equivalent, minimal = _equivalent(ledger, claim), _full_rank(ledger, 2, *SIDES)
    (low, high), n = ledger.minimal_order(1), ledger.system(2).n
    return {
        "proved": equivalent["proved"] and (minimal["proved"] or n <= low),
        "within-tolerance": equivalent.get("within-tolerance") and n <= low,
        "refuted": equivalent["refuted"] or n > high or ("rtol" not in claim and minimal["refuted"]),
    }


_TOLERANCE = "rtol response atol"  # with no `response`, rtol is about the first Markov parameters

# kind: (number of systems, required fields, optional fields, judge)
CLAIMS: dict[str, tuple[int, str, str, Callable[[Ledger, Claim], Verdicts]]] = {
    "reachable": (1, "", "", lambda ledger, _: _full_rank(ledger, 1, "reachable")),
    "observable": (1, "", "", lambda ledger, _: _full_rank(ledger, 1, "observable")),
    "minimal": (1, "", "", lambda ledger, _: _full_rank(ledger, 1, *SIDES)),
    "ranks": (1, "n reachable_rank observable_rank minimal_order", "", _ranks),
    "equivalent": (2, "", _TOLERANCE, _equivalent),
    "isomorphic": (2, "", _TOLERANCE, _isomorphic),
    "minimal-realization": (2, "", _TOLERANCE, _minimal_realization),
    "distance": (2, "response", "atol", _distance),
    "equation": (1, "equation", "", satisfied),
    "realization": (1, "letters data", "atol growth", reproduces),
}
