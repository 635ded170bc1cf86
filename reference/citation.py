"""Citations as data: the items of arXiv:1209.0345, and the code that stands for each."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

Code = TypeVar("Code", bound=Callable[..., Any])

# Section, then item and topic, in the paper's order. The names of unnumbered items are ours.
SECTIONS = {
    "II. Systems": {
        "Definition 1": "ALPV",
        "Notation 1": "the letters Q",
        "Affine embedding": "p_1 = 1",
        "Notation 2": "generalized inputs",
        "Definition 2": "state and output",
        "Definition 3": "realization",
        "Definition 4": "input-output equivalence",
        "Definition 5": "reachability",
        "Definition 6": "observability",
        "Definition 7": "isomorphism",
        "Definition 8": "dimension",
        "Definition 9": "minimality",
    },
    "III. Switched systems": {
        "Assumption 1": "the scheduling set spans R^D",
        "Change of parameters": "a set that does not span R^D",
        "Notation 3": "the monomial p^v",
        "Definition 10": "convolution representation",
        "Lemma 1": "S^f is unique and f extends",
        "Lemma 2": "S^f as a product of system matrices",
        "Notation 4": "switched inputs",
        "Definition 11": "the switched map",
        "Definition 12": "the switched system",
        "Theorem 1": "ALPVs and switched systems correspond",
    },
    "IV. Realization": {
        "Theorem 2": "minimal means reachable and observable",
        "No minimal mode": "a minimal system whose modes are not",
        "Extended reachability matrix": "R_i",
        "Extended observability matrix": "O_i",
        "Theorem 3": "rank conditions",
        "Reachability reduction": "keep the reachable span",
        "Observability reduction": "drop what no output shows",
        "Minimality reduction": "both reductions",
        "Definition 13": "Markov parameters",
        "Definition 14": "the order of words",
        "Definition 15": "Hankel matrix",
        "Theorem 4": "existence of a realization",
        "N(L)": "the number of words",
        "Definition 16": "finite Hankel matrices",
        "Hankel factorization": "H_{f,L,M} = O_L R_M",
        "Kalman-Ho algorithm": "a system from H_{f,L,L+1}",
        "Theorem 5": "Kalman-Ho is correct",
    },
    "V. Equations": {
        "Definition 17": "affine polynomial equation",
        "Definition 18": "satisfying an equation",
        "Theorem 6": "realizable means satisfying an equation",
        "Lemma 3": "equations extend",
        "Assumption 2": "the scheduling set is R^D",
        "f^p": "shifted maps",
        "Lemma 4": "equations and relations between shifted maps",
        "W_f": "the span of the shifted maps",
        "Lemma 5": "relations and the dimension of W_f",
        "Lemma 6": "realizations and the dimension of W_f",
        "Phi": "from W_f to the rows of H_f",
    },
}
ITEMS = {item: topic for section in SECTIONS.values() for item, topic in section.items()}


@dataclass(frozen=True)
class Citation:
    """A function or class, the item it stands for, and why it departs from the print, if it does."""

    item: str
    function: Callable[..., Any]
    deviation: str | None = None

    @property
    def statement(self) -> str:
        """The first paragraph of the docstring, on one line."""
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())


REGISTRY: list[Citation] = []


def paper(item: str, *, deviation: str | None = None) -> Callable[[Code], Code]:
    """Record that the decorated code stands for `item`, which its docstring restates."""
    if item not in ITEMS:
        raise ValueError(f"the paper has no item {item!r}")

    def record(function: Code) -> Code:
        REGISTRY.append(Citation(item, function, deviation))
        return function

    return record
