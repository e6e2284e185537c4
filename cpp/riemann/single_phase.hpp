// The flux between two states of one phase. Without a jump of alpha, the sided solver, the paper's and HLLC are all
// Suliciu's solver, and differ only in its two parameters.
#pragma once

#include "riemann/hllc_wave.hpp"
#include "riemann/relaxation.hpp"
#include "riemann/rusanov.hpp"
#include "riemann/sided.hpp"

namespace bnlab {

/// How fast the contact moves into the fluid on each side. That fluid's volume falls by this over its parameter.
template <class Real>
Sides<Real> pushes_of(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& contact) {
  return {left.u - contact, contact - right.u};
}

template <class Real>
Real contact_speed(const PhaseState<Real>& left, const PhaseState<Real>& right, const Sides<Real>& a) {
  const Real bias = 0.5 * (a.left - a.right);
  return 0.5 * (left.u + right.u) + (bias * (left.u - right.u) + (left.p - right.p)) / (a.left + a.right);
}

template <class Real>
Sides<Mask<Real>> crushed_sides(const PhaseState<Real>& left, const PhaseState<Real>& right, const Sides<Real>& a,
                                const Real& contact) {
  const Sides<Real> push = pushes_of(left, right, contact);
  return {push.left >= (1 - least_room) * (a.left * left.tau), push.right >= (1 - least_room) * (a.right * right.tau)};
}

template <class Real>
SingleFlux<Real> suliciu_flux(const PhaseState<Real>& left, const PhaseState<Real>& right, const Sides<Real>& a,
                              const Real& contact) {
  const Acoustics<Real> waves(left, right, a.left, a.right);
  const Mask<Real> from_left = contact > 0;
  const auto upwind = [&](const Real& on_left, const Real& on_right) { return select(from_left, on_left, on_right); };
  const Sides<Real> pushes = pushes_of(left, right, contact);
  Real push = upwind(pushes.left, pushes.right);
  Real u = contact;
  if (const Mask<Real> outside = waves.leave_outside(from_left); worth_selecting<Real>(outside)) {
    push = select(outside, Real(0), push);
    u = select(outside, upwind(left.u, right.u), u);
  }
  // `flux_of_fluid` with one division, at the end. The fluid has the volume tau - push / a.
  const Real own = upwind(a.left, a.right);
  const Real p = upwind(left.p, right.p);
  const Real pi = p + own * push;
  const Real a_energy = own * (upwind(left.e, right.e) + 0.5 * u * u) + 0.5 * (pi + p) * push;
  const Real mass_per_a = u / (own * upwind(left.tau, right.tau) - push);
  return {{0, mass_per_a * own, mass_per_a * (own * u) + pi, mass_per_a * a_energy + pi * u}, waves.fastest()};
}

/// Raises the parameters of the `wanted` lanes until no fluid is crushed, and Whitham's condition holds where it is
/// asked for. The paper's solver has one parameter in `common`. If the search gives up, they are NaN.
template <class Real>
[[gnu::noinline]] Sides<Real> admissible_parameters(const PhaseState<Real>& left, const PhaseState<Real>& right,
                                                    Sides<Real> a, const Mask<Real>& wanted, const Law& law,
                                                    Whitham whitham, bool common) {
  Sides<RisingParameter<Real>> rising{{a.left}, {a.right}};
  for (int round = 0;; ++round) {
    const Real contact = contact_speed(left, right, a);
    const Sides<Real> push = pushes_of(left, right, contact);
    const Sides<Mask<Real>> crushed = crushed_sides(left, right, a, contact);
    const auto review = [&](RisingParameter<Real>& parameter, const PhaseState<Real>& side, const Real& own_push,
                            Mask<Real> too_small) {
      if (whitham == Whitham::fan) {
        const Real tau = side.tau - own_push / parameter.a;
        too_small =
            too_small || !(crushed.left || crushed.right || outruns_sound(law, parameter.a, side.rho, side.e, tau));
      }
      too_small = too_small && wanted;
      parameter.raise(too_small, sqrt(max(own_push * parameter.a * side.rho, Real(0)) * (1 / (1 - least_room))));
      return too_small;
    };
    const Mask<Real> on_left = review(rising.left, left, push.left, crushed.left);
    const Mask<Real> on_right = review(rising.right, right, push.right, crushed.right);
    const Mask<Real> failed = on_left || on_right;
    if (!any(failed)) return a;
    if (round == most_raises) return {select(failed, Real(not_a_number), a.left), a.right};
    if (common) rising.left.a = rising.right.a = max(rising.left.a, rising.right.a);
    a = {rising.left.a, rising.right.a};
  }
}

/// The mass fluxes through HLLC's two waves.
template <class Real>
Sides<Real> hllc_parameters(const Law& law, const PhaseState<Real>& left, const PhaseState<Real>& right) {
  const hllc::Side<Real> on_left{left, -1, hllc::stiffening(law, left)};
  const hllc::Side<Real> on_right{right, 1, hllc::stiffening(law, right)};
  const Real u = hllc::euler_velocity<Real>(on_left, on_right, 1e-7);
  return {on_left.star(u).z, on_right.star(u).z};
}

template <class Real>
SingleFlux<Real> rusanov_flux(const PhaseState<Real>& left, const PhaseState<Real>& right) {
  const Real speed = max(abs(left.u) + left.c, abs(right.u) + right.c);
  return {diffused_flux<Real>(left, right, 0, speed), speed};
}

}  // namespace bnlab
