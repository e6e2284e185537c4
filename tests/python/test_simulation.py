"""Stepping, memory, threads, Ctrl+C, faults and notices."""

import copy
import gc
import pickle
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import bnlab
import numpy as np
import pytest
from numpy.testing import assert_array_equal


def test_sod_has_toros_star_state():
    result = bnlab.run("sod", cells=400, order=2)
    star = np.searchsorted(result.x, 0.6)
    assert (result.t, result.y, result["p"].shape) == (0.2, None, (400,))
    assert [result[name][star] for name in ("rho1", "u1", "p1")] == pytest.approx([0.42632, 0.92745, 0.30313], rel=2e-3)


def test_an_instant_is_the_run_with_that_end_time():
    result = bnlab.run("sod", times=[0.2, 0.1])
    assert list(result.t) == [0.1, 0.2]
    assert_array_equal(result["p1"][0], bnlab.run("sod", end_time=0.1)["p1"])
    assert_array_equal(result.at(0.11)["c1"], bnlab.run("sod", times=0.1)["c1"])
    tube = bnlab.Simulation("sod")
    assert tube.step(10) == tube.steps == 10
    tube.advance_to(0.1)
    assert (tube.time, tube.done) == (0.1, False)
    assert_array_equal(tube["p1"], result["p1"][0])
    assert tube.step(10**6) < 200
    assert (tube.done, tube.step()) == (True, 0)


def test_an_array_keeps_its_values_and_outlives_its_run():
    tube = bnlab.Simulation("valve", totals=True)
    tube.step(5)
    arrays = [tube["u"], tube["T"], tube.x, tube.history(0)["p"], tube.totals()["mass1"]]
    copies = [array.copy() for array in arrays]
    tube.restore(bnlab.Simulation("valve").checkpoint())
    tube.advance_to(0.1)
    assert not np.array_equal(tube["u"], copies[0])
    del tube
    gc.collect()
    bnlab.run("valve", set={"parameters.speed": 0.5})
    for array, kept in zip(arrays, copies, strict=True):
        assert_array_equal(array, kept)
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_a_field_of_a_million_cells_is_read_without_a_copy():
    tube = bnlab.Simulation("sod", cells=10**6)
    result = tube.result()
    tracemalloc.start()
    fields = [tube["p1"], result["p1"], *result.values()]
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert allocated < 10**6
    assert np.shares_memory(fields[0], fields[1])
    assert fields[0].flags.c_contiguous


def test_going_back_and_forking_repeat_the_run_with_its_histories():
    def everything(result):
        return np.concatenate([result["p"], result.history("valve")["p"], result.totals()["flowLeft"]])

    straight = everything(bnlab.run("valve", totals=True))
    tube = bnlab.Simulation("valve", totals=True)
    tube.step(20)
    checkpoint, forks = tube.checkpoint(), [copy.copy(tube), copy.deepcopy(tube), pickle.loads(pickle.dumps(tube))]
    tube.advance_to(0.5)
    tube.restore(checkpoint)
    assert len(tube.history().t) == len(tube.totals().t) == 21
    for simulation in [tube, *forks]:
        assert_array_equal(everything(pickle.loads(pickle.dumps(simulation.run()))), straight)
    with pytest.raises(bnlab.InputError, match='differs in "domain"'):
        bnlab.Simulation("sod").restore(checkpoint)
    with pytest.raises(bnlab.InputError, match="cut short"):
        tube.restore(checkpoint[:-1])


def test_a_checkpoint_of_format_1_opens():
    kept = Path(__file__).parents[1] / "cli/files/kept.checkpoint"
    # The slip of two uniform phases decays as exp(-2 t) about a mean velocity of 1.
    assert bnlab.Simulation.load(kept, end_time=0.5).run()["u2"] == pytest.approx(1 - np.exp(-1))


def test_the_valve_has_joukowskys_pressure():
    gauges = bnlab.run("valve", probes={"middle": 50, "end": 100}).history()
    assert (gauges.probes, gauges["p"].shape) == (["middle", "end"], (len(gauges.t), 2))
    assert gauges["p"][:, 1].max() - 2e6 == pytest.approx(998 * 1482, rel=0.02)


def test_other_threads_run_during_a_step():
    tube, go, ticks = bnlab.Simulation("sod", cells=400_000, scheme="sided"), threading.Event(), []
    thread = threading.Thread(target=lambda: go.wait() and ticks.append(1))
    thread.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # The other thread then runs only if this one lets go of the lock.
    try:
        go.set()
        tube.step(100)
        assert ticks
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_threads_may_share_a_simulation_or_run_their_own():
    def pressure(p):
        return bnlab.run("sod", set={"initial.right.p1": p, "initial.right.p2": p})["p1"]

    tube = bnlab.Simulation("sod", cells=2000)
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(pressure, [0.1, 0.2, 0.3])), list(map(pressure, [0.1, 0.2, 0.3])))
        assert sum(pool.map(tube.step, [50] * 8)) == tube.steps == 400
    assert_array_equal(tube.run()["p1"], bnlab.run("sod", cells=2000)["p1"])


def interrupt_after(limit):
    return lambda share: share > limit and signal.raise_signal(signal.SIGINT)


def test_ctrl_c_leaves_a_run_readable():
    with pytest.raises(KeyboardInterrupt) as stop:
        bnlab.run("sod", cells=3000, times=[0.01, 0.2], progress=interrupt_after(0.3))
    result = stop.value.result
    assert result.t[0] == 0.01 < 0.06 < result.t[1] < 0.2
    assert_array_equal(result["p1"], bnlab.run("sod", cells=3000, times=result.t)["p1"])
    with pytest.raises(KeyboardInterrupt):
        bnlab.converge("sod", cells=[1000, 3000], progress=interrupt_after(0))


def test_a_long_run_shows_progress_and_wipes_it(monkeypatch, capsys):
    seconds = iter(range(10**6))
    monkeypatch.setattr("bnlab._progress.monotonic", lambda: next(seconds))
    bnlab.run("sod", cells=2000)
    assert capsys.readouterr().err == ""  # This is no terminal.
    bnlab.run("sod", cells=2000, progress=True)
    *lines, blank, end = capsys.readouterr().err.split("\r")
    assert "100%  t = 0.2" in lines[-1]
    assert (blank.strip(), end) == ("", "")


def test_faults_have_the_readers_messages(tmp_path):
    with pytest.raises(ValueError, match=r'phase1\.eos\.gama: is not a known key; did you mean "gamma"') as fault:
        bnlab.run("sod", cells=0, set={"phase1.eos.gama": 2})
    assert [(issue.path, issue.code) for issue in pickle.loads(pickle.dumps(fault.value)).issues] == [
        ("phase1.eos.gama", "unknown-key"),
        ("numerics.cells", "out-of-range"),
    ]
    (tmp_path / "broken.json").write_text('{\n"endTime" 1}', "utf-16")
    with pytest.raises(bnlab.InputError, match="line 2, column 11: a colon is missing"):
        bnlab.run(tmp_path / "broken.json")


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: bnlab.run("sodd"), bnlab.InputError, 'did you mean "sod"'),
        (lambda: bnlab.run("missing.json"), FileNotFoundError, "missing.json"),
        (lambda: bnlab.run(3), TypeError, "a preset's name"),
        (lambda: bnlab.run("sod", cels=3), TypeError, "no option 'cels'"),
        (lambda: bnlab.run("sod", set={"endTime": np.nan}), bnlab.InputError, "endTime: must be a finite"),
        (lambda: bnlab.run("sod", set={"endTime": {1}}), bnlab.InputError, "numbers, text, lists and dicts"),
        (lambda: bnlab.run("sod", times=[0.1, 3]), bnlab.InputError, "the end, 0.2"),
        (lambda: bnlab.run("sod", times=[np.nan]), bnlab.InputError, "must lie between"),
        (lambda: bnlab.run("sod", times=[]), bnlab.InputError, "at least one"),
        (lambda: bnlab.run("sod", frames=10**9), bnlab.InputError, "frames: must be a whole number"),
        (lambda: bnlab.run("sod", threads=0), bnlab.InputError, "threads: must be a whole number"),
        (lambda: bnlab.run("sod", probes=[0.5]), TypeError, "probes is a dict"),
        (lambda: bnlab.run("sod")[["p", "u"]], KeyError, "must be one name"),
        (lambda: bnlab.run("sod", frames=2).at(np.nan), bnlab.InputError, "finite"),
        (lambda: bnlab.Simulation("sod").save("nowhere/state"), FileNotFoundError, "nowhere'"),
        (lambda: bnlab.run("sod")["rh1"], KeyError, 'did you mean "rho1"'),
        (lambda: bnlab.run("sod")["T1"], bnlab.InputError, "does not define T1"),
        (lambda: bnlab.run("sod").history(), bnlab.InputError, "probes="),
        (lambda: bnlab.run("sod").totals(), bnlab.InputError, "totals=True"),
        (lambda: bnlab.run("valve").history("vlave"), bnlab.InputError, "'valve'"),
        (lambda: bnlab.Simulation("vortex", probes={"a": (0, 0)}).history()["vorticity"], KeyError, "one cell"),
        (lambda: bnlab.Simulation("sod").step(-1), bnlab.InputError, "count"),
        (lambda: bnlab.exact("valve"), bnlab.ComputationError, "No exact solution"),
        (lambda: bnlab.exact("sod", solution=2), bnlab.InputError, "solution"),
        (lambda: bnlab.check("sod", {"x": [0, 1], "p1": [1, np.nan]}), bnlab.InputError, "not a finite"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_failed_run_keeps_its_last_good_state():
    with pytest.raises(bnlab.ComputationError, match="rusanov scheme stopped in step 3") as failure:
        bnlab.run("chs-5", scheme="rusanov")
    assert failure.value.result.report["steps"] == 2


def test_a_notice_is_one_warning_from_the_callers_line_and_its_cure_works():
    with pytest.warns(bnlab.Notice, match="faster than sound") as warned:
        result = bnlab.run("aw-1", scheme="relaxation", cells=50)
    assert [warning.filename for warning in warned] == [__file__]
    assert result.notices == [warned[0].message.issue]
    assert bnlab.run(result.problem, set=result.notices[0].cure).notices == []


def test_the_catalogues():
    assert bnlab.presets()["quadrants"]["dimensions"] == 2
    assert bnlab.materials(at=293)["saturated-water"]["rho"] == pytest.approx(998, rel=0.01)


def test_numpy_is_the_one_dependency():
    script = "import sys, bnlab; bnlab.run('sod'); assert not {'matplotlib', 'xarray', 'anywidget'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
