"""`convert` and `-o`: the extension chooses, rounding is said, and nothing is lost."""

import json

import numpy as np
import pytest
from scipy.io import loadmat

from alpv.cli import save

THIRD = {"A": [[["1/3", 0.1], [0, 2**60 + 1]]], "B": [[[1], [1]]], "C": [[[1, 1]]]}


def test_each_format_has_its_own_convention(plant, write, alpv, tmp_path):
    system = plant(2, 3, 1, 2)
    source = write("m.json", system.each(np.array))
    for name in ("o.mat", "o.NPZ"):
        status, out, err = alpv("convert", source, "-o", tmp_path / name)
        assert (status, err) == (0, "") and "exactly" in out and "parameters = 2" in out
    for key in "ABCD":
        assert np.array_equal(np.load(tmp_path / "o.NPZ")[key], system[key])
        assert np.array_equal(loadmat(tmp_path / "o.mat")[key][:, :, 1], system[key][1])


@pytest.mark.parametrize("command", ["convert", "minimize"])
@pytest.mark.parametrize(
    ("name", "floats", "count"), [("o.json", "decimal", 0), ("o.mat", "decimal", 2), ("o.npz", "binary", 3)]
)
def test_rounding_is_counted(write, alpv, tmp_path, command, name, floats, count):
    status, out, err = alpv(
        command, write("m.json", THIRD), "-o", tmp_path / name, "--floats", floats, "--json"
    )
    assert (status, json.loads(out)["rounded"]) == (0, count)
    assert f"rounded {count} number(s)" in err if count else not err


def test_python_warns_of_rounding(tmp_path):
    with pytest.warns(UserWarning, match="rounded 2 number"):
        save(THIRD, tmp_path / "o.npz")


def test_a_failure_leaves_every_file_as_it_was(write, alpv, tmp_path):
    source, old = write("m.json", {"A": "1e400", "B": 1, "C": 1}), write("old.mat", b"precious")
    (tmp_path / "link.json").symlink_to(source)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for arguments, said in [
        (["convert", source, source], "is an input"),
        (["convert", source, tmp_path / "link.json"], "is an input"),
        (["convert", source, tmp_path / "o.xlsx"], "must be .json, .mat or .npz"),
        (["convert", source, tmp_path / "no" / "o.json"], "folder does not exist"),
        (["convert", source], "name one output"),
        (["minimize", source, "-o", old, "--certificate", tmp_path / "c.json"], "too large for a double"),
        (["minimize", source, "-o", old, "--certificate", old], "two outputs"),
    ]:
        status, _, err = alpv(*arguments)
        assert status == 2 and said in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
