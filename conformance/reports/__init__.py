"""A run as text, JUnit XML and HTML. Whatever an adapter said stays text in each."""
