"""One small certificate of each kind, and every small change that can be made to one."""

from copy import deepcopy
from fractions import Fraction
from functools import cache
from unittest.mock import patch

import numpy as np

from alpv.checkers import Model, check, distance, inspect
from alpv.checkers.kernel import Rejected, replay
from alpv.checkers.provers.markov import distance as markov
from support import oracles

A = [[[1, 2], [0, "1/2"]], [[0, 1], [3, 0]]]
MINIMAL = Model(A, [[[1], [0]], [[0], [0]]], [[[1, 1]], [[0, 0]]], [[[1]], [[0]]], "affine")
SIMILAR = Model(  # x_1 is doubled
    [[[1, 4], [0, "1/2"]], [[0, 2], ["3/2", 0]]],
    [[[2], [0]], [[0], [0]]],
    [[["1/2", 1]], [[0, 0]]],
    MINIMAL.D,
    "affine",
)
OTHER = Model(A, MINIMAL.B, [[[1, 2]], [[0, 0]]], MINIMAL.D, "affine")
SCALAR, TWICE = Model([[2]], [[1]], [[1]]), Model([[2, 0], [0, 3]], [[1], [1]], [[1, 0]])
UNREACHED = Model([[2, 1], [0, 3]], [[1], [0]], [[1, 1]])
KALMAN = Model([[1, 0, 0], [0, 2, 0], [0, 0, 3]], [[1], [1], [0]], [[1, 0, 1]])
APART = Model([[1, 0], [0, 2]], [[1], [0]], [[0, 1]])
ON_A_LINE = Model(
    [[[1, 1], [0, 1]], [[0, -2], [0, 1]]], [[[0], [1]]] * 2, [[[1, 0]]] * 2, scheduling=[[2, 1], [4, 2]]
)
SILENT, JORDAN = (Model([[0, a], [0, 0]], [[0], [0]], [[0, 0]]) for a in (0, 1))
ROUNDED, WRONG = (Model([[2]], [[1]], [[c]]) for c in ("1.000000001", "1.01"))
SWITCHED = [Model([[["1/2"]], [[a]]], [[[1]]] * 2, [[[1]]] * 2, None, "switched") for a in ("1/3", "0.3333")]
TINY = [Model([[a]], [[1]], [[1]]) for a in ("2e-6", "3e-6")]
STARTED = Model([[2, 0], [0, 3]], [[1], [0]], [[1, 1]], x0=[0, "1/2"])
MOVED = Model(STARTED.A, STARTED.B, [[1, "1/2"]], x0=[0, 1], dt=True)
BOXED = Model([[[1]], [[2]], [[0]]], [[[1]]] * 3, [[[1]]] * 3, scheduling={"box": [[2, 2], [3, 3], [-1, 1]]})
FLOWING = [model.replace(dt=0) for model in (MINIMAL, MINIMAL.replace(A=[A[0], [[0, 1], [4, 0]]]))]

LAG, SLOWER, RUNAWAY = (Model([[a]], [[1]], [[1]], dt=True) for a in ("1/2", "0.5001", "9/8"))
RANGED = Model([[[-2]], [[1]]], [[[1]], [[1]]], [[[1]], [[0]]], [[[0]], [[1]]], "affine", dt=0)
MUTED = Model([["1/2", 0], [0, "1/4"]], [[1], [0]], [[1, 0], [0, 1]], dt=True)
MARKOV = {"measure": "markov"}


def _by_lyapunov(*arguments, **options):
    with patch.object(markov, "QUICK_PRODUCTS", 0):
        return check(*arguments, **options)


RECIPES = {
    "ranks": lambda: inspect(KALMAN),
    "ranks by bases": lambda: inspect(APART),
    "ranks by normals": lambda: inspect(
        (np.diag([1, 2, 3, 4, 5]), [[1], [1], [1], [0], [0]], [[1, 1, 0, 1, 0]])
    ),
    "ranks of little": lambda: inspect((np.diag([1, 2, 3, 4]), np.eye(4, 1), np.eye(1, 4))),
    "ranks on points": lambda: inspect(ON_A_LINE),
    "reachable": lambda: check("reachable", TWICE),
    "not reachable": lambda: check("reachable", UNREACHED),
    "observable": lambda: check("observable", UNREACHED),
    "not observable": lambda: check("observable", TWICE),
    "minimal": lambda: check("minimal", MINIMAL),
    "not minimal": lambda: check("minimal", TWICE),
    "equivalent": lambda: check("equivalent", MINIMAL, SIMILAR),
    "not equivalent": lambda: check("equivalent", MINIMAL, OTHER),
    "feedthrough differs": lambda: check("equivalent", SCALAR, Model([[2]], [[1]], [[1]], [[1]])),
    "isomorphic": lambda: check("isomorphic", MINIMAL, SIMILAR),
    "isomorphic, with more channels": lambda: check(
        "isomorphic", ([[1]], [[1, 2]], [[3], [5]]), ([[1]], [[2, 4]], [["3/2"], ["5/2"]])
    ),
    "dimensions differ": lambda: check("isomorphic", SCALAR, TWICE),
    "ranks differ": lambda: check("isomorphic", TWICE, UNREACHED),
    "round trips differ": lambda: check("isomorphic", SILENT, JORDAN),
    "minimal realization": lambda: check("minimal-realization", TWICE, SCALAR),
    "too large": lambda: check("minimal-realization", SCALAR, TWICE),
    "close": lambda: check("equivalent", *SWITCHED, rtol="1e-3", **MARKOV),
    "far": lambda: check("equivalent", *SWITCHED, rtol="1e-5", **MARKOV),
    "close by Lyapunov": lambda: _by_lyapunov("equivalent", *SWITCHED, rtol="1e-3", **MARKOV),
    "far by Lyapunov": lambda: _by_lyapunov("equivalent", *SWITCHED, rtol="1e-5", **MARKOV),
    "far in scaled time": lambda: check("equivalent", *TINY, rtol="1e-3", **MARKOV),
    "nearly isomorphic": lambda: check("isomorphic", SCALAR, ROUNDED, rtol="1e-8", **MARKOV),
    "not nearly isomorphic": lambda: check("isomorphic", SCALAR, WRONG, rtol="1e-8", **MARKOV),
    "rounded realization": lambda: check("minimal-realization", TWICE, ROUNDED, rtol="1e-8", **MARKOV),
    "rounded and too large": lambda: check("minimal-realization", ROUNDED, TWICE, rtol="1e-8", **MARKOV),
    "ranks with x0": lambda: inspect(STARTED),
    "isomorphic with x0": lambda: check("isomorphic", STARTED, MOVED),
    "free responses differ": lambda: check("equivalent", STARTED, STARTED.replace(x0=["1/2", 0])),
    "impulses differ from x0": lambda: check("equivalent", STARTED, STARTED.replace(B=[[2], [0]])),
    "ranks differ by x0": lambda: check("isomorphic", *(JORDAN.replace(x0=x) for x in ([1, 0], [0, 0]))),
    "close with x0": lambda: check(
        "equivalent", STARTED, STARTED.replace(x0=[0, "0.5001"]), rtol="1e-2", **MARKOV
    ),
    "differ on a box": lambda: check("equivalent", BOXED, BOXED.replace(A=[[[1]], [[2]], [[1]]])),
    "differ in continuous time": lambda: check("equivalent", *FLOWING),
    "response close": lambda: check("equivalent", *SWITCHED, rtol="1e-3"),
    "response far": lambda: check("equivalent", *SWITCHED, rtol="1e-5"),
    "response outgrown": lambda: check("minimal-realization", LAG, RUNAWAY, rtol="1/2"),
    "response in two time bases": lambda: check("isomorphic", SCALAR, ROUNDED, rtol="1e-8"),
    "response of a part": lambda: check("minimal-realization", TWICE.replace(dt=0), ROUNDED, rtol="1e-8"),
    "response on a range": lambda: check(
        "equivalent", RANGED, RANGED.replace(A=[[[-2]], [["1.001"]]]), rtol="1e-2"
    ),
    "response from x0": lambda: check("equivalent", LAG.replace(x0=[2]), SLOWER.replace(x0=[2]), rtol="1e-3"),
    "response of zero": lambda: check(
        "equivalent", MUTED, MUTED.replace(B=[[1], ["1e-9"]]), rtol="1e-6", atol="1e-6"
    ),
    "distance": lambda: distance(LAG, SLOWER.replace(D=[["1e-3"]])),
}
WORDS = [
    {"proved", "refuted", "within-tolerance", "inconclusive"},
    {"reachable", "observable", "minimal", "ranks", "equivalent", "isomorphic", "minimal-realization"},
    {"full", "affine", "switched"},
    {"upper", "lower"},
    {"discrete", "continuous"},
]
JUNK = [None, True, 0.5, "", "1/0", [], {}]


@cache
def _made(name):
    return RECIPES[name]().certificate


def certificate(name):
    return deepcopy(_made(name))


def accepted(document, judge=replay):
    try:
        judge(document)
    except Rejected:
        return False
    return True


def true(document):
    return oracles.is_true(document["claim"], list(map(Model.from_json, document["systems"])))


def _replacements(value):
    if isinstance(value, dict):
        yield from ({k: v for k, v in value.items() if k != key} for key in value)
        yield value | {"extra": 0}
    elif isinstance(value, list):
        yield from (value[:i] + value[i + 1 :] for i in range(len(value)))
        yield from (value + value[-1:], value[::-1])
    elif value is True:
        yield from (0, 1)
    elif isinstance(value, int) or value.lstrip("-")[:1].isdigit():
        x = Fraction(value)
        yield from (int(y) if y.denominator == 1 else str(y) for y in (x + 1, x - 1, -x, 0 * x, x / 100))
    else:
        yield from sorted(word for words in WORDS if value in words for word in words)


def alterations(value, junk=(), path=()):
    """(path, document) with one number changed, one word swapped, or one field, row or step dropped."""
    for other in [*_replacements(value), *junk]:
        if other != value or type(other) is not type(value):
            yield path, other
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for place, part in alterations(value[key], junk, (*path, key)):
                changed = value.copy()
                changed[key] = part
                yield place, changed
