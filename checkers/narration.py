"""An accepted certificate in words. Nothing here is taken from the certificate unchecked."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from .equations.document import Equation
from .kernel.ledger import BOTH, SIDES, Ledger
from .kernel.markov import time_scale
from .kernel.reading import rational
from .models.numbers import approximate

Json = dict[str, Any]

_MATRIX = {"reachable": "R", "observable": "O"}


class Line(NamedTuple):
    text: str
    cites: str

    def __str__(self) -> str:
        return f"{self.text} [{self.cites}]"


def _name(index: int) -> str:
    return "the two systems side by side" if index == BOTH else f"system {index}"


def _root(square: Decimal, up: bool) -> Decimal:
    if square.is_infinite():
        return square
    root = square.sqrt()
    return Decimal(approximate(root.next_plus() if up and root else root.next_minus().max(0), 3, up))


def hypotheses(ledger: Ledger) -> list[Line]:
    given, kept = len(ledger.given[0].blocks), len(ledger.system(1).blocks)
    if given == kept:
        return [Line(f"The scheduling set spans R^{given}.", "Assumption 1")]
    text = (
        f"The scheduling set spans only {kept} of {given} dimensions, so all below is after the change of "
        f"parameters to its {kept} leading independent coordinate(s), which letters then count."
    )
    return [Line(text, "Assumption 1")]


def _independent(step: Json, ledger: Ledger) -> Line:
    k, matrix = len(step["tree"]), _MATRIX[step["side"]]
    text = (
        f"For {_name(step['system'])}, {k} word(s) give vectors that are independent modulo {step['modulus']}"
    )
    return Line(f"{text}, so rank {matrix} ≥ {k}.", "Theorem 3")


def _invariant(step: Json, ledger: Ledger) -> Line:
    k, side = len(step["basis"]), step["side"]
    holds = "the columns of every B_q" if side == "reachable" else "the rows of every C_q"
    text = f"For {_name(step['system'])}, a subspace of dimension {k} holds {holds} and every A_q keeps it"
    return Line(f"{text}, so rank {_MATRIX[side]} ≤ {k}.", "Theorem 3")


def _outputs_differ(step: Json, ledger: Ledger) -> Line:
    word = step["word"]
    where = (
        f"M({' '.join(map(str, word[1:-1])) or 'ε'}), of length {len(word) - 2},"
        if word[1:]
        else "The feedthrough"
    )
    text = f"{where} differs, and so does y({len(step['p']) - 1}) for signals inside the scheduling set."
    return Line(text, "Definitions 4 and 13")


def _lyapunov(step: Json, ledger: Ledger) -> Line:
    size, growth = (approximate(x, 6, True) for x in ledger.envelopes[step["system"]])
    text = f"For {_name(step['system'])}, a Lyapunov inequality bounds the sum of squares of length k"
    return Line(f"{text} by {size} × {growth}^k.", "Definition 13, Lemma 2")


def _distance(step: Json, ledger: Ledger) -> Line:
    up = step["bound"] == "upper"
    squares = ledger.distances[up]
    worst = squares.index(max(squares))
    where = f"at length {worst - 1}" if worst else "in the feedthrough"
    bound = f"{'at most' if up else 'at least'} {approximate(_root(max(squares), up))}"
    if up:
        scope = f"over the feedthrough and all words up to length {len(squares) - 2}"
        text = f"The relative distance {scope} is {bound}; the bound is largest {where}."
    else:
        text = f"The relative distance is {bound} {where}."
    return Line(text, "Definition 13, Lemma 2")


STEPS: dict[str, Callable[[Json, Ledger], Line]] = {
    "parameters": lambda step, _: Line(
        f"The scheduling points span a space of dimension {len(step['span']['basis'])}.", "Assumption 1"
    ),
    "independent": _independent,
    "invariant": _invariant,
    "hankel-rank": lambda step, ledger: Line(
        f"For system {step['system']}, the product of the two bases, and so the Hankel matrix, "
        f"has rank {ledger.order[step['system']]}.",
        "Definition 15, Theorem 4",
    ),
    "outputs-cancel": lambda *_: Line(
        "The two outputs cancel on that subspace and the feedthrough agrees, so the maps are equal.",
        "Lemma 2, Definition 4",
    ),
    "outputs-differ": _outputs_differ,
    "trajectory": lambda step, _: Line(
        f"The certificate's signals, from t = 0 to {len(step['p']) - 1}, stay inside the scheduling set.",
        "Notation 2",
    ),
    "isomorphism": lambda *_: Line(
        "The matrix S of the certificate is nonsingular and carries system 1 to system 2.", "Definition 7"
    ),
    "round-trips": lambda step, _: Line(
        f"The trace form has rank {len(step['traces'][0]['basis'])} on maps of system {step['system']} "
        f"to itself, but {len(step['traces'][1]['basis'])} on round trips through the other; "
        "an isomorphism would make the two equal.",
        "Definition 7",
    ),
    "lyapunov": _lyapunov,
    "distance": _distance,
}


def _equation_steps(claim: Json, ledger: Ledger) -> list[Line]:
    if claim["verdict"] == "proved":
        text = "With the system substituted, every input and every state of that subspace cancels"
        return [
            Line("Q_0 is not zero on them.", "Definition 17"),
            Line(f"{text}, as a polynomial identity on the scheduling set.", "Definition 18, Lemma 4"),
        ]
    if ledger.residual:
        return [Line(f"On them the residual is {approximate(ledger.residual)}, not zero.", "Definition 18")]
    return [Line("Q_0 is zero on every sequence from the scheduling set.", "Definition 17")]


def steps(certificate: Json, ledger: Ledger) -> list[Line]:
    lines = [STEPS[step["rule"]](step, ledger) for step in certificate["steps"]]
    if certificate["claim"]["kind"] == "equation":
        lines += _equation_steps(certificate["claim"], ledger)
    if certificate["claim"]["kind"] == "realization":
        lines.append(Line("The response to each recorded impulse is computed exactly.", "Lemma 2"))
    return lines or [Line("The dimensions alone settle the claim.", "Definition 8")]


def distance(claim: Json, ledger: Ledger) -> Decimal | None:
    """The bound that the verdict rests on, to three digits and rounded outwards."""
    up = claim["verdict"] != "refuted"
    squares = ledger.distances.get(up)
    return _root(max(squares), up) if squares and "rtol" in claim else None


def _ranks(claim: Json, ledger: Ledger) -> str:
    return (
        "n = {n}, reachable rank {reachable_rank}, observable rank {observable_rank}, "
        "minimal order {minimal_order} (Theorems 3 and 4).".format(**claim)
    )


def _deficient(ledger: Ledger, index: int, sides: tuple[str, ...] = SIDES) -> str:
    n = ledger.system(index).n
    ranks = [(side, ledger.rank(index, side)[1]) for side in sides]
    return " and ".join(f"not {side} (rank {_MATRIX[side]} ≤ {k} < {n})" for side, k in ranks if k < n)


def _full_rank(claim: Json, ledger: Ledger) -> str:
    kind, n = claim["kind"], ledger.system(1).n
    if kind == "minimal":
        if claim["verdict"] == "proved":
            return f"System 1 is reachable and observable, and so minimal, with {n} state(s) (Theorem 2)."
        return f"System 1 is {_deficient(ledger, 1)}, and so not minimal (Theorem 2)."
    if claim["verdict"] == "proved":
        return f"System 1 is {kind}: rank {_MATRIX[kind]} = n = {n} (Theorem 3)."
    return f"System 1 is {_deficient(ledger, 1, (kind,))} (Theorem 3)."


def _comparison(claim: Json, ledger: Ledger) -> str | None:
    """How the input-output maps compare, in the sense of the claim, if the steps show it."""
    equal, bound = ledger.facts.get("equivalent"), distance(claim, ledger)
    if equal or (equal is False and "rtol" not in claim):
        return "the input-output maps are equal" if equal else "the input-output maps differ"
    if bound is None:
        return None
    rtol, longest = approximate(rational(claim["rtol"]), 6), max(0, ledger.system(BOTH).n - 1)
    if claim["verdict"] == "refuted":
        return f"the relative distance is at least {approximate(bound)}, against a tolerance of {rtol}"
    return (
        f"the feedthrough and the Markov parameters of all words up to length {longest} "
        f"agree to a relative distance of at most {approximate(bound)}, against a tolerance of {rtol}"
    )


def _equivalent(claim: Json, ledger: Ledger) -> str:
    how = {"proved": "equivalent", "refuted": "not equivalent"}.get(
        claim["verdict"], "equivalent within tolerance"
    )
    return f"Systems 1 and 2 are {how}: {_comparison(claim, ledger)} (Definition 4)."


def _isomorphic(claim: Json, ledger: Ledger) -> str:
    if claim["verdict"] == "proved":
        return "Systems 1 and 2 are isomorphic (Definition 7)."
    if claim["verdict"] == "within-tolerance":
        return f"Systems 1 and 2 are minimal, of one dimension, and {_comparison(claim, ledger)} (Theorem 2)."
    if ledger.system(1).n != ledger.system(2).n:
        why = f"they have {ledger.system(1).n} and {ledger.system(2).n} states"
    elif "rtol" in claim or ledger.facts.get("equivalent") is False:
        why = _comparison(claim, ledger)
    elif ledger.facts.get("isomorphic") is False:
        why = "no solution S of the equations is nonsingular"
    else:
        why = "an isomorphism would give them the same ranks, alone and side by side"
    return f"Systems 1 and 2 are not isomorphic: {why} (Definition 7)."


def _order(ledger: Ledger) -> str:
    low, high = ledger.minimal_order(1)
    return "at least " * (low < high) + str(low)


def _minimal_realization(claim: Json, ledger: Ledger) -> str:
    n, high, comparison = ledger.system(2).n, ledger.minimal_order(1)[1], _comparison(claim, ledger)
    if claim["verdict"] == "proved":
        return f"System 2, with {n} state(s), is a minimal realization of system 1 (Theorem 2)."
    if claim["verdict"] == "within-tolerance":
        return (
            f"System 2 has {n} state(s) where an exact realization of system 1 needs {_order(ledger)}, "
            f"and {comparison}."
        )
    if comparison and not ledger.facts.get("equivalent") and n <= high:
        why = comparison
    elif n > high:
        why = f"it has {n} states, and {high} suffice"
    else:
        why = f"it is {_deficient(ledger, 2)}"
    return f"System 2 is not a minimal realization of system 1: {why} (Definition 9)."


def _equation(claim: Json, ledger: Ledger) -> str:
    output, order = (claim["equation"][key] for key in ("output", "order"))
    if claim["verdict"] != "proved" and not ledger.residual:
        return "The equation says nothing: its Q_0 vanishes on the whole scheduling set (Definition 17)."
    verb = "satisfies" if claim["verdict"] == "proved" else "does not satisfy"
    return f"Output {output} of system 1 {verb} the equation of order {order} (Definition 18)."


def _realization(claim: Json, ledger: Ledger) -> str:
    atol, growth = (rational(claim.get(*pair)) for pair in (("atol", 0), ("growth", 1)))
    how = f"to within {approximate(atol, up=True)}" if atol else "exactly"
    how += f" times {approximate(growth, up=True)} to the length of the word" * bool(atol and growth != 1)
    return (
        f"System 1 reproduces the {len(claim['data']):,} responses in the certificate {how}. "
        "That says nothing of other words (Theorem 5)."
    )


CONCLUSIONS: dict[str, Callable[[Json, Ledger], str]] = {
    "reachable": _full_rank,
    "observable": _full_rank,
    "minimal": _full_rank,
    "ranks": _ranks,
    "equivalent": _equivalent,
    "isomorphic": _isomorphic,
    "minimal-realization": _minimal_realization,
    "equation": _equation,
    "realization": _realization,
}


def conclusion(claim: Json, ledger: Ledger) -> str:
    return CONCLUSIONS[claim["kind"]](claim, ledger)


def notes(claim: Json, ledger: Ledger) -> list[str]:
    found = []
    if claim["kind"] == "equation":
        E = Equation(*(claim["equation"].get(key, []) for key in ("Q", "L", "L0", "output")))
        text = " ".join(str(E).split()) if E.terms <= 50 else ""
        found.append(
            f"The equation is {text}." if 0 < len(text) < 2000 else f"The equation has {E.terms:,} terms."
        )
    if "rtol" in claim and ledger.distances and (scale := time_scale(ledger.system(1))) > 1:
        found.append(f"The distance is that of the systems with every A_q multiplied by {scale:.3g}.")
    if claim["kind"] == "minimal-realization" and claim["verdict"] == "within-tolerance":
        n, order = ledger.system(2).n, ledger.minimal_order(1)[0]
        if n < order:
            found.append(
                f"System 2 has fewer states ({n}) than the exact minimal order of system 1 "
                f"({_order(ledger)}): what it leaves out is below the tolerance, as when system 1 is rounded."
            )
    if claim["verdict"] == "refuted" and "rtol" not in claim and ledger.outputs:
        first, second = ledger.outputs
        if max(abs(a - b) for a, b in zip(first, second, strict=True)) * 10**6 < max(1, *map(abs, first)):
            found.append("The difference is small. If a system holds rounded numbers, judge it with --rtol.")
    return found
