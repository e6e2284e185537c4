// The keys `mesh` and `bodies`, which give a problem its polygons.
#pragma once

#include <functional>

#include "problem/problem.hpp"

namespace bnlab {

/// The mesh of the file that a problem names, or null if there is none. May throw `InputError`.
using MeshSource = std::function<std::shared_ptr<const PolygonMesh>(const std::string& file)>;

/// Sets the polygons and the axes. False if there is no mesh to check the rest of the problem against.
bool read_mesh_file(const Node& root, const MeshSource& meshes, Problem& problem);

/// Sets the bodies, and cuts the grid. `problem` has its domain and its numerics.
void read_bodies(const Node& root, Problem& problem);

}  // namespace bnlab
