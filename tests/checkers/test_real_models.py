"""The main job on public systems, whose right answers came with them."""

import json
import os
from fractions import Fraction
from pathlib import Path

import pytest

from alpv.checkers import Model, check, inspect, minimize, verify
from alpv.cli import load
from support import oracles

FOLDER = Path(os.environ.get("ALPV_MODELS", ""))
EXPECTED = json.loads((FOLDER / "expected.json").read_text()) if os.environ.get("ALPV_MODELS") else {}
NAMES = [name for name in EXPECTED if name.endswith(".json")] or ["none"]


@pytest.mark.parametrize("name", NAMES)
def test_inspect_minimize_verify(models, name):
    model = load(models / name)
    found, small = inspect(model), minimize(model)
    assert {key: getattr(found, key) for key in EXPECTED[name]} == EXPECTED[name]
    assert small.minimal_order == EXPECTED[name]["minimal_order"]
    again = verify(json.loads(json.dumps(small.certificate)), model, small.model)
    assert (again.result.claim, again.result.verdict) == ("minimal-realization", "proved") and again


def minreal(model):
    pytest.importorskip("slycot")
    return pytest.importorskip("control").ss(*(M[0].astype(float) for M in oracles.matrices(model))).minreal()


@pytest.mark.parametrize("name", [name for name in NAMES if not name.startswith("lpv/")])
def test_python_controls_minreal_is_within_tolerance(models, name):
    model = load(models / name)
    assert check("minimal-realization", model, minreal(model), rtol=1e-8, measure="markov")


def test_a_state_that_minreal_drops_is_below_the_tolerance(models):
    model = load(models / "reports/csjl_835.json")
    reduced = minreal(model)
    if reduced.nstates == 4:
        pytest.skip("this SLICOT keeps the fourth state")
    result = check("minimal-realization", model, reduced, rtol=1e-8, measure="markov")
    exact = oracles.squared_distances(model, Model(reduced.A, reduced.B, reduced.C, reduced.D))
    assert max(exact) <= Fraction(result.distance) ** 2 and "fewer states (3)" in result.notes[0]
    assert check("minimal-realization", model, reduced).verdict == "refuted"
