"""Errors and rates on a series of meshes."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from ._arrays import AxesLike
from ._errors import ComputationError, Issue, issues_in, warn
from ._initial import Array
from ._problem import Cells, Problem, ProblemLike, Scheme, StudyOptions, open_problem, to_json
from ._progress import Progress, ProgressLine

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_USUAL_CELLS = {1: [100, 200, 400, 800], 2: [32, 64, 128], 3: [8, 16, 32]}


def table(rows: Sequence[Sequence[str]]) -> str:
    """In columns that are flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)


@dataclass(frozen=True, repr=False, eq=False)
class Convergence:
    """A study. Each array has an entry for each run: by scheme, then by order, then from the coarsest mesh."""

    scheme: NDArray[np.str_]
    order: NDArray[np.int64]
    cells: NDArray[np.int64]
    """Along x; or all, of a Gmsh file."""
    steps: NDArray[np.int64]
    seconds: Array
    errors: dict[str, Array]
    """Relative L1 errors, by field. They are NaN for a phase that is absent."""
    rates: dict[str, Array]
    """From the mesh before, by field. They are NaN where there is none."""
    reference: str
    """What the errors are measured against: ``"exact"``, or a ``"finer"`` run."""
    failures: list[Issue]
    """The runs that stopped, each of which has given a notice."""
    _problem: Problem

    def __repr__(self) -> str:
        def entry(name: str, k: int) -> str:
            error, rate = self.errors[name][k], self.rates[name][k]
            return "" if math.isnan(error) else f"{error:.2e} " + (" " * 6 if math.isnan(rate) else f"({rate:4.2f})")

        rows = [
            [str(self.scheme[k]), str(self.order[k]), str(self.cells[k]), *(entry(name, k) for name in self.errors)]
            for k in range(len(self.cells))
        ]
        against = "the exact solution" if self.reference == "exact" else "a finer run"
        header = ["scheme", "order", "cells", *(name.ljust(15) for name in self.errors)]
        return f"L1 errors (and rates) against {against}\n{table([header, *rows])}"

    def plot(self, *fields: str, ax: AxesLike = None, **style: Any) -> Figure:
        """Draws the errors of the fields against the number of cells, with the last rate beside each line."""
        from ._plots import plot_convergence

        return plot_convergence(self, fields, ax, style)


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def converge(
    problem: ProblemLike,
    *,
    cells: Iterable[Cells] | None = None,
    scheme: Scheme | Iterable[Scheme] | None = None,
    order: int | Iterable[int] | None = None,
    progress: Progress = None,
    **options: Unpack[StudyOptions],
) -> Convergence:
    """Runs a problem on several meshes, and measures its errors against the exact solution, or else a finer run.

    `cells` lists the meshes: by default 100 to 800, in a plane 32 to 128, and in a box 8 to 32. `scheme` and `order`
    may be lists too.
    """
    if "initial" in options:
        raise TypeError("a study needs initial data for every mesh: state them in the problem, by formulas")
    lists = {key: _as_list(value) for key, value in (("schemes", scheme), ("orders", order)) if value is not None}
    # A CFL number is checked against a scheme that will run, which the problem's own may not.
    opened = open_problem(problem, {**options, "scheme": next(iter(lists.get("schemes", [])), None)})
    usual = [] if "mesh" in opened.document else _USUAL_CELLS[len(opened.centres)]
    request = {**lists, "cells": usual if cells is None else _as_list(cells), "keepsCfl": bool(options.get("cfl"))}
    with ProgressLine(progress) as line:
        study = json.loads(opened.core.converge(to_json(request), line.show))

    rows = study["rows"]
    failures = [
        Issue(f"{run['scheme']} on {run['cells']} cells", "failed", run["message"]) for run in study["failures"]
    ]
    if not rows:
        raise ComputationError("\n".join(map(str, failures)))
    warn(issues_in(study["notices"]) + failures)
    columns = {name: info["column"] for name, info in opened.fields.items() if "column" in info}
    return Convergence(
        scheme=np.array([row["scheme"] for row in rows]),
        order=np.array([row["order"] for row in rows]),
        cells=np.array([_as_list(row["cells"])[0] for row in rows]),
        steps=np.array([row["steps"] for row in rows]),
        seconds=np.array([row["seconds"] for row in rows], float),
        errors={
            name: np.array([(row["errors"][key] or {}).get("l1") for row in rows], float)
            for name, key in columns.items()
        },
        rates={name: np.array([row["rates"][key] for row in rows], float) for name, key in columns.items()},
        reference=study["reference"],
        failures=failures,
        _problem=opened,
    )
