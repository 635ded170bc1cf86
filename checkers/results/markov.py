"""The distance between the first Markov parameters, in words that claim no more than it shows."""

from ..kernel.ledger import BOTH, Finding, Ledger
from ..kernel.markov import compare, time_scale
from .bounds import Bound, exactly
from .wording import Line, name, stated

AGREEMENT = "agree in their first Markov parameters"


def lyapunov_step(found: Finding, ledger: Ledger) -> Line:
    size, growth = (Bound.of(x, True, digits=6) for x in found["envelope"])
    text = f"For {name(found['system'])}, a Lyapunov inequality bounds the sum of squares of length k"
    return Line(f"{text} by {size} × {growth}^k.", "Definition 13, Lemma 2")


def distance_step(found: Finding, ledger: Ledger) -> Line:
    up, squares, claim = found["up"], found["squares"], stated(ledger)
    worst = squares.index(max(squares))
    where = f"at length {worst - 1}" if worst else "in the feedthrough"
    bound = Bound.of(max(squares), up, claim.rtol if claim.measure == "markov" else None, squared=True)
    if not up:
        return Line(f"The relative distance is at least {bound} {where}.", "Definition 13, Lemma 2")
    scope = "the feedthrough" + f" and all words up to length {len(squares) - 2}" * (len(squares) > 1)
    text = f"The relative distance over {scope} is at most {bound}; the bound is largest {where}."
    return Line(text, "Definition 13, Lemma 2")


def bound(ledger: Ledger) -> Bound | None:
    """The bound that puts the distance on the verdict's side of the tolerance, if the steps give one."""
    claim = stated(ledger)
    assert claim.rtol is not None
    up, (close, far) = claim.verdict != "refuted", compare(ledger, claim.rtol)
    if not (close if up else far):
        return None
    return Bound.of(max(ledger.distances[up]), up, claim.rtol, squared=True)


def comparison(ledger: Ledger, bound: Bound) -> str:
    against = f"against a tolerance of {exactly(stated(ledger).rtol or 0)}"
    if not bound.up:
        return f"the relative distance between their first Markov parameters is at least {bound}, {against}"
    longest = max(0, ledger.system(BOTH).n - 1)
    return (
        f"the feedthrough and the Markov parameters of all words up to length {longest} "
        f"agree to a relative distance of at most {bound}, {against}"
    )


def caveat(ledger: Ledger, bound: Bound) -> str:
    if bound.up:
        return "That says nothing of stability or of the later response."
    return "That does not say how far apart the responses are."


def notes(ledger: Ledger) -> list[str]:
    """What the steps' numbers are about, whatever the claim is."""
    rules, found = {rule for rule, _ in ledger.findings}, []
    if "distance" in rules and (scale := time_scale(ledger.system(1))) > 1:
        found.append(f"The distance is that of the systems with every A_q multiplied by {scale:.3g}.")
    if rules & {"distance", "lyapunov"} and ledger.has_x0:
        found.append("In the Markov parameters, x0 counts as one more column of B.")
    return found
