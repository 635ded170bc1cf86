"""What a claim about the response leaves to the prover: the range of p, where it is held, the discounts.

docs/response.md gives the reasons. All of it goes into the claim, and is printed.
"""

from fractions import Fraction
from itertools import product
from math import inf, log
from typing import Any, NamedTuple

import numpy as np

from ...kernel.averaging import Averaged, Family, Law, Point, moments, read_law
from ...kernel.ledger import Case, Ledger
from ...models.numbers import approximate, encode
from ...progress import report
from .doubles import DoubleSolver
from .floats import Dynamics
from .poles import Poles, as_discount, mean_square_growth, poles
from .witnesses import is_stable

ZERO = Fraction(1, 10**12)  # a size of at most this share of the response under random scheduling is zero
MAX_CORNERS = 32
PAST_THE_GROWTH = log(1.1)  # the most that a discount in discrete time adds to the growth, in a step
LOOP_GAIN = 1 / 4  # that the correlation time gives system 1, where 1 would make it unstable


def range_of_p(scheduling: Any, count: int) -> Any:
    """The scheduling set, with -1 to 1 for each parameter that has no range."""
    if scheduling not in ("full", "affine"):
        return scheduling
    first = [1, 1] if scheduling == "affine" or count == 1 else [-1, 1]
    return {"box": [first] + [[-1, 1] for _ in range(count - 1)]}


def held_points(law: Law) -> list[Point]:
    """Each point of a finite set. Of a box, the centre, the ends of each axis, and few enough corners."""
    centre, deviations, _ = moments(law)
    points = list(law.table)
    if law.box:
        points = [centre]
        points += [(*centre[:q], end, *centre[q + 1 :]) for q, ends in enumerate(law.table) for end in ends]
        if 2 ** len(deviations) <= MAX_CORNERS:
            points += product(*(sorted(set(ends)) for ends in law.table))
    return [point for point in dict.fromkeys(points) if any(point)] if deviations else []  # p = 0 is silent


def _rounded(value: float | Fraction, digits: int, up: bool | None = None) -> Fraction:
    return Fraction(approximate(Fraction(value), digits, up))


def time_unit(ledger: Ledger, continuous: bool) -> float:
    """The rate that serves where the poles give none: one for each unit of time, within reason."""
    if continuous:
        return 1.0
    stated = ledger.dt is not None and ledger.dt is not True
    return min(PAST_THE_GROWTH, max(1e-4, float(min(ledger.dt or 1, 1)))) if stated else PAST_THE_GROWTH


class Growth(NamedTuple):
    """Of a system under a law."""

    mean: Poles
    rate: float  # of the RMS of the state, if that does not decay
    stable: bool
    slowest: float  # the rate of the slowest pole that is not zero, or the time unit


def growth_of(system: Averaged, unit: float) -> Growth:
    mean, law = poles(system), system.law
    slowest = unit if mean.slowest == inf else mean.slowest
    rate, stable = max(mean.growth, 0), not mean.not_stable
    if len(system.A) > 1 and system.n and (law.correlation or not law.continuous):
        dynamics, none = Dynamics.of(system), as_discount(0, law.continuous)
        if stable:
            # A loop gain within rounding of 1 counts as on the boundary, as for modes that are rotations.
            on_boundary = abs(_loop_gain(dynamics, none, law.correlation) - 1) < 1e-14
            stable = not on_boundary and is_stable(system, none)
        if not stable:
            rate = mean_square_growth(dynamics, law.correlation, rate, max(rate, min(slowest, unit)) / 1e6)
    return Growth(mean, rate, stable, slowest)


def _loop_gain(dynamics: Dynamics, discount: Fraction, correlation: Fraction) -> float:
    try:
        return DoubleSolver(dynamics, discount, correlation).loop_gain() if dynamics.noise.any() else 0
    except np.linalg.LinAlgError:
        return inf


class Choice(NamedTuple):
    case: Case
    growth: Growth  # of the system that it was made for


def choose(family: Family, law: Law, unit: float) -> Choice:
    """The discount and the correlation time for a system. The law has no correlation time yet."""
    system = Averaged.of(family, law)
    growth, rate = growth_of(system, unit), 0.0
    if not growth.stable:
        split = abs(growth.mean.rates[growth.mean.zero]).max(initial=0)  # a multiple integrator, rounded
        rate = max(2 * growth.rate, growth.slowest, 2 * split)
        rate = rate if law.continuous else min(rate, growth.rate + PAST_THE_GROWTH)
    none = as_discount(0, law.continuous)
    discount = none + _rounded((as_discount(rate, law.continuous) - none) * Fraction("0.9999"), 3, True)
    if law.continuous and len(system.A) > 1:
        gain = _loop_gain(Dynamics.of(system), discount, Fraction(1))
        tau = 1 / max(rate, growth.slowest, gain / LOOP_GAIN)
        law = law._replace(correlation=_rounded(tau, 1, False))
    return Choice(Case(law, discount), growth)


class Plan(NamedTuple):
    """The cases of one time base. The first has p random."""

    time: str
    over: Any
    choices: list[Choice]

    @classmethod
    def of(cls, ledger: Ledger, family: Family, time: str) -> "Plan":
        over = range_of_p(ledger.scheduling, len(family.A))
        random = read_law(time, over, 0, len(family.A))
        laws, choices = [random, *map(random.held_at, held_points(random))], []
        for k, law in enumerate(laws, 1):
            report(f"finding the poles of system 1 ({k} of {len(laws)})")
            choices.append(choose(family, law, time_unit(ledger, law.continuous)))
        return cls(time, over, choices)

    @property
    def stable(self) -> bool:
        return all(choice.growth.stable for choice in self.choices)

    def reading(self, held: list[Case]) -> dict[str, Any]:
        """The part of the claim that defines the error in this time base, with p held in these cases."""
        (law, discount), growth = self.choices[0]
        fastest = max(abs(growth.mean.rates).max(initial=0), discount) if law.continuous else 0
        return {
            "time": self.time,
            "random": {
                "over": self.over,
                "correlation": encode(law.correlation),
                "discount": encode(discount),
            },
            "held": [{"p": list(map(encode, at.table[0])), "discount": encode(value)} for at, value in held],
            "zero": encode(ZERO),
            "bandwidth": encode(_rounded(fastest or 1, 2)),
        }
