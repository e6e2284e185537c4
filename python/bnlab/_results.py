"""The fields of a problem on its mesh, at one time or several."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import AxesLike, Fields
from ._errors import InputError, Issue, issues_in
from ._histories import History, Totals
from ._initial import Array
from ._problem import Problem, read_only

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def instants(problem: Problem, times: ArrayLike | None, frames: int | None) -> Array:
    """In rising order, each once. One time that is not in a list gives an array with no axis."""
    end = problem.core.end_time
    if frames is not None and times is not None:
        raise InputError(Issue("frames", "conflict", "cannot go with times; keep one"))
    if frames is not None:
        gaps = _core.frame_count(frames) - 1
        times = [*(end * k / gaps for k in range(gaps)), end]
    array = np.array(end if times is None else times, dtype=float)
    if array.size == 0:
        raise InputError(Issue("times", "out-of-range", "must give at least one time"))
    return np.unique(array) if array.ndim else array


@dataclass(frozen=True)
class Record:
    """What a run has besides its fields."""

    report: str
    readings: Array | None
    totals: Array | None


class OnMesh:
    """What results and simulations both tell of their cells."""

    _problem: Problem

    @property
    def x(self) -> Array:
        """The centres of the cells along x."""
        return self._problem.centres[0]

    @property
    def y(self) -> Array | None:
        """The same along y, in a plane or a box."""
        return self._problem.centres[1] if len(self._problem.centres) > 1 else None

    @property
    def z(self) -> Array | None:
        """The same along z, in a box."""
        return self._problem.centres[2] if len(self._problem.centres) > 2 else None


class Result(Fields, OnMesh):
    """The fields of a problem at one time or at several.

    ``result["rho1"]`` has the shape (x,) in a tube, (y, x) in a plane and (z, y, x) in a box, after an axis of time if
    `times` was a list. With bodies or a mesh it is (cell,), and `x`, `y` and `z` are each cell's centroid.
    """

    def __init__(self, problem: Problem, t: Array, states: Array, record: Record | None = None) -> None:
        shape = (len(states), *t.shape, *problem.shape)
        super().__init__(problem, t, read_only(states).reshape(shape))
        self._record = record  # An exact solution has none.

    @property
    def polygons(self) -> list[Array]:
        """With bodies or a mesh, each cell's corners as rows of x and y, counter-clockwise.

        A solid has rows of x, y and z, in Gmsh's order.
        """
        return list(self._problem.polygons)

    @property
    def report(self) -> dict[str, Any]:
        """The numerics, steps, seconds and fall-backs of the run, as from ``bnlab run --report``."""
        return json.loads(self._record.report) if self._record else {}

    @property
    def notices(self) -> list[Issue]:
        """Those about the problem, and those that the run has given."""
        return issues_in(self.report.get("notices", []))

    def at(self, time: float) -> Result:
        """The instant that is nearest to this time, with no axis of time."""
        if not np.isfinite(time):
            raise InputError(Issue("time", "not-finite", "must be a finite number"))
        if self.t.ndim == 0:
            return self
        k = int(np.argmin(np.abs(self.t - time)))
        return Result(self._problem, self.t[k, ...], self._states[:, k], self._record)

    def history(self, probe: str | int | None = None) -> History:
        """What one probe has read at each step, by its name or its index; or else what all have."""
        if self._record is None or self._record.readings is None:
            raise InputError(Issue("probes", "missing", 'there are none; run with probes={"gauge": x}'))
        return History(self._problem, self._record.readings, probe)

    def totals(self) -> Totals:
        """The masses, the energy and the flows through the ends at each step, of a run with ``totals=True``."""
        if self._record is None or self._record.totals is None:
            raise InputError(Issue("totals", "missing", "were not kept; run with totals=True"))
        return Totals(self._problem, self._record.totals)

    def _axes(self) -> dict[str, Any]:
        space: dict[str, Any] = dict(reversed(list(zip("xyz", self._problem.centres, strict=False))))
        if self._problem.core.has_polygons:
            space = {"cell": np.arange(len(self.x))}
        return ({"t": self.t} if self.t.ndim else {}) | space

    def _places(self) -> dict[str, Array]:
        return dict(zip("xyz", self._problem.centres, strict=False)) if self._problem.core.has_polygons else {}

    def _derive(self, name: str) -> Array:
        states = self._states.reshape(len(self._states), self.t.size, -1)
        parts = [self._problem.core.derive(name, states[:, k], True) for k in range(self.t.size)]
        return (parts[0] if len(parts) == 1 else np.stack(parts)).reshape(self._states.shape[1:])

    def plot(self, *fields: str, exact: bool = True, ax: AxesLike = None, **style: Any) -> Figure:
        """Draws a tube's profiles, beside the exact solution if it has one, a plane's maps, or a slice through space.

        One coordinate, as in ``y=0.25``, chooses the slice: in a box, the layer of cells nearest to it. The default is
        the problem's `view.slice`, or else the middle of z.

        `ax` is where to draw: one for each field, or in a plane for each field and instant. Other keywords, such as
        `label` or `cmap`, go to matplotlib.
        """
        from ._plots import plot_maps, plot_profiles

        place = {name: style.pop(name) for name in "xyz" if name in style}
        if place and self.z is None:
            raise InputError(Issue(min(place), "conflict", "chooses a slice, which needs three dimensions"))
        if self.y is not None:
            return plot_maps(self, fields, place, ax, style)
        return plot_profiles(self, fields, exact and self._record is not None, ax, style)
