"""Write an exact minimal realization of a model, and prove that it is one."""

from argparse import ArgumentParser, Namespace

from ...checkers import minimize
from .. import options
from ..display import progress, show


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL")
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help="a .json, .mat or .npz file")
    options.add_results(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> int:
    options.protect(arguments, arguments.model)
    model = options.read_model(arguments.model, arguments)
    with progress():
        result = minimize(model)
    rounded = options.write_results(arguments, result.certificate, result.model)
    show(
        arguments.json,
        result.to_json() | {"rounded": rounded},
        result,
        f"Wrote system 2 to {arguments.output}",
    )
    return 0
