// What happens to few faces, and so goes one at a time, outside the code compiled per instruction set.
#pragma once

#include "kernels/block.hpp"

namespace bnlab {

void copy_cells(Columns from, Columns to, Index columns, Index count);

bool each_is_admissible(const Laws& laws, Columns cells, Range range);

/// Gives the relaxation flux to each face that its own solver left unsolved, and counts them.
void fall_back_to_relaxation(const Faces& faces, const FluxSettings& settings, FaceSummary& summary);

/// The states of some cells, at the centre and at the two faces.
struct Reconstruction {
  BlockColumns centre, at_left, at_right;
  Index count;
  Columns duct{};                  ///< The columns of `Duct` for the same cells; null in a plain tube.
  BlockColumns backgrounds{};      ///< In a duct: see kernels/duct_passes.hpp.
  const double* facing = nullptr;  ///< That of `Sweep`, for the same cells.
  Index behind = -1, ahead = 1;    ///< How far from a cell its two neighbours lie, in `centre` and `backgrounds`.
  Index margin = 1;                ///< So many cells at each end belong to other blocks.
};

/// Drops the slopes of each cell that has a face state which is not admissible. Returns how many of the block's own.
int flatten_inadmissible(const Reconstruction& states);

/// Puts a cell's own state on one of its sides, for each of `count` cells whose face there is marked.
void keep_first_order(BlockColumns centre, BlockColumns side, const std::uint8_t* marks, Index count);

}  // namespace bnlab
