"""What a run records at each step: the readings of its probes, and its totals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Arrays, AxesLike, Fields
from ._errors import InputError, Issue, UnknownField
from ._initial import Array
from ._problem import Problem, read_only

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Log:
    """A row for each step, whose first number is its time. Rows that were handed out never change."""

    def __init__(self) -> None:
        self.rows: Array | None = None
        self._room: Array | None = None  # The rows are its start.

    def __getstate__(self) -> dict[str, Any]:
        return {"rows": self.rows, "_room": None}

    def add(self, new: Array) -> None:
        """They replace the rows from their first time on, as after a run has gone back."""
        if len(new) == 0:
            return
        old = new[:0] if self.rows is None else self.rows
        kept = int(np.searchsorted(old.reshape(len(old), new[0].size)[:, 0], new.flat[0]))
        count = kept + len(new)
        if self._room is None or kept < len(old) or count > len(self._room):
            self._room = np.empty((2 * count, *new.shape[1:]))
            self._room[:kept] = old[:kept]
        self._room[kept:count] = new
        self.rows = read_only(self._room[:count])


class History(Fields):
    """What probes have read at each step: ``history.t`` and ``history["p"]``, of the shape (t,) or (t, probe)."""

    def __init__(self, problem: Problem, readings: Array, probe: str | int | None) -> None:
        probes = problem.document["probes"]
        names = [entry.get("name") or f"probe {k}" for k, entry in enumerate(probes)]
        if probe is not None and probe not in names and probe not in range(len(names)):
            raise InputError(Issue("probe", "unknown-name", f"there is no probe {probe!r}; use {names} or an index"))
        index = names.index(probe) if isinstance(probe, str) else probe
        chosen = slice(None) if index is None else slice(index, index + 1)
        by_slot = np.moveaxis(readings, -1, 0)  # From (step, probe, time and state).
        super().__init__(problem, by_slot[0, :, 0], by_slot[1:] if index is None else by_slot[1:, :, index])
        self.probes: list[str] = names[chosen]
        """The names of the probes."""
        self._measured = [entry.get("measured") for entry in probes[chosen]]

    def _axes(self) -> dict[str, Any]:
        return {"t": self.t} | ({"probe": self.probes} if self._states.ndim == 3 else {})

    def _derive(self, name: str) -> Array:
        states = self._states
        return self._problem.core.derive(name, states.reshape(len(states), -1), False).reshape(states.shape[1:])

    def plot(self, *fields: str, ax: AxesLike = None, **style: Any) -> Figure:
        """Draws the fields against time, with any measured points that the problem has. The default is the pressure.

        `ax` is where to draw, one for each field. Other keywords, such as `label`, go to matplotlib.
        """
        from ._plots import plot_history

        return plot_history(self, fields, ax, style)


_TOTALS = {
    "mass1": ("Mass of phase 1", "kg"),
    "mass2": ("Mass of phase 2", "kg"),
    "volume1": ("Volume of phase 1", "m³"),
    "energy": ("Energy", "J"),
    "pMax": ("Highest pressure", "Pa"),
    "forceX": ("Force along x", "N"),
    "forceY": ("Force along y", "N"),
    "heat": ("Heat", "W"),
    **{
        f"flow{side}": (f"Flow at the {side.lower()}", "kg/s")
        for side in ("Left", "Right", "Bottom", "Top", "Back", "Front")
    },
}


class Totals(Arrays):
    """Sums over the domain at each step: ``totals.t`` and ``totals["mass1"]``, as from ``bnlab run --totals``."""

    def __init__(self, problem: Problem, rows: Array) -> None:
        self._columns: dict[str, Array] = dict(zip(problem.core.totals(), rows.T, strict=True))
        super().__init__(problem, self._columns.pop("t"))

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __getitem__(self, name: str) -> Array:
        if name not in self._columns:
            raise UnknownField(Issue("total", "unknown-name", f"{name!r} is not known; use {list(self)}"))
        return self._columns[name]

    def _describe(self, name: str) -> tuple[str, str]:
        title, unit = _TOTALS.get(name, (f"Flow out through {name.removeprefix('flow:')}", "kg/s"))
        return title, unit if self._problem.has_units else ""

    def plot(self, *names: str, ax: AxesLike = None, **style: Any) -> Figure:
        """Draws the totals against time. The keywords are those of `History.plot`."""
        from ._plots import plot_totals

        return plot_totals(self, names, ax, style)
