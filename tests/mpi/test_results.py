"""Any number of ranks writes what the program without MPI writes."""

import json

import numpy as np
import pytest
from launching import launch, names_in, run, saved
from problems import box, on_mesh, plane
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

FIELDS = ["--fields", "alpha1,rho1,u1,v2,p2,vorticity,schlieren,volume"]
RING = {"bottom": "wall", "back": "periodic", "front": "periodic"}
CASES = {
    "plane": lambda _: plane(),
    "box": lambda _: box(),
    "ring": lambda _: box(boundaries=RING, sources={"gravity": [0, -1, 0], "heat": "z", "pressure": "instant"}),
    "triangles": lambda folder: on_mesh(plane(), folder, 12),
    "tetrahedra": lambda folder: on_mesh(box(endTime=0.04), folder, 5),
}


def cells_in(path):
    """Each cell's centre and fields, as VTK reads them, sorted by place."""
    reader = vtkXMLGenericDataObjectReader(file_name=str(path))
    reader.Update()
    centres = vtkCellCenters(input_data=reader.GetOutput())
    centres.Update()
    data = centres.GetOutput().GetPointData()
    places = vtk_to_numpy(centres.GetOutput().GetPoints().GetData()).round(6)
    fields = [vtk_to_numpy(data.GetArray(name)) for name in FIELDS[1].split(",")]
    return np.column_stack([places, *fields])[np.lexsort(places.T)]


def cells_of(checkpoint):
    """The bytes after its three lines."""
    return checkpoint.read_bytes().split(b"\n", 3)[3]


@pytest.mark.parametrize("case", CASES)
def test_one_two_and_three_ranks_give_the_same_bits(case, tmp_path):
    """The sums over a mesh are taken in another order, and so agree to rounding."""
    problem = CASES[case](tmp_path)
    files = ["--history", "history.csv", "--totals", "totals.csv", "--checkpoint", "state", "--report", "report.json"]
    arguments = [saved(problem, tmp_path), "--frames", 3, *files]
    alone = run(0, tmp_path / "0", *arguments)
    report = json.loads((tmp_path / "0/report.json").read_text())
    assert report["steps"] > 10
    for ranks in (1, 2, 3) if case == "box" else (2, 3):
        folder = tmp_path / str(ranks)
        result = run(ranks, folder, *arguments, "--threads", 4 - ranks)
        assert result.stdout == alone.stdout
        assert result.stderr == alone.stderr
        assert cells_of(folder / "state") == cells_of(tmp_path / "0/state")
        for name in ["history.csv"] if "mesh" in problem else ["history.csv", "totals.csv", "state"]:
            assert (folder / name).read_bytes() == (tmp_path / "0" / name).read_bytes(), name
        totals = [np.loadtxt(each / "totals.csv", delimiter=",", skiprows=1) for each in (folder, tmp_path / "0")]
        np.testing.assert_allclose(*totals, rtol=1e-12, atol=1e-13)
        own = json.loads((folder / "report.json").read_text())
        assert own.pop("ranks", 1) == ranks
        assert own == {**report, "seconds": own["seconds"], "threads": own["threads"]}


@pytest.mark.parametrize("case", ["plane", "box", "triangles", "tetrahedra"])
def test_vtk_reads_the_pieces_as_the_whole(case, tmp_path):
    """The whole is the one file of the program without MPI."""
    problem = CASES[case](tmp_path)
    kind = "vtu" if "mesh" in problem else "vti"
    arguments = [saved(problem, tmp_path), *FIELDS, "--times", 0.02]
    run(0, tmp_path, *arguments, "-o", f"whole.{kind}")
    run(3, tmp_path / "3", *arguments, "-o", f"end.p{kind}")
    assert names_in(tmp_path / "3") == [f"end.0.{kind}", f"end.1.{kind}", f"end.2.{kind}", f"end.p{kind}"]
    whole = cells_in(tmp_path / f"whole.{kind}")
    assert len(whole) > 100
    np.testing.assert_array_equal(cells_in(tmp_path / f"3/end.p{kind}"), whole)


@pytest.mark.parametrize("case", ["box", "triangles"])
def test_a_checkpoint_resumes_on_any_number_of_ranks(case, tmp_path):
    """A run goes from two ranks to no MPI, and on to three ranks. One that never had ranks stops at the same times."""
    problem = CASES[case](tmp_path)
    arguments = [saved(problem, tmp_path), *FIELDS, "--checkpoint", "state", "-o", "flow.pvd"]
    for name, counts in {"moved": (2, 0, 3), "alone": (0, 0, 0)}.items():
        for leg, ranks in enumerate(counts):
            resume = ["--resume", "state"] if leg > 0 else []
            run(ranks, tmp_path / name, *arguments, "--end-time", 0.02 * (leg + 1), *resume)
    assert cells_of(tmp_path / "moved/state") == cells_of(tmp_path / "alone/state")
    kind = "vtu" if "mesh" in problem else "vti"
    for number, extension in enumerate([f"p{kind}", kind, f"p{kind}"]):
        name = f"flow_000{number}.{extension}"
        assert f'file="{name}"' in (tmp_path / "moved/flow.pvd").read_text()
        expected = cells_in(tmp_path / f"alone/flow_000{number}.{kind}")
        np.testing.assert_array_equal(cells_in(tmp_path / "moved" / name), expected)


def test_a_problem_may_come_from_standard_input(tmp_path):
    """Which only the leader has."""
    text = json.dumps({"format": 2, **plane(endTime=0.01)})
    shared, alone = (launch(ranks, tmp_path, "run", "-", *FIELDS, text=text) for ranks in (2, 0))
    assert (shared.stderr, shared.stdout) == ("", alone.stdout)
    assert shared.returncode == 0


@pytest.mark.parametrize("arguments", [["presets"], ["run", "--help"], ["exact", "sod", "--cells", 8], ["rnu"]])
def test_other_commands_print_once(arguments, tmp_path):
    """With the usual exit code."""
    shared, alone = (launch(ranks, tmp_path, *arguments) for ranks in (2, 0))
    assert alone.stdout or alone.stderr
    assert (shared.returncode, shared.stdout) == (alone.returncode, alone.stdout)
    assert shared.stderr == alone.stderr
