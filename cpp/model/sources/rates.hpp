// Rates in an engineer's terms: a relaxation time, or the drag of spheres. docs/sources.md has the formulas.
#pragma once

#include "base/exponential.hpp"
#include "model/sources.hpp"

namespace bnlab {

/// Schiller and Naumann's Cd = (24/Re)(1 + 0.15 Re^0.687), or Newton's 0.44, over Stokes's 24/Re.
template <class Real>
[[gnu::noinline, gnu::flatten]] Real drag_over_stokes(const Real& reynolds) {
  const Real raised = 1 + wide_exp_less_one(0.687 * logarithm(max(Real(1e-30), min(reynolds, Real(1e30)))));
  return max(1 + 0.15 * raised, 0.44 / 24 * reynolds);
}

/// Theta of drag in one state. That of spheres is (3/4) Cd alpha rho |slip| / d.
template <class Real>
Real drag_rate(const Sources& sources, const State<Real>& state) {
  const auto& [one, two] = state;
  const Real mass1 = one.alpha * one.rho;
  const Real mass2 = two.alpha * two.rho;
  if (sources.velocity_time > 0) return mass1 * mass2 / ((mass1 + mass2) * sources.velocity_time);
  const auto& [diameter, viscosity, dispersed] = sources.spheres;
  if (!(diameter > 0)) return sources.velocity;
  const Real reynolds = (dispersed == 1 ? two.rho : one.rho) * abs(one.u - two.u) * (diameter / viscosity);
  return 18 * viscosity / square(diameter) * (dispersed == 1 ? one.alpha : two.alpha) * drag_over_stokes(reynolds);
}

/// Theta of pressure relaxation.
template <class Real>
Real relaxation_rate(const Sources& sources, const State<Real>& state) {
  if (!(sources.pressure_time > 0)) return sources.pressure;
  const auto& [one, two] = state;
  const Real springs = one.rho * square(one.c) * two.alpha + two.rho * square(two.c) * one.alpha;
  return one.alpha * two.alpha / (springs * sources.pressure_time);
}

}  // namespace bnlab
