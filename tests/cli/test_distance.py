"""`alpv distance`, and the numbers behind its pictures."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from alpv.checkers import Model, distance
from alpv.checkers.simulation import Experiment, frequency_responses, simulate
from alpv.cli import save
from alpv.cli.main import main
from support import oracles
from support.plants import drawn, floats, modal, rotated, springs


@pytest.fixture
def alpv(tmp_path, monkeypatch, capsys):
    """Saves two models as 1.json and 2.json, and runs the command on them."""
    monkeypatch.chdir(tmp_path)

    def run(first, second, options=""):
        save(first, "1.json"), save(second, "2.json")
        return main(f"distance 1.json 2.json {options}".split()), *capsys.readouterr()

    return run


def test_the_bounds_and_their_certificate(alpv, capsys):
    status, out, _ = alpv(modal(-1, dt=None), modal(-2, dt=None), "--dt 0 --json --certificate proof.json")
    shown = json.loads(out)
    assert status == 0 and shown["lower"] <= 6**-0.5 <= shown["upper"] < 1.0001 * shown["lower"]
    assert main(["verify", "proof.json", "1.json", "2.json", "--dt", "0"]) == 0
    assert "between 0.4082 and 0.4083" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("first", "second", "status", "upper"),
    [
        (modal(-1), modal(-1), 0, 0),
        (modal(-1), modal(1), 0, None),
        (modal(-1, gains=[0]), modal(-1), 3, None),
    ],
    ids=["equal", "unstable", "no scale"],
)
def test_the_ends_of_the_scale(alpv, first, second, status, upper):
    found, out, _ = alpv(first, second, "--json --plot picture.svg")
    assert (found, json.loads(out)["upper"]) == (status, upper) and "lower" in json.loads(out)


@pytest.mark.parametrize(
    ("second", "options", "word"),
    [
        (modal(0.5, dt=0.1), "", "time bases differ"),
        (modal(-2), "--plot picture.bmp", ".png"),
        (modal(-2), "--plot 1.json", "never replaced"),
        (modal(-2), "--atol x", "atol"),
    ],
)
def test_bad_input(alpv, second, options, word):
    status, out, error = alpv(modal(-1), second, options)
    assert (status, out) == (2, "") and word in error


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (springs(2), ["frequency (rad/s)", "difference", "1: 1.json"]),
        (drawn(1, parameters=1, m=5, dt=True, x0=[1, 2, 3]), ["frequency (rad/sample)", "to output 2"]),
        (drawn(1, scheduling="switched", dt=0), ["time (s)", "mode", "difference"]),
        (drawn(1, scheduling="affine", r=4), ["time (samples)", "p_2"]),
        (Model([], [], [], [[2]], n=0), ["magnitude"]),
    ],
)
def test_the_picture(alpv, model, words):
    status, out, error = alpv(model, model.replace(A=model.A * 2 / 3, D=model.D * 2), "--plot picture.svg")
    assert (status, error) == (0, "") and out.endswith("Drew the responses in picture.svg\n")
    assert all(word in Path("picture.svg").read_text() for word in words)


def experiment(first, second):
    return Experiment.of([first, second], distance(first, second).to_json())


@pytest.mark.parametrize("dt", [0, 0.1])
def test_the_frequency_response_is_the_transfer_function(dt):
    model = drawn(1, parameters=1, dt=dt)
    w, (found, _) = frequency_responses(experiment(model, rotated(model)))
    A, B, C, D = (M[0] for M in floats(model)[:4])
    points = np.exp(1j * w * dt) if dt else 1j * w
    assert np.allclose(found, [C @ np.linalg.solve(s * np.eye(3) - A, B) + D for s in points])


def test_the_simulation_is_the_systems_output():
    model = drawn(1, m=1, scheduling="affine", dt=True, x0=[1, 2, 3])
    run = simulate(experiment(model, rotated(model)))
    assert len(np.unique(run.p[:, 1])) > 10 and abs(run.p).max() <= 1
    assert np.allclose(run.outputs[0][-1], oracles.last_output(model, run.p, np.ones((len(run.p), 1))))
    model = drawn(1, m=1, scheduling="switched", dt=0)
    run = simulate(experiment(model, rotated(model)))
    held = signal.StateSpace(*(M[run.p[0].argmax()] for M in floats(model)[:4]))
    assert np.allclose(run.outputs[0][:100], signal.lsim(held, np.ones(100), run.times[:100])[1])
