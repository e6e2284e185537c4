// A fixed end that passes a given mass flux G. It acts as a piston that moves at u = G / rho and is renewed at once:
// the fluid inside answers with a wave, which sets the pressure, and the piston's stroke is filled with what enters.
// The flux through the face follows from that with no Riemann solver, so it is G to rounding under every scheme.
#pragma once

#include "numerics/boundary.hpp"
#include "riemann/face.hpp"

namespace bnlab {

/// The fluid that passes the end, with both phases at the velocity u. What enters has the end's fraction and densities
/// or temperatures, and the pressure `inside`: the end's own counts only if the inflow is supersonic.
FullState passing_state(const Boundary& end, const FullState& inside, double outward, const Laws& laws,
                        const Sources& sources, const Presence& presence);

/// The flux for the cell inside. Nothing for a supersonic inflow at a given pressure, which any upwind flux gets right.
std::optional<FaceFlux<double>> flux_through(const Boundary& end, const State<double>& inside,
                                             const State<double>& passing, double outward,
                                             const std::array<double, 2>& gammas);

}  // namespace bnlab
