"""Figures, xarray, the widget's Python side, and the notebook."""

import io
from pathlib import Path

import bnlab
import matplotlib.pyplot as plt
import nbclient
import nbformat
import numpy as np
import pytest
from numpy.testing import assert_array_equal


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def legend(figure):
    figure.savefig(io.BytesIO())  # A label that cannot be set fails only now.
    return [text.get_text() for each in figure.legends for text in each.get_texts()]


def test_profiles_lie_beside_the_exact_solution():
    result = bnlab.run("sod", times=[0.1, 0.2])
    figure = result.plot("p1")
    assert legend(figure) == ["$t = 0.1$", "$t = 0.2$", "exact"]
    *_, computed, _, exact = figure.axes[0].lines
    assert_array_equal(computed.get_ydata(), result["p1"][1])
    assert np.interp(0.6, *exact.get_data()) == pytest.approx(0.30313, rel=1e-4)


def test_phases_have_their_names_and_are_drawn_only_where_they_are():
    figure = bnlab.run("water-air", cells=50, set={"title": r"costs $5 \nothing $"}).plot()
    assert legend(figure) == ["air", "water", "exact"]
    density = figure.axes[1]
    assert (density.get_xlabel(), density.get_ylabel()) == ("$x$ (m)", "Density $ρ_1$, $ρ_2$ (kg/m³)")
    assert np.isnan(density.lines[0].get_ydata()[[0, -1]]).tolist() == [True, False]


def test_a_phase_without_a_name_has_that_of_its_material():
    materials = {"phase1": {"material": "air"}, "phase2": {"material": "water"}}
    start = bnlab.Simulation("chs-1", set=materials, initial={"alpha1": 0.5, "u": 0, "p": 1e5, "T": 293})
    assert legend(start.plot(exact=False)) == ["air", "water"]


def test_runs_overlay_on_the_callers_axes():
    figure, axes = plt.subplots()
    for order in 1, 2:
        assert bnlab.run("sod", order=order).plot("rho", ax=axes, label=f"order {order}", lw=2) is figure
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["order 1", "order 2", "exact"]
    with pytest.raises(bnlab.InputError, match="must be 3 axes"):
        bnlab.run("sod").plot(ax=axes)


def test_a_map_is_upright_and_its_mirror_image_turns_v():
    result = bnlab.run("shock-bubble", cells=40, frames=2)
    figure = result.plot("v", vmax=50)
    legend(figure)
    (image,) = figure.axes[1].images
    assert (image.origin, image.get_extent(), image.norm.vmax) == ("lower", [0.09, 0.268, -0.0445, 0.0445], 50)
    assert_array_equal(image.get_array(), np.vstack([-result["v"][1, ::-1], result["v"][1]]))


def test_series_in_time_and_studies_are_labelled():
    result = bnlab.run("simpson", cells=20, totals=True, frames=9)
    figure = result.history().plot()
    assert legend(figure)[-1] == "measured"
    assert figure.legends[0].get_title().get_text().startswith("Measured: Simpson")
    assert result.totals().plot("flowLeft").axes[0].get_ylabel() == "Flow at the left (kg/s)"
    assert result.plot("p").axes[-1].get_ylabel() == "$t$ (s)"
    study = bnlab.converge("sod", cells=[20, 40], order=[1, 2], scheme="sided")
    assert legend(study.plot()) == ["sided, order 1", "sided, order 2"]


def test_a_long_legend_leaves_the_panels_their_height():
    figure = bnlab.Simulation("edwards").history().plot()
    assert len(legend(figure)) > 5
    assert figure.axes[0].get_position().height * figure.get_figheight() > 1.8


def test_xarray_has_coordinates_and_units_and_no_copy():
    result = bnlab.run("shock-bubble", cells=20, frames=2, probes={"a": (0.2, 0.01)})
    data = result.to_xarray("rho1", "speed")
    assert data["rho1"].dims == ("t", "y", "x")
    assert [data[name].attrs["units"] for name in ("rho1", "speed", "y", "t")] == ["kg/m^3", "m/s", "m", "s"]
    assert np.shares_memory(data["rho1"].values, result["rho1"])
    assert data["rho1"].sel(t=0, x=0.1, y=0.04, method="nearest") == 1.225
    assert result.history().to_xarray()["p1"].sel(probe="a")[0] == pytest.approx(101325)
    assert "units" not in bnlab.run("sod").to_xarray()["p1"].attrs


def test_the_widget_checks_its_problem():
    widget = bnlab.widget("chs-1", cells=40, autoplay=True)
    assert (widget.problem["numerics"]["cells"], widget.attributes) == (40, {"autoplay": True})
    widget.problem = "sod"
    assert widget.problem == bnlab.problem("sod")
    with pytest.raises(bnlab.InputError):
        widget.problem = {"endTime": 1}
    with pytest.raises(TypeError, match="autoplay"):
        bnlab.widget("sod", autoplya=True)


def test_a_widget_without_its_script_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr("bnlab._widget.SCRIPT", tmp_path / "bn-lab.js")
    with pytest.raises(FileNotFoundError, match=r"build-wasm\.sh"):
        bnlab.widget("sod")


def test_the_notebook_runs_and_draws(monkeypatch, tmp_path):
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(Path(__file__).parents[2] / "python/tour.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 5
    assert not any("Notice" in output.get("text", "") for output in outputs)
