"""The trusted kernel: it replays a certificate in exact arithmetic, with the standard library alone."""

from typing import Any

from .claims import CLAIMS
from .ledger import Ledger
from .reading import Rejected, fields, items, need
from .rules import RULES

__all__ = ["Rejected", "replay"]

FORMAT = "alpv-certificate/1"


def _look_up(table: dict[str, Any], item: Any, key: str) -> Any:
    name: Any = item.get(key) if type(item) is dict else None
    need(type(name) is str and name in table, f"unknown {key}")
    return table[name]


def apply(ledger: Ledger, step: Any) -> None:
    rule, names = _look_up(RULES, step, "rule")
    rule(ledger, *fields(step, "rule " + names)[1:])


def conclude(ledger: Ledger, claim: Any) -> None:
    count, required, optional, judge = _look_up(CLAIMS, claim, "kind")
    verdict = fields(claim, "verdict kind " + required, optional)[0]
    need(len(ledger.given) == count, f"the claim is about {count} system(s)")
    need(type(verdict) is str and judge(ledger, claim).get(verdict), "the steps do not establish the verdict")


def replay(certificate: Any) -> Ledger:
    """Return the established facts if the steps prove the claim's verdict; otherwise raise `Rejected`."""
    version, claim, models, steps = fields(certificate, "format claim systems steps")
    need(version == FORMAT, "unknown certificate format")
    ledger = Ledger(models)
    for number, step in enumerate(items(steps), 1):
        try:
            apply(ledger, step)
        except Rejected as error:
            raise Rejected(f"step {number}: {error}") from None
    conclude(ledger, claim)
    return ledger
