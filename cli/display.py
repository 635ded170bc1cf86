"""What commands print: results, complaints and progress."""

import json
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..checkers.progress import listener

FAILED, BAD_INPUT, INCONCLUSIVE = 1, 2, 3
STATUS = {"proved": 0, "within-tolerance": 0, "refuted": FAILED, "inconclusive": INCONCLUSIVE}
PATIENCE = 2.0  # seconds before progress shows, and between its lines where there is no terminal


def complain(message: str, status: int) -> int:
    print("alpv:", "".join(c if c.isprintable() else repr(c)[1:-1] for c in message), file=sys.stderr)
    return status


def show(as_json: bool, document: dict[str, Any], *texts: object) -> None:
    print(json.dumps(document) if as_json else "\n".join(str(text) for text in texts if text is not None))


@contextmanager
def progress() -> Iterator[None]:
    """Once work has taken a while, show on standard error what the checkers report."""
    start, done, latest = time.monotonic(), threading.Event(), ["working"]

    def line() -> str:
        return f"{latest[-1]} ({time.monotonic() - start:.0f} s)"

    def watch() -> None:
        if done.wait(PATIENCE):
            return
        if sys.stderr.isatty():
            from rich.console import Console

            with Console(stderr=True).status(line()) as status:
                while not done.wait(0.2):
                    status.update(line())
        shown = None
        while not done.is_set():
            if latest[-1] != shown:
                shown = latest[-1]
                print(f"alpv: {line()}", file=sys.stderr, flush=True)
            done.wait(PATIENCE)

    watcher, token = threading.Thread(target=watch, daemon=True), listener.set(latest.append)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
        listener.reset(token)
