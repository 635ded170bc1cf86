"""Kinds of pairs of systems, on one scheduling set, that are hard to tell apart or to recognize."""

from dataclasses import replace

import numpy as np

from .dice import MOST_STATES_IN_A_PAIR, Dice
from .system import System
from .systems import chain, many_digits, planted

Pair = tuple[System, System]


def base(dice: Dice, least_D: int = 1, least_n: int = 1) -> System:
    D = dice.parameters(least_D)
    return planted(dice, D, (dice.between(least_n, MOST_STATES_IN_A_PAIR[D]),))


def _fitting(dice: Dice, system: System, *blocks: int) -> System:
    """More states for the inputs and outputs of `system`."""
    return replace(planted(dice, system.D, blocks, (system.m, system.r)), scheduling=system.scheduling)


def similar(dice: Dice) -> Pair:
    system = base(dice, least_n=2)
    return system, dice.disguised(system).scaled(b=2, c=0.5)


def identical(dice: Dice) -> Pair:
    system = base(dice)
    return system, system


def scalar(dice: Dice) -> Pair:
    system, gain = planted(dice, dice.parameters(), (1,)), dice.choice((-4, -2, -1, 2, 4))
    return system, system.scaled(b=gain, c=dice.cycle(1 / gain, 1, every=2))


def fine_basis(dice: Dice) -> Pair:
    """A shear with 26 binary places."""
    system, step = (
        planted(dice, dice.parameters(), (2,)),
        np.array([[0, dice.between(2**24, 2**26) / 2**26], [0, 0]]),
    )
    system = replace(system, A=np.triu(system.A))  # so that no product of two such numbers arises
    return system, system.transformed(np.eye(2) + step, np.eye(2) - step)


def reordered(dice: Dice) -> Pair:
    """Entries so long that the two sets of Markov parameters round differently."""
    system = many_digits(dice)
    return system, dice.disguised(system)


def padded(dice: Dice) -> Pair:
    """Equivalent, with states that are not reached or not seen added to one."""
    system = planted(dice, dice.parameters(most=4), (dice.between(1, 2),))
    extra = dice.cycle((0, 1), (0, 0, 1), (0, 1, 1) if system.D < 4 else (0, 0, 0, 1), every=2)
    return system, dice.disguised(system + _fitting(dice, system, *extra))


def hidden_difference(dice: Dice) -> Pair:
    """Equivalent and of one size, but not isomorphic."""
    system = planted(dice, dice.parameters(most=3), (dice.between(1, 2),))
    return system + _fitting(dice, system, 0, 1), dice.disguised(system + _fitting(dice, system, 0, 0, 1))


def zero_maps(dice: Dice) -> Pair:
    system = planted(dice, dice.parameters(), (0, 1, 1))
    return dice.disguised(system), _fitting(dice, system, *dice.cycle((0,), (0, 1), (0, 0, 2), (1,), every=2))


def empty(dice: Dice) -> Pair:
    system = planted(dice, dice.parameters(), (0,))
    return system, _fitting(dice, system, dice.cycle(0, 1, every=2))


def one_more_state(dice: Dice) -> Pair:
    system = planted(dice, dice.parameters(most=4), (dice.between(1, 2),))
    return system, system + _fitting(dice, system, 1)


def _last_sizes(dice: Dice) -> tuple[int, int]:
    return dice.cycle((2, 2), (1, 2), (2, 3), (1, 4), (3, 3), (2, 4), (1, 6), (5, 2), (1, 1))


def last_length(dice: Dice) -> Pair:
    """Two rings of n states that differ in the link that closes them: first at the length 2n - 1."""
    D, n = _last_sizes(dice)
    first = chain(dice, D, n, (1, 1))
    second, q = replace(first, A=first.A.copy()), dice.between(0, D - 1)
    first.A[q, 0, -1], second.A[q, 0, -1] = 1, dice.choice((-1, 0))
    return dice.disguised(first, 0), dice.disguised(second, 0)


def last_length_unequal(dice: Dice) -> Pair:
    """A chain against no state at all, or n equal Markov parameters and then none against a constant."""
    D, n = _last_sizes(dice)
    system = chain(dice, D, n + 1, (1, 1))
    if dice.cycle(True, False, every=2):
        return dice.disguised(system, 0), _fitting(dice, system, 0)
    A = np.zeros((D, 1, 1))
    A[dice.between(0, D - 1)] = 1
    constant = replace(system, A=A, B=system.B[:, :1], C=system.C[:, :, -1:])
    finite = replace(system, A=A * np.eye(n + 1, k=-1), C=constant.C * np.ones(n + 1))
    return dice.disguised(finite, 0), constant


def one_word(dice: Dice) -> Pair:
    """A single entry of a single S(v) differs, beside a part that the two share."""
    D = dice.parameters(2, 4)
    shared = planted(dice, D, (1,))
    extra = chain(dice, D, 2 if D > 2 else 3, (shared.m, shared.r))
    return shared + extra, dice.disguised(shared + extra.scaled(c=-1))


def one_entry(dice: Dice) -> Pair:
    """The last or the first entry of A, B or C differs."""
    system, key = base(dice), dice.cycle("A", "B", "C")
    M = getattr(system, key).copy()
    M.flat[dice.cycle(-1, -1, 0, every=3)] += 1
    return system, dice.disguised(replace(system, **{key: M}))


def last_parameter(dice: Dice) -> Pair:
    """Of four to six parameters, only the last has another A_q, B_q or C_q."""
    system, key = planted(dice, dice.cycle(6, 5, 4, every=3), (2,)), dice.cycle("A", "B", "C")
    M = getattr(system, key).copy()
    M[-1] *= -1
    return system, dice.disguised(replace(system, **{key: M}))


def equal_modes(dice: Dice) -> Pair:
    """Each mode of one is similar to that of the other, but not by the same matrix."""
    system = base(dice, 2, 2)
    other = replace(system, A=system.A.copy(), B=system.B.copy(), C=system.C.copy())
    q, (S, inverse) = (
        dice.between(0, system.D - 1),
        dice.cycle(dice.basis(system.n, 1), (-np.eye(system.n),) * 2),
    )
    other.A[q], other.B[q], other.C[q] = S @ system.A[q] @ inverse, S @ system.B[q], system.C[q] @ inverse
    return system, other


def reversed_words(dice: Dice) -> Pair:
    """One is the other with its words read backwards; B and C do not vary."""
    D = dice.parameters(2, 3)
    system = planted(dice, D, (3,), (1, 1))
    system.B[1:], system.C[1:] = system.B[0], system.C[0]
    return system, system.dual()


def swapped_parameters(dice: Dice) -> Pair:
    system = base(dice, 2)
    keys = dice.cycle("ABC", "A", "B", "C")
    return system, replace(system, **{key: np.roll(getattr(system, key), 1, 0) for key in keys})


def other_gain(dice: Dice) -> Pair:
    system = base(dice)
    return system, dice.disguised(system.scaled(c=dice.cycle(-1, 1 + 2**-10, 2, 1 + 2**-7, 1 + 2**-10)))


def small_gain(dice: Dice) -> Pair:
    first, second = dice.cycle(one_entry, similar, every=2)(dice)
    gain = {dice.cycle("b", "c", every=4): 2.0 ** -dice.cycle(34, 34, 20, every=4)}
    return first.scaled(**gain), second.scaled(**gain)


def large_gain(dice: Dice) -> Pair:
    first, second = dice.cycle(reordered, one_entry, every=2)(dice)
    return first.scaled(c=2.0**20), second.scaled(c=2.0**20)
