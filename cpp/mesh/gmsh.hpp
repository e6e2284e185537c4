// Gmsh's mesh files, of formats 2.2 and 4.1, as text or binary.
#pragma once

#include <string_view>

#include "mesh/polygons.hpp"

namespace bnlab {

/// The solids, with the physical surfaces as boundaries; or if there are none, the triangles and quadrangles, with the
/// physical curves. A boundary with no name is called by its number.
/// Throws `InputError` with the line, the byte or the coordinates of the fault.
PolygonMesh read_gmsh(std::string_view bytes, std::size_t most_cells, std::size_t most_solids = SIZE_MAX);

}  // namespace bnlab
