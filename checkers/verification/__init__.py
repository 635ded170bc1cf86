"""Replaying a certificate from a stranger, within a bound on the work."""
