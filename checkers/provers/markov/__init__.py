"""The distance between the first Markov parameters of two systems (`--measure markov`)."""
