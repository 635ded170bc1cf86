"""A model with exact entries, and its JSON form."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import InputError
from .numbers import Exact, encode_rows, exact

if TYPE_CHECKING:
    from ..reference import ALPV

FORMAT = "alpv-model/1"
NAMED_SETS = ("full", "affine", "switched")
Scheduling = str | tuple[tuple[Exact, ...], ...]


def _entries(name: str, value: Any, floats: str) -> np.ndarray:
    """An object array of exact numbers, in the shape that was given."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "iu":
        return value.astype(object)
    try:
        array = np.array(value, dtype=object)
    except ValueError:
        raise InputError(f"{name}: the matrices differ in shape") from None
    flat = array.ravel().tolist()
    for k, entry in enumerate(flat):
        if type(entry) is not int:
            try:
                flat[k] = exact(entry, floats)
            except InputError as error:
                if isinstance(entry, list | tuple | np.ndarray):
                    raise InputError(f"{name}: the rows or matrices differ in length") from None
                place = "".join(f"[{i}]" for i in np.unravel_index(k, array.shape))
                raise InputError(f"{name}{place}: {error}") from None
    return np.array(flat, dtype=object).reshape(array.shape)


def _family(name: str, value: Any, floats: str) -> np.ndarray:
    """One matrix a parameter. A matrix with no rows cannot tell its width, which is left at 0."""
    array = _entries(name, value, floats)
    if array.ndim == 2:
        return array[None] if array.size or isinstance(value, np.ndarray) else array[:, :, None]
    if array.ndim != 3:
        raise InputError(f"{name}: expected one matrix a parameter, each a list of rows")
    return array


def _scheduling(value: Any, parameters: int, floats: str) -> Scheduling:
    if isinstance(value, str):
        if value not in NAMED_SETS:
            raise InputError(f"scheduling: {value[:40]!r} is not full, affine, switched or a list of points")
        return value
    if isinstance(value, Mapping):
        if set(value) != {"points"}:
            raise InputError('scheduling: expected {"points": [[...], ...]}')
        value = value["points"]
    points = _entries("scheduling.points", value, floats)
    if points.ndim != 2 or points.shape[1] != parameters:
        raise InputError(f"scheduling.points: expected a list of points with {parameters} entries each")
    if not points.any():
        raise InputError("scheduling.points: every point is zero, so the system does nothing")
    return tuple(map(tuple, points.tolist()))


class Model:
    """x(t+1) = Σ p_q(t) (A_q x + B_q u), y = Σ p_q(t) (C_q x + D_q u), with exact entries.

    Parameters
    ----------
    A, B, C, D : array_like
        One matrix a scheduling parameter, with the parameter first; a plain matrix if there is one
        parameter. D is the optional feedthrough. They are kept as read-only object arrays of `int`
        and `Fraction`, so `model.A.astype(float)` gives floats.
    scheduling : "full", "affine", "switched" or a list of points
    n, m, r : int, optional
        Checked if given; needed only where the shapes cannot tell them.
    floats : "decimal" or "binary"
        Whether a double stands for its shortest round-trip decimal or for its own value.
    """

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
        for key, text in {"name": name, "source": source}.items():
            if not isinstance(text, str | None):
                raise InputError(f"{key}: expected text")
        given = {key: _family(key, x, floats) for key, x in zip("ABC", (A, B, C), strict=True)}
        feedthrough = np.zeros((0, 0, 0)) if D is None else _family("D", D, floats)
        self.parameters: int = len(given["A"])
        self.n: int = given["A"].shape[1] if n is None else int(n)
        self.m: int = given["B"].shape[2] or feedthrough.shape[2] if m is None else int(m)
        self.r: int = given["C"].shape[1] or feedthrough.shape[1] if r is None else int(r)
        if min(self.parameters, self.m, self.r) < 1:
            raise InputError(
                "m, r: a model needs a parameter, an input and an output; with n = 0, give m and r"
            )
        self.A = self._shaped("A", given["A"], self.n, self.n)
        self.B = self._shaped("B", given["B"], self.n, self.m)
        self.C = self._shaped("C", given["C"], self.r, self.n)
        if D is None:
            feedthrough = np.zeros((self.parameters, self.r, self.m), dtype=object)
        self.D = self._shaped("D", feedthrough, self.r, self.m)
        self.scheduling = _scheduling(scheduling, self.parameters, floats)
        self.name, self.source = name, source

    def _shaped(self, key: str, array: np.ndarray, rows: int, columns: int) -> np.ndarray:
        if len(array) != self.parameters:
            raise InputError(f"{key}: {len(array)} matrices, but A has {self.parameters}")
        if array.shape[1:] != (rows, columns) and (array.size or rows * columns):
            found = "×".join(map(str, array.shape[1:]))
            raise InputError(f"{key}: the matrices are {found}, but should be {rows}×{columns}")
        array = array.reshape(self.parameters, rows, columns)
        array.flags.writeable = False
        return array

    @property
    def has_feedthrough(self) -> bool:
        return bool(self.D.any())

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
            document[key] = list(map(encode_rows, getattr(self, key).tolist()))
        return document | {key: text for key in ("name", "source") if (text := getattr(self, key))}

    def to_reference(self) -> "ALPV":
        """The same system for `alpv.reference`, which like the paper has no feedthrough."""
        from ..reference import ALPV

        if self.has_feedthrough:
            raise InputError("D: the paper's systems have no feedthrough; leave it out on purpose first")
        rational = np.frompyfunc(Fraction, 1, 1)
        return ALPV(rational(self.A), rational(self.B), rational(self.C), self.scheduling)

    def __eq__(self, other: object) -> bool:
        """The same matrices and scheduling set; the name and source do not count."""
        return (
            isinstance(other, Model)
            and self.scheduling == other.scheduling
            and all(np.array_equal(getattr(self, key), getattr(other, key)) for key in "ABCD")
        )

    def __repr__(self) -> str:
        return f"<Model n={self.n} m={self.m} r={self.r} parameters={self.parameters}>"


def as_model(value: Any) -> Model:
    """A `Model` from itself, a JSON document, a tuple (A, B, C) or (A, B, C, D), or a system object."""
    if isinstance(value, Model):
        return value
    if isinstance(value, Mapping):
        return Model.from_json(value)
    if isinstance(value, tuple | list) and len(value) in (3, 4):
        return Model(*value)
    if hasattr(value, "nstates"):  # python-control
        system: Any = value
        return Model(system.A, system.B, system.C, system.D)
    raise InputError(
        f"expected a Model, a tuple (A, B, C) or a state-space system, found {type(value).__name__}"
    )
