"""Equation files."""

from dataclasses import replace
from os import PathLike

from ...checkers.equations.document import Equation
from ...checkers.errors import InputError
from .json_text import read
from .source import naming


def load_equation(path: str | PathLike[str], output: int | None = None, floats: str = "decimal") -> Equation:
    """The equation in a file. `output` says which output it is about, if the file does not."""
    with naming(path):
        equation = Equation.from_json(read(path), floats)
        if output is not None and equation.output not in (None, output):
            raise InputError(f"output: the file is about output {equation.output}, but --output is {output}")
        return equation if output is None else replace(equation, output=output)
