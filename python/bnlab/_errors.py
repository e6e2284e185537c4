"""What bnlab raises, and what it warns of."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._results import Result


@dataclass(frozen=True)
class Issue:
    """One fault of the input, or one notice."""

    path: str
    """Where, as in ``initial.left.rho1``. It is empty for the input as a whole."""
    code: str
    """A stable word for programs, as in ``out-of-range``."""
    message: str
    """The cause, and what is allowed."""
    cure: dict[str, Any] | None = None
    """For some notices, the changes that would help. Pass them as ``set=``."""

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InputError(ValueError):
    """Bad input. `issues` has all of its faults, and the message lists them, one a line."""

    def __init__(self, *issues: Issue) -> None:
        super().__init__(*issues)
        self.issues = list(issues)

    def __str__(self) -> str:
        return "\n".join(map(str, self.issues))


class UnknownField(InputError, KeyError):
    """A field that the problem does not have, or that its laws do not define."""


class ComputationError(RuntimeError):
    """A valid problem that could not be computed. The message says where, when and why."""

    result: Result | None = None
    """From `run`: the instants so far, and the last good state."""


class Interrupted(KeyboardInterrupt):
    """Ctrl+C during `run`."""

    result: Result | None = None
    """The instants so far, and the state that was reached."""


class Notice(UserWarning):
    """Something to know about a problem, or that puts a run's answer in doubt. `issue` has its code and its cure."""

    def __init__(self, issue: Issue) -> None:
        super().__init__(issue)
        self.issue = issue


def issues_in(entries: Iterable[Mapping[str, Any]]) -> list[Issue]:
    """From the core's JSON."""
    return [Issue(item["path"], item["code"], item["message"], (item.get("cure") or {}).get("set")) for item in entries]


def input_error(text: str) -> InputError:
    """The core raises this. A path may still have the dot with which an override ends."""
    entries = json.loads(text)
    return InputError(*issues_in({**item, "path": item["path"].replace("..", ".").rstrip(".")} for item in entries))


def warn(issues: Iterable[Issue]) -> None:
    """As from the user's own line."""
    for issue in issues:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(Notice(issue), stacklevel=level)
