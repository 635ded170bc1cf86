"""What a theorem checker returns, and the decorator that makes one from a generator of lines."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, ParamSpec

Arguments = ParamSpec("Arguments")


class Outcome(StrEnum):
    """How a statement fared on one instance."""

    HOLDS = "holds"
    FAILS = "fails"
    HYPOTHESIS_FAILS = "the hypothesis fails"


@dataclass(frozen=True)
class Line:
    """A `hypothesis` was tested, an `assumption` could not be refuted, a `step` computes one side,
    and a `comparison` sets two sides against each other.
    """

    kind: Literal["hypothesis", "assumption", "step", "comparison"]
    text: str
    cites: tuple[str, ...]
    ok: bool = True


Lines = Iterator[Line]


def hypothesis(ok: bool, text: str, *cites: str) -> Line:
    return Line("hypothesis", text, cites, ok)


def assumption(unrefuted: bool, text: str, *cites: str) -> Line:
    return Line("assumption", text, cites, unrefuted)


def step(text: str, *cites: str) -> Line:
    return Line("step", text, cites)


def comparison(ok: bool, text: str, *cites: str) -> Line:
    return Line("comparison", text, cites, ok)


def yes(fact: bool) -> str:
    return "yes" if fact else "no"


@dataclass(frozen=True)
class Trace:
    """The lines of one check, up to the first that is not met. True only if the outcome is `holds`."""

    item: str
    lines: tuple[Line, ...]

    @property
    def outcome(self) -> Outcome:
        for line in self.lines:
            if not line.ok:
                return Outcome.FAILS if line.kind == "comparison" else Outcome.HYPOTHESIS_FAILS
        return Outcome.HOLDS if any(line.kind == "comparison" for line in self.lines) else Outcome.FAILS

    def __bool__(self) -> bool:
        return self.outcome is Outcome.HOLDS

    def __str__(self) -> str:
        text = [self.item]
        for k, line in enumerate(self.lines, 1):
            label = {"hypothesis": "Hypothesis: ", "assumption": "Assumed: ", "comparison": "Check: "}
            mark = "" if line.ok else " NOT MET"
            text.append(f"{k:3}. {label.get(line.kind, '')}{line.text} [{', '.join(line.cites)}]{mark}")
        given = ", given what was assumed" if any(line.kind == "assumption" for line in self.lines) else ""
        if self.outcome is Outcome.HYPOTHESIS_FAILS:
            return "\n".join([*text, f"The hypothesis fails: {self.item} says nothing about this instance."])
        return "\n".join([*text, f"{self.item} {self.outcome} on this instance{given}."])


@dataclass(frozen=True)
class Checker:
    """A checker, its theorem or lemma, and the other items that its traces can cite."""

    item: str
    function: Callable[..., Trace]
    uses: tuple[str, ...]


CHECKERS: dict[str, Checker] = {}


def checker(item: str, uses: str) -> Callable[[Callable[Arguments, Lines]], Callable[Arguments, Trace]]:
    """Run a generator until a line is not met. `uses` lists the items it cites, separated by commas."""

    def decorate(argue: Callable[Arguments, Lines]) -> Callable[Arguments, Trace]:
        @functools.wraps(argue)
        def check(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Trace:
            lines = []
            for line in argue(*args, **kwargs):
                lines.append(line)
                if not line.ok:
                    break
            return Trace(item, tuple(lines))

        CHECKERS[item] = Checker(item, check, tuple(uses.split(", ")))
        return check

    return decorate
