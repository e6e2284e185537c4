"""Initial data as arrays and functions, put into the forms of a problem file. The core then checks them."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, Issue

Array: TypeAlias = NDArray[np.float64]
Initial: TypeAlias = Mapping[str, Any] | Callable[..., Mapping[str, Any]]

_FORMS = {"state", "shapes", "x0", "left", "right", "regions", "profile"}


def is_array(value: object) -> bool:
    """As against a number or a formula."""
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _state_of(initial: Mapping[str, Any]) -> Mapping[str, Any]:
    state = initial.get("state") if _FORMS & initial.keys() else initial
    return state if isinstance(state, Mapping) else {}


def needs_mesh(initial: object) -> bool:
    """Whether it holds a function or an array."""
    values = _state_of(initial).values() if isinstance(initial, Mapping) else ()
    return callable(initial) or any(callable(value) or is_array(value) for value in values)


def cells_of(initial: Initial) -> int | list[int] | None:
    """The mesh that its arrays imply, as `numerics.cells` gives it."""
    shapes = [] if callable(initial) else [np.shape(value) for value in _state_of(initial).values() if is_array(value)]
    if not shapes:
        return None
    shape = max(shapes, key=lambda shape: (len(shape), np.prod(shape)))
    return shape[0] if len(shape) == 1 else list(shape[::-1])


def _on_mesh(name: str, value: Any, shape: tuple[int, ...]) -> Any:
    try:
        return np.broadcast_to(np.asarray(value).astype(float, casting="same_kind"), shape).tolist()
    except (TypeError, ValueError):
        message = (
            f"must be real numbers of the mesh's shape, {shape}, but is {np.asarray(value).dtype} of {np.shape(value)}"
        )
        raise InputError(Issue(f"initial.{name}", "wrong-type", message)) from None


def in_file_form(initial: Initial) -> Initial:
    """A state alone is the one state of the domain."""
    return {"state": initial} if isinstance(initial, Mapping) and not _FORMS & initial.keys() else initial


def sampled(initial: Initial, centres: list[Array], domain: Any) -> Mapping[str, Any]:
    """Calls its functions at the centres. Arrays become a profile in a tube, and images in a plane or a box."""
    grids = np.meshgrid(*centres[::-1], indexing="ij")[::-1]
    whole = in_file_form(initial(*grids) if callable(initial) else initial)
    if not isinstance(whole, Mapping):
        raise InputError(Issue("initial", "wrong-type", "its function must return a dict of fields"))
    state = {name: value(*grids) if callable(value) else value for name, value in _state_of(whole).items()}
    arrays = {name: _on_mesh(name, value, grids[0].shape) for name, value in state.items() if is_array(value)}
    if not arrays:
        return {**whole, "state": state} if state else whole
    if len(centres) > 1:
        return {**whole, "state": state | {name: {**domain, "values": rows} for name, rows in arrays.items()}}
    # A profile has a list for each field, but this one word in place of a temperature's.
    rest = {name: value for name, value in state.items() if name not in arrays}
    profile = {name: value if value == "saturation" else [value] * len(centres[0]) for name, value in rest.items()}
    profile |= arrays
    return {key: part for key, part in whole.items() if key != "state"} | {"profile": {"x": centres[0], **profile}}
