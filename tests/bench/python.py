"""What a run costs in Python, over its stepping. Run it with the package installed, after the native build."""

import json
import os
import subprocess
from pathlib import Path
from statistics import median
from time import perf_counter

import bnlab

PROGRAM = Path(__file__).parents[2] / "build/bnlab"


def timed(name: str, cells: int) -> tuple[float, float]:
    """The seconds from a preset's name to an array of its result, and those of the steps."""
    start = perf_counter()
    result = bnlab.run(name, cells=cells)
    result["p1"]
    return perf_counter() - start, result.report["seconds"]


def command_line(name: str, cells: int) -> float:
    """The seconds of its steps."""
    words = [PROGRAM, "run", name, "--cells", str(cells), "--report", "-", "-o", os.devnull]
    return json.loads(subprocess.check_output(words))["seconds"]


# Other programs on the machine lengthen some runs, hence the least and the median.
for name, cells in ("chs-1", 3200), ("quadrants", 240):
    pairs = [(timed(name, cells)[0], command_line(name, cells)) for _ in range(7)]
    python, command = map(min, zip(*pairs, strict=True))
    print(f"{name} on {cells}: {python:.3f} s, {python / command:.2f} times the command line's stepping")
for cells in 100, 200, 400:
    whole, stepping = map(median, zip(*(timed("sod", cells) for _ in range(1000)), strict=True))
    print(f"1,000 runs of sod on {cells}: {1e6 * whole:.0f} µs each, {whole / stepping:.2f} times their stepping")
