"""Replay a certificate from anywhere, with the kernel alone, and match its systems to one's own."""

from dataclasses import dataclass
from math import inf
from typing import Any

from ..errors import InputError
from ..kernel import Rejected, replay
from ..kernel.ledger import Ledger
from ..kernel.reading import rational
from ..progress import report
from ..results import Result, describe_set
from .workload import estimate

Json = dict[str, Any]
_SHOWN = 1500  # characters in the matrices of a system that is still printed


@dataclass(frozen=True)
class Verification:
    """True if the certificate is valid: then `result` is what it shows, which may be a refutation."""

    result: Result | None
    reason: str | None = None
    matched: int = 0  # how many of its systems were compared with the caller's, and are the same

    @property
    def valid(self) -> bool:
        return self.result is not None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        if self.result is None:
            return {"valid": False, "reason": self.reason}
        return {"valid": True, "matched": self.matched} | self.result.to_json()

    def __str__(self) -> str:
        if self.result is None:
            return f"invalid: {self.reason}"
        lines = ["valid certificate", "", str(self.result), "Systems"]
        for i, system in enumerate((self.result.certificate or {})["systems"], 1):
            if i <= self.matched:
                lines.append(f"  - System {i} is your model {i}, entry for entry.")
            else:
                lines += [f"  - System {i} was not compared with a model of yours.", *_matrices(system)]
        return "\n".join(lines)


def _matrices(system: Json) -> list[str]:
    """Of a small system. The kernel has read them, so they hold nothing but numbers."""
    if len(system["A"]) * (system["n"] + system["r"]) * (system["n"] + system["m"]) > _SHOWN:
        return []
    tables = {key: system[key] for key in "ABCD" if key in system}
    if type(system["scheduling"]) is dict:
        tables["points"] = system["scheduling"]["points"]
    lines = [f"    {key} = {table}".replace("'", "") for key, table in tables.items()]
    return lines if sum(map(len, lines)) <= _SHOWN else []


def _set(scheduling: Any) -> Any:
    return scheduling if type(scheduling) is str else {tuple(map(rational, p)) for p in scheduling["points"]}


def _difference(theirs: Json, ours: Json, ledger: Ledger, kind: str) -> str | None:
    """The first place where a system of the certificate differs from a model of one's own."""
    count = len(ours["A"])
    sizes = [(key, theirs[key], ours[key]) for key in "nmr"] + [
        ("the number of parameters", len(theirs["A"]), count)
    ]
    for key, there, here in sizes:
        if there != here:
            return f"{key} is {there} in the certificate and {here} in the model"
    # A set that spans the full one gives the same answers (Lemma 1), and `check` may have chosen it.
    # That does not hold for an equation, which is not linear in the parameters.
    spans = ours["scheduling"] == "full" and len(ledger.system(1).blocks) == count and kind != "equation"
    if not spans and _set(theirs["scheduling"]) != _set(ours["scheduling"]):
        there, here = (describe_set(system["scheduling"]) for system in (theirs, ours))
        return f"the scheduling sets differ: {there} in the certificate and {here} in the model"
    zero = [[[0] * ours["m"]] * ours["r"]] * count
    for key in "ABCD":
        for q, matrices in enumerate(zip(theirs.get(key, zero), ours.get(key, zero), strict=True)):
            for i, (row, own) in enumerate(zip(*matrices, strict=True)):
                for j, (x, y) in enumerate(zip(row, own, strict=True) if row != own else ()):
                    if rational(x) != rational(y):
                        return (
                            f"{key}[{q}][{i}][{j}] is {x!s:.40} in the certificate and {y!s:.40} in the model"
                        )
    return None


def verify(certificate: Any, *models: Any, max_seconds: float | None = None) -> Verification:
    """Whether the steps of a decoded `alpv-certificate/1` document establish its claim.

    Parameters
    ----------
    *models : Model, (A, B, C), (A, B, C, D) or a python-control system
        One's own models. If given, the certificate is valid only if its systems are these, in order.
    max_seconds : float, optional
        Raises `InputError`, before any replay, if an estimate of the work is past this or the memory
        is past its limit. Infinity lifts both limits. By default 600 to 3,600, by the systems' size.
    """
    if max_seconds is not None and not max_seconds > 0:
        raise InputError(f"max-seconds: {max_seconds} is not positive")
    if max_seconds != inf:
        estimate(certificate, max_seconds)
    if models:
        from ..models.model import as_model

        models = tuple(map(as_model, models))
    report("the kernel replays the certificate")
    try:
        ledger = replay(certificate)
    except Rejected as error:
        return Verification(None, str(error))
    systems = certificate["systems"]
    if len(models) > len(systems):
        raise InputError(f"the certificate has {len(systems)} system(s), but {len(models)} models were given")
    for i, (system, model) in enumerate(zip(systems, models, strict=False), 1):
        if difference := _difference(system, model.to_json(), ledger, certificate["claim"]["kind"]):
            return Verification(
                None, f"the proof holds, but its system {i} is not your model {i}: {difference}"
            )
    return Verification(Result.of(certificate, ledger).read_from(*models), matched=len(models))
