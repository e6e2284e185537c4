// MUSCL-Hancock on the primitive variables: a limited line in each cell, moved on by half a step.
#pragma once

#include "numerics/slopes.hpp"
#include "riemann/face.hpp"

namespace bnlab {

/// One phase in a cell at the half step: its values at the centre, and their change across the cell.
template <class Real>
struct PhaseLine {
  PhaseValues<Real> centre, slope;

  /// At -1/2 lies the left face, at 1/2 the right.
  [[nodiscard]] PhaseValues<Real> at(double offset) const {
    return {centre.alpha + offset * slope.alpha, centre.rho + offset * slope.rho, centre.u + offset * slope.u,
            centre.p + offset * slope.p};
  }
};

/// Euler's equations in primitive form for one phase, over the time `half` dx. `widening` and `thrust` are what a
/// gradient of alpha adds to du/dx and to dp/dx.
template <class Real>
PhaseLine<Real> half_step(const PhaseState<Real>& state, const PhaseValues<Real>& slope, const Real& u_interface,
                          const Real& widening, const Real& thrust, double half) {
  const Real expansion = state.rho * (slope.u + widening);
  return {
      .centre = {state.alpha - half * (u_interface * slope.alpha), state.rho - half * (state.u * slope.rho + expansion),
                 state.u - half * (state.u * slope.u + state.tau * (slope.p + thrust)),
                 state.p - half * (state.u * slope.p + state.c * state.c * expansion)},
      .slope = slope};
}

/// On a slope of alpha the phases form a spring: a slip squeezes phase 1, whose pressure pushes phase 2 back. Its
/// frequency is given by omega^2 = rho1 c1^2 (d alpha/dx)^2 / (rho2 alpha1 alpha2), which is huge for a liquid phase 1
/// beside a gas. The half step is explicit, so this returns the slope cut to omega dt <= 1/2, and leaves the rest of
/// the change to the faces. `ratio` is dt/dx. Fast drag, whose rate times dx is `drag`, damps the spring as it settles
/// the prediction.
template <class Real>
Real stable_alpha_slope(const State<Real>& here, const AlphaSlope<Real>& alpha, double ratio, double drag) {
  const auto& [one, two] = here;
  const Real mobility = ratio * two.tau * alpha.per_alpha2;
  const Real swing2 = ratio * mobility * one.rho * alpha.per_alpha1 * square(one.c * alpha.limited);
  const Real bearable = 0.25 * (1 + square(0.25 * drag * mobility));
  const Mask<Real> too_steep = swing2 > bearable;
  return any(too_steep) ? select(too_steep, alpha.limited * sqrt(bearable / swing2), alpha.limited) : alpha.limited;
}

/// Phase 1 flows through a duct of section alpha1. `ratio` is dt/dx.
template <class Limit, class Real>
PhaseLine<Real> predict_phase1(const State<Real>& behind, const State<Real>& here, const State<Real>& ahead,
                               const AlphaSlope<Real>& alpha, double ratio) {
  const auto& [one, two] = here;
  const PhaseValues<Real> slope = phase1_slopes<Limit>(behind, here, ahead, alpha);
  return half_step(one, slope, two.u, (one.u - two.u) * slope.alpha * alpha.per_alpha1, Real(0), 0.5 * ratio);
}

/// Phase 2 is pushed by the difference of the pressures on the interface.
template <class Limit, class Real>
PhaseLine<Real> predict_phase2(const State<Real>& behind, const State<Real>& here, const State<Real>& ahead,
                               const AlphaSlope<Real>& alpha, double ratio) {
  const auto& [one, two] = here;
  const PhaseValues<Real> slope = phase2_slopes<Limit>(behind, here, ahead, alpha);
  return half_step(two, slope, two.u, Real(0), (two.p - one.p) * slope.alpha * alpha.per_alpha2, 0.5 * ratio);
}

/// Adds the non-conservative products inside a cell, by the midpoint rule between the states at its two faces.
template <class Real>
Cell<Real> add_interior_terms(const Cell<Real>& residual, const State<Real>& at_left, const State<Real>& at_right) {
  const Real jump = alpha1_jump(at_left, at_right);
  const Real u2 = 0.5 * (at_left.phase2.u + at_right.phase2.u);
  const Real p1 = 0.5 * (at_left.phase1.p + at_right.phase1.p);
  return add_interface_terms(residual, u2, jump, p1 * jump);
}

}  // namespace bnlab
