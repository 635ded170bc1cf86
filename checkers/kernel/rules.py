"""The rules of inference. Each checks its witness, records a fact and returns what it found.

docs/certificates.md says why each is sound.
"""

from collections.abc import Callable
from typing import Any

from .equation import trajectory
from .gramian import gramian
from .ledger import BOTH, SIDES, Difference, Finding, Ledger
from .linear import Subspace, inner, multiplier, orthogonal, rank_at_least, row_space, scaled, transpose
from .markov import distance, lyapunov
from .reading import fractions, integers, items, need, whole
from .scheduling import in_scheduling_set
from .systems import System, morphism_equations, restricted


def independent(ledger: Ledger, system: Any, side: Any, tree: Any, modulus: Any) -> Finding:
    """Node [0, j] is the jth start vector and [i, q] is A_q on the ith node; all are independent."""
    need(side in SIDES, "unknown side")
    s, modulus = ledger.system(system), whole(modulus, 2, 2**64)
    starts, actions, times, vectors = s.starts(side), s.actions(side), {}, []
    for node in items(tree):
        parent = whole(items(node, 2)[0], 0, len(vectors))
        q = whole(node[1], 1, len(actions if parent else starts)) - 1
        if parent and q not in times:
            times[q] = multiplier([[x % modulus for x in row] for row in actions[q]], modulus)
        vectors.append([x % modulus for x in (times[q](vectors[parent - 1]) if parent else starts[q])])
    need(rank_at_least(vectors, modulus) == len(vectors), "the vectors are not independent")
    ledger.at_least[system, side] = len(vectors)
    return {"system": system, "side": side, "rank": len(vectors), "modulus": modulus}


def _invariant_subspace(s: System, side: Any, basis: Any) -> Subspace:
    """The subspace holds every start vector, and each A_q keeps it."""
    need(side in SIDES, "unknown side")
    space = Subspace(basis, s.n)
    need(space.holds(s.starts(side)), "the subspace misses a start vector")
    for A_q in s.actions(side):
        need(orthogonal(space.basis, inner(space.normal, transpose(A_q))), "the subspace is not invariant")
    return space


def invariant(ledger: Ledger, system: Any, side: Any, basis: Any) -> Finding:
    """Such a subspace holds the whole reachable or observable span."""
    space = _invariant_subspace(ledger.system(system), side, basis)
    ledger.cover[system, side] = space
    return {"system": system, "side": side, "rank": len(space.basis)}


def restrict(ledger: Ledger, system: Any, side: Any, basis: Any) -> Finding:
    """States outside such a subspace do not show in the response, so `gramian` may leave them out."""
    part = ledger.parts[whole(system, 1, len(ledger.given))]
    space = _invariant_subspace(ledger.spanned(part), side, basis)
    ledger.use_part(system, restricted(part, side, space))
    return {"system": system, "side": side, "before": part.n, "after": len(space.basis)}


def hankel_rank(ledger: Ledger, system: Any, span: Any) -> Finding:
    """With bases V and W of the two spans, H has the rank of W V'. If their normals are fewer, those
    serve: the rank of their product is what H has beyond Sylvester's bound."""
    for side in SIDES:
        low, high = ledger.rank(whole(system, 1, 2), side)
        need(low == high and (system, side) in ledger.cover, f"the {side} span is not established")
    V, W = (ledger.cover[system, side] for side in SIDES)
    sylvester = max(0, len(V.basis) - len(W.normal))
    V, W = (V.normal, W.normal) if sylvester else (V.basis, W.basis)
    ledger.order[system] = sylvester + len(row_space(inner(W, V), len(V), span).basis)
    return {"system": system, "rank": ledger.order[system]}


def outputs_cancel(ledger: Ledger) -> Finding:
    """Side by side, the difference of the outputs vanishes on every reachable state."""
    both, cover = ledger.system(BOTH), ledger.cover.get((BOTH, "reachable"))
    need(cover and orthogonal(cover.basis, both.starts("observable")), "the outputs do not cancel")
    need(not any(map(any, both.feedthrough())), "the feedthrough differs")
    ledger.facts["equivalent"] = True
    return {"dimension": ledger.rank(BOTH, "reachable")[1]}


def outputs_differ(ledger: Ledger, word: Any, p: Any, u: Any) -> Finding:
    """The response to the impulse u, or the free response if u is zero, tells the systems apart: along
    the word, and along p inside the scheduling set. So does the whole output, from the initial states."""
    both, inputs = ledger.system(BOTH), fractions(u)
    need(not any(map(any, inputs[1:])), "the input is not an impulse")
    free = not any(map(any, inputs))
    letters = range(1, len(both.blocks) + 1)
    switching = [[int(whole(q, 1, len(letters)) == i) for i in letters] for q in items(word)]
    need(any((both if free else both.at_rest()).output(switching, u)), "the outputs agree along the word")
    coefficients = outputs = [system.output(p, u) for system in ledger.given]
    if any(both.x0) and not free:
        coefficients = [system.at_rest().output(p, u) for system in ledger.given]
    need(all(in_scheduling_set(point, ledger.scheduling) for point in p), "p leaves the scheduling set")
    need(outputs[0] != outputs[1] and coefficients[0] != coefficients[1], "the outputs agree along p")
    ledger.difference = Difference(list(word), fractions(p), inputs, coefficients)
    ledger.outputs = outputs
    ledger.facts["equivalent"] = False
    return {"word": list(word), "free": free}


def isomorphism(ledger: Ledger, S: Any, modulus: Any) -> Finding:
    """S is nonsingular, S x0 = x0', and diag(S, I) G = G' diag(S, I) for each block G (Definition 7)."""
    first, second = ledger.system(1), ledger.system(2)
    n = first.n
    S, unit = integers(S, second.n, n)
    need(second.n == n == rank_at_least(S, modulus), "S is not square and nonsingular")
    left, right = (
        [row + [0] * k for row in S] + [[unit * (j == n + i) for j in range(n + k)] for i in range(k)]
        for k in (first.r, first.m)
    )
    for G1, G2 in zip(first.blocks, second.blocks, strict=True):
        before, after = inner(left, transpose(G1)), inner(G2, transpose(right))
        need(scaled(before, second.unit) == scaled(after, first.unit), "S does not map the matrices")
    image = inner([first.x0], S)
    need(scaled(image, second.unit) == scaled([second.x0], unit * first.unit), "S does not map x0")
    ledger.S = S, unit
    ledger.facts["isomorphic"] = True
    return {}


def round_trips(ledger: Ledger, system: Any, morphisms: Any, traces: Any) -> Finding:
    """The form tr(G F) has one rank on the round trips through the other system, another on its own."""
    own, other = ledger.system(whole(system, 1, 2)), ledger.system(3 - system)
    n = own.n
    need(other.n == n, "the dimensions differ")
    loops, there, back = (
        row_space(morphism_equations(*pair), n * n + 1, span).normal
        for pair, span in zip([(own, own), (own, other), (other, own)], items(morphisms, 3), strict=True)
    )
    flip = [j * n + i for i in range(n) for j in range(n)] + [-1]
    first, second = (
        row_space(inner([[F[k] for k in flip] for F in Fs], Gs), len(Gs), span)
        for (Fs, Gs), span in zip([(loops, loops), (there, back)], items(traces, 2), strict=True)
    )
    need(len(first.basis) != len(second.basis), "the two ranks agree")
    ledger.facts["isomorphic"] = False
    return {"system": system, "own": len(first.basis), "other": len(second.basis)}


RULES: dict[str, tuple[Callable[..., Finding], str]] = {
    "parameters": (Ledger.use_points, "span"),
    "independent": (independent, "system side tree modulus"),
    "invariant": (invariant, "system side basis"),
    "hankel-rank": (hankel_rank, "system span"),
    "outputs-cancel": (outputs_cancel, ""),
    "outputs-differ": (outputs_differ, "word p u"),
    "trajectory": (trajectory, "p u"),
    "isomorphism": (isomorphism, "S modulus"),
    "round-trips": (round_trips, "system morphisms traces"),
    "restrict": (restrict, "system side basis"),
    "gramian": (gramian, "time over correlation discount side P F weights"),
    "lyapunov": (lyapunov, "system factor shift growth"),
    "distance": (distance, "bound lengths bits"),
}
