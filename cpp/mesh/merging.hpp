// Joins the pieces of a cut grid into cells that do not set the time step. Lengths are counted in cells.
#pragma once

#include <optional>

#include "mesh/assembly.hpp"
#include "mesh/cutting.hpp"

namespace bnlab {

/// A node as near to a line as this lies on it.
inline constexpr double on_line = 1e-9;

struct Pieces {
  std::vector<Vertex> nodes;
  Rings rings;
  std::vector<std::int32_t> grid_cells;  ///< That each was cut from. They never fall.
};

struct Merged {
  std::vector<std::int32_t>
      cell_of;  ///< Each piece's, or in a gap too narrow to keep, the boundary that takes its place.
  std::vector<std::int32_t> grid_cells;  ///< Of each cell's first piece.
  std::optional<Vertex> largest_dropped{};
};

/// Boundaries are numbered as in `CutGrid`.
/// The result does not depend on the pieces' order, so a grid of this `size` keeps its mirror symmetries.
Merged merge_pieces(const Pieces& pieces, const MeshFaces& faces, Vertex size, OpenSides is_open);

}  // namespace bnlab
