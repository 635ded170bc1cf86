"""Implementations of the protocol that the suite must pass."""
