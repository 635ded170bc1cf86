"""Where p ranges, and where it is held."""

from itertools import product
from typing import Any

import numpy as np

from ...kernel.averaging import Averaged, Family, Law, Point, moments
from .floats import Dynamics

MAX_CORNERS = 32


def range_of_p(scheduling: Any, count: int) -> Any:
    """The scheduling set, with -1 to 1 for each parameter that has no range."""
    if scheduling not in ("full", "affine"):
        return scheduling
    first = [1, 1] if scheduling == "affine" or count == 1 else [-1, 1]
    return {"box": [first] + [[-1, 1] for _ in range(count - 1)]}


def _least_stable_corner(family: Family, law: Law) -> Point:
    """By the first-order change of each pole of the mean system, along each axis."""
    dynamics = Dynamics.of(Averaged.of(family, law))
    values, V = np.linalg.eig(dynamics.drift)
    changes = np.sqrt(3) * np.einsum("ij,qji->qi", np.linalg.pinv(V), dynamics.noise @ V)  # centre to end
    outwards = np.ones(len(values)) if law.continuous else np.exp(-1j * np.angle(1 + values))
    changes, now = np.real(changes * outwards), np.real(values) if law.continuous else abs(1 + values)
    upper = iter(changes[:, (now + abs(changes).sum(axis=0)).argmax()] > 0)
    return tuple(high if low < high and next(upper) else low for low, high in law.table)


def held_points(law: Law, candidate: Family) -> list[Point]:
    """Each point of a finite set. Of a box, the centre, the ends of each axis, and corners."""
    centre, deviations, _ = moments(law)
    points = list(law.table)
    if law.box:
        points = [centre]
        points += [(*centre[:q], end, *centre[q + 1 :]) for q, ends in enumerate(law.table) for end in ends]
        if 2 ** len(deviations) <= MAX_CORNERS:
            points += product(*(sorted(set(ends)) for ends in law.table))
        else:
            points += zip(*law.table, strict=True)  # the lowest and the highest
            points += [_least_stable_corner(candidate, law)] if candidate.A[0].whole.nrows() else []
    return [point for point in dict.fromkeys(points) if any(point)] if deviations else []  # p = 0 is silent
