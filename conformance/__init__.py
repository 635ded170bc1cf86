"""A conformance suite for implementations of the paper, in any language."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .runner import conform

__all__ = ["conform"]


def __getattr__(name: str) -> Any:
    """Loaded on first use, so that an adapter or the list of families starts without the checkers."""
    if name != "conform":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .runner import conform

    return conform
