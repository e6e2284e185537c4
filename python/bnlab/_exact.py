"""Exact solutions."""

import json
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Issue, issues_in, warn
from ._initial import Array
from ._problem import Options, Problem, ProblemLike, open_problem
from ._results import Result, instants


def solve(problem: Problem, t: Array, solution: int = 1) -> tuple[Result, list[Issue]]:
    """The solution at the problem's centres, and its notices."""
    problem.core.require_room()
    states = np.empty((problem.core.slots, t.size, problem.cells))
    notices = [problem.core.exact(solution, time, states[:, k]) for k, time in enumerate(t.flat)]
    return Result(problem, t, states), issues_in(json.loads(notices[-1]))


def exact(
    problem: ProblemLike,
    *,
    times: ArrayLike | None = None,
    frames: int | None = None,
    solution: int = 1,
    **options: Unpack[Options],
) -> Result:
    """The exact solution of a Riemann problem, or the one that a plane or a box states, at the same points as `run`.

    `solution` chooses among several, counted from 1. Raises `ComputationError` with the reason if there is none.
    """
    opened = open_problem(problem, options)
    result, notices = solve(opened, instants(opened, times, frames), solution)
    warn(notices)
    return result


def waves(problem: ProblemLike, *, solution: int = 1, **options: Unpack[Options]) -> dict[str, Any]:
    """The waves of an exact solution and the states between them, as from ``bnlab exact --waves``."""
    return json.loads(open_problem(problem, options).core.waves(solution))  # type: ignore[no-any-return]
