"""`check isomorphic` with a tolerance finds the S that made the second system."""

import numpy as np
import pytest

from alpv.checkers import Model, check, verify
from support.plants import drawn, modal, moved, rotation, said, sampled, springs

PLANTS = {
    "fast-sampled": sampled(springs(2), 1e-3),
    "LPV with x0": drawn(1, scheduling="affine", dt=1, x0=[1, 0, 2]),
    "no mode is minimal": Model([[[0, 0.5], [0, 0]], [[0, 0], [0.5, 0]]], [1, 0], [1, 0], None, "switched"),
    "forty states": springs(20),
    "forty states, LPV": drawn(1, n=40, size=0.05, scheduling="affine", dt=1),
}


@pytest.mark.parametrize("name", PLANTS)
def test_the_estimate_is_the_matrix_that_was_used(name):
    plant = PLANTS[name]
    T = rotation(plant.n) @ np.diag(np.linspace(1, 5, plant.n)) @ rotation(plant.n, 1)
    result = check("isomorphic", plant, moved(plant, T), rtol=1e-6)
    shown = result.to_json()
    assert result.verdict == "within-tolerance" and np.allclose(shown["S"], T, rtol=0, atol=1e-7)
    assert shown["condition"] == pytest.approx(5) and shown["residual"] < 1e-9
    assert "An estimate" in said(result) and "Warning" not in said(result)


@pytest.mark.parametrize("T", [[[1, 1], [1, 1 + 1e-6]], [[1e-5, 0], [0, 1e5]]])
def test_a_nearly_singular_change_of_basis_gets_a_warning(T):
    plant = modal(0.3, 0.7, dt=1)
    result = check("isomorphic", plant, moved(plant, np.array(T)), rtol=1e-2)
    assert "nearly singular" in said(result)
    assert result.to_json()["condition"] == pytest.approx(np.linalg.cond(T), rel=0.1)


def test_a_poor_fit_has_a_large_residual():
    result = check("isomorphic", modal(-1, -2), modal(-1, -3), rtol=1e-6)
    assert result.verdict == "refuted" and result.to_json()["residual"] > 0.01
    assert check("isomorphic", modal(-1, -2), modal(-1), rtol=1e-6).to_json()["S"] is None


def test_a_proved_change_of_basis_stays_exact():
    shown = check("isomorphic", modal(-1, -2), moved(modal(-1, -2), np.diag([2, 8])), rtol=1e-6).to_json()
    assert (shown["S"], shown["residual"], shown["condition"]) == ([[2, 0], [0, 8]], 0, 4)


def test_verify_shows_no_estimate():
    result = check("isomorphic", springs(1), moved(springs(1), rotation(2)), rtol=1e-6)
    assert result.S and verify(result.certificate).result.S is None


def test_a_system_that_is_not_minimal_gets_a_well_conditioned_estimate():
    plant = Model(np.diag([0.5, 0.2, 0.7]), [1, 0, 1], [1, 0, 2], dt=1)
    shown = check("isomorphic", plant, moved(plant, rotation(3)), rtol=1e-6).to_json()
    assert shown["residual"] < 1e-12 and shown["condition"] < 10


def test_a_pass_whose_states_do_not_correspond_gets_a_warning():
    first, second = (Model(np.diag([0.5, a]), [1, 1e-4], [1, 1e-4], dt=1) for a in (0.2, -0.9))
    result = check("isomorphic", first, second, rtol=1e-6)
    assert result and "does not fit to the tolerance" in said(result)
