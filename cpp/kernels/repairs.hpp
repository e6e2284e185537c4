// What happens to few faces, and so goes one at a time, outside the code compiled per instruction set.
#pragma once

#include "kernels/block.hpp"

namespace bnlab {

void copy_cells(Columns from, Columns to, Index columns, Index count);

bool each_is_admissible(const Laws& laws, Columns cells, Range range);

/// Gives the relaxation flux to each face that its own solver left unsolved, and counts them.
void fall_back_to_relaxation(const Faces& faces, const FluxSettings& settings, FaceSummary& summary);

/// The states of the cells of a block and of one neighbour on each side, at the centre and at the two faces.
struct Reconstruction {
  BlockColumns centre, at_left, at_right;
  Index count;
  Columns duct{};                  ///< The columns of `Duct` for the same cells; null in a plain tube.
  BlockColumns backgrounds{};      ///< In a duct: see kernels/duct_passes.hpp.
  const double* facing = nullptr;  ///< That of `Sweep`, for the same cells.
};

/// Drops the slopes of each cell that has a face state which is not admissible. Returns how many of the block's own.
int flatten_inadmissible(const Reconstruction& states);

/// Puts the cells' own states on both sides of each marked face. `marks[0]` is the block's first face.
void keep_first_order(const Reconstruction& states, const std::uint8_t* marks);

}  // namespace bnlab
