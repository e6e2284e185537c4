"""One line that shows how far a long computation has come."""

import sys
import threading
from collections.abc import Callable
from time import monotonic
from typing import TypeAlias

Progress: TypeAlias = bool | Callable[[float], object] | None


class ProgressLine:
    """Appears after a second, and is wiped at the end.

    By default it appears only in a terminal or a notebook, and for the main thread, so that a pool's runs stay quiet.
    """

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._start = monotonic()
        self._due = self._start + 1
        self._first_share: float | None = None
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *error: object) -> None:
        self.wipe()

    def is_due(self) -> bool:
        """Whether `show` has anything to do."""
        return callable(self._progress) or monotonic() >= self._due

    def show(self, share: float, label: str) -> None:
        """`share` is from 0 to 1."""
        if callable(self._progress):
            self._progress(share)
            return
        if self._first_share is None or share < self._first_share:
            self._first_share, self._start = share, monotonic()
        if (now := monotonic()) < self._due or not self._is_wanted():
            return
        self._due = now + 0.2
        done = share - self._first_share
        left = f", about {(now - self._start) * (1 - share) / done:.0f} s left" if done > 0 else ""
        line = f"[{'#' * int(20 * share):.<20}] {share:4.0%}  {label}{left}"
        print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(line)

    def wipe(self) -> None:
        """Leaves the line empty."""
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = 0

    def _is_wanted(self) -> bool:
        if self._progress is not None:
            return bool(self._progress)
        in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
        is_watched = in_notebook or (sys.stderr is not None and sys.stderr.isatty())
        return is_watched and threading.current_thread() is threading.main_thread()
