"""Models with exact entries, from any kind of array and number."""
