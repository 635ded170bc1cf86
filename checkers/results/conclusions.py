"""The claim that the kernel accepted, in a sentence or two."""

from collections.abc import Callable

from ..kernel.ledger import SIDES, Ledger, Statement
from . import markov, response
from .bounds import Bound
from .wording import MATRIX, RECURSIONS, stated

# For each measure, the module that words it: with AGREEMENT, bound, comparison and caveat.
MEASURES = {"markov": markov, "response": response}


def distance(ledger: Ledger) -> Bound | None:
    """The bound that puts the distance on the verdict's side of the tolerance, if there is one."""
    measure = stated(ledger).measure
    return MEASURES[measure].bound(ledger) if measure else None


def ranks(ledger: Ledger) -> dict[str, int]:
    """Of an accepted claim `ranks`, for which the bounds meet."""
    found = {"n": ledger.system(1).n} | {f"{side}_rank": ledger.rank(1, side)[0] for side in SIDES}
    return found | {"minimal_order": ledger.minimal_order(1)[0]}


def _ranks(claim: Statement, ledger: Ledger) -> str:
    return (
        "n = {n}, reachable rank {reachable_rank}, observable rank {observable_rank}, "
        "minimal order {minimal_order} (Theorems 3 and 4).".format(**ranks(ledger))
    )


def deficient(ledger: Ledger, index: int, sides: tuple[str, ...] = SIDES) -> str:
    n = ledger.system(index).n
    ranks = [(side, ledger.rank(index, side)[1]) for side in sides]
    return " and ".join(f"not {side} (rank {MATRIX[side]} ≤ {k} < {n})" for side, k in ranks if k < n)


def _full_rank(claim: Statement, ledger: Ledger) -> str:
    kind, n = claim.kind, ledger.system(1).n
    if kind == "minimal":
        if claim.verdict == "proved":
            return f"System 1 is reachable and observable, and so minimal, with {n} state(s) (Theorem 2)."
        return f"System 1 is {deficient(ledger, 1)}, and so not minimal (Theorem 2)."
    if claim.verdict == "proved":
        return f"System 1 is {kind}: rank {MATRIX[kind]} = n = {n} (Theorem 3)."
    return f"System 1 is {deficient(ledger, 1, (kind,))} (Theorem 3)."


def _comparison(claim: Statement, ledger: Ledger) -> str | None:
    """How the input-output maps compare, in the sense of the claim, if the steps show it."""
    equal, bound = ledger.facts.get("equivalent"), distance(ledger)
    if equal or (equal is False and not claim.measure):
        return "the input-output maps are equal" if equal else "the input-output maps differ"
    return MEASURES[claim.measure].comparison(ledger, bound) if claim.measure and bound else None


def _equivalent(claim: Statement, ledger: Ledger) -> str:
    if claim.verdict == "refuted":
        how = "are not equivalent"
    elif claim.measure and not ledger.facts.get("equivalent"):
        how = MEASURES[claim.measure].AGREEMENT
    else:
        how = "are equivalent"
    return f"Systems 1 and 2 {how}: {_comparison(claim, ledger)} (Definition 4)."


def _isomorphic(claim: Statement, ledger: Ledger) -> str:
    if claim.verdict == "proved":
        return "Systems 1 and 2 are isomorphic (Definition 7)."
    if claim.verdict == "within-tolerance":
        return f"Systems 1 and 2 are minimal, of one dimension, and {_comparison(claim, ledger)} (Theorem 2)."
    if ledger.system(1).n != ledger.system(2).n:
        why = f"they have {ledger.system(1).n} and {ledger.system(2).n} states"
    elif claim.measure or ledger.facts.get("equivalent") is False:
        why = _comparison(claim, ledger)
    elif ledger.facts.get("isomorphic") is False:
        why = "no solution S of the equations is nonsingular"
    else:
        why = "an isomorphism would give them the same ranks, alone and side by side"
    return f"Systems 1 and 2 are not isomorphic: {why} (Definition 7)."


def minimal_order(ledger: Ledger) -> str:
    low, high = ledger.minimal_order(1)
    return "at least " * (low < high) + str(low)


def _minimal_realization(claim: Statement, ledger: Ledger) -> str:
    n, high, comparison = ledger.system(2).n, ledger.minimal_order(1)[1], _comparison(claim, ledger)
    if claim.verdict == "proved":
        return f"System 2, with {n} state(s), is a minimal realization of system 1 (Theorem 2)."
    if claim.verdict == "within-tolerance":
        return (
            f"System 2 has {n} state(s) where an exact realization of system 1 needs "
            f"{minimal_order(ledger)}, and {comparison}."
        )
    if comparison and not ledger.facts.get("equivalent") and n <= high:
        why = comparison
    elif n > high:
        why = f"it has {n} states, and {high} suffice"
    else:
        why = f"it is {deficient(ledger, 2)}"
    return f"System 2 is not a minimal realization of system 1: {why} (Definition 9)."


def _equation(claim: Statement, ledger: Ledger) -> str:
    assert ledger.equation
    output, order = ledger.equation.output, len(ledger.equation.rows) - 1
    if claim.verdict != "proved" and not ledger.residual:
        return "The equation says nothing: its Q_0 vanishes on the whole scheduling set (Definition 17)."
    verb = "satisfies" if claim.verdict == "proved" else "does not satisfy"
    return f"Output {output} of system 1 {verb} the equation of order {order}, from rest (Definition 18)."


def _realization(claim: Statement, ledger: Ledger) -> str:
    assert ledger.responses
    _, data, atol, growth = ledger.responses
    how = f"to within {Bound.of(atol, True)}" if atol else "exactly"
    if atol and growth != 1:
        how += f" times {Bound.of(growth, True)} to the length of the word"
    return (
        f"System 1 reproduces the {len(data):,} responses in the certificate {how}, from rest. "
        "That says nothing of other words (Theorem 5)."
    )


CONCLUSIONS: dict[str, Callable[[Statement, Ledger], str]] = {
    "reachable": _full_rank,
    "observable": _full_rank,
    "minimal": _full_rank,
    "ranks": _ranks,
    "equivalent": _equivalent,
    "isomorphic": _isomorphic,
    "minimal-realization": _minimal_realization,
    "distance": lambda _, ledger: response.distance(ledger),
    "equation": _equation,
    "realization": _realization,
}


def _recursion(claim: Statement, ledger: Ledger) -> list[str]:
    """Of a claim about discrete time, made of a system in continuous time."""
    found = [
        "This is about the discrete-time recursion with these matrices, not about the system in "
        "continuous time."
    ]
    if ledger.equation and claim.verdict == "proved":
        order = len(ledger.equation.rows) - 1
        found.append(
            "With p held constant, the latter satisfies the differential equation that has derivative "
            f"{order} - i of each signal in place of its value at t - i."
        )
    return found


def _limits(claim: Statement, ledger: Ledger) -> list[str]:
    """What the sentence alone could be taken to say, and does not."""
    found = _recursion(claim, ledger) if ledger.dt == 0 and claim.kind in RECURSIONS else []
    if ledger.has_x0 and len(ledger.given) == 2:
        found.append("Each system starts at its initial state.")
    elif ledger.has_x0 and claim.kind != "observable":
        found.append("The states that x0 leads to count as reached, even if no input leads there.")
    bound = distance(ledger)
    if claim.measure and not ledger.facts.get("equivalent") and (bound or claim.kind == "distance"):
        found.append(MEASURES[claim.measure].caveat(ledger, bound))
    return list(filter(None, found))


def conclusion(ledger: Ledger) -> str:
    claim = stated(ledger)
    return " ".join([CONCLUSIONS[claim.kind](claim, ledger), *_limits(claim, ledger)])
