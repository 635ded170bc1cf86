"""The `alpv` command, and its readers and writers for use from Python."""

from .files import load, save
from .files.markov import load_markov

__all__ = ["load", "load_markov", "save"]
