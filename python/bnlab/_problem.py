"""From a name, a path or a dict, and the options, to a problem that the core has read."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict, Unpack

import numpy as np

from . import _core, _initial
from ._errors import InputError, Issue, issues_in, warn
from ._initial import Array, Initial

ProblemLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
"""A preset's name, the path or the text of a problem file, or a dict with a file's keys."""
Cells: TypeAlias = int | Sequence[int] | str
Scheme: TypeAlias = Literal["sided", "relaxation", "godunov", "hllc", "rusanov"]


class StudyOptions(TypedDict, total=False):
    """The options that a study of convergence does not vary."""

    cfl: float | None
    limiter: Literal["mc", "vanLeer", "minmod"] | None
    whitham: Literal["initial", "fan"] | None
    sharpen: bool | None
    allow_crawl: bool | None
    end_time: float | None
    set: Mapping[str, Any] | None


class Options(StudyOptions, total=False):
    """Keywords that replace a problem's own values. One that is `None` replaces nothing.

    cells
        A number; in a plane or a box, that along x, or ``(nx, ny)`` or ``(nx, ny, nz)``.
    scheme, order, cfl, limiter, whitham, sharpen, allow_crawl, end_time
        As in the problem file.
    set
        New values by their paths, as in ``{"initial.left.p1": 2}``. `None` removes a key.
    initial
        The fields at the start, as in ``{"rho": array, "u": 0, "p": lambda x: 1 + x}``. Each is a number, a
        formula, an array of the mesh's shape, or a function of the coordinates: x; x and y; or x, y and z.
        One function may return them all.
    probes
        Places whose history is kept, by name: ``{"gauge": 0.5}``, or ``(x, y)`` in a plane and ``(x, y, z)`` in a box.
    """

    cells: Cells | None
    scheme: Scheme | None
    order: int | None
    initial: Initial | None
    probes: Mapping[str, float | Sequence[float]] | None


class FieldInfo(TypedDict):
    """A row of the core's table of fields. Only a stored one has a column in the core's errors."""

    title: str
    symbol: str
    unit: str
    kind: str
    phase: int
    positive: bool
    column: NotRequired[str]


class MeshFiles(dict[str, bytes]):
    """The Gmsh files that a problem names. Each is read once, and stays with the problem if that is pickled."""

    def __init__(self, folder: Path = Path()) -> None:
        self.folder = folder

    def __missing__(self, name: str) -> bytes:
        path = self.folder / name
        if path.stat().st_size > _core.mesh_bytes:
            message = f"{name!r} is larger than the limit of {_core.mesh_bytes >> 20} MiB"
            raise InputError(Issue("mesh.file", "too-large", message))
        return self.setdefault(name, path.read_bytes())


class Problem:
    """A valid problem. What the core tells of it is asked for once, when first needed."""

    def __init__(
        self, text: bytes, overrides: Mapping[str, Any] | None = None, meshes: MeshFiles | None = None
    ) -> None:
        self._meshes = MeshFiles() if meshes is None else meshes
        self.core = _core.Problem(text, to_json(overrides or {}), self._meshes.__getitem__)
        self.stored = self.core.stored()
        """The slot of each stored field, by its name."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem, (self.core.document().encode(), None, self._meshes)

    def revised(self, overrides: Mapping[str, Any]) -> Problem:
        """The same with some changes."""
        return Problem(self.core.document().encode(), overrides, self._meshes)

    @cached_property
    def document(self) -> dict[str, Any]:
        """For the package's own use: a user gets a copy."""
        return json.loads(self.core.document())  # type: ignore[no-any-return]

    @cached_property
    def fields(self) -> dict[str, FieldInfo]:
        """Stored and derived ones, by name."""
        return json.loads(self.core.fields())  # type: ignore[no-any-return]

    @cached_property
    def centres(self) -> list[Array]:
        """Along each axis, from x on. Among polygons all have an entry for each cell."""
        return [read_only(axis) for axis in self.core.centres()]

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """Of a field at one instant."""
        return self.centres[0].shape if self.core.has_polygons else tuple(map(len, reversed(self.centres)))

    @cached_property
    def polygons(self) -> list[Array]:
        """Each cell's corners, as rows of their coordinates."""
        axes, starts = self.core.polygons()
        corners = read_only(np.column_stack(axes))
        return [corners[first:last] for first, last in pairwise(starts.astype(int).tolist())]

    @cached_property
    def cells(self) -> int:
        """How many there are in all."""
        return math.prod(self.shape)

    @property
    def has_units(self) -> bool:
        """They are then SI."""
        return bool(self.fields["p"]["unit"])

    @property
    def of_title(self) -> str:
        """For a `repr`."""
        return f" of {self.document['title']!r}" if self.document.get("title") else ""

    def unit(self, coordinate: str) -> str:
        """Of t, x, y or z; empty if the problem has no units."""
        return {"t": "s", "x": "m", "y": "m", "z": "m"}.get(coordinate, "") if self.has_units else ""

    def give_notices(self) -> None:
        """Warns of what a user should know before a run."""
        if (notices := self.core.notices()) != "[]":
            warn(issues_in(json.loads(notices)))


def read_only(array: Array) -> Array:
    """Locks it, since other arrays are derived from it."""
    array.flags.writeable = False
    return array


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping | range):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise InputError(Issue("", "wrong-type", f"a problem holds numbers, text, lists and dicts, but has {value!r}"))


to_json = json.JSONEncoder(default=_plain).encode

_NUMERICS = {name: name for name in ("cells", "scheme", "order", "cfl", "limiter", "whitham", "sharpen")}
_NUMERICS["allow_crawl"] = "allowCrawl"
_OPTIONS = Options.__optional_keys__

# Any problem can be read as this one. It then tells where the cells are, before it has initial data.
_MESH_ALONE = {
    **{f"{key}.": None for key in ("phase2", "geometry", "boundaries", "sources", "probes", "view", "bodies")},
    "phase1.": {"eos": {"type": "ideal", "gamma": 1.4}},
    "initial.": {"state": {"rho": 1, "u": 0, "p": 1}},
}


def _probe(name: str, place: Any) -> dict[str, Any]:
    coordinates = place if _initial.is_array(place) else [place]
    if len(coordinates) > 3:
        raise InputError(Issue("probes", "wrong-type", f"{name!r} has {len(coordinates)} coordinates"))
    return {"name": name, **dict(zip("xyz", coordinates, strict=False))}


def _overrides(options: Mapping[str, Any]) -> dict[str, Any]:
    """A key that ends in a dot is a path, whose value replaces what is there."""
    if unknown := options.keys() - _OPTIONS:
        raise TypeError(f"there is no option {min(unknown)!r}; the options are {', '.join(sorted(_OPTIONS))}")
    given = {name: value for name, value in options.items() if value is not None}
    for name, example in ("set", '{"initial.left.p1": 2}'), ("probes", '{"gauge": 0.5}'):
        if name in given and not isinstance(given[name], Mapping):
            raise TypeError(f"{name} is a dict such as {example}, and not {type(given[name]).__name__}")
    overrides = {f"{path}.": value for path, value in given.get("set", {}).items()}
    if numerics := {_NUMERICS[name]: value for name, value in given.items() if name in _NUMERICS}:
        overrides["numerics"] = numerics
    if "end_time" in given:
        overrides["endTime"] = given["end_time"]
    if "probes" in given:
        overrides["probes."] = [_probe(name, place) for name, place in given["probes"].items()]
    return overrides


class _NoMeshFiles(MeshFiles):
    def __missing__(self, name: str) -> bytes:
        raise InputError(Issue("initial", "conflict", "arrays and functions need a grid; on a mesh, give formulas"))


def _with_initial(text: bytes, overrides: dict[str, Any], initial: Initial) -> dict[str, Any]:
    if not _initial.needs_mesh(initial):
        return {"initial.": _initial.in_file_form(initial), **overrides}
    if cells := _initial.cells_of(initial):
        overrides = {"numerics.cells.": cells, **overrides}
    of_mesh = {key: value for key, value in overrides.items() if key.startswith(("domain", "parameters", "numerics"))}
    mesh = Problem(text, of_mesh | _MESH_ALONE, _NoMeshFiles())
    mesh.core.require_room()
    return {"initial.": _initial.sampled(initial, mesh.centres, mesh.document["domain"]), **overrides}


def _is_path(source: ProblemLike) -> bool:
    """As on the command line, a file goes before a preset of its name."""
    if not isinstance(source, str):
        return isinstance(source, os.PathLike)
    return "{" not in source and ("." in source or "/" in source or os.path.isfile(source))


def open_problem(source: ProblemLike, options: Mapping[str, Any]) -> Problem:
    """Raises `InputError` with the reader's own messages."""
    overrides, initial, path = _overrides(options), options.get("initial"), None
    if isinstance(source, Mapping):
        if _initial.needs_mesh(source.get("initial")):
            initial = source["initial"] if initial is None else initial
            source = {key: part for key, part in source.items() if key != "initial"}
        text = to_json(source).encode()
    elif _is_path(source):
        text = (path := Path(source)).read_bytes()
    elif isinstance(source, str):
        text = (source if "{" in source else _core.preset_text(source)).encode()
    else:
        raise TypeError(f"a problem is a preset's name, a path or a dict, and not {type(source).__name__}")
    try:
        overrides = overrides if initial is None else _with_initial(text, overrides, initial)
        return Problem(text, overrides, MeshFiles(path.parent) if path else None)
    except InputError as error:
        if path:
            error.add_note(f"The problem is {path}.")
        raise


def problem(problem: ProblemLike, **options: Unpack[Options]) -> dict[str, Any]:
    """Checks a problem, and returns it as a dict with its defaults filled in, to be changed or saved as JSON."""
    return open_problem(problem, options).document


def presets() -> dict[str, dict[str, Any]]:
    """The built-in problems by name, each with its title, description, source, group, dimensions and hasBodies."""
    return {entry.pop("name"): entry for entry in json.loads(_core.presets())}


def materials(at: float = 373.15) -> dict[str, dict[str, Any]]:
    """The materials that a phase may name, with their laws and ranges. Saturated ones are fitted `at` this many K."""
    return {entry.pop("name"): entry for entry in json.loads(_core.materials(at))}
