"""From a word on which two systems differ to signals inside their scheduling set."""

from operator import mul
from typing import Any, NamedTuple

from ..kernel.ledger import BOTH
from ..kernel.linear import transpose
from ..kernel.reading import Rows, integers
from ..kernel.systems import System
from .derivation import Derivation
from .exact import echelon, pivots


class Entry(NamedTuple):
    """One entry of S(word) (Lemma 2), or of the feedthrough if the word has one letter."""

    word: list[int]
    output: int
    input: int

    @classmethod
    def of_markov(cls, system: System, word: list[int], row: int, column: int) -> "Entry":
        """The entry of M(word) (Definition 13) at this row and column, counted from 0."""
        return cls([column // system.m + 1, *word, row // system.r + 1], row % system.r, column % system.m)


def feedthrough_entry(both: System) -> Entry | None:
    """Where the feedthrough differs most."""
    size, i, j = max((abs(x), i, j) for i, row in enumerate(both.feedthrough()) for j, x in enumerate(row))
    return Entry([i // both.r + 1], i % both.r, j) if size else None


def _spanning_points(scheduling: Any, count: int) -> tuple[list[list[Any]], Rows]:
    """Points of the set that span it, and multiples of their coordinates under Assumption 1."""
    if isinstance(scheduling, str):
        points = [
            [int(j == q or (j == 0 and scheduling == "affine")) for j in range(count)] for q in range(count)
        ]
        return points, points
    rows = integers(scheduling["points"], None, count)[0]
    kept = pivots(echelon(rows))
    return scheduling["points"], [[row[j] for j in kept] for row in rows]


def _apply(rows: Rows, vector: list[int]) -> list[int]:
    return [sum(map(mul, row, vector)) for row in rows]


def prove_difference(proof: Derivation, entry: Entry) -> None:
    """The entry is linear in each p(t), so letter by letter some spanning point keeps it nonzero."""
    both = proof.ledger.system(BOTH)
    n, last = both.n, len(entry.word) - 1
    points, coordinates = _spanning_points(proof.ledger.scheduling, len(proof.ledger.given[0].blocks))
    # readers[t] reads the entry off the state and output that time t produces.
    readers = [[int(i == n + entry.output) for i in range(n + both.r)]]
    for q in reversed(entry.word[1:]):
        readers.insert(0, _apply(transpose(both.blocks[q - 1])[:n], readers[0]) + [0] * both.r)
    impulse = [int(j == entry.input) for j in range(both.m)]
    state_and_input, p = [0] * n + impulse, []
    for reader in readers:
        images = [_apply(G, state_and_input) for G in both.blocks]
        values = [abs(value) for value in _apply(coordinates, _apply(images, reader))]
        best = values.index(max(values))
        p.append(points[best])
        state_and_input = _apply(transpose(images)[:n], coordinates[best]) + [0] * both.m
    proof.add("outputs-differ", word=entry.word, p=p, u=[impulse] + [[0] * both.m for _ in range(last)])
