"""The `alpv` command, and its readers and writers for use from Python."""

from .files import load, save

__all__ = ["load", "save"]
