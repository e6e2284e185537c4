"""Figures by matplotlib. They keep to the user's own style, and set none of its parameters."""

from __future__ import annotations

import contextlib
import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import CenteredNorm, Normalize, PowerNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ._errors import ComputationError, InputError, Issue
from ._exact import solve
from ._initial import Array
from ._problem import Problem
from ._slicing import cut_solids

if TYPE_CHECKING:
    from ._arrays import AxesLike, Fields
    from ._convergence import Convergence
    from ._histories import History, Totals
    from ._results import Result

_TRACE = 1e-5  # A phase that fills less of a cell than this is not drawn there.
_SOLID = "#968c7d"
_MOST_IN_LEGEND = 6  # More instants than this get a colour bar, or in a plane are thinned out.


def _text(words: str) -> str:
    """A user's words, which are not to be read as mathematics."""
    return words.replace("$", r"\$")


def _with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _symbol(problem: Problem, name: str) -> str:
    symbol = problem.fields[name]["symbol"] if name in problem.fields else name
    return f"${symbol}_{name[-1]}$" if name[-1].isdigit() else f"${symbol}$"


def _label(problem: Problem, names: Sequence[str]) -> str:
    """Of an axis that shows these fields, all of one kind."""
    info = problem.fields[names[0]]
    title = info["title"] + ("," if info["title"].endswith((" x", " y", " z")) else "")
    return _with_unit(f"{title} {', '.join(_symbol(problem, name) for name in names)}", info["unit"])


def _coordinate(problem: Problem, name: str) -> str:
    return _with_unit(f"${name}$", problem.unit(name))


def _instant(problem: Problem, time: float) -> str:
    digits, _, exponent = (f"{time:.3e}" if 0 < time < 1e-3 else f"{time:.4g}").partition("e")
    digits = f"{float(digits):g}"
    power = rf" \times 10^{{{int(exponent)}}}" if exponent else ""
    return f"$t = {digits}{power}$ {problem.unit('t')}".strip()


def _phase(problem: Problem, name: str) -> str:
    phase = problem.document[f"phase{name[-1]}"]
    return _text(phase.get("name") or phase.get("material") or f"phase {name[-1]}")


def _present(fields: Fields, name: str) -> Array:
    """NaN where the field's phase is absent, since its values mean nothing there."""
    values = fields[name]
    if not name[-1].isdigit() or name == "alpha1":
        return values
    fraction = fields["alpha1"] if name[-1] == "1" else 1 - fields["alpha1"]
    return np.where(fraction > _TRACE, values, np.nan)


def _usual_fields(problem: Problem) -> list[str]:
    """Two equal phases stand for one fluid."""
    return ["rho", "u", "p"] if problem.document.get("view", {}).get("oneFluid") else list(problem.stored)


class _Sheet:
    """The panels of a new figure, or those that the caller gave."""

    def __init__(
        self,
        ax: AxesLike,
        count: int,
        columns: int = 0,
        size: tuple[float, float] | None = None,
        layout: Any = "constrained",
    ) -> None:
        self.is_own = ax is None
        if ax is None:
            columns = columns or (count if count < 4 else math.ceil(count / 2))
            rows = math.ceil(count / columns)
            width, height = size or ((5.5, 3.6) if count == 1 else (3.3, 2.6))
            _, grid = plt.subplots(rows, columns, figsize=(width * columns, height * rows + 0.5), layout=layout)
            self.axes: list[Axes] = list(np.ravel(grid))
            while len(self.axes) > count:  # Of seven fields the gap is under alpha1, so that the phases line up.
                self.axes.pop(columns if count == 7 else -1).remove()
        else:
            self.axes = list(np.ravel(np.array(ax, dtype=object)))
        if len(self.axes) != count:
            raise InputError(Issue("ax", "conflict", f"must be {count} axes, or name as many fields as there are axes"))
        self.figure: Figure = self.axes[0].figure.figure

    def finish(self, problem: Problem, *subtitles: str, credits: Iterable[str] = ()) -> Figure:
        """Adds the title, and one legend for all panels, with the credits for any measured points above it."""
        entries = {}
        for axes in self.axes:
            if axes.get_xscale() == axes.get_yscale() == "linear":
                axes.ticklabel_format(useMathText=True, scilimits=(-3, 4))
            handles, labels = axes.get_legend_handles_labels()
            entries.update(dict(zip(labels, handles, strict=True)))
        entries = dict(sorted(entries.items(), key=lambda entry: entry[0] in ("exact", "measured")))
        lines = [line for credit in credits for line in textwrap.wrap(f"Measured: {credit}", 70)]
        heading: dict[str, Any] = {"title": _text("\n".join(lines)), "title_fontsize": "small"}
        if self.is_own:
            self.figure.suptitle(", ".join(filter(None, [_text(problem.document.get("title", "")), *subtitles])))
        if self.is_own and len(entries) > 1:
            columns = max(1, int(self.figure.get_figwidth() * 9 / (max(map(len, entries)) + 4)))
            self.figure.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False, **heading
            )
            more_lines = math.ceil(len(entries) / columns) - 1 + len(lines)
            self.figure.set_figheight(self.figure.get_figheight() + 0.2 * more_lines)
        elif len(entries) > 1:
            self.axes[0].legend(entries.values(), entries, **heading)
        return self.figure


def _exact_curves(result: Result) -> Result | None:
    """Finely sampled. None where the problem has no exact solution."""
    with contextlib.suppress(ComputationError, InputError):
        return solve(result._problem.revised({"numerics": {"cells": 2000}}), result.t)[0]
    return None


def plot_profiles(result: Result, fields: Sequence[str], exact: bool, ax: AxesLike, style: dict[str, Any]) -> Figure:
    """A panel for each field. At one instant the usual fields of one kind share theirs."""
    problem, times = result._problem, result.t.ravel()
    values = {name: _present(result, name).reshape(len(times), -1) for name in fields or _usual_fields(problem)}
    shared = not fields and len(times) == 1 and not problem.document.get("view", {}).get("apart")
    panels: dict[str, list[str]] = {}
    for name in values:
        panels.setdefault(problem.fields[name]["kind"] if shared else name, []).append(name)
    sheet = _Sheet(ax, len(panels))
    curves = _exact_curves(result) if exact else None
    scale = plt.cm.ScalarMappable(Normalize(times[0], times[-1] + 0.1 * (times[-1] - times[0])), "viridis")

    def look(name: str, time: float, partners: int) -> dict[str, Any]:
        if len(times) > _MOST_IN_LEGEND:
            return {"color": scale.to_rgba(np.array(time)), "linewidth": 1}
        if len(times) > 1:
            return {"label": _instant(problem, time)}
        numerics = problem.document["numerics"]
        computed = f"{numerics['scheme']}, order {numerics['order']}, {len(result.x)} cells"
        return {"label": _phase(problem, name) if partners else computed if result._record else "exact"}

    has_partners = any(len(names) > 1 for names in panels.values())
    marks = {"marker": "o", "markersize": 2.5, "linewidth": 0.6} if len(result.x) <= 100 and curves else {}
    for axes, names in zip(sheet.axes, panels.values(), strict=True):
        for name in names:
            for time, row in zip(times, values[name], strict=True):
                axes.plot(result.x, row, **_merged(marks, look(name, time, has_partners), style))
            if curves and len(times) <= _MOST_IN_LEGEND:
                axes.plot(curves.x, _present(curves, name).T, color=plt.rcParams["text.color"], lw=0.7, label="exact")
        axes.set(xlabel=_coordinate(problem, "x"), ylabel=_label(problem, names), xlim=problem.document["domain"])
        _steady_axis(axes)
    if len(times) > _MOST_IN_LEGEND:
        sheet.figure.colorbar(scale, ax=sheet.axes, label=_coordinate(problem, "t")).ax.set_ylim(times[0], times[-1])
    return sheet.finish(problem, _instant(problem, times[0]) if len(times) == 1 else "")


def _merged(*styles: dict[str, Any]) -> dict[str, Any]:
    """A later one wins, whether it says `lw` or `linewidth`."""
    return {key: value for style in styles for key, value in normalize_kwargs(style, Line2D).items()}


def _steady_axis(axes: Axes) -> None:
    """A field that is constant but for rounding is drawn as constant."""
    low, high = axes.dataLim.intervaly
    if 0 < high - low < 1e-9 * abs(high):
        axes.set_ylim(high - 0.05 * abs(high), high + 0.05 * abs(high))


def _colours(problem: Problem, name: str, values: Array) -> dict[str, Any]:
    """One scale for all instants. A field with both signs is white at 0."""
    info, known = problem.fields[name], values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if known.size else (0, 1)
    if info["kind"] == "gradient":
        return {"cmap": "Greys", "norm": PowerNorm(0.4, 0, high)}
    if not info["positive"] and low < 0 < high:
        return {"cmap": "RdBu_r", "norm": CenteredNorm(halfrange=max(-low, high))}
    return {"cmap": "viridis", "norm": Normalize(low, high)}


def _draw_map(
    axes: Axes, values: Array, cells: list[Array], extent: tuple[float, float, float, float], style: dict[str, Any]
) -> ScalarMappable:
    """A grid as an image, or else the polygons on the colour of what is solid."""
    if not cells:
        return axes.imshow(values, origin="lower", extent=extent, **style)
    limits = style.pop("vmin", None), style.pop("vmax", None)
    polygons = PolyCollection(cells, array=values, **{"antialiased": False, "rasterized": True} | style)
    polygons.set_clim(*limits)
    polygons.set_cmap(polygons.get_cmap().with_extremes(bad=axes.get_facecolor()))
    axes.add_collection(polygons, autolim=False)
    axes.set(xlim=extent[:2], ylim=extent[2:], aspect="equal", facecolor=_SOLID)
    return polygons


def _extent(problem: Problem) -> dict[str, list[float]]:
    """The ends of each axis."""
    if domain := problem.document.get("domain"):
        return dict(domain)
    corners = np.concatenate(problem.polygons).T
    return {name: [along.min(), along.max()] for name, along in zip("xyz", corners, strict=False)}


def _slice(problem: Problem, domain: dict[str, list[float]], place: dict[str, float]) -> tuple[int, float]:
    """The axis across a slice, and its place on that."""
    place = place or problem.document.get("view", {}).get("slice") or {"z": sum(domain["z"]) / 2}
    if len(place) > 1:
        raise InputError(Issue(max(place), "conflict", f"cannot go with {min(place)}; one coordinate chooses a slice"))
    ((name, value),) = place.items()
    low, high = domain[name]
    if not low <= value <= high:
        raise InputError(Issue(name, "out-of-range", f"must be from {low:g} to {high:g}, but is {value:g}"))
    return "xyz".index(name), value


def plot_maps(
    result: Result, fields: Sequence[str], place: dict[str, float], ax: AxesLike, style: dict[str, Any]
) -> Figure:
    """A map for each field and instant, in true proportions, with its mirror image if the problem asks for one."""
    problem, view = result._problem, result._problem.document.get("view", {})
    names, times = fields or [view.get("field", "rho")], result.t.ravel()
    shown = np.unique(np.linspace(0, len(times) - 1, _MOST_IN_LEGEND).round().astype(int))
    maps = {name: _present(result, name).reshape(len(times), *problem.shape)[shown] for name in names}
    across, up, subtitle, is_mirrored = "x", "y", "", view.get("mirror")
    cells, domain = problem.polygons if problem.core.has_polygons else [], _extent(problem)
    if result.z is not None:
        axis, at = _slice(problem, domain, place)
        across, up = (name for name in "xyz" if name != "xyz"[axis])
        if cells:
            cut, cells = cut_solids(cells, axis, at)
            if not cut:
                raise InputError(Issue("xyz"[axis], "out-of-range", f"there is no fluid at {at:g}"))
            maps = {name: values[:, cut] for name, values in maps.items()}
            is_mirrored = is_mirrored and up == "y"
        else:
            layer = int(np.argmin(np.abs(problem.centres[axis] - at)))
            at = problem.centres[axis][layer]
            maps = {name: values.take(layer, axis=3 - axis) for name, values in maps.items()}
            is_mirrored = is_mirrored and problem.document["boundaries"]["bottom" if up == "y" else "back"] == "wall"
        subtitle = f"${'xyz'[axis]} = {at:.4g}$ {problem.unit('x')}".strip()
    (left, right), (bottom, top) = domain[across], domain[up]
    if is_mirrored:
        odd = ["transverse" if up == "y" else "spanwise", "vorticity" if result.z is None else ""]
        cells = [cell * (1, -1) + (0, 2 * bottom) for cell in reversed(cells)] + cells
        bottom = 2 * bottom - top
        for name, values in maps.items():
            sign = -1 if problem.fields[name]["kind"] in odd else 1
            maps[name] = np.concatenate([sign * values[:, ::-1], values], axis=1)

    count, aspect = len(names) * len(shown), min(max((top - bottom) / (right - left), 0.15), 3)
    columns = len(shown) if len(names) > 1 and len(shown) > 1 else 2 if count == 4 else min(count, 3)
    width = min(4.6 / max(aspect, 1), 9.5 / columns)
    bars = 1 if len(shown) == 1 else 1 / columns
    sheet = _Sheet(ax, count, columns, (width + 0.6 + bars, width * aspect + 0.6), "compressed")
    for k, (name, values) in enumerate(maps.items()):
        colours = _colours(problem, name, values)
        if style.keys() & {"vmin", "vmax"}:
            colours = {"cmap": colours["cmap"], "vmin": colours["norm"].vmin, "vmax": colours["norm"].vmax}
        row = sheet.axes[k * len(shown) : (k + 1) * len(shown)]
        for axes, time, frame in zip(row, times[shown], values, strict=True):
            image = _draw_map(axes, frame, cells, (left, right, bottom, top), colours | style)
            axes.set(xlabel=_coordinate(problem, across), ylabel=_coordinate(problem, up))
            if len(times) > 1:
                axes.set_title(_instant(problem, time), fontsize="medium")
        bar = sheet.figure.colorbar(image, ax=row, label=_label(problem, [name]))
        bar.ax.ticklabel_format(axis="y", useMathText=True, scilimits=(-3, 4))
    return sheet.finish(problem, subtitle, _instant(problem, times[0]) if len(times) == 1 else "")


def plot_history(history: History, fields: Sequence[str], ax: AxesLike, style: dict[str, Any]) -> Figure:
    """A panel for each field, with a curve for each probe. By default a probe shows only what it has measured."""
    problem = history._problem
    names = fields or list(dict.fromkeys(points["field"] for points in history._measured if points)) or ["p"]
    values = {name: _present(history, name).reshape(len(history.t), -1).T for name in names}
    sheet = _Sheet(ax, len(names))
    credits = {}
    for axes, (name, curves) in zip(sheet.axes, values.items(), strict=True):
        for k, (probe, curve, points) in enumerate(zip(history.probes, curves, history._measured, strict=True)):
            if not fields and points and points["field"] != name:
                continue
            colour = {"color": f"C{k}"} if sheet.is_own else {}  # A probe has one colour in all panels.
            (line,) = axes.plot(history.t, curve, **_merged({"label": _text(probe)}, colour, style))
            if points and points["field"] == name:
                axes.plot(points["t"], points["values"], "o", color=line.get_color(), mfc="none", label="measured")
                credits[points["credit"]] = True
        axes.set(xlabel=_coordinate(problem, "t"), ylabel=_label(problem, [name]))
        axes.margins(x=0)
    return sheet.finish(problem, _text(history.probes[0]) if len(history.probes) == 1 else "", credits=credits)


def plot_totals(totals: Totals, names: Sequence[str], ax: AxesLike, style: dict[str, Any]) -> Figure:
    """A panel for each total. By default, for each that is not 0 throughout."""
    values = {name: totals[name] for name in names or [name for name in totals if totals[name].any()]}
    sheet = _Sheet(ax, len(values))
    for axes, (name, curve) in zip(sheet.axes, values.items(), strict=True):
        first = (
            1 if name.startswith(("flow", "force", "heat")) else 0
        )  # A mean over the step before, so none at the start.
        axes.plot(totals.t[first:], curve[first:], **style)
        axes.set(xlabel=_coordinate(totals._problem, "t"), ylabel=_text(_with_unit(*totals._describe(name))))
        axes.margins(x=0)
        _steady_axis(axes)
    return sheet.finish(totals._problem)


def plot_convergence(study: Convergence, fields: Sequence[str], ax: AxesLike, style: dict[str, Any]) -> Figure:
    """A panel for each field that has an error, with a line for each scheme and order."""
    problem = study._problem
    usual = ["rho1", "u1", "p1"] if problem.document.get("view", {}).get("oneFluid") else study.errors
    names = fields or [name for name in usual if np.any(study.errors[name] > 1e-13)] or list(usual)
    if unknown := set(names) - study.errors.keys():
        raise InputError(Issue("field", "unknown-name", f"{min(unknown)!r} has no errors; use {list(study.errors)}"))
    sheet = _Sheet(ax, len(names))
    for axes, name in zip(sheet.axes, names, strict=True):
        for scheme, order in dict.fromkeys(zip(study.scheme, study.order, strict=True)):
            own = (study.scheme == scheme) & (study.order == order)
            cells, errors, rate = study.cells[own], study.errors[name][own], study.rates[name][own][-1]
            (line,) = axes.loglog(cells, errors, **_merged({"marker": "o", "label": f"{scheme}, order {order}"}, style))
            if not math.isnan(rate):
                axes.text(cells[-1], errors[-1], f"  {rate:.2f}", color=line.get_color(), va="center", size="small")
        meshes = np.unique(study.cells)
        axes.set_xticks(meshes, map(str, meshes))
        axes.set_xticks([], minor=True)
        if axes.dataLim.y1 > 10 * axes.dataLim.y0:
            axes.tick_params(axis="y", which="minor", labelleft=False)
        axes.set_xlim(right=meshes[-1] * (meshes[-1] / meshes[0]) ** 0.2 * 1.1)
        axes.set(xlabel="Cells", ylabel=f"$L^1$ error of {_symbol(problem, name)}")
    return sheet.finish(problem)
