"""What replaying a certificate would cost, from the sizes of its parts, before any of it is trusted.

The estimates follow the kernel's loops and lean to the high side. They are in nanoseconds of one
present-day core, and are the same on every machine. They must not fail on a malformed certificate:
a part of the wrong type counts as empty, since the kernel will reject it when it gets there.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .errors import InputError
from .kernel.equation import MAX_ORDER, MAX_WINDOWS, SPARE_TERMS
from .numbers import MAX_DIGITS
from .sizes import MAX_MEMORY, Table, division, multiplication

MAX_SECONDS = 600  # for small systems; each entry adds a millisecond, up to an hour in all
MAX_STEPS = 1_000
Json = dict[str, Any]


def length(value: Any) -> int:
    return len(value) if type(value) is list else 0


def part(value: Any, *keys: str | int) -> Any:
    """value[key][key]..., or None."""
    for key in keys:
        present = type(value) is dict and key in value or type(key) is int and key < length(value)
        value = value[key] if present else None
    return value


def number(value: Any, most: int) -> int:
    return min(max(value, 0), most) if type(value) is int else 0


class Shape(NamedTuple):
    """The sizes of a system."""

    n: int
    m: int
    r: int
    parameters: int
    nonzero: int
    bits: float

    @property
    def entries(self) -> int:
        return self.parameters * (self.n + self.r) * (self.n + self.m)


@dataclass
class Workload:
    """The running total. Each method adds the cost of the kernel's function of the same name."""

    nanoseconds: float = 0
    memory: float = 0  # bytes that stay
    peak: float = 0  # bytes that one operation needs on top of those
    given: list[Shape] = field(default_factory=list)
    points: int = 0  # in a finite scheduling set
    point_bits: float = 0
    point_cost: float = 0  # of reading them all
    switched: bool = False
    signals: tuple[Any, Any] = None, None  # p and u of the last trajectory
    covers: dict[tuple[int, str], tuple[int, float]] = field(default_factory=dict)  # dimension and bits

    def add(self, nanoseconds: float, entries: float = 0, bits: float = 0) -> None:
        """Some work, which holds so many integers at once."""
        self.nanoseconds += nanoseconds
        self.peak = max(self.peak, entries * (8 + (32 + bits / 7.5 if bits else 0)))

    def integers(self, value: Any) -> Table:
        table = Table.of(value)
        if table.longest > MAX_DIGITS:
            raise InputError(f"a number has {table.longest:,} characters; the limit is {MAX_DIGITS:,}")
        self.nanoseconds += table.reading
        self.memory += table.memory
        return table

    def read_system(self, model: Any) -> None:
        table = self.integers([part(model, key) for key in "ABCD"])
        n = number(part(model, "n"), length(part(model, "A", 0)))
        m = number(part(model, "m"), length(part(model, "B", 0, 0)) if n else 10**6)
        r = number(part(model, "r"), length(part(model, "C", 0)))
        self.given.append(shape := Shape(n, m, r, length(part(model, "A")), table.nonzero, table.bits))
        self.switched = part(model, "scheduling") == "switched"
        self.nanoseconds += 500 * shape.entries
        self.memory += 16 * shape.entries

    def read_points(self, points: Any) -> None:
        table = self.integers(points)
        self.points, self.point_bits, self.point_cost = length(points), table.bits, 30 * table.reading

    def system(self, index: Any) -> Shape:
        """System 1 or 2, or else the two side by side, with the cost of taking it apart."""
        first, second = self.given[0], self.given[-1]
        both = first._replace(
            n=first.n + second.n, nonzero=first.nonzero + second.nonzero, bits=first.bits + second.bits
        )
        shape = first if index == 1 else second if index == 2 else both
        self.add(100 * shape.entries + 3000 * shape.parameters * (shape.n + shape.m), 3 * shape.entries)
        if shape is both:
            self.add(both.nonzero * multiplication(first.bits, second.bits), both.nonzero, both.bits)
        return shape

    def inner(
        self,
        left: int,
        right: int,
        width: int,
        bits: tuple[float, float],
        times: float = 1,
        nonzero: float = 0,
    ) -> None:
        """Of `left` rows, which may have few `nonzero` entries in all, with `right` rows."""
        slot = sum(bits) + width.bit_length()
        each = multiplication(bits[0], max(64, slot)) if slot <= 384 else 70 + multiplication(*bits)
        terms = (nonzero or left * width) * (right * each + 80) + (slot > 384) * 20 * left * right * width
        self.add(
            times * (terms + 250 * (left * right + right * width + left * width) + 5000), left * right, slot
        )

    def rank_at_least(self, rows: int, width: int, bits: float, modulus: Any) -> None:
        size = number(modulus, 2**64).bit_length()
        elimination = 200 + width * 1.5 * multiplication(size, max(64, 2 * size + 24))
        self.add(rows * (min(rows, width) * elimination + width * (400 + division(bits, size))))

    def subspace(self, basis: Any, width: int) -> tuple[int, float]:
        """The dimension, and the bits of the basis and its normal."""
        dimension, bits = min(length(basis), width), self.integers(basis).bits
        self.add(150 * width * (width + length(basis)), width * width)
        self.add(dimension * width * multiplication(bits, 0), dimension * (width - dimension), bits)
        return dimension, bits

    def row_space(self, rows: int, width: int, bits: float, witness: Any) -> tuple[int, float]:
        k, size = self.subspace(part(witness, "basis"), width)
        self.inner(width - k, rows, width, (size, bits), nonzero=(width - k) * (k + 1))
        self.rank_at_least(rows, width, bits, part(witness, "modulus"))
        return k, size

    def output(self, s: Shape, p: Any, u: Any, times: int = 1) -> None:
        """The state grows by the bits of the system and of p at each time step."""
        weights, inputs, steps = self.integers(p), self.integers(u), length(p)
        bits = inputs.bits + (steps + 1) * (s.bits + weights.bits + (s.n + s.m).bit_length())
        products = s.entries * 50 + (s.nonzero + s.parameters) * multiplication(bits / 2, s.bits)
        mixing = (s.n + s.r + s.m) * s.parameters * (1000 + multiplication(bits, weights.bits + inputs.bits))
        share = min(1, weights.nonzero / max(1, steps * s.parameters))  # a zero weight skips its matrices
        self.add(times * steps * (share * products + mixing), s.n + s.r + s.m, bits)
        self.add(
            times * 3 * s.r * division(bits, bits) + steps * (self.point_cost + 30_000 * (s.parameters + s.m))
        )
        self.add(2 * steps * (s.parameters * division(weights.bits, weights.bits)))


def _parameters(work: Workload, step: Json) -> None:
    count, points = work.given[0].parameters, work.points
    k, bits = work.row_space(points, count, work.point_bits, part(step, "span"))
    for i, s in enumerate(work.given if k < count else ()):
        work.add(s.entries * (200 + k * (60 + multiplication(bits, s.bits))), s.entries, s.bits + bits)
        work.given[i] = s._replace(bits=s.bits + bits, nonzero=min(s.entries, k * s.nonzero))


def _independent(work: Workload, step: Json) -> None:
    s, k, modulus = work.system(part(step, "system")), length(part(step, "tree")), part(step, "modulus")
    size = number(modulus, 2**64).bit_length()
    work.add(
        min(k, s.parameters) * s.n**2 * 200 + s.nonzero * division(s.bits, size) + 5000 * k, k * s.n, size
    )
    work.inner(k, s.n, s.n, (size, size))
    work.rank_at_least(k, s.n, s.bits, modulus)


def _invariant(work: Workload, step: Json) -> None:
    s = work.system(part(step, "system"))
    k, bits = work.subspace(part(step, "basis"), s.n)
    for side in ("reachable", "observable"):
        for index in (0, 1, 2):
            if (index, side) == (part(step, "system"), part(step, "side")):
                work.covers[index, side] = k, bits
    normals, nonzero = s.n - k, (s.n - k) * (k + 1)
    work.inner(normals, s.parameters * max(s.m, s.r), s.n, (bits, s.bits), nonzero=nonzero)
    work.inner(normals, s.n, s.n, (bits, s.bits), s.parameters, nonzero)
    work.inner(k, normals, s.n, (bits, bits + s.bits), s.parameters, k * (normals + 1))


def _hankel_rank(work: Workload, step: Json) -> None:
    n, index = work.system(part(step, "system")).n, number(part(step, "system"), 2)
    (k, first), (l, second) = (work.covers.get((index, side), (0, 0)) for side in ("reachable", "observable"))
    k, l = (n - k, n - l) if k + l > n else (k, l)
    work.inner(l, k, n, (second, first))
    work.row_space(l, k, first + second, part(step, "span"))


def _outputs_cancel(work: Workload, step: Json) -> None:
    both, (k, bits) = work.system(0), work.covers.get((0, "reachable"), (0, 0))
    work.inner(k, both.parameters * both.r, both.n, (bits, both.bits))


def _outputs_differ(work: Workload, step: Json) -> None:
    both, word = work.system(0), part(step, "word")
    work.add(300 * length(word) * both.parameters, length(word) * both.parameters)
    work.output(both, [1] * length(word), part(step, "u"))
    for index in (1, 2):
        work.output(work.system(index), part(step, "p"), part(step, "u"))


def _isomorphism(work: Workload, step: Json) -> None:
    s, other, S = work.system(1), work.system(2), work.integers(part(step, "S"))
    size, bits = s.n + max(s.m, s.r), s.bits + other.bits
    work.rank_at_least(s.n, s.n, S.bits, part(step, "modulus"))
    work.inner(size, size, size, (S.bits, s.bits), s.parameters, S.nonzero + size)
    work.inner(size, size, size, (other.bits, S.bits), s.parameters, other.nonzero / max(1, s.parameters) + 1)
    work.add(2 * s.entries * multiplication(S.bits + bits, bits))


def _round_trips(work: Workload, step: Json) -> None:
    s, bits = work.system(1), 2 * work.system(0).bits
    width = s.n**2 + 1
    work.add(3 * s.entries * (10 * width + 2 * s.n * (200 + multiplication(bits, bits))), s.entries * width)
    work.add(0, 2 * s.entries * s.n, bits)
    spaces = [work.row_space(s.entries, width, bits, part(step, "morphisms", i)) for i in range(3)]
    for i, ((k, first), (l, second)) in enumerate([(spaces[0], spaces[0]), (spaces[1], spaces[2])]):
        work.inner(width - k, width - l, width, (first, second))
        work.row_space(width - k, width - l, first + second, part(step, "traces", i))


def _lyapunov(work: Workload, step: Json) -> None:
    s = work.system(part(step, "system"))
    factor, growth = (work.integers(part(step, key)).bits for key in ("factor", "growth"))
    image, start = factor + s.bits, number(part(step, "shift"), 2**20) + s.bits
    work.inner(s.n, s.n, s.n, (s.bits, factor), s.parameters, s.nonzero / max(1, s.parameters) + 1)
    work.inner(s.n, s.n, s.n, (image, image), s.parameters + 1)
    work.inner(s.n, s.n, s.parameters * s.m, (start, start))
    work.inner(s.parameters * s.r, s.n, s.n, (s.bits, factor))
    count, bits = (s.parameters + 2) * s.n**2, 2 * max(image, start)
    work.add(count * (200 + multiplication(bits, growth + 2 * s.bits)), count, bits + growth)
    work.add(
        s.parameters * s.r * s.n * multiplication(image, image) + 2 * division(bits + growth, bits + growth)
    )


def _energies(work: Workload, s: Shape, count: int, bits: int) -> None:
    n, rows, columns = s.n, s.parameters * s.r, s.parameters * s.m
    if s.parameters > 1:
        sparse = s.nonzero / s.parameters + 1
        work.inner(n, n, columns, (s.bits, s.bits))
        work.inner(n, n, n, (s.bits, bits + s.bits), 2 * s.parameters * count, sparse)
        work.inner(rows, n, n, (s.bits, bits), 2 * count)
        work.add(0, (s.parameters + 2) * n * n, bits + 2 * s.bits)
    else:
        packed = bits + s.bits <= 384
        each = multiplication(bits, bits + s.bits + 64) if packed else multiplication(bits, s.bits)
        products = n * (n + rows) * each if packed else n * (n + rows) * 70 + s.nonzero * each
        outputs = rows * multiplication(bits + s.bits, bits + s.bits)
        work.add(
            count * columns * (products + outputs + (n + rows) * (500 + bits / 10)),
            n * columns,
            bits + s.bits,
        )
    growth = count * s.bits  # a bound on an error, which is never cut
    work.add(count * (20_000 + 3 * division(2 * bits + 4 * s.bits, 2 * bits + 4 * s.bits) + growth))
    work.add(rows * s.m * multiplication(s.bits, s.bits) + 3 * division(4 * s.bits, 4 * s.bits))


def _distance(work: Workload, step: Json) -> None:
    first, both, bits = work.system(1), work.system(0), number(part(step, "bits"), 2**20)
    horizon = both.n + 2 * first.n + 1
    for i, (s, most) in enumerate([(both, both.n), (first, horizon), (first, horizon)]):
        _energies(work, s, number(part(step, "lengths", i), most), bits)
    work.add(1000 * both.n * horizon)


def _trajectory(work: Workload, step: Json) -> None:
    work.signals = p, u = part(step, "p"), part(step, "u")
    work.add(length(p) * work.point_cost + 30 * (work.integers(p).reading + work.integers(u).reading))


def _each(value: Any) -> list[Any]:
    return value if type(value) is list else []


def _equation(work: Workload, claim: Json) -> None:
    s, E, proved = work.system(1), part(claim, "equation"), part(claim, "verdict") == "proved"
    lags, rows = number(part(E, "order"), MAX_ORDER) + 1, [part(E, "Q"), part(E, "L0"), *_each(part(E, "L"))]
    terms = [(k, term) for k, f in enumerate(f for row in rows for f in _each(row)) for term in _each(f)]
    powers = [[x for x in _each(part(term, "powers")) if length(x) == 3] for _, term in terms]
    degree = max((sum([number(x[2], 1000) for x in triples]) for triples in powers), default=0)
    width, factors = 32 * s.parameters * lags, sum(map(len, powers))  # the bits of a monomial
    bits = work.integers([part(term, "coefficient") for _, term in terms]).bits
    work.add(8000 * len(terms) + factors * (500 + width / 20) + lags * s.m * (5000 + s.parameters * 100))
    work.memory += (len(terms) + min(factors, 30 * width)) * (150 + width / 7.5) + 300 * lags * s.m
    work.add(0, s.parameters**2 + (s.parameters + 1) * (s.n + s.m) ** 2)
    value = (
        2 * degree * max(Table.of(work.signals[0]).bits, work.point_bits)
    )  # the bits of a monomial's value
    put = 1000 + 300 * s.parameters + 3 * division(bits + value, value) + 2 * division(width, width / lags)
    work.add(lags * len(terms) * put, 2 * len(terms), bits + value + width)
    if not proved:
        work.output(s, *work.signals, times=lags)
        work.add(
            lags * (s.m + 1) * division(bits + value, 2 * length(work.signals[0]) * s.bits + bits + value)
        )
    n, cover = work.covers.get((1, "reachable"), (0, 0))
    frame = s.parameters * (n + s.m) * ((s.n + s.m) * (n + 1) * (70 + multiplication(cover, s.bits)) + 2000)
    gain = s.bits + cover + work.point_bits + s.n.bit_length()
    size, monomials, most = bits + value * (work.points > 0) + lags * gain, 0, 2 * len(terms) + SPARE_TERMS
    each = s.parameters * (n + s.m) * (250 + width / 30 + multiplication(size, gain))
    for lag in range(lags * proved):  # `held` bounds the terms of the row that is carried along
        new = length(part(E, "Q", lag))
        held, monomials = min(n * monomials, most) + new, min((monomials + new) * s.parameters, most)
        work.add(
            frame / lags + (held + n + 1) * each, held + min((n + s.m) * monomials, most), size + width + 400
        )
    points = s.parameters if work.switched else work.points
    for lag in range(lags) if points and points**lags <= MAX_WINDOWS else ():
        older = {
            (k, str([x for x in triples if number(x[0], lags) >= lag]) if points > 1 else id(triples))
            for (k, _), triples in zip(terms, powers, strict=True)
        }
        work.add(points ** (lag + 1) * (len(older) * put + 2000 * (lags * (s.m + 1) + s.parameters)))
        fractions = 3 * division(size, value + lags * work.point_bits) * (work.points > 0)
        work.add(proved * points**lags * (frame / lags + 2 * (n + 1) * (each + (n + s.m) * fractions)))


def _realization(work: Workload, claim: Json) -> None:
    s, letters, data = work.system(1), part(claim, "letters"), _each(part(claim, "data"))
    gain = s.bits + work.integers(letters).bits + (s.parameters * (s.n + s.m)).bit_length()
    work.inner(length(letters), s.n + s.m, s.parameters, (gain - s.bits, s.bits), s.n + s.r)
    work.add(0, (length(letters) * (s.n + s.r) + s.m) * (s.n + s.m), gain)
    atol, growth = (work.integers(part(claim, key)).bits for key in ("atol", "growth"))
    nodes: dict[tuple[int, int], int] = {}  # one for each first part of a word, by (node before, letter)
    for datum in data:
        word, node = _each(part(datum, "word")), -number(part(datum, "input"), s.m)
        for depth, q in enumerate(word, 1):
            if (key := (node, number(q, length(letters)))) not in nodes:
                nodes[key] = len(nodes) + 1
                products = min(s.nonzero, s.entries / s.parameters) * multiplication(depth * gain, gain)
                work.add(products + 50 * s.entries / s.parameters + 3000)
                work.memory += 600 + 8 * s.m + (s.n + s.r + 1) * (40 + depth * gain / 7.5)
            node = nodes[key]
        bits, slack = len(word) * gain, atol + len(word) * growth
        value = work.integers(part(datum, "value")).bits
        work.add(400 * len(word) + 20_000 + 3 * s.r * multiplication(bits, value))
        work.add(6 * division(bits + value + slack, slack), 4, bits + slack)


# One for each rule of the kernel, and for each kind of claim that has work of its own.
STEPS: dict[str, Callable[[Workload, Json], None]] = {
    "parameters": _parameters,
    "independent": _independent,
    "invariant": _invariant,
    "hankel-rank": _hankel_rank,
    "outputs-cancel": _outputs_cancel,
    "outputs-differ": _outputs_differ,
    "trajectory": _trajectory,
    "isomorphism": _isomorphism,
    "round-trips": _round_trips,
    "lyapunov": _lyapunov,
    "distance": _distance,
}
CLAIMS: dict[str, Callable[[Workload, Json], None]] = {"equation": _equation, "realization": _realization}


def _numbers_only(work: Workload, item: Any) -> None:
    bits = work.integers(list(item.values()) if type(item) is dict else None).bits
    work.add(20 * division(bits, bits))


def estimate(certificate: Any, max_seconds: float | None = None) -> Workload:
    """Raises `InputError`, naming the part at which the total passes a limit."""
    work = Workload()

    def count(place: str, cost: Callable[[Workload, Any], None], item: Any) -> None:
        try:
            cost(work, item)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        work.add(200_000)
        if work.memory + work.peak > MAX_MEMORY:
            raise InputError(
                f"{place}: replaying would need about {(work.memory + work.peak) / 2**30:.3g} GiB, past the "
                f"limit of {MAX_MEMORY >> 30}; if you trust its source, --max-seconds inf lifts the limits"
            )
        limit = max_seconds or min(3600, MAX_SECONDS + sum(s.entries for s in work.given) // 1000)
        if work.nanoseconds > 1e9 * limit:
            raise InputError(
                f"{place}: replaying up to here may take {work.nanoseconds / 1e9:.3g} s, past the limit of "
                f"{limit:g}; if you trust its source, raise --max-seconds"
            )

    for key in ("systems", "steps"):
        if length(part(certificate, key)) > MAX_STEPS:
            raise InputError(f"{key}: there are more than the limit of {MAX_STEPS:,}")
    for i in range(length(systems := part(certificate, "systems"))):
        count(f"systems[{i}]", Workload.read_system, systems[i])
    if work.given:
        count("scheduling", Workload.read_points, part(systems, 0, "scheduling", "points"))
        for i in range(length(steps := part(certificate, "steps"))):
            count(f"step {i + 1}", STEPS.get(str(part(steps[i], "rule")), _numbers_only), steps[i])
        claim = part(certificate, "claim")
        count("claim", CLAIMS.get(str(part(claim, "kind")), _numbers_only), claim)
    return work
