"""Judge claims about affine LPV systems. Every `proved` and `refuted` has passed the kernel.

>>> from alpv.checkers import Model, check, minimize
>>> model = Model(A=[[0.5, 0], [0, 0.2]], B=[[1], [0]], C=[[1, 1]])
>>> check("minimal-realization", model, minimize(model).model).verdict
'proved'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .equations.judge import coefficients_along as coefficients_along
    from .equations.judge import equation as equation
    from .errors import InputError as InputError
    from .judge import check as check
    from .judge import inspect as inspect
    from .judge import minimize as minimize
    from .models.model import Model as Model
    from .realization.realize import realize as realize
    from .rounded import distance as distance
    from .singular_values import numerical_order as numerical_order
    from .verification.verify import verify as verify

# Names load on first use, so that replaying a certificate imports the standard library alone.
_HOME = {
    "InputError": "errors",
    "Model": "models.model",
    "check": "judge",
    "coefficients_along": "equations.judge",
    "distance": "rounded",
    "equation": "equations.judge",
    "inspect": "judge",
    "minimize": "judge",
    "numerical_order": "singular_values",
    "realize": "realization.realize",
    "verify": "verification.verify",
}
__all__ = list(_HOME)  # pyright: ignore[reportUnsupportedDunderAll]


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
