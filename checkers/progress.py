"""Long work says what it is doing to whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(activity: str) -> None:
    if listen := listener.get():
        listen(activity)


@contextmanager
def activity(name: str) -> Iterator[None]:
    """Report this in place of the smaller steps that it is made of."""
    report(name)
    token = listener.set(None)
    try:
        yield
    finally:
        listener.reset(token)
