"""However a certificate is altered, the kernel rejects it or its claim is true."""

from contextlib import suppress
from functools import partial
from itertools import product

import pytest

from alpv.checkers import Model
from alpv.checkers.kernel import Rejected, apply, conclude, replay
from alpv.checkers.kernel.ledger import Ledger
from support import oracles
from support.certificates import JUNK, RECIPES, WORDS, alterations, certificate


def accepted(document, judge=replay):
    try:
        judge(document)
    except Rejected:
        return False
    return True


def true(document):
    return oracles.is_true(document["claim"], list(map(Model.from_json, document["systems"])))


@pytest.mark.parametrize("name", RECIPES)
def test_the_unaltered_certificate_is_accepted_and_true(name):
    assert accepted(certificate(name)) and true(certificate(name))


@pytest.mark.parametrize("name", RECIPES)
def test_each_field_altered_and_each_step_dropped(name):
    original = certificate(name)
    for path, altered in alterations(original):
        if accepted(altered) and path[:1] != ("steps",):  # other steps leave the claim as true as it was
            assert true(altered), path


@pytest.mark.parametrize("name", RECIPES)
def test_no_altered_proof_supports_another_verdict(name):
    original = certificate(name)
    claims = [original["claim"] | {"verdict": verdict} for verdict in sorted(WORDS[0])]
    false = [claim for claim in claims if not true(original | {"claim": claim})]
    assert false
    for (path, steps), claim in product(alterations(original["steps"]), false):
        assert not accepted(original | {"claim": claim, "steps": steps}), path


@pytest.mark.parametrize("name", RECIPES)
def test_junk_anywhere_is_rejected(name):
    original = certificate(name)
    ordinary = {repr(altered) for _, altered in alterations(original)}
    for path, altered in alterations(original, JUNK):
        if accepted(altered) and path[-1] != "tree":  # no words still show a rank of at least 0
            assert repr(altered) in ordinary or path == ("steps",), path


@pytest.mark.parametrize("name", RECIPES)
def test_any_claim_on_any_part_of_the_proof(name):
    original = certificate(name)
    extras = [{}, {"rtol": "1/100000000"}, {"rtol": "1/2"}, {"rtol": "1/2", "time_scale": 1000}]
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
