"""A picture of the singular values of a realization."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ..checkers.errors import InputError

if TYPE_CHECKING:
    from ..checkers.realization.realize import Realization

FORMATS = (".png", ".svg", ".pdf")
BOTTOM = 1e-20  # a logarithmic axis has no zero


def check_plot(path: str) -> None:
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(f"{path}: the name of a picture ends in one of {', '.join(FORMATS)}")
    if not find_spec("matplotlib"):
        raise InputError("--plot needs matplotlib, which the extra `plot` installs: pip install matplotlib")


def picture(result: "Realization", path: str) -> bytes:
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    n, figure, content = result.order or 0, Figure(figsize=(6.4, 4), layout="constrained"), io.BytesIO()
    values = [max(value, BOTTOM) for value in result.singular_values[: max(60, 2 * n)]]
    axes, numbers = figure.subplots(), range(1, len(values) + 1)
    if n:
        axes.semilogy(numbers[:n], values[:n], "o", label=f"kept: order {n}")
    if values[n:]:
        axes.semilogy(numbers[n:], values[n:], "o", color="gray", fillstyle="none", label="not kept")
    if result.noise_level:
        axes.axhline(result.noise_level, color="tab:red", linestyle="--", label="rounding level")
    title = "Singular values of the Hankel matrix" + (f" (gap {result.gap:.3g})" if result.gap else "")
    axes.set(title=title, xlabel="number", ylabel="value over the largest")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend()
    figure.savefig(content, format=Path(path).suffix[1:].lower(), dpi=150)
    return content.getvalue()
