"""The numbers are the command line's, to the bit."""

import json

import bnlab
import numpy as np
import pytest
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("ignore::bnlab.Notice")


def assert_same(result, table):
    for name in set(table.dtype.names) - {"t", "x", "y", "z"}:
        assert result[name].tobytes() == np.ascontiguousarray(table[name]).tobytes(), name


@pytest.mark.parametrize("name", bnlab.presets())
def test_every_preset(name, columns):
    end_time = bnlab.problem(name)["endTime"] / 20
    result = bnlab.run(name, cells=24, end_time=end_time)
    table = columns("run", name, "--cells", 24, "--end-time", repr(end_time))
    assert list(result) == [name for name in table.dtype.names if name not in "xyz"]
    assert_same(result, table)


def test_instants_and_derived_fields_of_a_plane(columns):
    result = bnlab.run("shock-bubble", cells=(40, 12), frames=4, order=1, threads=2)
    fields = "rho1,v2,p,mach,vorticity,schlieren"
    table = columns("run", "shock-bubble", "--cells", "40x12", "--frames", 4, "--order", 1, "--fields", fields)
    assert_same(result, table)
    table = table.reshape(4, 12, 40)
    assert result["p"].shape == table.shape
    assert_array_equal(result.t, table["t"][:, 0, 0])
    assert_array_equal(result.y, table["y"][0, :, 0])
    assert_array_equal(result.x, table["x"][0, 0])


def test_options_and_settings(columns):
    result = bnlab.run("chs-1", scheme="hllc", order=2, cfl=0.7, limiter="minmod", set={"initial.left.p1": 0.4})
    options = "--scheme", "hllc", "--order", 2, "--cfl", 0.7, "--limiter", "minmod", "--set", "initial.left.p1=0.4"
    assert_same(result, columns("run", "chs-1", *options))


def test_history_and_totals_of_a_run_of_many_moments(columns):
    result = bnlab.run("valve", cells=3000, end_time=0.02, totals=True)
    run = "run", "valve", "--cells", 3000, "--end-time", 0.02, "-o", "end.csv"
    for series, table in [
        (result.history("valve"), columns(*run, "--history", "-", "--fields", "p,u,T")),
        (result.totals(), columns(*run, "--totals", "-")),
    ]:
        assert_array_equal(series.t, table["t"])
        assert_same(series, table)


@pytest.mark.parametrize(("name", "solution"), [("chs-2", 1), ("three-solutions", 3), ("vortex", 1)])
def test_exact_solutions(name, solution, columns):
    times = [0, bnlab.problem(name)["endTime"] / 2]
    choice = ["--solution", solution] * (solution > 1)
    table = columns("exact", name, "--cells", 30, "--times", f"0,{times[1]!r}", *choice)
    assert_same(bnlab.exact(name, cells=30, times=times, solution=solution), table)


def test_waves(command):
    assert bnlab.waves("chs-1") == json.loads(command("exact", "chs-1", "--waves"))


def test_convergence(columns):
    study = bnlab.converge("chs-1", cells=[20, 40], scheme=["rusanov", "sided"], order=2)
    table = columns("converge", "chs-1", "--cells", "20,40", "--scheme", "rusanov,sided", "--order", 2)
    assert list(study.scheme) == ["rusanov", "rusanov", "sided", "sided"]
    assert_array_equal(study.cells, table["cells"])
    assert_same(study.errors, table[list(study.errors)])
    np.testing.assert_allclose(study.rates["p2"], table["rate_p2"], rtol=1e-5)


def test_check_of_files_and_of_arrays(command, tmp_path):
    command("run", "chs-1", "-o", "mine.csv")
    errors = json.loads(command("check", "chs-1", "mine.csv", "--json"))["files"][0]["errors"]
    result = bnlab.run("chs-1")
    assert bnlab.check("chs-1", tmp_path / "mine.csv").files[0]["errors"] == errors
    assert bnlab.check("chs-1", result).files[0]["errors"] == errors
    arrays = {"x": result.x, "p2": result["p2"]}
    assert bnlab.check("chs-1", arrays, max_error=1.01 * errors["p2"]["l1"])
    missed = bnlab.check("chs-1", arrays, max_error=0.99 * errors["p2"]["l1"])
    assert not missed
    assert "FAILED" in str(missed)


def test_checkpoints_pass_both_ways(command, columns, tmp_path):
    simulation = bnlab.Simulation("quadrants", cells=16)
    simulation.step(3)
    simulation.save(tmp_path / "state")
    assert_same(simulation.run(), columns("run", "quadrants", "--resume", "state"))

    command("run", "chs-1", "--end-time", 0.1, "--checkpoint", "state")
    resumed = bnlab.Simulation.load(tmp_path / "state", end_time=0.15)
    assert resumed.time == 0.1
    assert_same(resumed.run(), columns("run", "chs-1", "--resume", "state"))
    assert [path.name for path in tmp_path.iterdir()] == ["state"]
