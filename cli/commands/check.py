"""Judge a claim, with a proof or a counterexample.

claims:
  reachable MODEL        observable MODEL       minimal MODEL
  equivalent MODEL OTHER                        isomorphic MODEL OTHER
  minimal-realization ORIGINAL CANDIDATE
"""

from argparse import ArgumentParser, Namespace

from ...checkers import InputError, check
from .. import options
from ..display import STATUS, progress, show


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("claim", metavar="CLAIM")
    parser.add_argument("files", metavar="FILE", nargs="+")
    parser.add_argument(
        "--rtol",
        metavar="X",
        help="for rounded numbers: accept this relative distance between Markov parameters",
    )
    options.add_results(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> int:
    options.protect(arguments, *arguments.files)
    models = [options.read_model(path, arguments) for path in arguments.files]
    try:
        with progress():
            result = check(arguments.claim, *models, rtol=arguments.rtol)
    except InputError as error:
        raise InputError(f"{', '.join(arguments.files)}: {error}") from None
    options.write_results(arguments, result.certificate)
    unwritten = arguments.certificate and not result.certificate
    show(arguments.json, result.to_json(), result, "No certificate was written." if unwritten else None)
    return STATUS[result.verdict]
