"""inspect, minimize, check and verify, as a script would call them."""

import json
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from unittest.mock import Mock

import pytest

from alpv.checkers.progress import report
from alpv.cli import display
from alpv.cli.commands import check as check_command
from alpv.cli.main import main

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def alpv(tmp_path, monkeypatch, capsys):
    """Runs a command line in a copy of the examples, and gives its status, output and errors."""
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "examples"))
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_inspect_minimize_check_verify(alpv):
    status, out, _ = alpv("inspect plant.json --json --hankel --certificate ranks.json")
    found = json.loads(out)
    assert status == 0 and found["numerical_order"]["order"] == 2
    assert [found[key] for key in ("n", "reachable_rank", "observable_rank", "minimal_order")] == [3, 3, 2, 2]
    status, out, _ = alpv("minimize plant.json -o small.json --json --certificate small-proof.json")
    assert status == 0 and json.loads(out)["minimal_order"] == 2
    assert json.loads(Path("small.json").read_text())["format"] == "alpv-model/1"
    assert alpv("check isomorphic small.json reduced.json")[0] == 0
    for name in ("ranks.json", "small-proof.json"):
        status, out, _ = alpv(f"verify {name} --json")
        assert status == 0 and json.loads(out)["valid"] is True


@pytest.mark.parametrize(
    ("claim", "status", "verdict"),
    [
        ("reachable plant.json", 0, "proved"),
        ("observable plant.json", 1, "refuted"),
        ("minimal reduced.json", 0, "proved"),
        ("equivalent plant.json reduced.json", 0, "proved"),
        ("isomorphic plant.json reduced.json", 1, "refuted"),
        ("minimal-realization plant.json faulty.json", 1, "refuted"),
        ("minimal-realization plant.json faulty.json --rtol 1e-8", 1, "refuted"),
        ("minimal-realization plant.json rounded.json", 1, "refuted"),
        ("minimal-realization plant.json rounded.json --rtol 1e-8", 0, "within-tolerance"),
        ("equivalent plant.json rounded.json --rtol 1e-8 --measure markov", 0, "within-tolerance"),
        ("minimal-realization reduced.json plant.json", 1, "refuted"),
    ],
)
def test_verdicts_and_exit_statuses(alpv, claim, status, verdict):
    found, out, _ = alpv(f"check {claim} --json --certificate proof.json")
    assert (found, json.loads(out)["verdict"]) == (status, verdict)
    found, out, _ = alpv("verify proof.json")
    assert found == 0 and f"\n  {verdict}: " in out


def test_inconclusive_exits_with_3_and_writes_no_certificate(alpv):
    Path("near.json").write_text(
        Path("plant.json").read_text().replace("[1, 2, 1]", "[1, 2, 1.000000000001]")
    )
    status, out, _ = alpv("check isomorphic plant.json near.json --rtol 1e-8 --certificate proof.json")
    assert status == 3 and "inconclusive" in out and not Path("proof.json").exists()


def test_an_altered_certificate_exits_with_1(alpv):
    alpv("check observable plant.json --certificate proof.json")
    Path("proof.json").write_text(Path("proof.json").read_text().replace("refuted", "proved"))
    status, out, _ = alpv("verify proof.json --json")
    assert status == 1 and json.loads(out)["valid"] is False


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("inspect absent.json", "absent.json: No such file"),
        ("check stable plant.json", "unknown claim 'stable'"),
        ("check equivalent plant.json", "takes 2 models"),
        ("check minimal plant.json --rtol 1e-8", "rtol"),
        ("check equivalent plant.json reduced.json --rtol 2", "rtol"),
        ("minimize plant.json", "-o"),
        ("minimize plant.json -o plant.json", "is an input"),
        ("minimize plant.json -o small.json --certificate absent/proof.json", "folder does not exist"),
        ("verify plant.json", "expected alpv-certificate"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_usage_gets_one_line_and_changes_nothing(alpv, line, words):
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    status, out, errors = alpv(line)
    assert (status, out, errors.count("\n")) == (2, "", 1) and words in errors
    assert before == {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_a_crash_never_reads_as_a_verdict(alpv, monkeypatch):
    monkeypatch.setattr(check_command, "check", lambda *_, **__: 1 / 0)
    status, out, errors = alpv("check minimal plant.json")
    assert (status, out) == (3, "") and "internal error" in errors


def test_long_work_shows_progress(monkeypatch):
    shown = threading.Event()
    monkeypatch.setattr(display, "PATIENCE", 0.001)
    monkeypatch.setattr(sys, "stderr", Mock(isatty=bool, write=lambda text: "a span" in text and shown.set()))
    with display.progress():
        report("finding a span")
        assert shown.wait(60)


def test_the_installed_command(tmp_path):
    command = Path(sys.executable).with_name("alpv"), "check", "minimal", EXAMPLES / "plant.json"
    run = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert run.returncode == 1 and "refuted: System 1 is not observable" in run.stdout
