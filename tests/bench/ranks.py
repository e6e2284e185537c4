"""Two ranks against one, and the cost of a halo: tests/bench/ranks.py [--one-core], after `tests/run.sh native mpi`.

It needs two idle cores. With --one-core both ranks take turns on one, and processor times stand in for wall times. That
gives a rough idea on a busy machine.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("BNLAB_MPI_HOME", f"{os.environ.get('BNLAB_TOOLS', Path(__file__).parents[2] / '.tools')}/mpi")
sys.path.append(str(Path(__file__).parents[1] / "mpi"))
sys.dont_write_bytecode = True

from launching import ENVIRONMENT, MPIEXEC, WITH_MPI, saved  # noqa: E402
from problems import GASES, on_mesh  # noqa: E402

ONE_CORE = "--one-core" in sys.argv
# Starts a rank, and prints its processor time and its peak memory.
METER = """import os, sys
usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2]
os.write(1, f"{usage.ru_utime + usage.ru_stime} {usage.ru_maxrss * 1024}\\n".encode())"""


def waves(cells, steps):
    """Two phases that vary everywhere, so that no cell is spared. The last axis is a ring: each rank has two halos."""
    axes = "xyz"[: len(cells)]
    wave = " * ".join(f"cos(2 * pi * {axis} / {count})" for axis, count in zip(axes, cells, strict=True))
    state = {"alpha1": f"0.5 + 0.2 * {wave}", "rho1": 1, "rho2": 2, "u1": 0.2, "u2": -0.1, "p": f"1 + 0.1 * {wave}"}
    sides = ["left", "right", "bottom", "top", "back", "front"][: 2 * len(cells)]
    return {
        **GASES,
        "domain": {axis: [0, count] for axis, count in zip(axes, cells, strict=True)},
        "endTime": 0.35 * steps / len(cells),
        "initial": {"state": state},
        "boundaries": dict.fromkeys(sides[:-2], "wall") | dict.fromkeys(sides[-2:], "periodic"),
        "numerics": {"cells": cells},
    }


def run(ranks, problem, folder):
    """The report, the processor time of all ranks, and the greatest peak memory."""
    program = [WITH_MPI, "run", saved(problem, folder), "--fields", "p", "-o", "flow.pvd", "--report", "report.json"]
    line = [*MPIEXEC, "-n", str(ranks), sys.executable, "-c", METER, *program]
    output = subprocess.run(line, cwd=folder, env=ENVIRONMENT, input="", capture_output=True, text=True, check=True)
    times, peaks = zip(*(map(float, row.split()) for row in output.stdout.splitlines()), strict=True)
    return json.loads((folder / "report.json").read_text()), sum(times), max(peaks)


def measure(ranks, problem, folder):
    """The seconds of a step, and the peak memory."""
    if not ONE_CORE:
        report, _, peak = run(ranks, problem, folder)
        return report["seconds"] / report["steps"], peak
    # The start is taken off, and the run is long enough to outweigh its scatter.
    report, seconds, peak = run(ranks, {**problem, "endTime": 4 * problem["endTime"]}, folder)
    first, start, _ = run(ranks, {**problem, "endTime": 1e-9}, folder)
    return (seconds - start) / ranks / (report["steps"] - first["steps"]), peak


def compare(name, problem, folder, rounds=1 if ONE_CORE else 3):
    """Prints a row from the best round. Returns the seconds of a step on one rank, and the speed of two."""
    tries = [[measure(ranks, problem, folder) for ranks in (1, 2)] for _ in range(rounds)]
    (one, whole), (two, part) = map(min, zip(*tries, strict=True))
    print(f"| {name} | {1e3 * one:.1f} ms | {one / two:.2f} | {whole / 1e6:.0f} MB | {part / whole:.2f} |", flush=True)
    return one, one / two


def main():
    """Prints the table of docs/cluster.md."""
    if ONE_CORE:
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    print("| Problem | A step on one rank | Speed of two | Peak memory of one | Of each of two, over that |")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        compare("A box of 128 by 128 by 256", waves([128, 128, 256], 5), folder)
        compare("A plane of 1,448²", waves([1448, 1448], 8), folder)
        mesh = on_mesh({**waves([1, 1, 1], 0.03), "probes": []}, folder, 36)
        compare("280,000 tetrahedra", mesh, folder)
        layers = 8
        seconds, gain = compare("A box of 128 by 128 by 16", waves([128, 128, 2 * layers], 30), folder, 3)
    halo = layers * (2 / gain - 1)
    cell = seconds / (128 * 128 * 2 * layers)
    efficiency = 8 / (8 + halo + 8 * (6 * 96 / 5e9) / cell)
    print(f"A cell and step takes {1e9 * cell:.0f} ns, and a rank's two halos as much as {halo:.1f} layers.")
    print(f"The estimate for 125 ranks of 8 threads on 1,000³ cells is {efficiency:.0%}.")


main()
