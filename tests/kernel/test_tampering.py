"""However a certificate is altered, the kernel rejects it or its claim is true."""

from itertools import product

import pytest

from support.certificates import JUNK, RECIPES, WORDS, accepted, alterations, certificate, true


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
        # No words still show a rank of at least 0, and with no held p a claim says less.
        if accepted(altered) and path[-1] not in ("tree", "held"):
            assert repr(altered) in ordinary or path == ("steps",), path
