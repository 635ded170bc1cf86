"""The trusted kernel: it replays a certificate in exact arithmetic, with the standard library alone."""

from typing import Any

from .claims import CLAIMS
from .ledger import Ledger, Statement
from .reading import Rejected, fields, items, need, rational
from .rules import RULES

__all__ = ["Rejected", "replay"]

FORMAT = "alpv-certificate/1"
FORMATS = (FORMAT, "alpv-certificate/2")


def format_of(claim: Any, models: list[dict[str, Any]]) -> str:
    """Version 2 exactly if the certificate has something that version 1 cannot hold."""
    response = type(claim) is dict and "response" in claim
    return FORMATS[response or any(model["format"] == "alpv-model/2" for model in models)]


def measure_of(claim: dict[str, Any]) -> str | None:
    return "response" if "response" in claim else "markov" if "rtol" in claim else None


def _look_up(table: dict[str, Any], item: Any, key: str) -> Any:
    name: Any = item.get(key) if type(item) is dict else None
    need(type(name) is str and name in table, f"unknown {key}")
    return table[name]


def apply(ledger: Ledger, step: Any) -> None:
    rule, names = _look_up(RULES, step, "rule")
    name, *witness = fields(step, "rule " + names)
    ledger.findings.append((name, rule(ledger, *witness)))


def conclude(ledger: Ledger, claim: Any) -> None:
    count, required, optional, judge = _look_up(CLAIMS, claim, "kind")
    verdict = fields(claim, "verdict kind " + required, optional)[0]
    need(len(ledger.given) == count, f"the claim is about {count} system(s)")
    need(type(verdict) is str and judge(ledger, claim).get(verdict), "the steps do not establish the verdict")
    rtol = rational(claim["rtol"]) if "rtol" in claim else None
    ledger.statement = Statement(claim["kind"], verdict, rtol, measure_of(claim))


def replay(certificate: Any) -> Ledger:
    """Return the established facts if the steps prove the claim's verdict; otherwise raise `Rejected`."""
    version, claim, models, steps = fields(certificate, "format claim systems steps")
    need(version in FORMATS, "unknown certificate format")
    ledger = Ledger(models)
    need(version == format_of(claim, models), "the certificate's format is not that of its contents")
    for number, step in enumerate(items(steps), 1):
        try:
            apply(ledger, step)
        except Rejected as error:
            raise Rejected(f"step {number}: {error}") from None
    conclude(ledger, claim)
    return ledger
