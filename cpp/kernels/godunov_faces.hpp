// Godunov's solver branches at every turn, so it goes one face at a time and all kernels share it.
#pragma once

#include "kernels/packs.hpp"

namespace bnlab {

void solve_godunov_faces(const Faces& faces, Packs packs, Index lanes, const FluxSettings& settings);
/// Replaces the flux at face i, if phase 1 chokes there.
void solve_exactly(const Faces& faces, Index i, const FluxSettings& settings);
/// At the faces that have only phase k. Where the exact solution leaves the law's range, the flux stays as it is.
void solve_godunov_faces(const Faces& faces, Packs packs, Index lanes, const Law& law, std::size_t k);

}  // namespace bnlab
