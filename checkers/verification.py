"""Replay a certificate from anywhere, with the kernel alone."""

from dataclasses import dataclass
from typing import Any

from .kernel import Rejected, replay
from .progress import report
from .results import Result


@dataclass(frozen=True)
class Verification:
    """True if the certificate is valid: then `result` is what it shows, which may be a refutation."""

    result: Result | None
    reason: str | None = None

    @property
    def valid(self) -> bool:
        return self.result is not None

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        return {"valid": self.valid} | (
            self.result.to_json() if self.result is not None else {"reason": self.reason}
        )

    def __str__(self) -> str:
        return f"invalid: {self.reason}" if self.result is None else f"valid certificate\n\n{self.result}"


def verify(certificate: Any) -> Verification:
    """Whether the steps of a decoded `alpv-certificate/1` document establish its claim."""
    report("the kernel replays the certificate")
    try:
        ledger = replay(certificate)
    except Rejected as error:
        return Verification(None, str(error))
    return Verification(Result.of(certificate, ledger))
