// The columns of a plane are swept side by side, one in each lane. A panel is some neighbouring columns,
// and a rank is a panel's part of one row. A rank goes through the passes of a line's block; only its cells' neighbours
// lie elsewhere, in the ranks below and above. solver/panel.hpp takes the ranks in turn.
#pragma once

#include "kernels/repairs.hpp"

namespace bnlab {

/// A panel starts on a cache line. Its width changes no bit of the result.
inline constexpr Index widest_panel = block_span;

/// For each of some faces: the two cells before it and the two after it, in order.
using Stencil = std::array<Columns, 4>;

struct RankKernel {
  bool (*are_equal)(Columns a, Columns b, Index count);
  /// Makes each cell `turned`, and repeats the last through the spare lanes.
  void (*turn)(Columns row, Columns rank, Index count);
  /// Fills `centre`, and in a duct `backgrounds`.
  void (*find_states)(const Method& method, Columns rank, const Reconstruction& states);
  /// Fills `at_left` and `at_right`. Returns the number of cells that had to give up their slopes.
  int (*reconstruct)(const Method& method, const Reconstruction& states, double ratio);
  FaceSummary (*solve)(const Method& method, const Faces& faces);
  /// The first, or else the last place.
  Index (*place_of)(double value, const double* values, Index count);
  void (*carry_across)(const Method& method, const Stencil& around, const Faces& faces, double ratio,
                       const std::uint8_t* marks);
  /// Fills `sweep.next` with the new cells, turned back. In a duct, `pushes` takes the force of the walls and of
  /// gravity on each. Returns true only if all are admissible.
  bool (*advance)(const Sweep& sweep, const Reconstruction& states, CellFaces faces, double* pushes);
};

}  // namespace bnlab
