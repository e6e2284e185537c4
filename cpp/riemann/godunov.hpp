// Godunov's flux: that of the exact solution at x/t = 0 (Schwendeman, Wahle and Kapila, J. Comput. Phys. 212, 2006).
#pragma once

#include "riemann/face.hpp"

namespace bnlab {

/// One face at a time. It is not `solved` where the data are resonant, or a vacuum opens at a jump of alpha.
FaceFlux<double> godunov_flux(const State<double>& left, const State<double>& right, const FluxSettings& settings);
/// The same where phase 1 chokes at the inlet or the outlet of the alpha contact, and not `solved` anywhere else.
FaceFlux<double> choked_flux(const State<double>& left, const State<double>& right, const Laws& laws);
/// For one phase.
std::optional<SingleFlux<double>> godunov_flux(const PhaseState<double>& left, const PhaseState<double>& right,
                                               const Law& law);

}  // namespace bnlab
