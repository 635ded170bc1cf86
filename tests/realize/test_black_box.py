from itertools import count

import numpy as np
import pytest

from alpv import reference
from alpv.checkers import InputError, Model, check, realize, verify
from support.signals import dense, points, simulate

SETS = ["full", "affine", "switched", [[1, 2], [3, -1], [0, "1/5"]], [[1, 2], [2, 4]]]


def box(model):
    def f(p, u):
        assert all(
            x in points(model) if points(model) else model.scheduling == "full" or x[0] == 1 for x in p
        )
        return simulate(model, p, u)[-1]

    return f


def from_box(model, f=None, **options):
    sizes = {"parameters": model.parameters, "m": model.m, "scheduling": model.scheduling}
    return realize(f or box(model), **sizes, **options)


@pytest.mark.paper("Theorem 5", "Lemma 1")
@pytest.mark.parametrize("scheduling", SETS, ids=str)
@pytest.mark.parametrize("n, m, r", [(0, 1, 2), (3, 2, 1)])
def test_probes_stay_inside_the_scheduling_set(scheduling, n, m, r):
    model = dense(n, 2, m, r, scheduling, feedthrough=True)
    result = from_box(model, max_order=4)
    assert (result.status, result.order, result.order_bound) == ("exact", n, n)
    assert check("minimal-realization", model, result.model).verdict == "proved" and verify(
        result.certificate
    )


def test_thirty_states_and_three_parameters():
    """H_{f,29,30} would have more than 10^28 entries."""
    model = dense(30, 3)
    result = from_box(model, max_order=30)
    assert result.order == 30 and result.read["probes"] <= 4 * 30**2
    assert check("equivalent", model, result.model).verdict == "proved"


@pytest.mark.parametrize("scheduling", ["full", "affine"])
def test_a_map_that_only_one_long_word_shows(scheduling):
    A, B, C = np.zeros((3, 9, 9), int), np.zeros((3, 9, 1), int), np.zeros((3, 1, 9), int)
    A[[0, 2, 1, 1, 2, 0, 2, 1], range(1, 9), range(8)] = B[2, 0, 0] = C[1, 0, 8] = 1
    model = Model(A, B, C, None, scheduling)
    assert check("minimal-realization", model, from_box(model, max_order=9).model)


def test_a_map_of_the_reference_on_an_open_box():
    model = dense(2)
    system = reference.ALPV(model.A, model.B, model.C, reference.SchedulingSet.box([(1, 2), (-3, 5)]))
    assert check("isomorphic", model, realize(reference.input_output_map(system), max_order=3).model)


@pytest.mark.parametrize("scheduling, radius", [("full", 0.1), ("affine", 1), ("switched", 0.05)])
def test_a_simulator_in_doubles(scheduling, radius):
    exact = dense(4, 2, 2, 1, scheduling)
    A, B, C = exact.A.astype(float) * radius, exact.B.astype(float), exact.C.astype(float)

    def f(p, u):
        x, outputs = np.zeros(4), []
        for p_t, u_t in zip(p, u, strict=True):
            outputs.append(p_t @ (C @ x))
            x = p_t @ (A @ x + B @ u_t)
        return outputs

    result = from_box(exact, f, max_order=5)
    assert (result.status, result.order, result.reproduces_data) == ("rounded", 4, True)
    assert check("minimal-realization", Model(A, B, C, None, scheduling), result.model, rtol=1e-8)


def test_maps_that_no_small_system_realizes_are_inconclusive():
    calls = count()
    maps = {
        "max_order = 3": box(dense(4)),
        "not linear": lambda p, u: p[-1][0] * u[-1][0] ** 2,
        "Cannot tell": lambda p, u: next(calls),
    }
    for why, f in maps.items():
        result = realize(f, parameters=2, max_order=3)
        assert (result.status, result.model) == ("inconclusive", None) and why in result.conclusion


@pytest.mark.parametrize(
    "f, options, message",
    [
        (lambda p, u: 0, {}, "parameters"),
        (lambda p, u: float("nan"), {"parameters": 1}, "not a finite number"),
        (lambda p, u: None, {"parameters": 1}, "output"),
        (lambda p, u: [0] * (len(p) + 1), {"parameters": 1}, "returned"),
    ],
)
def test_refusals(f, options, message):
    with pytest.raises(InputError, match=message):
        realize(f, **options)


def test_a_range_is_refused_by_name():
    with pytest.raises(InputError, match="not probed on a range"):
        realize(lambda p, u: [0], parameters=2, scheduling={"box": [[1, 1], [0, 1]]}, max_order=1)
