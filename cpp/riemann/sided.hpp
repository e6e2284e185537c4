// The sided relaxation solver: the choice of its four parameters at a face, and the flux. See docs/sided.md.
#pragma once

#include "riemann/sided_fan.hpp"

namespace bnlab {

/// A shock that changes the velocity by du has the impedance rho c + G rho du, or less; G is the law's fundamental
/// `derivative(rho)`. Each side takes that for an estimate of du, the side of lower pressure first (Bouchut's choice).
template <class Real>
Sides<Real> shock_impedances(const auto& derivative, const PhaseState<Real>& left, const PhaseState<Real>& right) {
  const Mask<Real> rises = left.p < right.p;
  const Real rho_low = select(rises, left.rho, right.rho);
  const Real rho_high = select(rises, right.rho, left.rho);
  const Real z_low = rho_low * select(rises, left.c, right.c);
  const Real z_high = rho_high * select(rises, right.c, left.c);
  const Real stiffening_low = derivative(rho_low) * rho_low;
  const Real stiffening_high = derivative(rho_high) * rho_high;
  const Real closing = left.u - right.u;
  const Real gap = abs(right.p - left.p);

  Real gain = stiffening_low * max(closing + gap / z_high, Real(0));
  // A light fluid at a high pressure would overdo that: it cannot drive a shock beyond its own pressure.
  if (const Mask<Real> overdone = stiffening_low * gap > square(z_high); any(overdone)) [[unlikely]] {
    gain = select(overdone, min(gain, stiffening_low * max(closing, Real(0)) + sqrt(stiffening_low * gap)), gain);
  }
  const Real low = z_low + gain;
  Real high = z_high;
  if (const Mask<Real> shocked = closing * low > gap; worth_selecting<Real>(shocked)) {
    high = high + stiffening_high * select(shocked, closing - gap / low, Real(0));
  }
  return {(1 + relaxation_margin) * select(rises, low, high), (1 + relaxation_margin) * select(rises, high, low)};
}

inline auto derivative_of(const Law& law) {
  return [&law](const auto& rho) { return fundamental_derivative(law, rho); };
}

template <class Real>
PhaseSides<Real> shock_impedances(const Laws& laws, const State<Real>& left, const State<Real>& right) {
  return {shock_impedances(derivative_of(laws.phase1), left.phase1, right.phase1),
          shock_impedances(derivative_of(laws.phase2), left.phase2, right.phase2)};
}

/// The fan for the least parameters found at which no fluid is crushed, and Whitham's condition holds where it is asked
/// for. Only the parameter of a side that fails is raised. If the search gives up, the force is NaN.
template <class Real>
SidedFan<Real> admissible_sided_fan(const State<Real>& left, const State<Real>& right, const FluxSettings& settings) {
  const PhaseSides<Real> first = shock_impedances(settings.laws, left, right);
  PhaseSides<RisingParameter<Real>> rising{{{first.phase1.left}, {first.phase1.right}},
                                           {{first.phase2.left}, {first.phase2.right}}};
  auto& [one, two] = rising;
  for (int round = 0;; ++round) {
    SidedFan<Real> fan = sided_fan(left, right, {{one.left.a, one.right.a}, {two.left.a, two.right.a}});
    const Mask<Real> crushed = fan.crushed;
    Mask<Real> failed = crushed;
    const auto review = [&](RisingParameter<Real>& parameter, const Law& law, const PhaseState<Real>& side,
                            const Real& least_tau) {
      Mask<Real> too_small = is_crushed(side.tau, least_tau);
      if (settings.whitham == Whitham::fan) {
        too_small = too_small || !(crushed || outruns_sound(law, parameter.a, side.rho, side.e, least_tau));
      }
      if (!any(too_small)) return;
      // The compression is (pi - p)/a^2, and pi does not fall as a rises. So a must grow by this factor at least.
      parameter.raise(too_small, parameter.a * sqrt(max(1 - least_tau * side.rho, Real(0)) * (1 / (1 - least_room))));
      failed = failed || too_small;
    };
    review(one.left, settings.laws.phase1, left.phase1, fan.least_tau.phase1.left);
    review(one.right, settings.laws.phase1, right.phase1, fan.least_tau.phase1.right);
    review(two.left, settings.laws.phase2, left.phase2, fan.least_tau.phase2.left);
    review(two.right, settings.laws.phase2, right.phase2, fan.least_tau.phase2.right);
    if (!any(failed)) return fan;
    if (round == most_raises) {
      fan.force = select(failed, Real(not_a_number), fan.force);
      return fan;
    }
  }
}

/// Whether phase 1 may choke in a sharp jump of alpha. Suliciu's straight line is far from the isentrope there, so the
/// fan makes entropy that no finer mesh takes away while the jump stays sharp.
template <class Real>
Mask<Real> may_choke(const State<Real>& left, const State<Real>& right) {
  const auto is_transonic = [](const State<Real>& side) {
    return abs(abs(side.phase1.u - side.phase2.u) - side.phase1.c) < 0.3 * side.phase1.c;
  };
  const Real least = min(min(left.phase1.alpha, left.phase2.alpha), min(right.phase1.alpha, right.phase2.alpha));
  return abs(alpha1_jump(left, right)) > 0.1 && least > least_presence && (is_transonic(left) || is_transonic(right));
}

template <class Real>
FaceFlux<Real> sided_flux(const State<Real>& left, const State<Real>& right, const FluxSettings& settings) {
  return fan_flux(left, right, admissible_sided_fan(left, right, settings));
}

}  // namespace bnlab
