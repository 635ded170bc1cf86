"""A model with exact entries, and its JSON form."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from .entries import MAX_ENTRIES, Entries, entries, times
from .numbers import Exact, decode, encode_rows

if TYPE_CHECKING:
    from ...reference import ALPV

FORMAT = "alpv-model/1"
NAMED_SETS = ("full", "affine", "switched")
MAX_STATES = 2_000
MAX_PARAMETERS = 10_000
Scheduling = str | tuple[tuple[Exact, ...], ...]


def _matrices(key: str, value: Any, floats: str) -> np.ndarray:
    """One matrix (2-D) or one a parameter (3-D). A list with no rows cannot tell its width, left at 0."""
    array = entries(key, value, floats)
    if array.ndim > 3 or (array.ndim == 1 and key in "AD" and array.size > 1):
        raise InputError(f"{key}: expected a matrix, or one matrix a parameter, each a list of rows")
    if array.ndim == 2 and not array.size and not hasattr(value, "shape"):
        return array[:, :, None]
    if array.ndim < 2:
        return array.reshape((array.size, 1) if key == "B" else (min(1, array.size), array.size))
    return array


def read_scheduling(value: Any, parameters: int, floats: str) -> Scheduling:
    if isinstance(value, str):
        if value not in NAMED_SETS:
            raise InputError(f"scheduling: {value[:40]!r} is not full, affine, switched or a list of points")
        return value
    if isinstance(value, Mapping):
        if set(value) != {"points"}:
            raise InputError('scheduling: expected {"points": [[...], ...]}')
        value = value["points"]
    points = entries("scheduling.points", value, floats)
    if points.ndim != 2 or points.shape[1] != parameters:
        raise InputError(f"scheduling.points: expected a list of points with {parameters} entries each")
    if not points.any():
        raise InputError("scheduling.points: every point is zero, so the system does nothing")
    return tuple(tuple(map(decode, point)) for point in points.tolist())


def constant_weights(scheduling: Scheduling, parameters: int) -> list[int] | None:
    """The w in {0, 1} with Σ w_q p_q = 1 on the whole set: the parameters that a constant term goes to."""
    first, every = [1] + [0] * (parameters - 1), [1] * parameters
    if parameters == 1 or isinstance(scheduling, str):
        return (
            every
            if parameters == 1 or scheduling == "switched"
            else first
            if scheduling == "affine"
            else None
        )
    if all(point[0] == 1 for point in scheduling):
        return first
    return every if all(sum(point) == 1 for point in scheduling) else None


def _check_limits(parameters: int, n: int, m: int, r: int) -> None:
    if min(parameters, m, r) < 1:
        raise InputError("m, r: a model needs a parameter, an input and an output; with n = 0, give m and r")
    if not 0 <= n <= MAX_STATES:
        raise InputError(f"n: {n:,} states are outside the limits of 0 and {MAX_STATES:,}")
    if parameters > MAX_PARAMETERS:
        raise InputError(f"A: {parameters:,} parameters are past the limit of {MAX_PARAMETERS:,}")
    if parameters * (n + r) * (n + m) > MAX_ENTRIES:
        sizes = f"n = {n}, m = {m}, r = {r} and {parameters} parameter(s)"
        raise InputError(f"A, B, C, D: {sizes} are past the limit of {MAX_ENTRIES:,} entries")


def _exact(key: str) -> "cached_property[np.ndarray]":
    """Proofs need only the JSON form, so the fractions are made when somebody asks for them."""

    def decoded(model: "Model") -> np.ndarray:
        array = np.asarray(np.frompyfunc(decode, 1, 1)(model._entries[key]))
        array.flags.writeable = False
        return array

    return cached_property(decoded)


class Model:
    """x(t+1) = Σ p_q(t) (A_q x + B_q u), y = Σ p_q(t) (C_q x + D_q u), with exact entries.

    Parameters
    ----------
    A, B, C, D : array_like
        One matrix a scheduling parameter, with the parameter first: lists, NumPy or SciPy sparse
        arrays, or mpmath matrices. D is the optional feedthrough. A plain matrix is constant: it belongs
        to p_1 if the scheduling is affine, and to every mode if it is switched. They are kept as
        read-only object arrays of `int` and `Fraction`, so `model.A.astype(float)` gives floats.
    scheduling : "full", "affine", "switched" or a list of points
    n, m, r : int, optional
        Checked if given; needed only where the shapes cannot tell them.
    floats : "decimal" or "binary"
        Whether a float stands for its shortest round-trip decimal or for its own value.

    Attributes
    ----------
    layout : str
        How the matrices were found in what was given.
    """

    A, B, C, D = _exact("A"), _exact("B"), _exact("C"), _exact("D")

    def __init__(
        self,
        A: Any,
        B: Any,
        C: Any,
        D: Any = None,
        scheduling: Any = "full",
        *,
        n: int | None = None,
        m: int | None = None,
        r: int | None = None,
        name: str | None = None,
        source: str | None = None,
        floats: str = "decimal",
    ) -> None:
        if floats not in ("decimal", "binary"):
            raise InputError(f"floats: expected 'decimal' or 'binary', found {floats!r}")
        for key, size in {"n": n, "m": m, "r": r}.items():
            if size is not None and (isinstance(size, bool) or not isinstance(size, int | np.integer)):
                raise InputError(f"{key}: expected a whole number")
            if size is not None and abs(size) > MAX_ENTRIES:
                raise InputError(f"{key}: past the limit of {MAX_ENTRIES:,} entries")
        for key, text in {"name": name, "source": source}.items():
            if not isinstance(text, str | None):
                raise InputError(f"{key}: expected text")
        values = {"A": A, "B": B, "C": C, "D": 0 if D is None else D}
        given = {key: _matrices(key, value, floats) for key, value in values.items()}
        self.parameters: int = next((len(x) for x in given.values() if x.ndim == 3), 1)
        self.n: int = given["A"].shape[-2] if n is None else int(n)
        self.m: int = given["B"].shape[-1] * (given["B"].size > 0 or hasattr(B, "shape"))
        self.r: int = given["C"].shape[-2]
        if D is not None:
            self.m, self.r = self.m or given["D"].shape[-1], self.r or given["D"].shape[-2]
        self.m, self.r = self.m if m is None else int(m), self.r if r is None else int(r)
        _check_limits(self.parameters, self.n, self.m, self.r)
        if given["D"].shape in ((1, 1), (0, 0)) and not given["D"].any():
            given["D"] = np.zeros((self.r, self.m), dtype=object)
        self.scheduling = read_scheduling(scheduling, self.parameters, floats)
        self.name, self.source = name, source
        self.layout = "parameter first" if any(x.ndim == 3 for x in given.values()) else "plain matrices"
        shapes = (self.n, self.n), (self.n, self.m), (self.r, self.n), (self.r, self.m)
        self._entries = {key: self._shaped(key, given[key], *s) for key, s in zip(given, shapes, strict=True)}

    def _shaped(self, key: str, array: np.ndarray, rows: int, columns: int) -> Entries:
        if array.ndim == 3 and len(array) != self.parameters:
            raise InputError(f"{key}: {len(array)} matrices, but there are {self.parameters} parameters")
        if array.shape[-2:] != (rows, columns) and (array.size or rows * columns):
            raise InputError(
                f"{key}: the matrices are {times(array.shape[-2:])}, but should be {rows}×{columns}"
            )
        if array.ndim == 3 and array.size:
            return array.view(Entries)
        family = np.zeros((self.parameters, rows, columns), dtype=object)
        if array.any():
            weights = constant_weights(self.scheduling, self.parameters)
            if weights is None:
                raise InputError(
                    f"{key}: one matrix beside {self.parameters} parameters belongs either to p_1 alone "
                    "(--scheduling affine) or to every mode (--scheduling switched); on any other "
                    "scheduling set, give one matrix a parameter"
                )
            family[np.flatnonzero(weights)] = array
            if self.parameters > 1:
                self.layout += f", constant {key} " + ("in every mode" if all(weights) else "on p_1")
        return family.view(Entries)

    @property
    def has_feedthrough(self) -> bool:
        return bool(self._entries["D"].any())

    @classmethod
    def from_json(cls, document: Any, floats: str = "decimal") -> "Model":
        """The model in a decoded `alpv-model/1` document."""
        if not isinstance(document, Mapping):
            raise InputError("expected a JSON object with A, B and C")
        fields = dict(document)
        if fields.pop("format", FORMAT) != FORMAT:
            raise InputError(f"format: {str(document['format'])[:40]!r} is not {FORMAT}")
        for key in "ABC":
            if key not in fields:
                raise InputError(f"{key}: missing")
        for key in fields:
            if key not in ("A", "B", "C", "D", "scheduling", "n", "m", "r", "name", "source"):
                raise InputError(f"{str(key)[:40]}: unknown field")
        return cls(**fields, floats=floats)

    def to_json(self) -> dict[str, Any]:
        """An `alpv-model/1` document, with integers and "p/q" strings."""
        document: dict[str, Any] = {"format": FORMAT, "n": self.n, "m": self.m, "r": self.r}
        named = isinstance(self.scheduling, str)
        document["scheduling"] = self.scheduling if named else {"points": encode_rows(self.scheduling)}
        for key in "ABCD" if self.has_feedthrough else "ABC":
            document[key] = self._entries[key].tolist()
        return document | {key: text for key in ("name", "source") if (text := getattr(self, key))}

    def to_reference(self) -> "ALPV":
        """The same system for `alpv.reference`, which like the paper has no feedthrough."""
        from ...reference import ALPV

        if self.has_feedthrough:
            raise InputError("D: the paper's systems have no feedthrough; leave it out on purpose first")
        rational = np.frompyfunc(Fraction, 1, 1)
        return ALPV(rational(self.A), rational(self.B), rational(self.C), self.scheduling)

    def __eq__(self, other: object) -> bool:
        """The same matrices and scheduling set; the name and source do not count."""
        return (
            isinstance(other, Model)
            and self.scheduling == other.scheduling
            and all(np.array_equal(self._entries[key], other._entries[key]) for key in "ABCD")
        )

    def __repr__(self) -> str:
        return f"<Model n={self.n} m={self.m} r={self.r} parameters={self.parameters}>"


def _is_system(value: Any) -> bool:
    """A python-control or SciPy state-space system."""
    return all(hasattr(value, key) for key in ("A", "B", "C", "D", "dt"))


def as_model(value: Any) -> Model:
    """A `Model` from itself, a JSON document, a tuple (A, B, C) or (A, B, C, D), a state-space system,
    or a list of such systems, which are the modes of a switched one."""
    if isinstance(value, Model):
        return value
    if isinstance(value, Mapping):
        return Model.from_json(value)
    if _is_system(value):
        return Model(value.A, value.B, value.C, value.D)
    if isinstance(value, tuple | list) and value and all(map(_is_system, value)):
        if len({mode.dt for mode in value} - {None}) > 1:
            raise InputError("dt: the modes have different time steps")
        model = Model(*([getattr(mode, key) for mode in value] for key in "ABCD"), scheduling="switched")
        model.layout = "one system a mode"
        return model
    if isinstance(value, tuple | list) and len(value) in (3, 4):
        return Model(*value)
    raise InputError(
        "expected a Model, a tuple (A, B, C), a state-space system or a list of them, "
        f"found {type(value).__name__}"
    )
