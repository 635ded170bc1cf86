"""Replay a certificate with the kernel alone, and show what it proves.

A valid certificate exits with 0, also when what it proves is a refutation.
"""

from argparse import ArgumentParser, Namespace

from ...checkers import verify
from .. import options
from ..display import FAILED, progress, show
from ..files import load_certificate


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE")
    options.add_json(parser)


def run(arguments: Namespace) -> int:
    certificate = load_certificate(arguments.certificate)
    with progress():
        verification = verify(certificate)
    show(arguments.json, verification.to_json(), verification)
    return 0 if verification else FAILED
