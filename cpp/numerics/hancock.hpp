// The half step of MUSCL-Hancock: the primitive variables at a cell's centre move on by dt/2, with their slopes fixed.
//
//   alpha_t + u2 . grad alpha = 0
//   rho_t + u . grad rho + rho D = 0
//   p_t + u . grad p + rho c^2 D = 0
//   u_t + u . grad u + (grad p + F) / rho = 0
//
// D is div u, to which phase 1 adds (u1 - u2) . grad alpha1 / alpha1, as it flows through a duct of section alpha1.
// F is 0 for phase 1, and (p2 - p1) grad alpha2 / alpha2 for phase 2, which the interface pushes.
#pragma once

#include "model/vector_cell.hpp"
#include "numerics/coupling.hpp"

namespace bnlab {

/// One phase's primitive variables, their slopes along an axis, or their change in time.
template <class Real, std::size_t D>
struct PhaseVector {
  Real alpha, rho;
  Vector<Real, D> u;
  Real p;
};

/// What one axis does to one phase, per dt / (2 h).
template <class Real>
struct AxisTerms {
  Real speed, interface_speed;  ///< The components of u and u2 along it.
  Real expansion;               ///< h D.
  Real force;                   ///< h (grad p + F), less the weight that the pressure bears.
};

/// `direction` is the axis's, and `half` is dt / (2 h).
template <class Real, std::size_t D>
PhaseVector<Real, D> half_step_loss(const PhaseState<Real>& state, const PhaseVector<Real, D>& slope,
                                    const AxisTerms<Real>& terms, std::size_t direction, double half) {
  const Real swelling = state.rho * terms.expansion;
  const Real push = state.tau * terms.force;
  const auto velocity = [&](std::size_t d) {
    const Real carried = terms.speed * slope.u[d];
    return half * (d == direction ? carried + push : carried);
  };
  return {half * (terms.interface_speed * slope.alpha), half * (terms.speed * slope.rho + swelling),
          vector_of<D>(velocity), half * (terms.speed * slope.p + square(state.c) * swelling)};
}

/// Brings the predicted phases towards one velocity and one pressure. With both, the mixture has moved on with Wood's
/// sound speed.
template <class Real, std::size_t D>
void relax_phases(std::array<PhaseVector<Real, D>, 2>& predicted, const State<Real>& cell,
                  const Closure<Real>& closure) {
  const auto slip = vector_of<D>([&](std::size_t d) { return predicted[0].u[d] - predicted[1].u[d]; });
  const Real gap = predicted[0].p - predicted[1].p;
  for_each_phase([&](std::size_t k) {
    PhaseVector<Real, D>& phase = predicted[k];
    for (std::size_t d = 0; d < D; ++d) phase.u[d] = phase.u[d] + closure.kick(k, slip[d]);
    // A trace of gas may be asked to shrink by more than itself, so 1 + g is taken as 1 / (1 - g) where g < 0.
    const Real growth = closure.growth(k, gap);
    const Real grown = 1 + max(growth, Real(0));
    const Real shrunk = 1 - min(growth, Real(0));
    const auto [per_grown, per_shrunk] = reciprocals(grown, shrunk);
    phase.alpha = phase.alpha * (grown * per_shrunk);
    phase.rho = phase.rho * (shrunk * per_grown);
    phase.p = phase.p - modulus_of(phase_of(cell, k)) * growth;
  });
  normalise_fractions(predicted[0].alpha, predicted[1].alpha);
}

}  // namespace bnlab
