"""Initial data as arrays and as functions."""

import bnlab
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

PLANE = {"domain": {"x": [-1, 2], "y": [1, 2]}}


@pytest.mark.parametrize(("domain", "shape"), [({}, (37,)), (PLANE, (5, 7))])
def test_arrays_set_the_mesh_and_each_cell(gas, domain, shape):
    rho, u = np.random.default_rng(1).uniform(1, 2, (2, *shape))
    start = bnlab.Simulation(gas | domain, initial={"rho": rho, "u": u, "p": "3 + x"})
    assert_array_equal(start["rho"], rho)
    assert_allclose(start["u"], u, rtol=1e-15)
    assert_allclose(start["p"], np.broadcast_to(3 + start.x, shape), rtol=1e-14)


def test_a_function_gives_what_its_formula_does(gas):
    def waves(x, y):
        return {"rho": 2 + x * y / 4, "u": 0, "v": y, "p": 1}

    plane = gas | PLANE | {"endTime": 0.1}
    expected = bnlab.run(plane, cells=12, initial={"rho": "2 + x * y / 4", "u": 0, "v": "y", "p": 1})["p"]
    fields = {"rho": lambda x, y: 2 + x * y / 4, "u": 0, "v": lambda x, y: y, "p": 1}
    assert_array_equal(bnlab.run(plane, cells=12, initial=waves)["p"], expected)
    assert_array_equal(bnlab.run(plane, cells=12, initial=fields)["p"], expected)
    assert_array_equal(bnlab.run(plane | {"initial": {"state": fields}}, cells=12)["p"], expected)


def test_a_wave_goes_once_around_a_ring(gas):
    def density(x):
        return 1 + 0.2 * np.sin(2 * np.pi * x)

    ring = gas | {"boundaries": {"left": "periodic", "right": "periodic"}}
    result = bnlab.run(ring, cells=200, initial={"rho": density, "u": 1, "p": 1})
    assert_allclose(result["rho"], density(result.x), atol=2e-3)


def test_a_preset_takes_fractions_and_temperatures():
    fractions = np.tile([True, False, False], (2, 2))
    air_and_water = {"phase1": {"material": "air"}, "phase2": {"material": "water"}}
    initial = {"alpha1": fractions, "u": 0, "p": 1e5, "T": lambda x, y: 290 + x}
    start = bnlab.Simulation("quadrants", initial=initial, set=air_and_water)
    assert_array_equal(start["alpha1"], fractions)
    assert_allclose(start["T1"][0, ::3], 290 + start.x[::3])


@pytest.mark.parametrize(("domain", "p"), [({}, [1e6, 7e6]), (PLANE, [[1e6, 7e6]])])
def test_real_steam_starts_at_the_boiling_points_of_an_array(gas, domain, p):
    fluids = {"phase1": {"material": "iapws-steam"}, "phase2": {"material": "iapws-water"}}
    initial = {"alpha1": 0.5, "u": 0, "p": np.array(p), "T1": "saturation", "T2": 450}
    start = bnlab.Simulation(gas | domain | fluids, initial=initial)
    assert_allclose(start["T1"].ravel(), [453.03, 558.98], atol=0.01)  # From the steam tables.


def test_a_checkpoint_holds_more_data_than_a_problem_file_may(gas):
    rho = np.random.default_rng(2).uniform(1, 2, (100, 50))
    long_story = gas | PLANE | {"description": "a" * 2**24}
    plane = bnlab.Simulation(long_story, initial={"rho": rho, "u": 0, "p": 1})
    checkpoint = plane.checkpoint()
    assert len(checkpoint.split(b"\n", 2)[1]) > 16 * 2**20
    assert_array_equal(bnlab.Simulation.load(checkpoint)["rho"], rho)


@pytest.mark.parametrize(
    ("domain", "fields", "words"),
    [
        ({}, {"rho": [1, 1, -1]}, r"rho\[2\]: must be a finite number greater than 0"),
        ({}, {"rho": [1, 1, 1], "u": [0, 0]}, r"initial.u: must be real numbers of the mesh's shape, \(3,\)"),
        ({}, {"rho": np.array([1j, 1])}, "must be real numbers"),
        (PLANE, {"rho": [[1, 1], [1, np.inf]]}, r"rho.values\[1\]\[1\]: must be a finite"),
        (PLANE, {"rho": [[1, 1], [0, 1]]}, r"rho.values\[1\]\[0\]: must be a finite number greater than 0"),
        (PLANE, {"p": 1 - 2 * np.eye(200, k=199)}, "cell 200, 1 of .* pressure"),
        (PLANE, {"rho": {"x": [0, 1], "y": [0, 1], "values": [[1, 1], [1]]}}, "as long as the first row"),
        (PLANE, {"rho": {"x": [1, 0], "y": [0, 1], "values": [[1]]}}, "rho.x: must be a list of two rising"),
    ],
)
def test_a_bad_value_is_placed(gas, domain, fields, words):
    with pytest.raises(bnlab.InputError, match=words):
        bnlab.Simulation(gas | domain, initial={"rho": 1, "u": 0, "p": 1} | fields)
