"""A run that is stepped by hand, and `run`, which takes one to its end."""

from __future__ import annotations

import json
import math
import os
import tempfile
from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import ComputationError, Interrupted, Issue, issues_in, warn
from ._histories import History, Log, Totals
from ._initial import Array
from ._problem import Options, ProblemLike, open_problem
from ._progress import Progress, ProgressLine
from ._results import OnMesh, Record, Result, instants

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Simulation(OnMesh):
    """A run of one problem, from time 0. ``simulation["p1"]`` is a field as it is now; later steps leave it alone.

    Takes the keywords of `run`. A step that fails raises `ComputationError`; after that, or after Ctrl+C, the last
    good state can be read. `copy.deepcopy` forks a simulation, and it can be pickled.
    """

    __iter__ = None  # Or else Python would try simulation[0], simulation[1] and so on.

    def __init__(
        self,
        problem: ProblemLike,
        *,
        totals: bool = False,
        threads: int = 1,
        progress: Progress = None,
        **options: Unpack[Options],
    ) -> None:
        self._problem = open_problem(problem, options)
        self._threads, self._progress = threads, progress
        self._readings, self._totals = Log(), Log() if totals else None
        self._warned: set[str] = set()
        self._now: Result | None = None
        self._start()
        self._problem.give_notices()

    def _start(self) -> None:
        self._run = _core.Run(self._problem.core, self._threads)
        if self._totals:
            self._run.keep_totals()

    def __getstate__(self) -> dict[str, Any]:
        self._collect()
        return vars(self) | {"_run": self.checkpoint(), "_now": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _readings=copy(state["_readings"]), _totals=copy(state["_totals"]))
        self._start()
        self._run.restore("checkpoint", state["_run"])

    def __repr__(self) -> str:
        return f"<bnlab.Simulation{self._problem.of_title} at t = {self.time:g}, after {self.steps} steps>"

    @property
    def time(self) -> float:
        """The time that has been reached."""
        return self._run.time()

    @property
    def end_time(self) -> float:
        """The problem's."""
        return self._problem.core.end_time

    @property
    def steps(self) -> int:
        """How many have been taken."""
        return self._run.steps()

    @property
    def done(self) -> bool:
        """Whether the end time has been reached."""
        return self.time >= self.end_time

    @property
    def problem(self) -> dict[str, Any]:
        """The problem, with its defaults filled in."""
        return json.loads(self._problem.core.document())  # type: ignore[no-any-return]

    @property
    def report(self) -> dict[str, Any]:
        """The numerics, steps, seconds and fall-backs so far, as from ``bnlab run --report``."""
        return json.loads(self._run.report())  # type: ignore[no-any-return]

    @property
    def notices(self) -> list[Issue]:
        """Those about the problem, and those that the run has given so far."""
        return issues_in(self.report["notices"])

    def __getitem__(self, name: str) -> Array:
        return self.result()[name]

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._problem.fields)

    def result(self) -> Result:
        """The fields as they are now."""
        if self._now is None:
            states = np.empty((self._problem.core.slots, self._problem.cells))
            self._run.copy_states(states, None)
            self._now = self._result(np.array(self.time), states)
        return self._now

    def history(self, probe: str | int | None = None) -> History:
        """What one probe has read at each step so far, by its name or its index; or else what all have."""
        return self.result().history(probe)

    def totals(self) -> Totals:
        """The masses, the energy and the flows through the ends at each step so far, given ``totals=True``."""
        return self.result().totals()

    def plot(self, *fields: str, **keywords: Any) -> Figure:
        """Draws the fields as they are now, as `Result.plot` does."""
        return self.result().plot(*fields, **keywords)

    def step(self, count: int = 1) -> int:
        """Takes up to `count` steps, and returns how many: fewer at the end time."""
        with ProgressLine(self._progress) as line:
            taken = self._step(count, self.end_time, line, self.end_time)
        self._warn()
        return taken

    def advance_to(self, time: float) -> None:
        """Steps to this time. The last step is shortened to land on it."""
        time = self._run.time_ahead(time)
        self._run.require_reachable(time)
        with ProgressLine(self._progress) as line:
            self._step(math.inf, time, line, time)
        self._run.advance_to(time)
        self._now = None
        self._warn()

    def run(self, *, times: ArrayLike | None = None, frames: int | None = None) -> Result:
        """Steps to the end and returns the fields there; or to the last of some instants, as `bnlab.run` does."""
        t = instants(self._problem, times, frames)
        ahead = [self._run.time_ahead(time) for time in t.ravel().tolist()]
        self._run.require_reachable(ahead[-1])
        states = np.empty((self._problem.core.slots, t.size, self._problem.cells))
        count = 0
        try:
            with ProgressLine(self._progress) as line:
                for time in ahead:
                    self._step(math.inf, time, line, ahead[-1])
                    self._run.copy_states(states[:, count], time)
                    count += 1
        except (ComputationError, KeyboardInterrupt) as error:
            stop = error if isinstance(error, ComputationError) else Interrupted(f"at t = {self.time:g}")
            stop.result = self._so_far(t[:count], states[:, :count]) if t.ndim else self.result()
            stop.add_note("The error's .result has the fields so far; at a prompt, read sys.last_value.result.")
            raise stop from None
        self._warn()
        return self._result(t, states)

    def checkpoint(self) -> bytes:
        """The whole state, as the bytes of a checkpoint file."""
        return self._run.checkpoint()

    def restore(self, checkpoint: bytes | str | os.PathLike[str]) -> None:
        """Returns to a checkpoint of the same problem, given as bytes or by its path. It repeats the same steps."""
        self._collect()
        self._now = None
        self._run.restore(*_named_bytes(checkpoint))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a checkpoint, for `Simulation.load` or ``bnlab run --resume``. It replaces a file whole."""
        target = Path(path).resolve()
        target.parent.stat()  # A missing folder is then named, and not the draft in it.
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=target.name, suffix=".part") as folder:
            draft = Path(folder, "draft")
            draft.write_bytes(self.checkpoint())
            draft.replace(target)

    @classmethod
    def load(
        cls,
        checkpoint: bytes | str | os.PathLike[str],
        *,
        totals: bool = False,
        threads: int = 1,
        progress: Progress = None,
        **options: Unpack[Options],
    ) -> Simulation:
        """Goes on from a checkpoint, which holds its problem. `end_time`, `probes` and `allow_crawl` may be changed.

        It holds no Gmsh file: name that again, as in ``set={"mesh.file": path}``.
        """
        name, data = _named_bytes(checkpoint)
        problem = json.loads(_core.checkpoint_problem(name, data))
        if "mesh" in problem:  # It has only the hash of its cells.
            problem["mesh"] = {}
        simulation = cls(problem, totals=totals, threads=threads, progress=progress, **options)
        simulation._run.restore(name, data)
        return simulation

    def _step(self, count: float, time: float, line: ProgressLine, last_time: float) -> int:
        """Whole steps that do not pass `time`, a moment's worth at a time. Python sees Ctrl+C between two."""
        total, goes_on = 0, True
        while goes_on:
            self._now = None
            taken, goes_on = self._run.step_a_while(count - total, time)
            total += taken
            if taken and (goes_on or line.is_due()):
                self._warn(line)
                line.show(max(self.time / last_time, total / count), f"t = {self.time:.4g}")
        return total

    def _collect(self) -> None:
        """Takes over the rows of the steps so far, since the core keeps only a million."""
        core = self._problem.core
        if core.probes:
            self._readings.add(self._run.readings().reshape(-1, core.probes, 1 + core.slots))
        if self._totals:
            self._totals.add(self._run.totals().reshape(-1, len(core.totals())))
        if core.probes or self._totals:
            self._run.clear_history()

    def _warn(self, line: ProgressLine | None = None) -> None:
        """Once for each code. Under way, which is when there is a line, only of what is urgent."""
        self._collect()
        if (text := self._run.warnings(line is not None)) == "[]":
            return
        fresh = [issue for issue in issues_in(json.loads(text)) if issue.code not in self._warned]
        self._warned.update(issue.code for issue in fresh)
        if line and fresh:
            line.wipe()
        warn(fresh)

    def _result(self, t: Array, states: Array) -> Result:
        self._collect()
        record = Record(self._run.report(), self._readings.rows, self._totals.rows if self._totals else None)
        return Result(self._problem, t, states, record)

    def _so_far(self, t: Array, states: Array) -> Result:
        if t.size == 0 or self.time > t[-1]:
            now = self.result()._states.reshape(len(states), 1, -1)
            t, states = np.append(t, self.time), np.concatenate([states, now], axis=1)
        return self._result(t, states)


def _named_bytes(checkpoint: bytes | str | os.PathLike[str]) -> tuple[str, bytes]:
    if isinstance(checkpoint, bytes):
        return "checkpoint", checkpoint
    return os.fspath(checkpoint), Path(checkpoint).read_bytes()


def run(
    problem: ProblemLike,
    *,
    times: ArrayLike | None = None,
    frames: int | None = None,
    totals: bool = False,
    threads: int = 1,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Computes a problem, and returns its fields at the end time.

    Parameters
    ----------
    problem
        A preset's name, the path of a problem file, or a dict with a file's keys.
    times, frames
        Instants to return instead: a list, or a number of them evenly spaced from 0 to the end. The run stops at the
        last, and they change none of its steps.
    totals
        Whether to keep the masses, the energy and the flows at each step, for `Result.totals`.
    threads
        For this one run. The result does not depend on it.
    progress
        `True` or `False`; or a function, which is told now and then the share that is done. By default a run that
        takes over a second shows a line in a terminal or a notebook.
    **options
        `cells`, `scheme`, `order`, `end_time`, `set`, `initial`, `probes` and the other `Options`.

    Raises
    ------
    InputError
        With every fault of the problem.
    ComputationError, Interrupted
        For a step that fails, and for Ctrl+C. Their `result` has the fields so far.

    """
    simulation = Simulation(problem, totals=totals, threads=threads, progress=progress, **options)
    return simulation.run(times=times, frames=frames)
