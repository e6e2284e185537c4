"""The widget's class, apart so that the package can be imported without anywidget."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ._problem import open_problem
from ._widget import SCRIPT

ATTRIBUTES = (
    "schemes",
    "fields",
    "exact",
    "time",
    "autoplay",
    "loop",
    "speed",
    "controls",
    "views",
    "tab",
    "sliders",
    "theme",
)


class Widget(anywidget.AnyWidget):
    """``<bn-lab>`` in a notebook. ``observe(function, "problem")`` tells of each edit."""

    # One element serves all the widgets of a page, so only the first runs its script.
    _esm = "\n".join(
        [
            'if (!customElements.get("bn-lab")) (function () {',
            SCRIPT.read_text(encoding="utf-8"),
            "}).call(window);",
            Path(__file__).with_name("widget.js").read_text(encoding="utf-8"),
        ]
    )

    problem = traitlets.Any().tag(sync=True)
    """The problem that is shown, as a dict. It may be given a name, a path or a dict."""
    attributes = traitlets.Dict().tag(sync=True)
    """Those of the element."""

    @traitlets.validate("problem")
    def _read(self, proposal: Any) -> dict[str, Any]:
        return open_problem(proposal["value"], {}).document
