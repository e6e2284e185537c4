"""Small problems that between them use all that ranks must agree on."""

import itertools
import random

GASES = {"phase1": {"eos": {"type": "ideal", "gamma": 1.4}}, "phase2": {"eos": {"type": "ideal", "gamma": 1.67}}}
CALM = {"alpha1": 0.7, "rho1": 1, "rho2": 0.4, "u": 0, "p": 1}
BLAST = {"alpha1": 0.2, "rho1": 2, "rho2": 0.5, "u": 0.3, "v": -0.2, "p": 8}


def plane(**changes):
    """Open all round, with a blast that is off the centre and reaches the sides."""
    return {
        **GASES,
        "domain": {"x": [0, 1], "y": [0, 1]},
        "endTime": 0.1,
        "initial": {"state": CALM, "shapes": [{"disc": {"centre": [0.3, 0.55], "radius": 0.27}, "state": BLAST}]},
        "probes": [{"x": 0.5, "y": 0.5}, {"x": 0.9, "y": 0.95}],
        "numerics": {"cells": [14, 12]},
        **changes,
    }


def box(**changes):
    """The same in three dimensions."""
    ball = {"centre": [0.3, 0.55, 0.4], "radius": 0.35}
    return {
        **plane(),
        "domain": {"x": [0, 1], "y": [0, 1], "z": [0, 1]},
        "initial": {"state": CALM, "shapes": [{"ball": ball, "state": {**BLAST, "w": 0.5}}]},
        "probes": [{"x": 0.5, "y": 0.5, "z": 0.5}, {"x": 0.1, "y": 0.9, "z": 0.95}],
        "numerics": {"cells": [7, 6, 10]},
        **changes,
    }


def write_mesh(path, cells, dimensions):
    """The unit square in triangles or the unit cube in tetrahedra, with the inner nodes shaken, as Gmsh's format 2.2.

    The side at x = 0 is `wall`, that at x = 1 is `feed`, and the others are `far`.
    """
    shake = random.Random(1)
    numbers = {node: k + 1 for k, node in enumerate(itertools.product(range(cells + 1), repeat=dimensions))}
    nodes = []
    for node, number in numbers.items():
        place = [(i + (shake.uniform(-0.15, 0.15) if 0 < i < cells else 0)) / cells for i in node]
        nodes.append(" ".join(map(str, [number, *place, 0][:4])))
    line, triangle, tetrahedron = 1, 2, 4
    face_type, cell_type = (line, triangle) if dimensions == 2 else (triangle, tetrahedron)
    elements = []
    for corner in itertools.product(range(cells), repeat=dimensions):
        for axes in itertools.permutations(range(dimensions)):  # Kuhn's simplices
            simplex = [tuple(i + (a in axes[:k]) for a, i in enumerate(corner)) for k in range(dimensions + 1)]
            elements.append([cell_type, 2, 4, 4, *map(numbers.get, simplex)])
            for face, axis, end in itertools.product(itertools.combinations(simplex, dimensions), axes, (0, cells)):
                if all(node[axis] == end for node in face):
                    name = 3 if axis > 0 else 1 if end == 0 else 2
                    elements.append([face_type, 2, name, name, *map(numbers.get, face)])
    sections = {
        "PhysicalNames": [f'{dimensions - 1} {k + 1} "{name}"' for k, name in enumerate(["wall", "feed", "far"])],
        "Nodes": nodes,
        "Elements": [" ".join(map(str, [k + 1, *element])) for k, element in enumerate(elements)],
    }
    text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    for name, lines in sections.items():
        text += "\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"])
    path.write_text(text)


def on_mesh(problem, folder, cells):
    """A plane on triangles, or a box on tetrahedra."""
    write_mesh(folder / "cells.msh", cells, len(problem["domain"]))
    return {
        **{key: value for key, value in problem.items() if key not in ("domain", "numerics")},
        "mesh": {"file": "cells.msh"},
        "boundaries": {"wall": "wall", "feed": {"reservoir": {**CALM, "p": 1.5}}, "far": "open"},
    }
