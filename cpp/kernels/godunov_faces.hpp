// Godunov's solver branches at every turn, so it goes one face at a time and all kernels share it.
#pragma once

#include "kernels/packs.hpp"

namespace bnlab {

void solve_godunov_faces(const Faces& faces, Packs packs, Index lanes, const FluxSettings& settings);
/// Replaces the flux at face i, if phase 1 chokes there.
void solve_exactly(const Faces& faces, Index i, const FluxSettings& settings);
/// Gives the exact flux to a face that has only phase k. Returns false, and leaves the flux as it is, if there is none.
bool solve_single_exactly(const Faces& faces, Index i, const Law& law, std::size_t k);

}  // namespace bnlab
