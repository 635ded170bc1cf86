"""True steps support true claims, and no others."""

from contextlib import suppress
from functools import partial
from itertools import product

import pytest

from alpv.checkers.kernel import Rejected, apply, conclude
from alpv.checkers.kernel.ledger import Ledger
from support.certificates import RECIPES, WORDS, accepted, certificate, true


@pytest.mark.parametrize("name", RECIPES)
def test_the_unaltered_certificate_is_accepted_and_true(name):
    assert accepted(certificate(name)) and true(certificate(name))


@pytest.mark.parametrize("name", RECIPES)
def test_any_claim_on_any_part_of_the_proof(name):
    original = certificate(name)
    extras = [{}, {"rtol": "1/100000000"}, {"rtol": "1/2"}]
    steps, ledgers = original["steps"], []
    for k in range(len(steps) + 1):
        for part in (steps[:k], steps[:k] + steps[k + 1 :]):
            with suppress(Rejected):
                ledger = Ledger(original["systems"])
                for step in part:
                    apply(ledger, step)
                ledgers.append(ledger)
    for kind, verdict, extra in product(sorted(WORDS[1]), sorted(WORDS[0]), extras):
        claim = {"kind": kind, "verdict": verdict, **extra}
        if any(accepted(claim, partial(conclude, ledger)) for ledger in ledgers):
            assert true(original | {"claim": claim}), claim


def test_no_proof_carries_over_to_other_systems():
    originals = list(map(certificate, RECIPES))
    for original, other in product(originals, repeat=2):
        for models in (other["systems"], other["systems"][::-1]):
            document = original | {"systems": models}
            assert not accepted(document) or true(document)
