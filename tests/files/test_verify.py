"""`verify` bounds its work first, and says whether a certificate is about the user's own models."""

import json
from copy import deepcopy
from math import inf
from pathlib import Path

import pytest

from alpv.checkers import InputError, Model, check, verify
from alpv.checkers.kernel.rules import RULES
from alpv.checkers.verification import verify as verification
from alpv.checkers.verification import workload

SAMPLES = Path(__file__).parent / "samples"
ORIGINAL = {"A": [[0.5, 0], [0, 0.25]], "B": [1, 0], "C": [1, 1]}
REDUCED = {"A": 0.5, "B": 1, "C": 1}


def sample(name):
    return json.loads(min(SAMPLES.glob(f"certificate-?-{name}.json")).read_text())


def system(n, m=1, r=1, entry=1):
    matrices = {"A": [[[entry] * n] * n], "B": [[[1] * m] * n], "C": [[[1] * n] * r]}
    return {"format": "alpv-model/1", "n": n, "m": m, "r": r, "scheduling": "full"} | matrices


def test_every_rule_has_an_estimate():
    assert set(workload.STEPS) == set(RULES)


SPAN = {"basis": [], "modulus": 2}
HEAVY = {
    "implicit feedthrough": ([system(0, 10**6, 10**4)], []),
    "many steps": (
        [system(300)],
        [{"rule": "invariant", "system": 1, "side": "reachable", "basis": []}] * 100_000,
    ),
    "long tree": (
        [system(300)],
        [
            {
                "rule": "independent",
                "system": 1,
                "side": "reachable",
                "tree": [[0, 1]] * 10**6,
                "modulus": 2**64,
            }
        ],
    ),
    "long word": (
        [system(3, entry=10**300)] * 2,
        [{"rule": "outputs-differ", "word": [1] * 30_000, "p": [[1]] * 30_000, "u": [[1]] * 30_000}],
    ),
    "high precision": (
        [system(100, entry=10**4000)] * 2,
        [{"rule": "distance", "bound": "upper", "lengths": [200, 401, 401], "bits": 2**20}],
    ),
    "large shift": (
        [system(200)],
        [{"rule": "lyapunov", "system": 1, "factor": [[1] * 200] * 200, "shift": 2**20, "growth": 1}],
    ),
    "long Gramian": (
        [system(300, entry=10**4000)] * 2,
        [{"rule": "gramian", "over": {"points": [[k] for k in range(999)]}, "F": [[], []], "P": []}],
    ),
    "n² unknowns": (
        [system(200)] * 2,
        [{"rule": "round-trips", "system": 1, "morphisms": [SPAN] * 3, "traces": []}],
    ),
    "denominators": (
        [system(300) | {"A": [[[f"1/{10**30 + 300 * i + j}" for j in range(300)] for i in range(30)] * 10]}],
        [],
    ),
    "digits": ([system(1, entry="1" * 200_000)], []),
}


@pytest.mark.parametrize("name", HEAVY)
def test_heavy_work_is_refused_before_it_starts(monkeypatch, name):
    monkeypatch.setattr(verification, "replay", lambda _: pytest.fail("the kernel was started"))
    systems, steps = HEAVY[name]
    with pytest.raises(InputError, match=r"^(step \d+|steps|systems\[0\]): .*limit"):
        verify(sample("minimal") | {"systems": systems, "steps": steps})


def test_the_limit_is_the_users_to_move(alpv, refusal):
    path = SAMPLES / "certificate-1-ranks.json"
    assert "raise --max-seconds" in refusal(path, "--max-seconds", "1e-6", command="verify")
    assert alpv("verify", path, "--max-seconds", inf)[0] == 0


def test_larger_systems_are_allowed_more_time():
    step = {"rule": "distance", "bound": "upper", "lengths": [200, 401, 401], "bits": 2**20}
    for n, limit in ((9, 600), (99, 620)):  # two systems of (n + 1)² entries
        with pytest.raises(InputError, match=f"past the limit of {limit};"):
            verify(sample("close") | {"systems": [system(n)] * 2, "steps": [step]})


def places(value):
    for key in value if type(value) is dict else range(len(value)) if type(value) is list else ():
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize(
    "name", ["ranks", "minimal", "different", "isomorphic", "not-isomorphic", "envelope", "response", "part"]
)
def test_a_malformed_certificate_is_left_to_the_kernel(name):
    certificate = sample(name)
    for k, (parent, key) in enumerate(list(places(certificate))):
        kept, odd = parent[key], [None, "x", {}, [[]], -1, 10**400, [{}], 1.5][k % 8]
        parent[key] = deepcopy(odd)
        assert workload.estimate(certificate).nanoseconds < 1e9, (key, odd)
        parent[key] = kept


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"format": "alpv-certificate/3"}', "alpv-certificate/3 is not a version"),
        ('{"format": "alpv-model/1"}', "expected alpv-certificate/1"),
        ('{"claim": {"verdict": "proved", "verdict": "refuted"}}', "claim.verdict: duplicate key"),
        ('{"steps": [NaN]}', "steps[0]: NaN"),
        ("[]", "expected alpv-certificate/1"),
    ],
)
def test_bad_files(write, refusal, text, said):
    assert said in refusal(write("c.json", text), command="verify")


@pytest.fixture
def certificate(write):
    return write("c.json", check("minimal-realization", ORIGINAL, REDUCED).certificate)


def test_own_files_are_matched_in_any_format(certificate, write, alpv):
    files = write("original.npz", ORIGINAL), write("reduced.mat", REDUCED)
    status, out, _ = alpv("verify", certificate, *files, "--json")
    shown = json.loads(out)
    assert (status, shown["matched"], shown["systems"][1]["layout"]) == (0, 2, ".mat, plain matrices")
    assert alpv("verify", certificate, *reversed(files))[0] == 1
    assert alpv("verify", certificate, *files, files[0])[0] == 2


def test_a_system_that_was_not_matched_is_shown(certificate, write, alpv):
    out = alpv("verify", certificate, write("original.json", ORIGINAL))[1]
    assert "System 1 is your model 1" in out and "System 2 was not compared" in out and "A = [[[1/2]]]" in out


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"A": [[0.5, 0], [0, 0.26]]}, "A[0][1][1] is 1/4 in the certificate and 13/50 in the model"),
        ({"D": 1}, "D[0][0][0] is 0"),
        ({"scheduling": "affine"}, "full in the certificate and affine in the model"),
        ({"C": [[1, 1], [0, 0]]}, "r is 1 in the certificate and 2"),
    ],
)
def test_a_proof_about_another_system_is_not_valid_for_ours(certificate, write, alpv, change, said):
    status, out, _ = alpv("verify", certificate, write("m.json", ORIGINAL | change), "--json")
    assert status == 1 and json.loads(out)["valid"] is False and said in json.loads(out)["reason"]


def test_a_smaller_scheduling_set_matches_only_if_it_spans():
    matrices = [[[1]], [[2]]], [[[1]], [[0]]], [[[1]], [[0]]]
    for scheduling, valid in (("affine", True), ([[1, 0], [1, 1]], True), ([[1, 0]], False)):
        certificate = check("minimal", Model(*matrices, scheduling=scheduling)).certificate
        assert verify(certificate) and verify(certificate, matrices).valid is valid
