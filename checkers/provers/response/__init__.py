"""The error of the response: what to measure, and the witnesses that enclose it (docs/response.md)."""
