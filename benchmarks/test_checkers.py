"""Our times include the kernel's check. Like the peers', they start from a model that is in memory."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import peers
import pytest
from measuring import Race

from alpv.checkers import Model, check, inspect
from alpv.cli import load
from support.planted import planted

ALPV = str(Path(sys.executable).with_name("alpv"))
REMOVABLE = pytest.mark.parametrize("removable", [False, True], ids=["minimal", "half removable"])
DECIMALS = pytest.mark.parametrize("decimals", [False, True], ids=["integers", "decimals"])


def system(n: int, removable: bool, **options: Any) -> tuple[Any, int]:
    blocks = (n // 2, n // 4, n // 4) if removable else (n,)
    return planted(*blocks, **options), blocks[0]


def order(matrices: Any) -> peers.Work:
    model = matrices if isinstance(matrices, Model) else Model(*matrices)
    return lambda: inspect(model).minimal_order


def process(*command: Any, key: str | None = None) -> peers.Work:
    def work() -> Any:
        text = subprocess.run(command, capture_output=True, check=True, text=True).stdout
        return json.loads(text)[key] if key else text and json.loads(text)

    return work


@REMOVABLE
@pytest.mark.parametrize("parameters", [1, 3])
def test_exact_48(race: Race, parameters: int, removable: bool) -> None:
    (A, B, C), expected = system(48, removable, parameters=parameters)
    B[1:], C[1:] = 0, 0
    series = A, B[:, :, :1], C[:, :1]
    race.ours(order(series), expected)
    race.against(peers.sympy_name(), peers.sympy(*series), expected)
    race.against("Sage", peers.sage(*series), expected, at_most=1 / 300)


@DECIMALS
@REMOVABLE
def test_lti_200(race: Race, removable: bool, decimals: bool) -> None:
    matrices, expected = system(200, removable, decimals=decimals)
    race.ours(order(matrices), expected)
    race.against("SLICOT", peers.slicot(*matrices), at_most=25)


@DECIMALS
def test_from_100_to_200(race: Race, decimals: bool) -> None:
    small, large = (system(n, True, parameters=3, decimals=decimals)[0] for n in (100, 200))
    race.ours(order(large), 100)
    race.against("ours, n = 100", order(small), 50, at_most=10)
    race.against("NumPy closure", peers.numpy_closure(*large))


@DECIMALS
def test_1000_states_from_arrays(race: Race, decimals: bool) -> None:
    matrices = planted(1000, parameters=3, decimals=decimals)
    assert race.ours(lambda: inspect(matrices).minimal_order, 1000).mebibytes < 2048
    race.against("NumPy closure", peers.numpy_closure(*matrices))


@REMOVABLE
def test_ten_times_the_parameters(race: Race, removable: bool) -> None:
    (few, expected), (many, _) = (system(100, removable, parameters=D) for D in (5, 50))
    race.ours(order(many), expected)
    race.against("ours, D = 5", order(few), expected, at_most=12)


@pytest.mark.parametrize("growth", [0.9, 1.3], ids=["stable", "unstable"])
def test_markov_100(race: Race, growth: float) -> None:
    A, B, C = planted(100, parameters=3, decimals=True)
    T = np.linalg.qr(np.random.default_rng(1).standard_normal((100, 100)))[0]
    pair = (growth * A, B, C), (growth * T @ A @ T.T, T @ B, C @ T.T)
    models = [Model(*matrices) for matrices in pair]
    race.ours(lambda: check("equivalent", *models, rtol=1e-8, measure="markov").verdict, "within-tolerance")
    race.against("float64 Gramians", peers.float_gramians(*pair), at_most=100)


def test_real_model_with_100_parameters(race: Race, models: Path) -> None:
    name = "lpv/terzin_msd100.json"
    model = load(models / name)
    race.ours(order(model), json.loads((models / "expected.json").read_text())[name]["minimal_order"])
    race.against("NumPy closure", peers.numpy_closure(model.A, model.B, model.C))


@pytest.mark.parametrize("name", ["building", "CDplayer", "heat", "iss", "pde"])
def test_process_on_mat(race: Race, models: Path, name: str) -> None:
    pytest.importorskip("control")
    path = models / "mat" / f"{name}.mat"
    expected = json.loads((models / "expected.json").read_text())[f"mat/{name}.mat"]["minimal_order"]
    race.ours(process(ALPV, "inspect", path, "--json", key="minimal_order"), expected)
    race.against("minreal script", process(sys.executable, "-c", peers.MINREAL_SCRIPT, path), at_most=1)


@pytest.mark.parametrize("name", ["building", "CDplayer", "heat", "iss", "pde"])
def test_response_on_mat(race: Race, models: Path, name: str) -> None:
    control = pytest.importorskip("control")
    model = load(models / "mat" / f"{name}.mat", dt=0)
    system = control.ss(*(M[0].astype(float) for M in (model.A, model.B, model.C, model.D)))
    reduced = system.minreal()
    other = Model(reduced)
    race.ours(lambda: check("equivalent", model, other, rtol=1e-6).verdict, "within-tolerance")
    race.against("control.norm", lambda: control.norm(system - reduced, print_warning=False))


def test_process_on_small_json(race: Race) -> None:
    path = Path(__file__).parents[1] / "examples" / "plant.json"
    race.ours(process(ALPV, "inspect", path, "--json", key="minimal_order"), 2)
    race.against("import numpy", process(sys.executable, "-c", "import numpy"), at_most=3)
