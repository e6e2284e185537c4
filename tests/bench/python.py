"""What a run costs in Python, over its stepping. Run it with the package installed, after the native build."""

import os
import resource
import subprocess
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter, process_time

import bnlab

PROGRAM = Path(__file__).parents[2] / "build/bnlab"


def timed(name: str, cells: int, clock: Callable[[], float]) -> tuple[float, float]:
    """The seconds from a preset's name to an array of its result, and those of the steps by the wall's clock."""
    start = clock()
    result = bnlab.run(name, cells=cells)
    result["p1"]
    return clock() - start, result.report["seconds"]


def command_line(name: str, cells: int, *options: str) -> float:
    """Its processor time, user and system."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    words = [PROGRAM, "run", name, "--cells", str(cells), "-o", os.devnull, *options]
    subprocess.run(words, capture_output=True, check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def over_command_line(name: str, cells: int) -> float:
    """A run that stops at time 0 costs all but the steps."""
    stepping = command_line(name, cells) - command_line(name, cells, "--times", "0")
    return timed(name, cells, process_time)[0] / stepping


# Other programs on the machine lengthen some runs, hence the medians.
for name, cells in ("chs-1", 6400), ("quadrants", 240):
    ratio = median(over_command_line(name, cells) for _ in range(15))
    print(f"{name} on {cells}: {ratio:.2f} times the command line's stepping")
for cells in 100, 200, 400:
    whole, stepping = map(median, zip(*(timed("sod", cells, perf_counter) for _ in range(1000)), strict=True))
    print(f"1,000 runs of sod on {cells}: {1e6 * whole:.0f} µs each, {whole / stepping:.2f} times their stepping")
