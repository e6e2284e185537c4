"""Three dimensions."""

import io

import bnlab
import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("ignore::bnlab.Notice")


@pytest.fixture
def box(gas):
    yield gas | {"domain": {"x": [0, 4], "y": [0, 3], "z": [0, 2]}}
    plt.close("all")


def density(x, y, z):
    return 1 + x + 10 * y + 100 * z


def test_the_numbers_are_the_command_lines(columns):
    result = bnlab.run("two-bubbles", cells=(10, 6, 5), frames=3)
    fields = "w1,w2,w,p,mach,speed,vorticity,schlieren"
    table = columns("run", "two-bubbles", "--cells", "10x6x5", "--frames", 3, "--fields", fields).reshape(3, 5, 6, 10)
    for name in fields.split(","):
        assert_array_equal(result[name], table[name], strict=True)
    assert_array_equal(result.z, table["z"][0, :, 0, 0])
    data = result.to_xarray()
    assert data["w1"].dims == ("t", "z", "y", "x")
    assert data["z"].attrs["units"] == "m"


def test_initial_data_from_a_function_and_from_an_array(box):
    start = bnlab.run(
        box, cells=4, times=0, initial={"rho": density, "u": 0, "w": 1, "p": 1}, probes={"a": (3.5, 0.5, 1.5)}
    )
    assert start["rho"].shape == (2, 3, 4)
    assert start["rho"][1, 0, 3] == start.history("a")["rho"][0] == density(3.5, 0.5, 1.5)
    again = bnlab.run(box, times=0, initial={"rho": np.array(start["rho"]), "u": 0, "p": 1})
    assert_array_equal(again["rho"], start["rho"], strict=True)
    with pytest.raises(bnlab.InputError, match="one process"):
        bnlab.run(box, cells=2000, initial={"rho": density, "u": 0, "p": 1})


@pytest.mark.parametrize(
    ("place", "labels", "expected"),
    [
        ({"z": 2}, "xy", lambda x, y: density(x, y, 1.5)),
        ({"y": 1.4}, "xz", lambda x, z: density(x, 1.5, z)),
        ({"x": 0}, "yz", lambda y, z: density(0.5, y, z)),
    ],
)
def test_a_plot_shows_the_slice_that_is_asked_for(box, place, labels, expected):
    start = bnlab.run(box, cells=4, times=0, initial={"rho": density, "u": 0, "p": 1})
    figure = start.plot("rho", **place)
    figure.savefig(io.BytesIO())
    axes = figure.axes[0]
    assert (axes.get_xlabel() + axes.get_ylabel()).replace("$", "") == labels
    assert_allclose(axes.images[0].get_array(), expected(*np.meshgrid(*(getattr(start, name) for name in labels))))


def test_a_slice_that_is_not_there_is_refused():
    start = bnlab.run("explosion-3d", cells=4, times=0)
    for place, words in [({"z": 2}, "from 0 to 1"), ({"x": 0, "y": 0}, "one coordinate")]:
        with pytest.raises(bnlab.InputError, match=words):
            start.plot(**place)
    with pytest.raises(bnlab.InputError, match="needs three dimensions"):
        bnlab.run("explosion", cells=4, times=0).plot(z=0)
