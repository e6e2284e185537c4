// A wave that spreads leaves a flow behind it, rho du/dt = (p - p0) / r at the distance r from its centre (Bayliss and
// Turkel, 1980). Without it an open side would damp a slow swelling as if that were a plane wave. 2 u / r is the
// divergence along the side, of which a radial axis or a curved boundary gives a part by itself.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

/// The cell `far` beyond an open face with this outward normal, `dt` later. `per_r(k, u)` is 1/r for phase k, whose
/// velocity along the normal is u.
FullCell with_spreading_flow(FullCell far, const FullCell& inside, const FullVector& normal, const Laws& laws,
                             double dt, const auto& per_r) {
  if (same_bits(far, inside)) return far;
  const auto along_normal = [&](const FullCell& cell) {
    FullState full = to_state(cell, laws);
    for (std::size_t k = 0; k < 2; ++k) phase_of(full.state, k).u = dot(full.velocity(k), normal);
    return full.state;
  };
  const State<double> inner = along_normal(inside);
  const State<double> outer = along_normal(far);
  for (std::size_t k = 0; k < 2; ++k) {
    const PhaseState<double>& own = phase_of(inner, k);
    const PhaseState<double>& still = phase_of(outer, k);
    if (still.alpha == 0) continue;
    if (abs(own.u - still.u) > own.c) continue;  // no wave comes back against such a flow
    const double gain = dt * per_r(k, own.u) * (own.p - still.p) * still.tau;
    for (std::size_t d = 0; d < most_dimensions; ++d) far[k].momentum[d] += far[k].mass * (gain * normal[d]);
    far[k].energy += far[k].mass * gain * (still.u + 0.5 * gain);
  }
  return far;
}

/// Of phase k, or of the other if that is absent.
inline FullVector velocity_in(const FullCell& cell, std::size_t k) {
  const FullPhase& phase = cell[cell[k].alpha == 0 ? 1 - k : k];
  return vector_of<most_dimensions>([&](std::size_t d) { return phase.momentum[d] / phase.mass; });
}

}  // namespace bnlab
