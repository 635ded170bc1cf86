"""Options that several commands share, and the reading and writing that they stand for."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from .files import load
from .files.json_text import dump
from .files.writing import check_outputs, write_all

if TYPE_CHECKING:
    from ..checkers.model import Model


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_results(parser: ArgumentParser) -> None:
    add_json(parser)
    parser.add_argument(
        "--certificate", metavar="FILE", help="write a certificate that `alpv verify` replays"
    )


def add_reading(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--floats",
        choices=("decimal", "binary"),
        default="decimal",
        help="read a double as its shortest decimal (the default) or as its own binary value",
    )


def read_model(path: str, arguments: Namespace) -> "Model":
    return load(path, floats=arguments.floats)


def protect(arguments: Namespace, *inputs: str) -> None:
    """Before any work: every output can be written, and none would replace an input or another output."""
    check_outputs([getattr(arguments, key, None) for key in ("output", "certificate")], inputs)


def write_results(
    arguments: Namespace, certificate: dict[str, Any] | None, model: "Model | None" = None
) -> None:
    """Write the certificate, if it was asked for and there is one, and the model: both or neither."""
    contents = {} if model is None else {arguments.output: dump(model.to_json())}
    if arguments.certificate and certificate:
        contents[arguments.certificate] = dump(certificate)
    write_all(contents)
