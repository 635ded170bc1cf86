"""The suite's two measures: faults caught, and sound implementations failed.

ALPV_SEEDS sets the number of seeds; `make conformance-seeds` runs twenty.
"""

import pytest

from alpv.conformance.faults import FAULTS
from alpv.conformance.implementations.extended_svd import ExtendedSVD
from alpv.conformance.implementations.staircase import Staircase
from alpv.conformance.serve import OPS
from support.drawn import SEEDS, drawn, not_passed
from support.strangers import Gramians, GramSchmidt, Literal

STRANGERS = [GramSchmidt(1e-6), GramSchmidt(1e-12), Gramians(1e-9), Literal()]


def test_every_op_has_faults():
    assert len(FAULTS) >= 40
    assert {fault.op for fault in FAULTS.values()} == set(OPS)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("op", OPS)
@pytest.mark.parametrize("seed", SEEDS)
def test_core_passes_the_sound_and_catches_the_faulty(seed, op):
    problems = drawn(op, seed)
    assert list(not_passed(Staircase, problems)) == []
    assert list(not_passed(ExtendedSVD, problems)) == []
    survivors = [
        name
        for name, fault in FAULTS.items()
        if fault.op == op and all(status == "skipped" for _, status, _ in not_passed(fault, problems))
    ]
    assert survivors == []


@pytest.mark.parametrize("op", [op for op in OPS if hasattr(Literal, op)])
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_other_algorithms_and_tolerances_pass_core(seed, op):
    step = 3 if op == "minimize" and len(SEEDS) == 1 else 1  # its answers are the dearest to judge
    for k, stranger in enumerate(stranger for stranger in STRANGERS if hasattr(stranger, op)):
        assert list(not_passed(stranger, drawn(op, seed)[k % step :: step])) == [], (
            stranger,
            stranger.tolerance,
        )
