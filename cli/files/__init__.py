"""Reading and writing users' files."""

from os import PathLike
from typing import TYPE_CHECKING, Any

from ...checkers.errors import InputError
from ...checkers.kernel import FORMAT
from .json_text import dump, naming, read
from .writing import write_all

if TYPE_CHECKING:
    from ...checkers.model import Model


def load(path: str | PathLike[str], *, floats: str = "decimal") -> "Model":
    """The model in a file. Raises `InputError`, naming the file, the field and the cause."""
    from ...checkers.model import Model

    with naming(path):
        return Model.from_json(read(path), floats)


def save(model: Any, path: str | PathLike[str]) -> None:
    """Write a model, whole or not at all."""
    from ...checkers.model import as_model

    write_all({path: dump(as_model(model).to_json())})


def load_certificate(path: str | PathLike[str]) -> dict[str, Any]:
    with naming(path):
        document = read(path)
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise InputError(f"format: expected a certificate, {FORMAT}")
        return document
