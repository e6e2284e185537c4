// An upwind flux takes each jump of the normal velocity for sound, and answers it with the pressure rho c du / 2. In a
// liquid that is a viscosity of rho c h / 2, far above what the flow itself has. So the two velocities at a face are
// brought closer before the half step, which then sees the divergence that the faces will.
//
// The jump is scaled by z = M + (dp / (Z du))^2, up to 1. Scaling by the Mach number M is Thornber's idea (J. Comput.
// Phys. 227, 2008). The second term leaves sound, in which |dp| = Z |du|, its whole jump. No more is taken than the
// flow varies along the face, so one that varies along the normal alone is left as it is in a tube.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The acoustic properties of one phase of a cell.
template <class Real>
struct Response {
  Real admittance;  ///< 1/Z, with Z = alpha rho c.
  Real mach;        ///< alpha rho |u| / Z.
};

template <class Real>
Response<Real> response_of(const Real& mass, const Real& impedance, const Real& speed) {
  const Real admittance = 1 / impedance;
  return {admittance, mass * speed * admittance};
}

/// As far as the phases are `dragged` together, each counts the other's impedance and mass too.
template <class Real>
std::array<Response<Real>, 2> responses_of(const State<Real>& cell, const std::array<Real, 2>& speeds,
                                           const Real& dragged) {
  const auto& [one, two] = cell;
  const Real mass1 = one.alpha * one.rho;
  const Real mass2 = two.alpha * two.rho;
  return {response_of<Real>(mass1 + dragged * mass2, mass1 * one.c + dragged * (mass2 * two.c), speeds[0]),
          response_of<Real>(mass2 + dragged * mass1, mass2 * two.c + dragged * (mass1 * one.c), speeds[1])};
}

/// The least z of each phase, in a cell whose alpha1 jumps to a neighbour's by the root of `steepness2`. Across a jump,
/// phases that slip have no velocity to keep, and bringing theirs closer can feed the spring between them. That
/// matters more as phase 1 is stiffer, and then at any rate of the exchanges; otherwise as far as they are not
/// `locked`.
template <class Real>
std::array<Real, 2> least_scaling(const State<Real>& cell, const Real& steepness2, const Real& locked) {
  const auto& [one, two] = cell;
  const Real stiffer = max(one.rho * one.c * two.tau / two.c, Real(1));
  const auto [per_one, per_two] =
      reciprocals(max(one.alpha, Real(trace_fraction)), max(two.alpha, Real(trace_fraction)));
  const Real size = 9 * steepness2 * select(stiffer > 1, Real(1), 1 - locked);
  return {size * per_one * max(per_one, stiffer * per_two), size * per_two * max(per_two, stiffer * per_one)};
}

/// The factor on dp. With 2, sound that crosses a face aslant keeps its whole jump too, and leaves no noise in a steady
/// flow. Between two fluids that would damp a bubble's ringing, and seed short waves on an unstable interface.
constexpr double acoustic_margin(bool is_one_mixture) { return is_one_mixture ? 1 : 2; }

/// What to add to the left velocity and to the right one, which `jump` by du while the pressure does by dp. They keep
/// their mean by impedance, which is the face's velocity, and come closer by `most` at most.
template <class Real>
std::pair<Real, Real> slow_flow_shifts(const Response<Real>& left, const Response<Real>& right, const Real& jump,
                                       const Real& dp, const Real& most) {
  const Real sum = left.admittance + right.admittance;
  const Real size = max(abs(jump), Real(1e-100));
  const Real per_both = 1 / (sum * size);
  const Real kept = max(left.mach, right.mach) * size + square(0.5 * dp * sum) * (sum * per_both);
  const Real excess = clamped<Real>(abs(jump) - kept, 0, most);
  const Real removed = excess * (jump * per_both);
  return {left.admittance * removed, -right.admittance * removed};
}

/// A mixture at one velocity and one pressure carries sound at Wood's speed, which in bubbly water is a few per cent of
/// the phases' own. The flux knows only theirs, and is too viscous by that ratio, in a tube too. These are the shifts
/// that make up for it; nothing if no lane has any.
template <class Real>
std::optional<std::pair<Real, Real>> mixture_shifts(const State<Real>& left, const State<Real>& right) {
  struct Mixture {
    Real rho, impedance, p;
    Real flow;          ///< The sum of alpha rho c u.
    Real above, below;  ///< Their ratio is (1.1 Wood's impedance / the phases')^2.
  };
  const auto mixture = [](const State<Real>& state) {
    const auto& [one, two] = state;
    const Real rho = one.alpha * one.rho + two.alpha * two.rho;
    const Real impedance = one.alpha * one.rho * one.c + two.alpha * two.rho * two.c;
    return Mixture{rho,
                   impedance,
                   one.alpha * one.p + two.alpha * two.p,
                   one.alpha * one.rho * one.c * one.u + two.alpha * two.rho * two.c * two.u,
                   1.21 * rho * modulus_of(one) * modulus_of(two),
                   (one.alpha * modulus_of(two) + two.alpha * modulus_of(one)) * square(impedance)};
  };
  const Mixture a = mixture(left);
  const Mixture b = mixture(right);
  const Mask<Real> is_soft = a.above < a.below && b.above < b.below;
  if (!any(is_soft)) return std::nullopt;
  const Real share = select(is_soft, 1 - sqrt(max(a.above / a.below, b.above / b.below)), Real(0));
  const auto [per_a, per_b] = reciprocals(a.impedance, b.impedance);
  const Real u_a = a.flow * per_a;
  const Real u_b = b.flow * per_b;
  return slow_flow_shifts<Real>({per_a, a.rho * abs(u_a) * per_a}, {per_b, b.rho * abs(u_b) * per_b}, u_b - u_a,
                                b.p - a.p, share * abs(u_b - u_a));
}

}  // namespace bnlab
