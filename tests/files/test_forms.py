"""One model gives one answer in every form."""

import json
import subprocess
import sys

import h5py
import hdf5storage
import numpy as np
import pytest
from scipy.sparse import csc_array

from alpv.cli import load

pytestmark = pytest.mark.usefixtures("no_fork")

# (parameters, n, m, r), with each coincidence that could hide a wrong axis
SIZES = [(1, 1, 1, 1), (1, 3, 1, 2), (2, 3, 1, 1), (3, 2, 2, 1), (2, 2, 1, 1), (2, 2, 2, 2), (3, 1, 1, 1)]


def last(x):
    return np.moveaxis(x, 0, 2)


def cells(items):
    array = np.empty((1, len(items)), dtype=object)
    for q, item in enumerate(items):
        array[0, q] = item
    return array


def numbered(system, first, pattern="{}{}"):
    return {pattern.format(key, q): x for key in "ABCD" for q, x in enumerate(system[key], first)}


MATLAB_FORMS = {
    "3-D": lambda s: s.each(last),
    "cells": lambda s: s.each(cells),
    "struct": lambda s: {"t": np.arange(5.0), "options": {"tol": 1e-6}, "sys": s.each(last)},
    "nested struct": lambda s: {"results": {"sys": s.each(cells)}},
    "cell of structs": lambda s: {"modes": cells([{k: s[k][q] for k in "ABCD"} for q in range(len(s["A"]))])},
    "from 0": lambda s: numbered(s, 0),
    "from 1": lambda s: numbered(s, 1, "{}_{}"),
    "side by side": lambda s: s.each(np.hstack),
    "lower case": lambda s: {key.lower(): x for key, x in s.each(last).items()},
    "workspace": lambda s: (
        s.each(last) | {"m": 9.5, "n": 77.0, "K": np.ones((4, 4)), "z": 1j, "E": np.zeros((0, 0))}
    ),
}


@pytest.mark.parametrize("sizes", SIZES, ids=str)
@pytest.mark.parametrize("form", MATLAB_FORMS)
def test_matlab(plant, write, form, sizes):
    system = plant(*sizes)
    assert system.is_in(load(write("m.mat", MATLAB_FORMS[form](system), do_compression=sizes[1] == 3)))


@pytest.mark.parametrize("sizes", [(1, 3, 1, 2), (2, 2, 1, 1), (2, 2, 2, 2)], ids=str)
@pytest.mark.parametrize("form", MATLAB_FORMS)
def test_matlab_v7_3(plant, tmp_path, form, sizes):
    system = plant(*sizes)
    hdf5storage.savemat(str(tmp_path / "m.mat"), MATLAB_FORMS[form](system), store_python_metadata=False)
    assert system.is_in(load(tmp_path / "m.mat"))


def test_matlab_v7_3_sparse_text_and_struct_array(plant, tmp_path):
    system, path = plant(2, 3, 1, 2), tmp_path / "m.mat"
    modes = np.array([[tuple(system[k][q] for k in "ABCD") for q in (0, 1)]], [(k, object) for k in "ABCD"])
    hdf5storage.savemat(str(path), {"modes": modes, "scheduling": "switched"}, store_python_metadata=False)
    assert system.is_in(model := load(path)) and model.scheduling == "switched"
    path.unlink()
    hdf5storage.savemat(str(path), {"B": np.ones((2, 1)), "C": np.ones((1, 2))}, store_python_metadata=False)
    with h5py.File(path, "a") as file:
        A, D = file.create_group("A"), file.create_group("D")
        A["data"], A["ir"], A["jc"], D["jc"] = [0.5, 3.0], [0, 1], [0, 0, 2], [0, 0]
        for group, rows in ((A, 2), (D, 1)):
            group.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(rows))
    assert load(path).to_json()["A"] == [[[0, "1/2"], [0, 3]]]


@pytest.mark.parametrize("form", ["from 0", "side by side"])
def test_matlab_v4(plant, write, form):
    system = plant(2, 3, 2, 1)
    variables = {key: csc_array(x) if key[0] == "A" else x for key, x in MATLAB_FORMS[form](system).items()}
    assert system.is_in(load(write("m.mat", variables | {"scheduling": "affine"}, format="4")))


def test_integers_and_singles_keep_their_values(write):
    A = cells([np.array([[2**63 - 1]]), np.float32([[0.1]]), np.array([[0.1]])])
    model = load(
        write("m.mat", {"A": A, "B": np.uint8([[255, 1, 2]]).reshape(1, 1, 3), "C": cells([1, 2, 3])})
    )
    assert model.to_json()["A"] == [[[2**63 - 1]], [["1/10"]], [["1/10"]]]
    assert model.B.ravel().tolist() == [255, 1, 2]


@pytest.mark.parametrize("sizes", SIZES, ids=str)
@pytest.mark.parametrize("name", ["m.npz", "m.json"])
def test_parameter_first_numbered_and_side_by_side(plant, write, name, sizes):
    system = plant(*sizes)
    for variables in (system.each(np.array), numbered(system, 0), system.each(np.hstack)):
        assert system.is_in(load(write(name, variables)))


def test_the_convention_decides_when_all_sizes_agree(plant, write):
    system = plant(2, 2, 2, 2)
    for path, layout in (
        (write("m.npz", system.each(last)), "last"),
        (write("m.mat", system.each(np.array)), "first"),
    ):
        assert not system.is_in(load(path))
        assert system.is_in(model := load(path, layout=layout)) and f"parameter {layout}" in model.layout


@pytest.mark.parametrize("sizes", [(2, 3, 1, 1), (2, 2, 1, 1)], ids=str)
def test_shapes_that_fit_only_the_other_order(plant, write, sizes):
    system = plant(*sizes)
    assert system.is_in(load(write("m.npz", system.each(last))))
    assert system.is_in(load(write("m.mat", system.each(np.array))))


@pytest.mark.parametrize("scheduling", ["affine", "switched"])
@pytest.mark.parametrize("keys", ["B", "C", "BCD"])
@pytest.mark.parametrize("sizes", [(3, 2, 1, 2), (2, 2, 1, 2)], ids=str)
@pytest.mark.parametrize(
    ("name", "form"), [("m.json", np.array), ("m.npz", np.array), ("m.mat", last), ("m.mat", cells)]
)
def test_constant_matrices(plant, write, refusal, name, form, sizes, keys, scheduling):
    system = plant(*sizes)
    path = write(name, system.each(form) | {key: system[key][0] for key in keys})
    assert system.constant(keys, scheduling).is_in(model := load(path, scheduling=scheduling))
    assert f"constant {keys[0]} {'on p_1' if scheduling == 'affine' else 'in every mode'}" in model.layout
    assert "--scheduling affine" in (line := refusal(path)) and "--scheduling switched" in line


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_json_as_editors_save_it(write, encoding):
    text = '{"a": [[1E-3, 0],\r\n[2, "1/3"]], "b": [1, 2], "c": [3, 4.0], "d": 0,\r\n'
    text += '"N": 2, "Name": "é", "Ts": 0.1}'
    document = load(write("m.json", text.encode(encoding))).to_json()
    assert (document["A"], document["B"], document["C"]) == (
        [[["1/1000", 0], [2, "1/3"]]],
        [[[1], [2]]],
        [[[3, 4]]],
    )
    assert document["name"] == "é" and "D" not in document


def test_json_wrapped_in_a_struct(plant, write):
    system = plant(2, 3, 1, 2)
    model = load(write("m.json", {"sys": system.each(np.array), "scheduling": "affine"}))
    assert system.is_in(model) and model.scheduling == "affine"


def test_binary_floats(write):
    path = write("m.npz", {"A": 0.1, "B": 1, "C": 1})
    assert load(path, floats="binary").A[0, 0, 0].as_integer_ratio() == (0.1).as_integer_ratio()


def test_scalars_and_signals_named_like_matrices_are_unrelated(plant, write):
    system = plant(2, 3, 1, 2)
    others = {
        "a": 1.0,
        "b": 2.0,
        "c": 3.0,
        "C1": 1e-6,
        "e": np.ones((50, 1)),
        "d": np.ones((50, 1)),
        "x0": [1, 1, 1],
    }
    model = load(write("m.mat", system.each(last) | others | {"E": np.eye(3)}))
    assert system.is_in(model) and model.layout == ".mat, parameter last; not used: a, b, c, C1, e, d, x0"


def test_a_struct_and_the_variables_it_was_made_from_are_one_model(plant, write):
    system = plant(2, 3, 1, 2)
    assert system.is_in(load(write("m.mat", system.each(last) | {"sys": system.each(cells)})))


@pytest.mark.parametrize("command", ["inspect", "minimize", "check"])
def test_every_result_shows_what_was_read(plant, write, alpv, tmp_path, command):
    path = write("m.mat", numbered(plant(2, 3, 1, 2), 0))
    rest = {"inspect": [path], "minimize": [path, "-o", tmp_path / "o.json"], "check": ["minimal", path]}[
        command
    ]
    layout = ".mat, numbered variables from 0"
    shown = json.loads(alpv(command, *rest, "--scheduling", "affine", "--json")[1])["systems"][0]
    assert shown == dict(n=3, m=1, r=2, parameters=2, scheduling="affine", feedthrough=True, layout=layout)
    text = " ".join(alpv(command, *rest, "--scheduling", "[[1,0],[1,0.5]]")[1].split())
    assert (
        f"n = 3, m = 1, r = 2, parameters = 2, scheduling = 2 point(s), with feedthrough (layout: {layout})"
        in text
    )


def test_a_json_model_needs_no_heavy_library(write):
    path = write("m.json", {"A": 0.5, "B": 1, "C": 1})
    code = (
        f"import sys; from alpv.cli.main import main; main(['inspect', {str(path)!r}]); print(*sys.modules)"
    )
    words = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "proved:" in words and not {"scipy", "mpmath", "h5py", "rich"} & set(words)


@pytest.mark.parametrize("name", ["building", "CDplayer", "heat", "iss", "pde"])
def test_real_matlab_files(models, alpv, name):
    expected = json.loads((models / "expected.json").read_text())[f"mat/{name}.mat"]
    status, out, err = alpv("inspect", models / "mat" / f"{name}.mat", "--json")
    assert status == 0, err
    assert {key: json.loads(out)[key] for key in expected} == expected
