"""What a checker returns, as objects, JSON and text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from textwrap import fill
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from . import narration
from .kernel.ledger import Ledger
from .kernel.reading import rational
from .models.numbers import approximate, encode, encode_rows

if TYPE_CHECKING:
    from .models.model import Model


def describe_set(scheduling: Any) -> str:
    return scheduling if isinstance(scheduling, str) else f"{len(scheduling['points'])} point(s)"


def summary(document: dict[str, Any]) -> dict[str, Any]:
    """What was read, so that a proof is not taken for one about another system."""
    feedthrough = any(rational(x) for matrix in document.get("D", []) for row in matrix for x in row)
    sizes = {key: document[key] for key in ("n", "m", "r")}
    return sizes | {
        "parameters": len(document["A"]),
        "scheduling": document["scheduling"],
        "feedthrough": feedthrough,
    }


def describe_system(s: dict[str, Any]) -> str:
    """A summary in words."""
    return (
        f"n = {s['n']}, m = {s['m']}, r = {s['r']}, parameters = {s['parameters']}, "
        f"scheduling = {describe_set(s['scheduling'])}"
        + ", with feedthrough" * s["feedthrough"]
        + (f" (layout: {s['layout']})" if "layout" in s else "")
    )


class Counterexample(NamedTuple):
    """From the zero state, the signals p and u (a row a time step) give two different last outputs."""

    word: list[int] | None  # v, where M(v) differs (Definition 13); None if the feedthrough does
    p: list[list[Fraction]]
    u: list[list[Fraction]]
    outputs: list[list[Fraction]]

    def to_json(self) -> dict[str, Any]:
        return {"word": self.word} | {key: encode_rows(getattr(self, key)) for key in ("p", "u", "outputs")}

    def __str__(self) -> str:
        def row(values: list[Fraction], digits: int = 17) -> str:
            short = [str(encode(x)) for x in values]
            cells = [
                s if len(s) < 12 else "≈" + approximate(x, digits) for s, x in zip(short, values, strict=True)
            ]
            return "[" + ", ".join(cells) + "]"

        lines = [
            f"  t = {t}:  p = {row(p)}  u = {row(u)}"
            for t, (p, u) in enumerate(zip(self.p, self.u, strict=True))
        ]
        last = f"y({len(self.p) - 1})"
        lines += [f"  {last} of system {i} = {row(y)}" for i, y in enumerate(self.outputs, 1)]
        return "\n".join(
            [*lines, f"  difference = {row([a - b for a, b in zip(*self.outputs, strict=True)], 6)}"]
        )


@dataclass(frozen=True, repr=False)
class Result:
    """A verdict with its proof. True if the claim is proved or within tolerance; `print` shows the proof."""

    claim: str
    verdict: str  # proved, refuted, within-tolerance or inconclusive
    conclusion: str
    systems: list[dict[str, Any]]
    hypotheses: list[narration.Line]
    steps: list[narration.Line]
    notes: list[str]
    certificate: dict[str, Any] | None = None  # None if inconclusive
    counterexample: Counterexample | None = None
    distance: Decimal | None = None  # an upper bound if within tolerance, a lower one if refuted

    @classmethod
    def of(cls, certificate: dict[str, Any], ledger: Ledger, notes: Sequence[str] = ()) -> Self:
        """From a certificate that the kernel has accepted, and the facts that it recorded."""
        claim, counterexample = certificate["claim"], None
        for step in certificate["steps"]:
            if step["rule"] == "outputs-differ":
                p, u = ([list(map(rational, row)) for row in step[key]] for key in "pu")
                word = step["word"][1:-1] if step["word"][1:] else None
                counterexample = Counterexample(word, p, u, ledger.outputs)
        return cls(
            claim["kind"],
            claim["verdict"],
            narration.conclusion(claim, ledger),
            list(map(summary, certificate["systems"])),
            narration.hypotheses(ledger),
            narration.steps(certificate, ledger),
            [*notes, *narration.notes(claim, ledger)],
            certificate,
            counterexample,
            narration.distance(claim, ledger),
        )

    @classmethod
    def inconclusive(
        cls, claim: dict[str, Any], models: list[dict[str, Any]], why: str, notes: list[str]
    ) -> Self:
        return cls(
            claim["kind"], "inconclusive", f"Cannot tell: {why}.", list(map(summary, models)), [], [], notes
        )

    def read_from(self, *models: "Model") -> Self:
        """Also show how the first systems were found in their files."""
        for system, model in zip(self.systems, models, strict=False):
            system["layout"] = model.layout
        return self

    def __bool__(self) -> bool:
        return self.verdict in ("proved", "within-tolerance")

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.conclusion}>"

    def to_json(self) -> dict[str, Any]:
        document = {key: getattr(self, key) for key in ("verdict", "claim", "conclusion", "systems", "notes")}
        document |= {key: [line._asdict() for line in getattr(self, key)] for key in ("hypotheses", "steps")}
        if self.counterexample:
            document["counterexample"] = self.counterexample.to_json()
        if self.distance is not None:
            document["distance"] = min(float(self.distance), 1e308)
        return document

    def __str__(self) -> str:
        def item(label: str, text: str) -> str:
            return fill(
                text, 100, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
            )

        systems = [f"System {i}: {describe_system(s)}" for i, s in enumerate(self.systems, 1)]
        sections = {
            "Hypotheses": [item("  - ", text) for text in systems + list(map(str, self.hypotheses))],
            "Proof": [item(f"  {i}. ", str(line)) for i, line in enumerate(self.steps, 1)],
            "Counterexample": [str(self.counterexample)] if self.counterexample else [],
            "Notes": [item("  - ", note) for note in self.notes],
            "Conclusion": [item("  ", f"{self.verdict}: {self.conclusion}")],
        }
        return "\n".join(line for title, lines in sections.items() if lines for line in (title, *lines))


def _claimed(key: str) -> Any:
    return property(lambda self: self.certificate["claim"][key])


class Inspection(Result):
    """The dimension, the two ranks and the minimal order."""

    n = _claimed("n")
    reachable_rank = _claimed("reachable_rank")
    observable_rank = _claimed("observable_rank")
    minimal_order = _claimed("minimal_order")

    def to_json(self) -> dict[str, Any]:
        keys = ("n", "reachable_rank", "observable_rank", "minimal_order")
        return {key: getattr(self, key) for key in keys} | super().to_json()


@dataclass(frozen=True, repr=False)
class Minimization(Result):
    """A minimal realization of a model."""

    model: "Model" = field(kw_only=True)

    @property
    def minimal_order(self) -> int:
        return self.model.n

    def to_json(self) -> dict[str, Any]:
        return {"minimal_order": self.minimal_order} | super().to_json()
