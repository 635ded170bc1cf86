"""An exact minimal realization: the reachable part, then its observable quotient. x0 counts as reached."""

from fractions import Fraction

import numpy as np

from ..kernel.ledger import SIDES
from ..models.model import Model
from .derivation import Derivation
from .exact import inner
from .ranks import prove_rank


def _reduce(model: Model, side: str) -> Model:
    """The new states are the old ones at the pivots of the span's echelon basis."""
    proof = Derivation.about(model)
    k, n = prove_rank(proof, 1, side), model.n
    if k == n:
        return model
    # The given matrices, not those after a change of parameters: the map is linear in them.
    system, span = proof.ledger.given[0], proof.ledger.cover[1, side]
    blocks = np.array(system.blocks, dtype=object)
    blocks = blocks if side == "reachable" else blocks.transpose(0, 2, 1)
    kept = blocks[:, [*span.pivots, *range(n, blocks.shape[1])]]
    left = np.array([inner(G[:, :n].tolist(), span.basis) for G in kept], dtype=object)
    blocks = np.concatenate([left, kept[:, :, n:] * span.unit], axis=2)
    blocks = blocks * np.array(Fraction(1, system.unit * span.unit))
    G = blocks if side == "reachable" else blocks.transpose(0, 2, 1)
    if side == "reachable":
        x0 = [Fraction(system.x0[j], system.unit) for j in span.pivots]
    else:
        x0 = [Fraction(x, system.unit * span.unit) for x in inner([system.x0], span.basis)[0]]
    matrices = G[:, :k, :k], G[:, :k, k:], G[:, k:, :k], model.D
    return Model(*matrices, model.scheduling, dt=model.dt, x0=x0 if any(x0) else None)


def minimal_model(model: Model) -> Model:
    for side in SIDES:
        model = _reduce(model, side)
    return model
