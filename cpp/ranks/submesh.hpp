// Some cells of a mesh, as a mesh of their own.
#pragma once

#include "mesh/polygons.hpp"

namespace bnlab {

/// The `cells` must rise. They keep their order and their geometry to the bit, as do their nodes and the faces between
/// them. A face to a cell that is left out lies on the boundary with the number `edge`.
PolygonMesh submesh(const PolygonMesh& whole, std::span<const std::int32_t> cells, std::int32_t edge);

}  // namespace bnlab
