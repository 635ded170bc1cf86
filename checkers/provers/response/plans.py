"""The time bases in which two systems are compared, and the cases of each."""

from ...kernel.averaging import Averaged, Family
from ..derivation import Derivation
from .choices import Choice, Plan, growth_of, time_unit
from .parts import may_have_a_silent_channel, use_minimal_part

SAME_GROWTH = 0.05  # two rates this close, as a share of the larger or of the slowest pole, are one mode's


def _keeps_a_hidden_mode(proof: Derivation, whole: Family, visible: Choice) -> bool:
    """Whether system 2 grows as system 1's state does, and faster than the visible part's discount allows.

    In other coordinates, rounding lets a hidden unstable mode show. That is no fault of system 2's.
    """
    law = visible.case.law
    unit = time_unit(proof.ledger, law.continuous)
    first, second = (growth_of(Averaged.of(family, law), unit) for family in (whole, proof.ledger.family(2)))
    if first.stable or second.stable:
        return False
    close = SAME_GROWTH * max(first.rate, first.slowest)
    faster = visible.growth.stable or second.rate > visible.growth.rate + close
    return faster and abs(first.rate - second.rate) <= close


def _for_the_visible_part(proof: Derivation, whole: Family, plan: Plan) -> Plan:
    """A mode that does not show in system 1's response is no reason to discount it."""
    choices = Plan.of(proof.ledger, proof.ledger.family(1), plan.time).choices
    pairs = zip(plan.choices, choices, strict=True)
    return plan._replace(choices=[a if _keeps_a_hidden_mode(proof, whole, b) else b for a, b in pairs])


def plans(proof: Derivation) -> list[Plan]:
    """With no time base stated, time is discrete. If system 1 is then not stable, it may be continuous."""
    ledger = proof.ledger
    whole = ledger.family(1)
    found = [Plan.of(ledger, whole, "continuous" if ledger.dt == 0 else "discrete")]
    if ledger.dt is None and not found[0].stable:
        found.append(Plan.of(ledger, whole, "continuous"))
    if all(plan.stable for plan in found) and not may_have_a_silent_channel(ledger.system(1)):
        return found
    for index in (1, 2):
        use_minimal_part(proof, index)
    if ledger.parts[1].n == ledger.given[0].n:
        return found
    return [_for_the_visible_part(proof, whole, plan) for plan in found]
