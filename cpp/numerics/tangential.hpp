// What the motion along a face adds to the flux of the one-dimensional solver, for one phase. u is the velocity along
// the normal, and v that along the face, which has T components.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

template <class Real, std::size_t T>
struct TangentialFlux {
  Real mass, normal;
  Vector<Real, T> tangential;
  Real energy;
};

/// v rides on the mass flux, from upwind.
template <class Real, std::size_t T>
TangentialFlux<Real, T> carried_along(const Real& mass_flux, const Vector<Real, T>& v_left,
                                      const Vector<Real, T>& v_right) {
  const auto v = vector_of<T>([&](std::size_t n) { return select(mass_flux > 0, v_left[n], v_right[n]); });
  const auto momentum = vector_of<T>([&](std::size_t n) { return mass_flux * v[n]; });
  return {0, 0, momentum, 0.5 * dot(momentum, v)};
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
template <class Real, std::size_t T>
TangentialFlux<Real, T> shock_diffusion(const PhaseState<Real>& left, const PhaseState<Real>& right,
                                        const Vector<Real, T>& v_left, const Vector<Real, T>& v_right,
                                        const Real& share) {
  const Real rate = -0.5 * share * min(left.alpha, right.alpha) * min(left.c, right.c);
  const Real strain = (right.p - left.p) / (modulus_of(left) + modulus_of(right));
  const Real energy_left = left.rho * left.e;
  const Real energy_right = right.rho * right.e;
  const Real mass = rate * ((right.rho - left.rho) - (left.rho + right.rho) * strain);
  const Real heat =
      rate * ((energy_right - energy_left) - ((energy_left + energy_right) + (left.p + right.p)) * strain);
  const auto shear =
      vector_of<T>([&](std::size_t n) { return rate * min(left.rho, right.rho) * (v_right[n] - v_left[n]); });
  const Real u = 0.5 * (left.u + right.u);
  const auto v = vector_of<T>([&](std::size_t n) { return 0.5 * (v_left[n] + v_right[n]); });
  return {mass, mass * u, vector_of<T>([&](std::size_t n) { return mass * v[n] + shear[n]; }),
          heat + 0.5 * mass * (u * u + dot(v, v)) + dot(shear, v)};
}

}  // namespace bnlab
