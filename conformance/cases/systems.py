"""Kinds of systems, most of them with something that a dense random one hides."""

from dataclasses import replace

import numpy as np

from .dice import MOST_STATES, Dice
from .system import System


def planted(dice: Dice, D: int, blocks: tuple[int, ...], channels: tuple[int, int] | None = None) -> System:
    """The Kalman form. The blocks count states: reached and seen, only reached, only seen, neither."""
    n, (m, r) = sum(blocks), channels or dice.channels()
    kinds = np.repeat(np.arange(len(blocks)), blocks)
    reached, seen = kinds < 2, kinds % 2 == 0
    allowed = (reached[:, None] | ~reached) & (~seen[:, None] | seen)
    A = dice.integers(D, n, n) * allowed / 2 ** max(1, ((n * D).bit_length() + 1) // 2)
    B, C = dice.integers(D, n, m, size=4) * reached[:, None] / 2, dice.integers(D, r, n, size=4) * seen / 2
    return System(A, B, C, dice.scheduling(D))


def chain(dice: Dice, D: int, n: int, channels: tuple[int, int] | None = None) -> System:
    """A row of states that one word passes through: a single entry of a single S(v) is not zero."""
    m, r = channels or dice.choice([(1, 1), (1, 2), (2, 1)])
    A, B, C = np.zeros((D, n, n)), np.zeros((D, n, m)), np.zeros((D, r, n))
    word = dice.word(D, n - 1)
    if n > 2 and len(set(word)) == 1:
        word[-1] = word[-1] % D + 1
    for k, q in enumerate(word):
        A[q - 1, k + 1, k] = dice.choice((-1, 1))
    B[dice.between(0, D - 1), 0, dice.between(0, m - 1)] = 1
    C[dice.between(0, D - 1), dice.between(0, r - 1), -1] = 1
    return System(A, B, C, dice.scheduling(D))


def dense(dice: Dice, least_D: int = 1, least_n: int = 1) -> System:
    D = dice.parameters(least_D)
    return planted(dice, D, (dice.between(least_n, MOST_STATES[D]),))


def empty(dice: Dice) -> System:
    return planted(dice, dice.parameters(), (0,))


def scalar(dice: Dice) -> System:
    D = dice.parameters()
    return System(dice.nonzero(D, 1, 1) / 2, dice.nonzero(D, 1, 1), dice.nonzero(D, 1, 1), dice.scheduling(D))


def zero_b(dice: Dice) -> System:
    D = dice.parameters()
    return planted(dice, D, (0, 0, dice.cycle(1, 2, 3, every=2)))


def zero_a(dice: Dice) -> System:
    return dense(dice).scaled(a=0)


def kalman_form(dice: Dice) -> System:
    D = dice.parameters(most=3)
    return planted(dice, D, (dice.between(1, MOST_STATES[D] - 3), 1, 1, dice.between(0, 1)))


def kalman_blocks(dice: Dice) -> System:
    return dice.disguised(kalman_form(dice), 2)


def one_short(dice: Dice) -> System:
    """Observable, with a single state out of reach."""
    D = dice.parameters()
    return dice.disguised(planted(dice, D, (dice.between(1, MOST_STATES[D] - 1), 0, 1)))


def blind(dice: Dice) -> System:
    """All that is reached is unobservable, so the map is zero although B and C are not."""
    D = dice.parameters()
    return dice.disguised(planted(dice, D, (0, dice.between(1, 2), dice.between(1, MOST_STATES[D] - 2))), 2)


def long_word(dice: Dice) -> System:
    D, n = dice.cycle((2, 3), (2, 4), (3, 4), (2, 5), (2, 6), (4, 3), (2, 6), (3, 5), (6, 3))
    return dice.disguised(chain(dice, D, n, (1, 1) if n > 4 else None), 0)


def long_delay(dice: Dice) -> System:
    return dice.disguised(chain(dice, 1, dice.cycle(3, 5, 7, 9), (1, 1)), 0)


def longer_delay(dice: Dice) -> System:
    return dice.disguised(chain(dice, 1, 12, (1, 1)), 0)


def broken_chain(dice: Dice) -> System:
    """Every state is linked to another, but one link points backwards."""
    system = chain(dice, dice.parameters(most=3), dice.between(3, 4))
    k = dice.between(1, system.n - 1)
    system.A[:, k - 1, k], system.A[:, k, k - 1] = system.A[:, k, k - 1], 0
    return dice.disguised(system, 0)


def later_input(dice: Dice) -> System:
    """One column of one later B_q is all that drives the system."""
    D = dice.parameters(2)
    system = planted(dice, D, (dice.between(1, 3),), (dice.between(1, 3), dice.between(1, 2)))
    B = np.zeros_like(system.B)
    B[dice.cycle(D - 1, D - 1, 1, every=2), :, -1] = dice.nonzero(system.n)
    return replace(system, B=B)


def later_dynamics(dice: Dice) -> System:
    """Only one A_q is not a multiple of the identity, and B and C touch one state."""
    D = dice.parameters(2)
    system = chain(dice, D, 3, (1, 1))
    A = dice.integers(D, 1, 1, size=1) * np.eye(3) / 2
    A[dice.cycle(D - 1, 0, D - 1, 1, every=2)] += system.A.sum(0)
    return dice.disguised(replace(system, A=A), 0)


def last_parameter(dice: Dice) -> System:
    """Of four to six parameters, only the last has matrices that are not zero."""
    D, link = dice.cycle(6, 5, 4, every=2), chain(dice, 1, 2)
    A, B, C = (np.pad(M, ((D - 1, 0), (0, 0), (0, 0))) for M in (link.A, link.B, link.C))
    return dice.disguised(System(A, B, C, dice.scheduling(D)))


def no_minimal_mode(dice: Dice) -> System:
    """Mode q drives and shows state q alone."""
    D = dice.cycle(2, 3, every=2)
    A, unit = dice.nonzero(D, 1, D) * np.eye(D) / 2, np.eye(D)
    return dice.disguised(System(A, unit[:, :, None], unit[:, None, :], dice.scheduling(D)), 0)


def needs_switching(dice: Dice) -> System:
    """Every frozen parameter leaves a state out of reach: A(p) B(p) = 0, although A_1 B_2 is not."""
    A, B = np.zeros((2, 3, 3)), np.eye(3)[:2, :, None]
    A[0, 2, 1], A[1, 2, 0] = 1, -1
    return dice.disguised(System(A, B, dice.nonzero(2, 2, 3), dice.scheduling(2)), 0)


def cancelling(dice: Dice) -> System:
    """The A_q add up to zero, or the B_q do."""
    D = dice.parameters(2)
    system = chain(dice, D, 3) if dice.cycle(True, False, every=2) else planted(dice, D, (2,))
    M = system.A if system.n == 3 else system.B
    M -= np.roll(M, 1, axis=0)
    return dice.disguised(system, 0)


def twins(dice: Dice) -> System:
    """Two copies of one system, so that no row or column is zero and every eigenvalue is double."""
    D = dice.parameters()
    system = planted(dice, D, (dice.between(1, MOST_STATES[D] // 2),))
    return system + replace(system, C=dice.nonzero(*system.C.shape))


def repeated_eigenvalue(dice: Dice) -> System:
    """Each A_q is triangular with one eigenvalue, on or beyond the unit circle."""
    D = dice.parameters()
    system = planted(dice, D, (dice.between(2, 3),))
    A = np.triu(system.A, 1) * dice.cycle(2, 0, 2) + dice.nonzero(D, 1, 1) * np.eye(system.n)
    return dice.disguised(replace(system, A=A))


def constant_b_and_c(dice: Dice) -> System:
    """As in most affine models, only A varies."""
    system = dense(dice, 2, 2)
    system.B[1:], system.C[1:] = 0, 0
    return replace(system, scheduling="affine")


def weak_state(dice: Dice, bits: int = 0) -> System:
    """Minimal, with one state driven 2^bits times less than the other."""
    D = dice.parameters()
    strong, weak = (planted(dice, D, (1,), (2, 2)) for _ in range(2))
    return dice.disguised(strong + weak.scaled(b=2.0 ** -(bits or dice.cycle(8, 11, 11, every=2))), 0)


def small(dice: Dice) -> System:
    """Two or three states, in every other pair of turns with one to spare."""
    return dice.disguised(planted(dice, dice.parameters(), dice.cycle((2,), (2, 0, 1), every=2)))


def small_gain(dice: Dice) -> System:
    """The input matrices are tiny. All but every fifth system is minimal."""
    system = dice.disguised(planted(dice, dice.parameters(), dice.cycle((2,), (1,), (2,), (2,), (2, 0, 1))))
    return system.scaled(b=2.0 ** -dice.cycle(34, 34, 34, 20, 34, 34, 28))


def large_gain(dice: Dice) -> System:
    return dice.disguised(planted(dice, dice.parameters(), dice.cycle((2, 0, 1), (2,), every=2))).scaled(
        b=2.0**20
    )


def many_digits(dice: Dice) -> System:
    """Entries with 30 binary places, which neither single precision nor a short decimal holds."""
    system = planted(dice, dice.parameters(), (2,))
    A, B, C = (M + dice.integers(*M.shape, size=2**26) / 2**30 for M in (system.A, system.B, system.C))
    return replace(system, A=A, B=B, C=C)


def whole_numbers(dice: Dice) -> System:
    """Integers only, so that an array built from them without a type holds integers."""
    D, n, (m, r) = dice.parameters(), dice.between(2, 3), dice.channels()
    return System(
        dice.integers(D, n, n, size=1), dice.nonzero(D, n, m), dice.nonzero(D, r, n), dice.scheduling(D)
    )
