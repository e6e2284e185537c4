"""Where a plane that is normal to an axis cuts a mesh of solids."""

from __future__ import annotations

import numpy as np

from ._initial import Array

# By a solid's number of nodes: the two ends of each edge.
_EDGES = {
    count: np.array([[int(end) for end in edge] for edge in edges.split()])
    for count, edges in {
        4: "01 12 20 03 13 23",
        5: "01 12 23 30 04 14 24 34",
        6: "01 12 20 34 45 53 03 14 25",
        8: "01 12 23 30 45 56 67 74 04 15 26 37",
    }.items()
}


def cut_solids(solids: list[Array], axis: int, at: float) -> tuple[list[int], list[Array]]:
    """The solids that the plane cuts, and the corners of each cut along the two other axes."""
    heights = np.concatenate(solids)[:, axis]
    hair = 1.2345e-6 * np.ptp(heights)  # so that it passes through no node
    level = min(at + hair, heights.max() - hair)
    starts = np.cumsum([0, *map(len, solids[:-1])])
    is_cut = (np.minimum.reduceat(heights, starts) <= level) & (np.maximum.reduceat(heights, starts) > level)
    cells = [int(cell) for cell in np.flatnonzero(is_cut)]
    return cells, [_cut(solids[cell], axis, level) for cell in cells]


def _cut(solid: Array, axis: int, level: float) -> Array:
    edges = solid[_EDGES[len(solid)]]
    edges = edges[(edges[:, 0, axis] > level) != (edges[:, 1, axis] > level)]
    start, step = edges[:, 0], edges[:, 1] - edges[:, 0]
    corners: Array = np.delete(start + step * ((level - start[:, axis]) / step[:, axis])[:, None], axis, axis=1)
    across, up = (corners - corners.mean(axis=0)).T
    return corners.take(np.argsort(np.arctan2(up, across)), axis=0)
