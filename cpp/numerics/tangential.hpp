// What the motion along a face adds to the flux of the one-dimensional solver, for one phase. u is the velocity along
// the normal, and v that along the face.
#pragma once

#include "model/state.hpp"

namespace bnlab {

template <class Real>
struct TangentialFlux {
  Real mass, normal, tangential, energy;
};

/// v rides on the mass flux, from upwind.
template <class Real>
TangentialFlux<Real> carried_along(const Real& mass_flux, const Real& v_left, const Real& v_right) {
  const Real v = select(mass_flux > 0, v_left, v_right);
  return {0, 0, mass_flux * v, 0.5 * (mass_flux * v) * v};
}

/// From 0 to 1, how surely a cell lies in a strong shock that crosses it along u: between its two neighbours the flow
/// is compressed, and the pressure jumps by a good part of rho c^2.
template <class Real>
Real shock_sensor(const PhaseState<Real>& behind, const PhaseState<Real>& here, const PhaseState<Real>& ahead) {
  const Real impedance = here.rho * here.c;
  const Real strength = min(abs(ahead.p - behind.p), impedance * (behind.u - ahead.u));
  const Real modulus = impedance * here.c;
  if (!any(10 * strength > modulus)) return 0;
  return select(10 * strength > modulus, min(5 * strength / modulus - 0.5, Real(1)), Real(0));
}

/// A solver that keeps contacts and shear sharp lets them grow inside a strong shock that runs along the face, which
/// then leaves streaks (Quirk, Int. J. Numer. Meth. Fluids 18, 1994). There those two waves alone get `share` of
/// Rusanov's diffusion. With the means taken here, a shock between the two states has no part in either.
template <class Real>
TangentialFlux<Real> shock_diffusion(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& v_left,
                                     const Real& v_right, const Real& share) {
  const Real rate = -0.5 * share * min(left.alpha, right.alpha) * min(left.c, right.c);
  const Real strain = (right.p - left.p) / (modulus_of(left) + modulus_of(right));
  const Real energy_left = left.rho * left.e;
  const Real energy_right = right.rho * right.e;
  const Real mass = rate * ((right.rho - left.rho) - (left.rho + right.rho) * strain);
  const Real heat =
      rate * ((energy_right - energy_left) - ((energy_left + energy_right) + (left.p + right.p)) * strain);
  const Real shear = rate * min(left.rho, right.rho) * (v_right - v_left);
  const Real u = 0.5 * (left.u + right.u);
  const Real v = 0.5 * (v_left + v_right);
  return {mass, mass * u, mass * v + shear, heat + 0.5 * mass * (u * u + v * v) + shear * v};
}

}  // namespace bnlab
