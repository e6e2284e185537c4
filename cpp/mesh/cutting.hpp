// Cuts solid bodies out of a grid.
#pragma once

#include <optional>

#include "mesh/mesh.hpp"
#include "mesh/polygons.hpp"

namespace bnlab {

using Loop = std::vector<Vertex>;
/// A point is inside a body if it is inside an odd number of its loops.
using Outline = std::vector<Loop>;

/// Whether fluid may pass the left, right, bottom and top side. A gap that is too narrow to keep is left to such a side
/// if it touches one, since a wall across it would stand in the stream.
using OpenSides = std::array<bool, 4>;

struct CutGrid {
  /// Its boundaries, which have no names yet, are the left, right, bottom and top side, and the bodies. The cells
  /// follow the rows. One at a body's corner is not convex, and one may have a hole.
  PolygonMesh mesh;
  std::vector<bool> is_met;            ///< Whether each body covers any of the grid.
  std::optional<Vertex> closed_gap{};  ///< The largest piece of fluid that was made solid.
};

/// Bodies may touch, overlap and cross the sides. Every cell is on average over half as wide, and over half as high, as
/// the grid's. Throws `InputError` if the outlines are too intricate.
CutGrid cut_grid(const Mesh& x, const Mesh& y, const std::vector<Outline>& bodies, OpenSides is_open = {});

}  // namespace bnlab
