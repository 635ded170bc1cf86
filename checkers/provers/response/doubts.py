"""Reasons to hold back a verdict that the kernel would accept, or to explain one. All are estimates."""

from contextlib import suppress
from fractions import Fraction
from math import expm1
from typing import Any

import numpy as np
from flint import fmpz_mat

from ...errors import Undecided
from ...kernel.averaging import Averaged, Law, family_of, terms
from ...kernel.ledger import Case, Channel, Error, Ledger
from ...kernel.matrices import rows_of
from ...kernel.reading import rational
from ...results.cases import channel_name, is_discounted, is_held, where
from .choices import Choice, Growth
from .floats import drift, plain_floats
from .frequency import Peak, frequencies, largest_difference, transfer
from .poles import Poles, poles

NOISE = Fraction(1, 10**14)  # a response of this share of the terms that it is the sum of may be rounding
WORTH_A_WORD = 1e-4  # the least error at one frequency that gets a warning


def _pole(found: Poles, continuous: bool, rank: int = 0) -> str:
    """The pole that is this many places from the fastest growing."""
    rate = found.rates[np.argsort(-np.real(found.rates))[rank]]
    value = complex(rate if continuous else np.exp(rate))
    text = f"{value.real:.3g}" + f" ± {abs(value.imag):.3g}i" * (abs(value.imag) > 1e-12 * abs(value))
    if continuous or abs(value) > 1.1:
        return text
    digits = int(np.clip(2 - np.log10(abs(np.real(rate)) or 1), 3, 17))
    return f"{text}, of modulus {abs(value):.{digits}g}"


class Doubts:
    """Those of one time base."""

    def __init__(self, ledger: Ledger, atol: Fraction) -> None:
        self.ledger, self.atol = ledger, atol
        self.unscaled: dict[str, Error] = {}  # errors in channels where system 1's response is zero
        self.obstacles: list[str] = []  # why there is no upper bound, or why it should not count as a pass
        self.outgrows = False  # whether system 2 grows faster than a discount
        self._peaks: list[tuple[Peak, Law]] = []
        self._noise: dict[tuple[Law, Channel], Fraction] = {}
        self._whole = [
            ledger.family(i) if ledger.parts[i] is system else family_of(system, ledger.has_x0, fmpz_mat)
            for i, system in enumerate(ledger.given, 1)
        ]

    def note_noise(self, law: Law, side: str, system: Averaged, gramian: dict[str, Any]) -> None:
        """The mean square that rounding errors in C, or in B, would leave in each channel of system 1."""
        own, other = ("output", "input") if side == "reachable" else ("input", "output")
        variances = [abs(rational(row[-1]).numerator) for row in gramian["rows"]]
        levels = [Fraction(0)] * system.C[0].whole.nrows()
        for weight, C in zip(system.weights, system.C, strict=True):
            share = 2 * rational(gramian["factor"]) * weight * (NOISE * C.factor) ** 2
            for k, row in enumerate(rows_of(C.whole)):
                levels[k] += share * sum(c * c * variance for c, variance in zip(row, variances, strict=True))
        self._noise |= {(law, (own, k)): level for k, level in enumerate(levels, 1)}
        if system.B[0].whole.ncols() == 1:
            self._noise[law, (other, 1)] = sum(levels, Fraction(0))

    def has_a_scale(self, error: Error, limit: Fraction) -> bool:
        """Beside a response of zero, rounding noise is infinitely large. That is no ground to refute."""
        noise = 0
        if error.relative.low > limit and not error.feedthrough:
            noise = self._noise.get((error.case.law, error.channel), 0)
        if self.atol or error.scale.high > noise or not error.absolute.high:
            return True
        self.unscaled.setdefault(channel_name(error.channel, self.ledger), error)
        return False

    def compare_poles(self, choice: Choice) -> None:
        """A discount, or a state that was left out, must not hide a pole that has turned unstable."""
        ledger, law = self.ledger, choice.case.law
        if not is_discounted(choice.case) and ledger.parts[2] is ledger.given[1]:
            return
        second = poles(Averaged.of(self._whole[1], law))
        is_whole = ledger.parts[1] is ledger.given[0]
        first = choice.growth.mean if is_whole else poles(Averaged.of(self._whole[0], law))
        if second.unstable > first.not_stable:
            slowest = _pole(second, law.continuous, second.unstable - 1)
            self.obstacles.append(
                f"by an estimate, system 2 has {second.unstable} unstable pole(s){where(law, ledger)}, the "
                f"slowest near {slowest}, where system 1 has {first.not_stable} that are not stable"
            )

    def compare_frequencies(self, choice: Choice) -> None:
        """An RMS error is blind to a slow mode, to a weak path, and to what comes after the discount."""
        law, own = choice.case.law, choice.growth.mean
        if not is_held(law):
            return
        families = [self.ledger.family(index) for index in (1, 2)]
        systems = [Averaged.of(family, law) for family in families]
        # Beside an integrator of system 1, a slow pole of system 2 is that integrator, rounded.
        known = [own] if own.zero.any() else [own, poles(systems[1])]
        w = frequencies(np.concatenate([one.rates[~one.zero] for one in known]), law.continuous)
        s, m = 1j * w if law.continuous else np.expm1(1j * w), self.ledger.given[0].m
        with suppress(Undecided, ValueError):  # numbers beyond the doubles
            found = []
            for system, family in zip(systems, families, strict=True):
                exact = drift(system), system.B[0], system.C[0], terms(family.D, law)[1][0]
                A, B, C, D = map(plain_floats, exact)
                found.append(transfer(A, B[:, :m], C, D, s))
            self._peaks.append((largest_difference(found[0], found[1], w), law))

    def warning(self, error: float) -> list[str]:
        """If the error at some frequency is much larger than this RMS error."""
        peak, law = max(self._peaks, key=lambda found: found[0].share, default=(None, None))
        if not peak or not law or peak.share <= max(10 * error, WORTH_A_WORD):
            return []
        ledger, first = self.ledger, self.ledger.given[0]
        dt = 1 if law.continuous else None if ledger.dt is True else ledger.dt
        frequency = f"{peak.frequency / dt:.3g} rad/s" if dt else f"{peak.frequency:.3g} rad/sample"
        path = f" from input {peak.input} to output {peak.output}" * (first.m * first.r > 1)
        return [
            f"warning: the RMS error hides a larger one. By an estimate, the frequency responses{path}"
            f"{where(law, ledger)} differ by {peak.share:.2g} of system 1's peak gain, at {frequency}. "
            "`alpv distance --plot` draws them"
        ]

    def outgrown(self, choice: Choice, second: Growth) -> None:
        law, self.outgrows = choice.case.law, True
        how = f"it has a pole near {_pole(second.mean, law.continuous)}"
        if second.rate > max(second.mean.growth, 0):
            rate = (
                f"the rate {second.rate:.3g}" if law.continuous else f"{100 * expm1(second.rate):.3g}% a step"
            )
            how = f"the RMS of its state grows at {rate}"
        place = where(law, self.ledger)
        what = f"grows faster than the discount{place}"
        if not is_discounted(choice.case):
            what = f"is not stable{place}, though system 1's response dies out"
        self.obstacles.append(f"by an estimate, system 2 {what}: {how}")

    def unsolved(self, case: Case, index: int) -> None:
        self.obstacles.append(
            f"the Gramian of system {index}{where(case.law, self.ledger)} is too badly conditioned for a "
            "model of this size; better scaled or modal coordinates may help"
        )
