"""Runs the command line on the ranks of this machine, and reads what it writes."""

import json
import os
import shlex
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PLAIN = os.environ.get("BNLAB", str(ROOT / "build/bnlab"))
WITH_MPI = os.environ.get("BNLAB_WITH_MPI", str(ROOT / "build-mpi/bnlab"))
# MPICH's forking launcher reaches its ranks through socket pairs. Its usual one would listen on every interface.
MPIEXEC = shlex.split(os.environ.get("BNLAB_MPIEXEC", "")) or [f"{os.environ['BNLAB_MPI_HOME']}/bin/mpiexec.gforker"]
ON_THIS_MACHINE = {
    "MPIR_CVAR_CH4_NETMOD": "ucx",
    "UCX_TLS": "self,sm",  # shared memory only
    "UCX_VFS_ENABLE": "n",
    "HWLOC_COMPONENTS": "-gl,-opencl",  # no search for displays
    "RES_OPTIONS": "attempts:0",  # The launcher may find this machine's name in /etc/hosts, but asks no name server.
}
ENVIRONMENT = {**os.environ, **ON_THIS_MACHINE}
PATIENCE = 120  # seconds, after which a run counts as hung


@contextmanager
def started(ranks, folder, *arguments, program=WITH_MPI):
    """The launcher's process, with a function that waits for the result. With 0 ranks it is the build without MPI."""
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as streams:
        out, err = Path(streams, "out"), Path(streams, "err")
        # All ranks add to two files, since the forking launcher drops what it has not passed on when they end.
        # The launcher's pipes stay open, or Open MPI's would end the input too.
        script = f'exec "$@" {{a}}>&1 {{b}}>&2 >>{out} 2>>{err}'
        line = ["bash", "-c", script, "bash", program if ranks else PLAIN, *map(str, arguments)]
        line = [*MPIEXEC, "-n", str(ranks), *line] if ranks else line
        process = subprocess.Popen(line, cwd=folder, env=ENVIRONMENT, stdin=subprocess.PIPE, text=True)

        def result(text=""):
            process.communicate(text, timeout=PATIENCE)
            return subprocess.CompletedProcess(line, process.returncode, out.read_text(), err.read_text())

        try:
            yield process, result
        finally:
            for pid in [*ranks_under(process.pid), process.pid] if process.poll() is None else []:
                os.kill(pid, signal.SIGKILL)


def ranks_under(pid):
    """The processes that a launcher has started, through any go-betweens."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    return [rank for child in children for rank in ranks_under(child) or [child]]


def launch(ranks, folder, *arguments, text="", program=WITH_MPI):
    """`text` goes to standard input."""
    with started(ranks, folder, *arguments, program=program) as (_, result):
        return result(text)


def run(ranks, folder, *arguments):
    """`bnlab run`, which must succeed."""
    result = launch(ranks, folder, "run", *arguments)
    assert result.returncode == 0, result.stderr
    return result


def names_in(folder):
    """Sorted."""
    return sorted(path.name for path in folder.iterdir())


def saved(problem, folder):
    """The path of a file with this problem."""
    path = folder / "problem.json"
    path.write_text(json.dumps({"format": 2, **problem}))
    return path
