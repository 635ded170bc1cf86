"""Fast and untrusted: each prover looks for witnesses, and the kernel decides what they show."""
