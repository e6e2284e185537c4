"""Arrays by name, which results, histories and totals all are."""

from __future__ import annotations

import json
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from ._errors import InputError, Issue, UnknownField
from ._initial import Array
from ._problem import Problem, read_only

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes

AxesLike: TypeAlias = "Axes | Sequence[Axes] | np.ndarray[Any, Any] | None"

_PLAIN_POWERS = str.maketrans({"²": "^2", "³": "^3", "⁴": "^4"})


class Arrays(Mapping[str, Array]):
    """Read-only arrays by name, with their times."""

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, problem: Problem, t: Array) -> None:
        self._problem = problem
        self.t = read_only(t)
        """The times."""

    @property
    def problem(self) -> dict[str, Any]:
        """The problem as it was run, with its defaults filled in."""
        return json.loads(self._problem.core.document())  # type: ignore[no-any-return]

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(values)}" for name, values in self._axes().items())
        time = "" if self.t.ndim else f" at t = {self.t:g}"
        return f"<bnlab.{type(self).__name__}{self._problem.of_title}{time} ({sizes}): {', '.join(self)}>"

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def _axes(self) -> dict[str, Any]:
        """The coordinates along an array's axes, in their order."""
        return {"t": self.t}

    def _places(self) -> dict[str, Array]:
        """The coordinates along an axis of cells."""
        return {}

    @abstractmethod
    def _describe(self, name: str) -> tuple[str, str]:
        """The title and the unit."""

    def to_xarray(self, *names: str) -> xarray.Dataset:
        """These arrays, or else those of all keys, with their coordinates, titles and units. It shares their memory."""
        import xarray

        def attributes(title: str, unit: str) -> dict[str, str]:
            return {"long_name": title, **({"units": unit.translate(_PLAIN_POWERS)} if unit else {})}

        problem, axes = self._problem, self._axes()
        return xarray.Dataset(
            {name: (tuple(axes), self[name], attributes(*self._describe(name))) for name in names or self},
            {
                name: (
                    name if name in axes else () if name == "t" else "cell",
                    values,
                    attributes(name, problem.unit(name)),
                )
                for name, values in ({"t": self.t} | axes | self._places()).items()
            },
            {"title": problem.document.get("title", ""), "problem": problem.core.document()},
        )


class Fields(Arrays):
    """The keys are the stored fields. Derived ones, such as ``"T1"``, are worked out when they are first read."""

    def __init__(self, problem: Problem, t: Array, states: Array) -> None:
        super().__init__(problem, t)
        self._states = read_only(states)  # By slot, and then as a field.
        self._derived: dict[str, Array] = {}

    @property
    def derived(self) -> list[str]:
        """The names of the fields that can be read besides the keys."""
        return [name for name in self._problem.fields if name not in self._problem.stored]

    def __iter__(self) -> Iterator[str]:
        return iter(self._problem.stored)

    def __getitem__(self, name: str) -> Array:
        if not isinstance(name, str):
            raise UnknownField(Issue("field", "wrong-type", f'must be one name, such as "p", but is {name!r}'))
        if name in self._problem.stored:
            return self._states[self._problem.stored[name]]  # type: ignore[no-any-return]
        if name not in self._derived:
            try:
                self._derived[name] = read_only(self._derive(name))
            except InputError as error:
                raise UnknownField(*error.issues) from None
        return self._derived[name]

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._problem.fields)

    def _describe(self, name: str) -> tuple[str, str]:
        info = self._problem.fields[name]
        return info["title"] + (f" of phase {name[-1]}" if name[-1].isdigit() else ""), info["unit"]

    @abstractmethod
    def _derive(self, name: str) -> Array: ...
