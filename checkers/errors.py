"""The two ways in which a checker stops without a verdict."""


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause, on one line."""


class Undecided(Exception):
    """A prover gave up. The message says why, and the verdict is `inconclusive`."""
