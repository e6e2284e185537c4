"""The live figure, in a notebook."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._problem import Options, ProblemLike, open_problem

if TYPE_CHECKING:
    from ._anywidget import Widget

SCRIPT = Path(__file__).with_name("bn-lab.js")


def widget(problem: ProblemLike = "chs-1", **settings: Any) -> Widget:
    """The live figure of a problem, for a notebook. It computes in the browser, and has the page's editor.

    The widget's `problem` is the dict as it has been edited there, ready for `run`. Assigning to it shows another.

    Takes the `Options` of `run`, and the attributes of ``<bn-lab>``, such as ``fields="p1,p2"``, ``autoplay=True``,
    ``schemes=["sided", "rusanov"]``, ``controls="playback"`` or ``sliders="left.p1 0.1..1"``.
    """
    if not SCRIPT.exists():
        raise FileNotFoundError(
            f"This build of bnlab has no {SCRIPT.name}, the script of the live figure. Install a wheel, which has it. "
            f"Or run ./build-wasm.sh in a checkout, and then copy dist/{SCRIPT.name} to {SCRIPT.parent} "
            "or install the package from there again."
        )
    from ._anywidget import ATTRIBUTES, Widget

    attributes = {name: settings.pop(name) for name in ATTRIBUTES if name in settings}
    if unknown := settings.keys() - Options.__optional_keys__:
        known = ", ".join(sorted([*Options.__optional_keys__, *ATTRIBUTES]))
        raise TypeError(f"there is no setting {min(unknown)!r}; the settings are {known}")
    return Widget(problem=open_problem(problem, settings).document, attributes=attributes)
