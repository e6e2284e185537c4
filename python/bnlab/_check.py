"""Judging another program's results."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._convergence import table
from ._errors import InputError, Issue, issues_in, warn
from ._problem import Options, ProblemLike, open_problem
from ._results import Result


@dataclass(frozen=True, repr=False)
class Check:
    """The verdict on some results. It is true if they meet the thresholds, so ``assert bnlab.check(...)`` is a test."""

    time: float
    files: list[dict[str, Any]]
    """For each result its `errors`, `rates`, likely `causes` and `verdict`, as in ``bnlab check --json``."""
    misses: list[Issue]
    """The thresholds that were missed."""

    def __bool__(self) -> bool:
        return not self.misses

    def __repr__(self) -> str:
        parts = [f"Errors relative to the exact solution at t = {self.time:g}"]
        for file in self.files:
            errors = {name: error for name, error in file["errors"].items() if error}
            rows = [["", *errors], ["L1 error", *(f"{error['l1']:.3e}" for error in errors.values())]]
            if rates := file["rates"]:
                rows.append(["rate", *("-" if rates.get(name) is None else f"{rates[name]:.2f}" for name in errors)])
            remarks = [remark["message"] for remark in (*file["causes"], file.get("verdict")) if remark]
            parts.append("\n".join([f"{file['name']}: {file['cells']} rows", table(rows), *remarks]))
        return "\n\n".join([*parts, "\n".join(f"FAILED {miss}" for miss in self.misses)]).rstrip()


def _as_file(number: int, result: str | os.PathLike[str] | Mapping[str, ArrayLike]) -> tuple[str, bytes]:
    if isinstance(result, str | os.PathLike):
        return os.fspath(result), Path(result).read_bytes()
    name = f"result {number}"
    columns = {"x": result.x, **result} if isinstance(result, Result) else dict(result)
    arrays = [np.asarray(values, dtype=float) for values in columns.values()]
    if any(array.ndim != 1 or array.shape != arrays[0].shape for array in arrays):
        raise InputError(Issue(name, "wrong-type", "must hold x and some fields, as flat arrays of one length"))
    rows = [map(str, columns), *(map(repr, row) for row in zip(*(array.tolist() for array in arrays), strict=True))]
    return name, "\n".join(map(",".join, rows)).encode()


def check(
    problem: ProblemLike,
    *results: str | os.PathLike[str] | Mapping[str, ArrayLike],
    columns: str = "",
    max_error: float | None = None,
    min_rate: float | None = None,
    schemes: bool = True,
    **options: Unpack[Options],
) -> Check:
    """Compares another program's results with the exact solution at the end time. Several meshes give rates.

    Parameters
    ----------
    problem
        A preset's name, the path of a problem file, or a dict with a file's keys.
    *results
        Each is the path of a table, or arrays by name, as in ``{"x": x, "rho1": rho}``.
    columns
        What each column holds, if the names do not tell, as in ``"x,alpha2,rho1,-,p1"``.
    max_error, min_rate
        Thresholds for the L1 error of each field, and for its rate between two meshes.
    schemes
        Whether to run bnlab's own schemes on each mesh, for scale.
    **options
        `end_time`, `set` and the other `Options`.

    """
    if not results:
        raise TypeError("check needs at least one result")
    files = [_as_file(number, result) for number, result in enumerate(results, 1)]
    report = json.loads(open_problem(problem, options).core.check(files, columns, schemes, max_error, min_rate))
    warn(issues_in(report["notices"]))
    for file in report["files"]:
        warn(issues_in({**notice, "path": f"{file['name']} {notice['path']}".strip()} for notice in file["notices"]))
    return Check(report["time"], report["files"], issues_in(report["misses"]))
