"""Make a failing problem smaller while it stays fair and keeps failing."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from . import ops
from .cases.family import Problem
from .cases.system import Array, System

MOST_TRIES = 200
MOST_STATES = 16  # beyond this a try costs too much


def _systems(problem: Problem) -> dict[str, System]:
    return {key: value for key, value in problem.items() if isinstance(value, System)}


def size(problem: Problem) -> int:
    """A count of numbers, by which to choose the failure to show."""
    total = sum(M.size for s in _systems(problem).values() for M in (s.A, s.B, s.C))
    return (
        total
        + sum(problem.get(key, 0) for key in ("parameters", "L", "M"))
        + len(problem.get("word", problem.get("p", ())))
    )


def _without(system: System, k: int, **axes: tuple[int, ...]) -> System:
    """The system without index k on the given axes of its arrays."""
    for key, some in axes.items():
        for axis in some if getattr(system, key) is not None else ():
            system = replace(system, **{key: np.delete(getattr(system, key), k, axis)})
    return system


def _fewer_parameters(problem: Problem, systems: dict[str, System], q: int) -> Problem:
    every = dict.fromkeys(("A", "B", "C", "feedthrough"), (0,))
    changes: Problem = {
        key: replace(_without(s, q, **every), scheduling="full") for key, s in systems.items()
    }
    if "p" in problem:
        changes["p"] = np.delete(problem["p"], q, 1)
    if "word" in problem:
        changes["word"] = [letter - (letter > q) for letter in problem["word"] if letter != q + 1]
    return changes


def _smaller_shapes(problem: Problem, systems: dict[str, System]) -> Iterator[Problem]:
    D, m, r = problem["system"].D, problem["system"].m, problem["system"].r
    for q in range(D if D > 1 else 0):
        yield _fewer_parameters(problem, systems, q)
    for keys in dict.fromkeys([tuple(systems), *((key,) for key in systems)]):
        for k in range(min(systems[key].n for key in keys)):
            changes: Problem = {key: _without(systems[key], k, A=(1, 2), B=(1,), C=(2,)) for key in keys}
            yield changes | ({"x0": np.delete(problem["x0"], k)} if "x0" in problem else {})
    for k in range(m if m > 1 else 0):
        changes = {key: _without(s, k, B=(2,), feedthrough=(2,)) for key, s in systems.items()}
        yield changes | ({"u": np.delete(problem["u"], k, 1)} if "u" in problem else {})
    for k in range(r if r > 1 else 0):
        yield {key: _without(s, k, C=(1,), feedthrough=(1,)) for key, s in systems.items()}


def _simpler_entries(M: Array) -> Iterator[Array]:
    for place in map(tuple, np.argwhere(M != 0)):
        for value in (0,) if M[place] == 1 else (0, 1):
            simpler = M.copy()
            simpler[place] = value
            yield simpler


def _changes(problem: Problem) -> Iterator[Problem]:
    """Ways to make the problem smaller, the boldest first."""
    for key, least in (("parameters", 1), ("L", 0), ("M", 0)):
        if problem.get(key, least) > least:
            yield {key: problem[key] - 1}
    for k in range(len(problem.get("word", ()))):
        yield {"word": problem["word"][:k] + problem["word"][k + 1 :]}
    if (steps := len(problem.get("p", ()))) > 1:
        for kept in (slice(steps // 2), slice(-1), slice(1, None)):
            yield {"p": problem["p"][kept], "u": problem["u"][kept]}
    if not (systems := _systems(problem)):
        return
    yield from _smaller_shapes(problem, systems)
    if problem["system"].scheduling != "full":
        yield {key: replace(s, scheduling="full") for key, s in systems.items()}
    for key in ("x0", "u"):
        yield from ({key: M} for M in (_simpler_entries(problem[key]) if key in problem else ()))
    for key, system in systems.items():
        for name in "ABC":
            yield from ({key: replace(system, **{name: M})} for M in _simpler_entries(getattr(system, name)))


def shrink(op: str, problem: Problem, limit: float | None, fails: Callable[[Problem], bool]) -> Problem:
    """A problem on which `fails` holds, conditioned no worse than the limit or than the original."""
    if any(system.n > MOST_STATES for system in _systems(problem).values()):
        return problem
    limit, tries, progress = limit or 2 * ops.condition(op, problem), 0, True
    problem = {key: value for key, value in problem.items() if key != "S"}
    while progress:
        progress = False
        for change in _changes(problem):
            if (tries := tries + 1) > MOST_TRIES:
                return problem
            if ops.is_fair(op, smaller := problem | change, limit) and fails(smaller):
                problem, progress = smaller, True
                break
    return problem
