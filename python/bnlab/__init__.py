"""Two-phase compressible flow by the Baer-Nunziato model, in a tube, a plane or a box.

>>> import bnlab
>>> result = bnlab.run("sod", cells=400)
>>> result["rho1"].shape
(400,)

A problem is the name of one of the `presets()`, the path of a problem file, or a dict with a file's keys.
"""

from ._check import Check, check
from ._convergence import Convergence, converge
from ._core import version as __version__
from ._errors import ComputationError, InputError, Interrupted, Issue, Notice, UnknownField
from ._exact import exact, waves
from ._histories import History, Totals
from ._problem import Options, ProblemLike, materials, presets, problem
from ._results import Result
from ._simulation import Simulation, run
from ._widget import widget

__all__ = [
    "Check",
    "ComputationError",
    "Convergence",
    "History",
    "InputError",
    "Interrupted",
    "Issue",
    "Notice",
    "Options",
    "ProblemLike",
    "Result",
    "Simulation",
    "Totals",
    "UnknownField",
    "__version__",
    "check",
    "converge",
    "exact",
    "materials",
    "presets",
    "problem",
    "run",
    "waves",
    "widget",
]

# Tracebacks then say bnlab.InputError, and not where it is written.
for _public in (ComputationError, InputError, Interrupted, UnknownField):
    _public.__module__ = __name__
