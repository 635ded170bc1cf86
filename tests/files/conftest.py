import json
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from scipy.io import savemat

from alpv.cli.main import main


@dataclass
class Planted:
    """Matrices of hundredths, so that the exact entries are known without reading any file."""

    hundredths: dict

    def __getitem__(self, key):
        return self.hundredths[key] / 100

    def each(self, form):
        return {key: form(self[key]) for key in self.hundredths}

    def constant(self, keys, scheduling):
        """The system that a file means if it holds only the first matrix of these keys."""
        spread = {key: x.copy() for key, x in self.hundredths.items()}
        for key in keys:
            spread[key][1:] = spread[key][0] * (scheduling == "switched")
        return Planted(spread)

    def is_in(self, model):
        return all(
            np.array_equal(getattr(model, key), x.astype(object) * Fraction(1, 100))
            for key, x in self.hundredths.items()
        )


@pytest.fixture(scope="session")
def plant():
    def make(count, n, m, r):
        random = np.random.default_rng([count, n, m, r])
        shapes = {"A": (n, n), "B": (n, m), "C": (r, n), "D": (r, m)}
        return Planted({key: random.integers(-199, 200, (count, *shape)) for key, shape in shapes.items()})

    return make


@pytest.fixture
def no_fork(monkeypatch):
    """Read as on a platform without fork, which for a sound file only saves the time of a trial run."""
    monkeypatch.delattr("os.fork", raising=False)


@pytest.fixture
def write(tmp_path):
    """Write bytes, text or variables to a file whose name chooses the writer."""

    def to_file(name, content, **options):
        path = tmp_path / name
        if isinstance(content, bytes | str):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        elif path.suffix == ".mat":
            savemat(path, content, **options)
        elif path.suffix == ".npz":
            np.savez(path, **content)
        else:
            path.write_text(json.dumps(content, default=np.ndarray.tolist))
        return path

    return to_file


@pytest.fixture
def alpv(capsys):
    """Run the command line: (status, standard output, standard error)."""

    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def refusal(alpv):
    """The one line with which a command refuses a file."""

    def run(path, *options, command="inspect"):
        status, out, err = alpv(command, path, *options)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        assert err.startswith(f"alpv: {path}: ")
        return err

    return run
