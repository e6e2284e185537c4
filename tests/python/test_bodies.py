"""Bodies and meshes, with Gmsh's and our own files read by meshio."""

import json
import pickle
import shutil
from pathlib import Path

import bnlab
import meshio
import numpy as np
import pytest

MESH = Path(__file__).parents[1] / "fuzz/corpus/mesh/wedge.msh"


@pytest.fixture
def on_mesh(tmp_path):
    """The path of the preset `wedge`, beside its mesh."""
    shutil.copy(MESH, tmp_path)
    wedge = {key: part for key, part in bnlab.problem("wedge").items() if key in ("endTime", "phase1", "parameters")}
    wedge |= {"initial": {"state": {"rho": 1.4, "u": 2, "p": 1}}, "boundaries": {"floor": "wall", "far": "open"}}
    (path := tmp_path / "wedge.json").write_text(json.dumps(wedge | {"mesh": {"file": "wedge.msh"}}))
    return path


def area(corners):
    x, y = corners[:, :2].T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize("has_file", [False, True])
def test_meshio_reads_our_cells_and_fields(has_file, on_mesh, command, tmp_path):
    problem, cells = (on_mesh, None) if has_file else ("cylinder", 9)
    result = bnlab.run(problem, cells=cells)
    command("run", problem, *(["--cells", cells] if cells else []), "--fields", "p,volume", "-o", "end.vtu")
    read = meshio.read(tmp_path / "end.vtu")
    polygons = [read.points[cell] for block in read.cells for cell in block.data]
    assert np.array_equal(np.concatenate(read.cell_data["p"]), result["p"])
    assert list(map(area, polygons)) == pytest.approx(np.concatenate(read.cell_data["volume"]))
    assert np.array_equal(np.concatenate(polygons)[:, :2], np.concatenate(result.polygons))


def test_the_cells_are_those_that_meshio_finds_in_the_file(on_mesh):
    result, read = bnlab.Simulation(on_mesh).result(), meshio.read(MESH)
    centroids = read.points[read.cells_dict["triangle"]].mean(axis=1)
    assert np.sort(result.x + np.pi * result.y) == pytest.approx(np.sort(centroids @ [1, np.pi, 0]))


@pytest.fixture
def on_solids(tmp_path):
    """The path of a problem on all four solids, which fill a box of 2 by 1 by 2."""
    shutil.copy(MESH.with_name("solids.msh"), tmp_path)
    problem = {"mesh": {"file": "solids.msh"}, "endTime": 0.1, "phase1": {"eos": {"type": "ideal", "gamma": 1.4}}}
    problem |= {"initial": {"state": {"rho": 1, "u": 0, "p": "1 + z"}}, "boundaries": {"floor": "wall", "rest": "open"}}
    (path := tmp_path / "solids.json").write_text(json.dumps(problem))
    return path


def test_meshio_reads_our_solids_as_it_reads_those_of_gmsh(on_solids, command, tmp_path):
    def solids(mesh):
        """Each one's kind, its nodes in any order, and its handedness."""
        found = [(block.type, mesh.points[cell]) for block in mesh.cells if block.dim == 3 for cell in block.data]
        return sorted((kind, sorted(at.tolist()), np.linalg.det(at[[1, 2, -1]] - at[0]) > 0) for kind, at in found)

    result = bnlab.run(on_solids)
    command("run", on_solids, "--fields", "p", "-o", "end.vtu")
    read = meshio.read(tmp_path / "end.vtu")
    assert solids(read) == solids(meshio.read(tmp_path / "solids.msh"))
    assert np.array_equal(np.concatenate(read.cell_data["p"]), result["p"])
    assert np.array_equal(
        np.concatenate([read.points[cell] for b in read.cells for cell in b.data]), np.concatenate(result.polygons)
    )


@pytest.mark.parametrize(("place", "whole"), [({}, 2), ({"x": 0.3}, 2), ({"y": 1}, 4), ({"z": 1.2}, 2)])
def test_the_plot_of_solids_is_a_slice_without_gaps(on_solids, place, whole):
    (cuts,) = bnlab.run(on_solids).plot("p", **place).axes[0].collections
    assert sum(area(path.vertices) for path in cuts.get_paths()) == pytest.approx(whole)


def test_a_mesh_goes_with_a_pickle_and_is_named_again_for_a_checkpoint(on_mesh):
    simulation = bnlab.Simulation(on_mesh)
    simulation.step(5)
    checkpoint, pickled = simulation.checkpoint(), pickle.dumps(simulation)
    on_mesh.with_suffix(".msh").unlink()
    end = simulation.run()["p"]
    assert np.array_equal(pickle.loads(pickled).run()["p"], end)
    assert np.array_equal(bnlab.Simulation.load(checkpoint, set={"mesh.file": str(MESH)}).run()["p"], end)
    with pytest.raises(bnlab.InputError, match=r"mesh\.file"):
        bnlab.Simulation.load(checkpoint)
    with pytest.raises(FileNotFoundError, match=r"wedge\.msh"):
        bnlab.run(on_mesh)


def test_functions_start_a_grid_with_bodies_but_no_mesh(on_mesh):
    initial = {"rho": lambda x, y: 1 + x, "u": 0, "p": 1}
    start = bnlab.Simulation("wedge", cells=24, initial=initial)
    assert start["rho"] == pytest.approx(1 + start.x, abs=0.05)
    with pytest.raises(bnlab.InputError, match="give formulas"):
        bnlab.run(on_mesh, initial=initial)


def test_a_study_quarters_a_mesh(on_mesh):
    with pytest.warns(bnlab.Notice, match="a finer run"):
        study = bnlab.converge(on_mesh, end_time=0.2)
    assert list(study.cells / study.cells[0]) == [1, 4, 16]


def test_the_flow_through_a_named_boundary_is_the_loss_of_mass(on_mesh):
    totals = bnlab.run(on_mesh, totals=True).totals()
    assert totals["flow:far"][1:] == pytest.approx(-np.diff(totals["mass1"]) / np.diff(totals.t), abs=1e-11)


def test_a_dataset_has_an_axis_of_cells(on_mesh):
    result = bnlab.run(on_mesh, frames=3)
    dataset = result.to_xarray("p", "schlieren")
    assert (dataset["p"].dims, dataset["y"].dims) == (("t", "cell"), ("cell",))
    assert np.array_equal(dataset["y"], result.y)


def test_a_map_draws_each_cell_with_its_value_and_its_mirror_image():
    result = bnlab.run("prism", cells=40)
    (drawn,) = result.plot("v", vmax=5).axes[0].collections
    heights = np.array([path.vertices[:-1, 1].mean() for path in drawn.get_paths()])
    assert np.array_equal(drawn.get_array()[heights > 0], result["v"])
    assert heights == pytest.approx(-heights[::-1])
    assert np.array_equal(drawn.get_array(), -drawn.get_array()[::-1])
    assert drawn.norm.vmax == 5
