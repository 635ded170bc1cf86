"""From the enclosures of each time base to a verdict, or to the reason why there is none."""

from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import Undecided
from ...results.bounds import Bound
from ..derivation import Derivation
from .enclosing import Enclosing
from .plans import plans

THREE_DIGITS = Fraction("1.001")  # for squares
NO_TIME_BASE = (
    "neither model states its time base. System 1 is not stable in discrete time, so it may be meant as "
    "continuous"
)
ASK_FOR_DT = "give --dt 0 for continuous time, or the sample time, or --dt true"


class Found(NamedTuple):
    readings: list[dict[str, Any]]  # for the claim
    doubts: list[str]


def _between(done: Enclosing, digits: int = 3) -> tuple[Bound, Bound]:
    low, high = done.largest
    return Bound.of(low, False, squared=True, digits=digits), Bound.of(
        high, True, squared=True, digits=digits
    )


def _no_scale(done: Enclosing) -> list[str]:
    if not done.doubts.unscaled:
        return []
    names, errors = zip(*done.doubts.unscaled.items(), strict=True)
    listed = ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)
    noise = " to within rounding" * any(error.scale.high for error in errors)
    size = Bound.of(max(max(error.absolute.high, error.own.high) for error in errors), True, squared=True)
    return [
        f"system 1's response is zero{noise} in {listed}, so it gives no scale for a relative error. The "
        f"error there has an RMS of at most {size}; give --atol with the RMS that you count as zero"
    ]


def _outcome(done: Enclosing) -> bool | str:
    """Whether the error is within the tolerance, or why that is not known."""
    if done.far:
        return False
    if reasons := done.doubts.obstacles + _no_scale(done):
        return reasons[0] + ". No error above the tolerance could be proved" * bool(done.doubts.obstacles)
    if done.limit is not None and done.largest.high <= done.limit:
        return True
    return "the error lies between {} and {}, which does not tell it from the tolerance".format(
        *_between(done, 12)
    )


def _told(done: Enclosing) -> str:
    outcome, (low, high) = _outcome(done), _between(done)
    said = {True: f"the error is at most {high}, which passes", False: f"it is at least {low}, which fails"}
    return f"In {done.plan.time} time {outcome if isinstance(outcome, str) else said[outcome]}"


def _found(all_done: list[Enclosing]) -> Found:
    doubts = []
    for done in all_done:
        prefix = f"in {done.plan.time} time, " * (len(all_done) > 1)
        size = float(min(max(done.largest.high, done.limit or 0), 1)) ** 0.5
        warning = [] if done.far else done.doubts.warning(size)
        doubts += [prefix + doubt for doubt in done.doubts.obstacles[:3] + _no_scale(done) + warning]
    return Found([done.reading for done in all_done], doubts)


def prove_tolerance(proof: Derivation, rtol: Fraction, atol: Fraction) -> tuple[bool, Found]:
    """Whether the error of the response is at most rtol. Raises `Undecided` if that is not known."""
    all_done = [Enclosing(proof, plan, rtol, atol).run() for plan in plans(proof)]
    outcomes = list(map(_outcome, all_done))
    if all(outcome is outcomes[0] for outcome in outcomes) and isinstance(outcomes[0], bool):
        return outcomes[0], _found(all_done)
    if len(all_done) == 1:
        raise Undecided(outcomes[0])
    raise Undecided(f"{NO_TIME_BASE}. {'. '.join(map(_told, all_done))}. To settle it, {ASK_FOR_DT}")


def _shortfall(done: Enclosing) -> str | None:
    """Why the error is not enclosed to three digits, unless that is because it is infinite."""
    low, high = done.largest
    if reasons := _no_scale(done):
        return reasons[0]
    if high <= THREE_DIGITS * low or done.doubts.outgrows:
        return None
    return next(iter(done.doubts.obstacles), "the error lies between {} and {}".format(*_between(done)))


def enclose_error(proof: Derivation, atol: Fraction) -> tuple[Found, str | None]:
    """What was measured, and why it does not give the error to three digits, if it does not."""
    all_done = [Enclosing(proof, plan, None, atol).run() for plan in plans(proof)]
    why = next(filter(None, map(_shortfall, all_done)), None)
    lows, highs = zip(*(done.largest for done in all_done), strict=True)
    if len(all_done) > 1 and not why and max(highs) > THREE_DIGITS * min(lows):
        why = f"{NO_TIME_BASE}, and the two readings have different errors. To settle it, {ASK_FOR_DT}"
    return _found(all_done), why
