// Comparing runs on two meshes of polygons that fill the same region.
#pragma once

#include "solver/snapshot.hpp"

namespace bnlab {

std::vector<double> areas_of(const PolygonMesh& mesh);

/// The fields of a result on the `finer` mesh, at the problem's own centroids: the mean of the nearest cells, each
/// carried there along its gradient.
Snapshot at_centroids_of(const Problem& problem, const PolygonMesh& finer, const Snapshot& result);

}  // namespace bnlab
