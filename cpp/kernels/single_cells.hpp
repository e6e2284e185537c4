// What happens to few cells or faces, and so goes one at a time, outside the code compiled per instruction set.
#pragma once

#include "kernels/kernel.hpp"

namespace bnlab {

bool each_is_admissible(const Laws& laws, Columns cells, std::size_t dimensions, Index count);

/// Gives the relaxation flux to face i, if its own solver left it unsolved, and returns whether it did.
bool fall_back_to_relaxation(const Faces& faces, Index i, const FluxSettings& settings);

FullState load_full_state(BlockColumns from, Index i, std::size_t dimensions);
void store_full_state(BlockColumns to, Index i, std::size_t dimensions, const FullState& full);

/// Puts the states of `count` cells' centres on a face that is normal to `direction`.
void copy_centres(BlockColumns centre, BlockColumns face, Index count, std::size_t dimensions, std::size_t direction);

}  // namespace bnlab
