import io
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

os.environ["MPLBACKEND"] = "agg"
PROGRAM = os.environ.get("BNLAB", Path(__file__).parents[2] / "build/bnlab")


@pytest.fixture
def command(tmp_path):
    """What the command line prints, run in the test's own folder."""

    def run(*words):
        return subprocess.run(
            [PROGRAM, *map(str, words)], cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout

    return run


@pytest.fixture
def columns(command):
    """The same as columns by name."""
    return lambda *words: np.genfromtxt(io.StringIO(command(*words)), delimiter=",", names=True)


@pytest.fixture
def gas():
    """A tube of one gas, without initial data."""
    return {"domain": [0, 1], "endTime": 1, "phase1": {"eos": {"type": "ideal", "gamma": 1.4}}}
