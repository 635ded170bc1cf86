"""The measure `markov`: right results pass, wrong ones fail, and the bounds enclose the exact distance."""

from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alpv import checkers
from alpv.checkers import InputError, Model, numerical_order, verify
from alpv.checkers.provers.markov import distance as tolerance
from alpv.checkers.strategies import similar, systems
from support import oracles
from support.planted import planted

check = partial(checkers.check, measure="markov")


def rotated(A, B, C, seed=0):
    """The same system in float64, in other coordinates."""
    T = np.linalg.qr(np.random.default_rng(seed).standard_normal(A.shape[1:]))[0]
    return T @ A @ T.T, T @ B, C @ T.T


def float_minimization(A, B, C):
    """Project on the reachable span, then on the observable one, each found by an SVD."""
    for _ in range(2):
        V = np.hstack(list(B))
        for _ in range(A.shape[1]):
            U, s, _ = np.linalg.svd(np.hstack([V / np.linalg.norm(V), *(A @ V / np.linalg.norm(A @ V))]))
            V = U[:, : (s > 1e-10 * s[0]).sum()]
        A, C, B = (M.transpose(0, 2, 1) for M in (V.T @ A @ V, V.T @ B, C @ V))
    return A, B, C


@pytest.fixture(params=["followed", "lyapunov"])
def method(request, monkeypatch):
    if request.param == "lyapunov":
        monkeypatch.setattr(tolerance, "QUICK_PRODUCTS", 0)
    return request.param


def verdict(claim, first, second, rtol=1e-8):
    result = check(claim, first, second, rtol=rtol)
    assert verify(result.certificate).result.verdict == result.verdict
    return result.verdict


@pytest.mark.parametrize("parameters", [1, 3])
@pytest.mark.parametrize(
    "scales",
    [(2**-5, 1, 1), (1, 1, 1), (2**-5, 2**40, 1), (2**-5, 2**-40, 2**-40), (2**40, 1, 1), (2**-40, 1, 1)],
    ids=["stable", "unstable", "huge B", "tiny gain", "huge A", "tiny A"],
)
def test_a_float_minimization_passes_and_wrong_ones_fail(parameters, scales, method):
    exact = [M * Fraction(k) for M, k in zip(planted(3, 1, 1, 1, parameters), scales, strict=True)]
    A, B, C = float_minimization(*(M.astype(float) for M in exact))
    assert verdict("minimal-realization", exact, (A, B, C)) == "within-tolerance"
    assert verdict("minimal-realization", exact, (A, B, 1.0001 * C)) == "refuted"
    assert verdict("minimal-realization", exact, (1.0001 * A, B, C)) == "refuted"
    assert verdict("minimal-realization", exact, rotated(*(M.astype(float) for M in exact))) == "refuted"


@pytest.mark.parametrize("parameters", [1, 2])
def test_state_coordinates_do_not_count(parameters, method):
    A, B, C = planted(4, parameters=parameters, decimals=True)
    scales = np.array([1e-12, 1, 1e12, 1e5])
    other = A * scales[:, None] / scales, B * scales[:, None], C / scales
    assert (
        verdict("isomorphic", (A, B, C), other)
        == verdict("isomorphic", other, (A, B, C))
        == "within-tolerance"
    )
    assert verdict("isomorphic", other, (A, B, 1.0001 * C)) == "refuted"


@pytest.mark.parametrize("growth", [Fraction(1, 2), 1, 10])
def test_a_difference_at_the_last_length_is_found(growth, method):
    """Two Padé approximants of orders 2 and 3: the first differs from the second at length 4 only."""
    first = Model(np.array([[0, 1], [1, 1]]) * growth, [[0], [1]], [[1, 0]])  # 0, 1, 1, 2, 3, 5
    second = Model(np.array([[0, 1, 0], [0, 0, 1], [1, 2, 0]]) * growth, [[0], [1], [1]], [[1, 0, 0]])
    second = Model(second.A + np.array([[0] * 3, [0] * 3, [1, -1, 1]]) * growth, second.B, second.C)
    differences = oracles.energies(oracles.difference(first, second), 5)
    assert not any(differences[:-1]) and differences[-1]
    result = check("equivalent", first, second, rtol=1e-8)
    assert result.verdict == "refuted" and len(result.counterexample.word) == first.n + second.n - 1


def test_growth_hides_no_early_error(method):
    first = ([[1e6, 0], [0, 0]], [[1], [1]], [[1, 1]])
    assert verdict("equivalent", first, ([[1e6, 0], [0, 0]], [[1], [1.001]], [[1, 1]])) == "refuted"


@pytest.mark.parametrize("n", [2, 3, 5])
@pytest.mark.parametrize("rate", [1, 1e4, 1e12])
def test_growth_hides_no_error_between_the_peaks_of_an_oscillation(n, rate, method):
    A, B, C = rate * np.roll(np.eye(n), 1, 0)[None], np.eye(n, 1)[None], np.eye(1, n)[None]
    assert verdict("equivalent", (A, B, C), rotated(A, B, C)) == "within-tolerance"
    for k in range(1, n):
        assert verdict("equivalent", (A, B, C), (A, B, C + 1e-4 * np.eye(1, n, k))) == "refuted"


def test_the_candidate_cannot_move_the_time_scale():
    A, B, C, scales = (
        1e-12 * np.array([[0.5, 1], [0, 0.2]]),
        np.ones((2, 1)),
        np.ones((1, 2)),
        np.array([1e12, 1]),
    )
    for factor, expected in ((1 + 1e-13, "within-tolerance"), (-3, "refuted")):
        other = factor * A * scales[:, None] / scales, B * scales[:, None], C / scales
        assert verdict("equivalent", (A, B, C), other) == expected
    assert verdict("equivalent", ([[0]], [[1]], [[1]]), ([[2e-15]], [[1]], [[1]])) == "within-tolerance"


@pytest.mark.parametrize("feedthrough", [0, 1])
def test_a_zero_response_gives_no_scale(feedthrough):
    zero, noise, other = (([[0.5]], [[1]], [[c]], [[feedthrough]]) for c in (0, 1e-17, 1e-3))
    assert check("equivalent", zero, noise, rtol=1e-8).verdict == "inconclusive"
    assert verdict("equivalent", zero, other) == "refuted"
    assert "at least Infinity" in check("equivalent", zero, other, rtol=1e-8).conclusion


def test_a_loose_bound_on_the_order_is_told_as_one():
    original = planted(2, decimals=True)
    proof = check("minimal-realization", original, rotated(*original), rtol=1e-8).certificate
    assert "needs 2," in verify(proof).result.conclusion
    weak = np.diag([0.5, 0.2]), [[1], [1e-12]], [[1, 1]]
    proof = check("minimal-realization", weak, ([[0.5]], [[1]], [[1]]), rtol=1e-8).certificate
    proof["steps"][0]["tree"].pop()
    assert "needs at least 1," in verify(proof).result.conclusion


def test_an_exact_zero_against_noise_passes(method):
    delay = np.eye(3, k=-1)[None], np.array([[[1.0], [0], [0]]]), np.array([[[0, 0, 1.0]]])
    assert verdict("minimal-realization", delay, rotated(*delay)) == "within-tolerance"
    assert verdict("equivalent", delay, (*delay, [[1e-17]])) == "within-tolerance"
    assert verdict("equivalent", delay, (*delay, [[1e-3]])) == "refuted"


def test_a_large_feedthrough_hides_no_error_in_the_dynamics():
    assert (
        verdict("equivalent", ([[0.5]], [[1]], [[1]], [[1e12]]), ([[0.5]], [[1]], [[1.01]], [[1e12]]))
        == "refuted"
    )


def test_fewer_states_are_accepted_and_said():
    redundant = rotated(*(M / 16 for M in planted(2, 1, 1)))
    result = check("minimal-realization", redundant, float_minimization(*redundant), rtol=1e-8)
    assert result.verdict == "within-tolerance" and "fewer states (2)" in result.notes[0]


def test_a_rounded_isomorphism_of_redundant_systems_is_inconclusive():
    first, second = ((np.diag([0.5, 0.2]), [[1], [0]], [[c, 1]]) for c in (1, 1 + 1e-12))
    result = check("isomorphic", first, second, rtol=1e-8)
    assert (result.verdict, result.certificate) == (
        "inconclusive",
        None,
    ) and "not minimal" in result.conclusion


def test_a_distance_at_the_tolerance_is_never_refuted():
    result = check("equivalent", ([["1/3"]], [[1]], [[1]]), ([["1/3"]], [[1]], [["4/3"]]), rtol="1/3")
    assert result.verdict in ("inconclusive", "within-tolerance")


@pytest.mark.parametrize("rtol", [-1e-8, 1, "nan", "x", True])
def test_a_bad_tolerance_is_refused(rtol):
    with pytest.raises(InputError, match="rtol"):
        check("equivalent", ([[1]], [[1]], [[1]]), ([[1]], [[1]], [[1]]), rtol=rtol)


@pytest.mark.parametrize("quick", [0, tolerance.QUICK_PRODUCTS])
@given(data=st.data())
def test_the_reported_bound_encloses_the_exact_distance(quick, data):
    first = data.draw(systems(max_states=3, max_parameters=2, feedthrough=True, scheduling="full"))
    parts = [np.array(M) for M in oracles.matrices(data.draw(similar(first)))]
    for part in data.draw(st.lists(st.sampled_from(parts), min_size=1, max_size=2)):
        part.flat[-1:] = part.flat[-1:] + Fraction(1, 7 * 10 ** data.draw(st.sampled_from([2, 7, 9, 20])))
    second = Model(*parts)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tolerance, "QUICK_PRODUCTS", quick)
        result = check("equivalent", first, second, rtol=1e-8)
    if result.verdict == "inconclusive":
        assert not any(oracles.energies(first, first.n)[1:])
        return
    assert oracles.is_true(result.certificate["claim"], (first, second))
    if result.verdict != "proved":
        exact = max(oracles.squared_distances(first, second))
        bound = float(result.distance) ** 2
        assert exact <= bound * (1 + 1e-15) if result else exact >= bound * (1 - 1e-15)


@given(systems(max_states=3, max_parameters=2, scheduling="full"))
def test_the_oracles_energy_is_the_sum_over_words(model):
    by_words = [sum((M**2).sum() for M in oracles.markov_parameters(model, k)) for k in range(3)]
    assert oracles.energies(model, 3)[1:] == by_words


@pytest.mark.parametrize("growth", [0.9, 1.3])
def test_thirty_states_are_judged_by_lyapunov_inequalities(growth):
    A, B, C = planted(30, parameters=3, decimals=True)
    result = check("equivalent", (growth * A, B, C), rotated(growth * A, B, C), rtol=1e-8)
    assert result.verdict == "within-tolerance"
    assert [step["rule"] for step in result.certificate["steps"]] == ["lyapunov", "lyapunov", "distance"]


@pytest.mark.parametrize("parameters", [1, 2])
@pytest.mark.parametrize("scale", [1 / 16, 1, 1e6])
def test_the_numerical_order_of_a_rounded_redundant_model(parameters, scale):
    A, B, C = rotated(*planted(2, 1, 1, parameters=parameters))
    assert checkers.check("minimal", (scale * A, B, C))
    assert numerical_order((scale * A, B, C)).order == 2


def test_the_singular_values_are_those_of_the_hankel_matrix():
    A, B, C = planted(3, parameters=2, decimals=True)
    A = A / 2
    words = [np.eye(3), *A, *(X @ Y for X in A for Y in A)]
    H = np.vstack([np.vstack(list(C)) @ W for W in words]) @ np.hstack(
        [W @ np.hstack(list(B)) for W in words]
    )
    values, found = np.linalg.svd(H, compute_uv=False)[:3], numerical_order((A, B, C))
    assert np.allclose(float(found.largest) * np.array(found.relative_values), values, rtol=1e-7)


def test_without_a_gap_the_numerical_order_is_inconclusive():
    poles = np.linspace(0.05, 0.6, 16)
    found = numerical_order((np.diag(poles), np.ones((16, 1)), np.ones((1, 16))))
    assert found.order is None and found.to_json()["verdict"] == "inconclusive"
