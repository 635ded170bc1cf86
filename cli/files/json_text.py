"""JSON with exact numbers."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any

from ...checkers.errors import InputError


@contextmanager
def naming(path: str | PathLike[str]) -> Iterator[None]:
    """Put the file's name before whatever is wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None


def read(path: str | PathLike[str]) -> Any:
    """The document in a file, with each decimal as a `Decimal`, as it is spelt."""
    try:
        return json.loads(Path(path).read_bytes(), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None


def _layout(value: Any, indent: str) -> str:
    inside = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{inside}{json.dumps(key)}: {_layout(item, inside)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n" + ",\n".join(inside + _layout(item, inside) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def dump(document: Any) -> bytes:
    """A row of a matrix to a line."""
    return (_layout(document, "") + "\n").encode()
