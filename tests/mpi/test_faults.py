"""A fault on one rank ends all, with one message and the usual exit code, and leaves whole files."""

import os
import signal
import time

import pytest
from launching import PATIENCE, PLAIN, launch, names_in, ranks_under, run, saved, started
from problems import plane

FAULTS = {
    "a cell that fails": (1, plane(sources={"heat": "-1000 * (y > 0.8)"})),
    "a side that fails": (
        1,
        plane(boundaries={"top": {"fixed": {"p": "1 - 2 * (abs(t - 0.02) < 0.01) * (abs(x - 0.5357) < 0.001)"}}}),
    ),
    "bad input": (2, plane(endTime=-1)),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_reads_as_it_does_without_mpi(fault, tmp_path):
    """Those in cells are the last rank's."""
    code, problem = FAULTS[fault]
    arguments = ["run", saved(problem, tmp_path), "--frames", 50, "-o", "flow.csv", "--history", "history.csv"]
    shared, alone = (launch(ranks, tmp_path / str(ranks), *arguments) for ranks in (3, 0))
    assert shared.returncode == alone.returncode == code
    assert shared.stderr == alone.stderr
    assert shared.stderr.count("error") == 1
    assert names_in(tmp_path / "3") == names_in(tmp_path / "0")
    for name in names_in(tmp_path / "0"):
        assert (tmp_path / "3" / name).read_bytes() == (tmp_path / "0" / name).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["sod"], "a tube runs on one rank"),
        (["explosion", "--cells", "20x5"], "use at most 1 rank"),
        (["cylinder", "--cells", 40], "bodies"),
        (["explosion", "--cells", 20, "-o", "end.vti"], "name a .pvti file"),
        (["explosion", "--cells", 20, "-o", "absent/end.csv"], "cannot be written"),
        (["absent.json"], "cannot be read"),
    ],
)
def test_what_ranks_cannot_do_is_refused(arguments, words, tmp_path):
    """Before any file is written."""
    result = launch(2, tmp_path, "run", *arguments)
    assert result.returncode == 2
    [message] = result.stderr.splitlines()
    assert words in message
    assert names_in(tmp_path) == []


def test_a_piece_that_one_rank_cannot_write_ends_the_run_with_whole_files(tmp_path):
    """The second instant's piece of rank 1 goes to a full device."""
    folder = tmp_path / "run"
    folder.mkdir()
    (folder / "flow_0001.1.vti").symlink_to("/dev/full")
    result = launch(
        2, folder, "run", saved(plane(), tmp_path), "--frames", 3, "-o", "flow.pvd", "--checkpoint", "state"
    )
    assert result.returncode == 1
    [message] = result.stderr.splitlines()
    assert "flow_0001.1.vti: writing failed: No space left on device; go on with --resume state" in message
    first = ["flow_0000.0.vti", "flow_0000.1.vti", "flow_0000.pvti"]
    assert names_in(folder) == ["flow.pvd", *first, "flow_0001.1.vti", "state"]
    assert (folder / "flow.pvd").read_text().count("<DataSet") == 1


def test_a_damaged_checkpoint_is_refused(tmp_path):
    """One bit of a cell is changed."""
    problem = saved(plane(endTime=0.01), tmp_path)
    run(0, tmp_path, problem, "--checkpoint", "state")
    state = bytearray((tmp_path / "state").read_bytes())
    state[-5000] ^= 1
    (tmp_path / "state").write_bytes(state)
    result = launch(2, tmp_path, "run", problem, "--resume", "state")
    assert result.returncode == 2
    assert result.stderr.splitlines() == ["bnlab: error: state: is cut short, or has been changed since it was written"]


@pytest.mark.parametrize(("sent", "count"), [(signal.SIGINT, 1), (signal.SIGTERM, 2)])
def test_a_signal_leaves_a_checkpoint_that_goes_on_to_the_same_bits(sent, count, tmp_path):
    """Whether it reaches one rank or, as from a scheduler, all."""
    problem = saved(plane(endTime=1e4, numerics={"cells": 100}), tmp_path)
    arguments = ["run", problem, "--times", "0,1e4", "-o", "flow.pvd", "--checkpoint", "state"]
    with started(2, tmp_path, *arguments) as (launcher, wait):
        deadline = time.monotonic() + PATIENCE
        while not (tmp_path / "flow.pvd").exists() and launcher.poll() is None and time.monotonic() < deadline:
            time.sleep(0.02)
        for pid in ranks_under(launcher.pid)[-count:]:
            os.kill(pid, sent)
        result = wait()
    assert result.returncode == 128 + sent
    [message] = result.stderr.splitlines()
    assert message.endswith("; go on with --resume state")
    assert not list(tmp_path.glob("*.part"))
    end = ["--end-time", float(message.split("t = ")[1].split(";")[0]) + 0.005]
    assert run(0, tmp_path, problem, *end, "--resume", "state").stdout == run(0, tmp_path, problem, *end).stdout


def test_a_program_without_mpi_says_that_it_shares_nothing(tmp_path):
    """Each copy does."""
    result = launch(2, tmp_path, "run", "sod", "--cells", 10, program=PLAIN)
    assert result.stderr.count("runs the whole problem alone") == 2
