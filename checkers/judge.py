"""Claims in, results out: `check`, `inspect` and `minimize`."""

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any

from .comparable import comparable
from .errors import InputError, Undecided
from .kernel.ledger import SIDES
from .kernel.linear import largest
from .models.model import as_model
from .models.numbers import Exact, approximate, encode, exact
from .provers.derivation import Derivation
from .provers.equivalence import find_difference, prove_equivalence
from .provers.isomorphism import prove_isomorphism
from .provers.markov.distance import prove_distance
from .provers.ranks import prove_full_rank, prove_order, prove_rank
from .provers.reduction import minimal_model
from .results import Inspection, Minimization, Result

Claim = dict[str, Any]

# kind: (number of models, the prover of the exact claim)
_EXACT: dict[str, tuple[int, Callable[[Derivation], bool]]] = {
    "reachable": (1, lambda proof: prove_full_rank(proof, 1, "reachable")),
    "observable": (1, lambda proof: prove_full_rank(proof, 1, "observable")),
    "minimal": (1, lambda proof: prove_full_rank(proof, 1, *SIDES)),
    "equivalent": (2, prove_equivalence),
    "isomorphic": (2, prove_isomorphism),
    "minimal-realization": (2, lambda proof: prove_equivalence(proof) and prove_full_rank(proof, 2, *SIDES)),
}


def _tolerance(rtol: Any) -> Exact:
    try:
        value = exact(rtol)
    except InputError as error:
        raise InputError(f"rtol: {error}") from None
    if not 0 <= value < 1:
        raise InputError(f"rtol: {rtol} is not at least 0 and below 1")
    return value


def _require_a_scale(proof: Derivation, rtol: Exact) -> None:
    """Relative to a zero response, rounding noise is infinitely large. That is no ground to refute."""
    ledger = proof.ledger
    if max(ledger.distances[False]).is_finite():
        return
    first, error = ledger.system(1), max(abs(a - b) for a, b in zip(*ledger.outputs, strict=True))
    gain = Fraction(prod(largest(first.starts(side)) for side in SIDES), first.unit**2)
    if error <= rtol * max(1, gain):
        raise Undecided(
            "every Markov parameter of system 1 is zero, so there is no scale for a relative distance; "
            f"the first difference is {approximate(error)}, which may be rounding"
        )


def _rounded(proof: Derivation, claim: Claim, rtol: Exact) -> str:
    """The verdict on a claim about two systems, one of which may be rounded."""
    kind, ledger = claim["kind"], proof.ledger
    n = ledger.system(2).n
    if kind == "isomorphic" and ledger.system(1).n != n:
        return "refuted"
    if kind == "minimal-realization" and n > prove_order(proof, 1):
        return "refuted"
    verdict = "proved"
    if find_difference(proof):
        if not prove_distance(proof, rtol):
            _require_a_scale(proof, rtol)
            return "refuted"
        verdict = "within-tolerance"
    if kind == "isomorphic":
        if verdict == "proved" and prove_isomorphism(proof):
            return verdict
        if not all(prove_full_rank(proof, index, *SIDES) for index in (1, 2)):
            raise Undecided(
                "the input-output maps agree within the tolerance, but only for minimal systems "
                "does that speak of an isomorphism (Theorem 2), and one of these is not minimal"
            )
    return verdict


def check(claim: str, *models: Any, rtol: Any = None) -> Result:
    """Judge a claim about one model or two.

    Parameters
    ----------
    claim : str
        "reachable", "observable" or "minimal" for one model; "equivalent", "isomorphic" or
        "minimal-realization" (original, candidate) for two; "equation" for a model and an
        `alpv-equation/1` document, or what `equation` returned.
    *models : Model, (A, B, C), (A, B, C, D) or a python-control system
    rtol : number, optional
        For two models: accept a rigorously bounded relative distance between their Markov parameters.

    Examples
    --------
    >>> check("equivalent", ([[0.5]], [[3]], [["1/3"]]), ([[0.5]], [[3]], [[1 / 3]]), rtol=1e-8).verdict
    'within-tolerance'
    """
    if claim == "equation":
        from .equations.judge import check_equation

        return check_equation(*models, rtol=rtol)
    if claim not in _EXACT:
        raise InputError(f"unknown claim {claim!r}; choose from {', '.join(_EXACT)}, equation")
    count, prove = _EXACT[claim]
    if len(models) != count:
        raise InputError(f"the claim {claim} takes {count} model{'s' * (count > 1)}, not {len(models)}")
    if rtol is not None and count == 1:
        raise InputError(
            f"rtol: the claim {claim} is exact; for a rounded model, ask for its numerical order"
        )
    tolerance = None if rtol is None else _tolerance(rtol)
    given = list(map(as_model, models))
    documents, notes = comparable(given)
    proof = Derivation(documents)
    stated: Claim = {"kind": claim} | ({} if tolerance is None else {"rtol": encode(tolerance)})
    try:
        if tolerance is None:
            stated["verdict"] = "proved" if prove(proof) else "refuted"
        else:
            stated["verdict"] = _rounded(proof, stated, tolerance)
    except Undecided as why:
        return Result.inconclusive(stated, documents, str(why), notes).read_from(*given)
    return Result.of(proof.certificate(stated), proof.ledger, notes).read_from(*given)


def inspect(model: Any) -> Inspection:
    """The ranks of R_{n-1} and O_{n-1} (Theorem 3) and the minimal order (Theorem 4), proved.

    >>> inspect(([[0.5, 0], [0, 0.2]], [[1], [0]], [[1, 1]])).minimal_order
    1
    """
    proof = Derivation.about(model := as_model(model))
    claim = {"kind": "ranks", "verdict": "proved", "n": proof.ledger.system(1).n}
    claim |= {f"{side}_rank": prove_rank(proof, 1, side) for side in SIDES}
    claim["minimal_order"] = prove_order(proof, 1)
    return Inspection.of(proof.certificate(claim), proof.ledger).read_from(model)


def minimize(model: Any) -> Minimization:
    """An exact minimal realization, as `.model`, with the proof that it is one.

    The feedthrough and the scheduling set are carried along.
    """
    original = as_model(model)
    minimal = minimal_model(original)
    result = check("minimal-realization", original, minimal)
    if not result:
        raise AssertionError(f"the reduction is wrong: {result.conclusion}")
    return Minimization(**vars(result), model=minimal)
