"""A large prime drawn from the numbers of a problem, so that no input is unlucky by design."""

from hashlib import sha256
from marshal import dumps
from typing import Any

from .exact import LARGE, primes


def prime_for(numbers: Any) -> int:
    """The same prime for the same nested lists of integers, and an unrelated one for any others."""
    digest = int.from_bytes(sha256(dumps(numbers, 2)).digest())
    return next(primes(LARGE - 2 * (digest % 2**59)))
