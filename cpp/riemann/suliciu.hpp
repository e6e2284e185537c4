// What the two relaxation solvers share. Each replaces a law by Suliciu's straight line pi = p + a^2 (tau0 - tau)
// through the state that the fluid came from, and needs its parameter a to be large enough.
#pragma once

#include "riemann/face.hpp"

namespace bnlab {

/// The paper's eta: by how much a parameter exceeds its bound.
inline constexpr double relaxation_margin = 0.01;

/// The paper's mu: a fan may compress a volume to this share of itself. A fluid that is compressed more is crushed.
inline constexpr double least_room = 0.1;

/// The flux of fluid that came from (tau0, p0, e0) and now has (alpha, tau, u).
/// Along a particle's path pi + a^2 tau and e - pi^2 / (2 a^2) keep their values.
template <class Real>
Conserved<Real> flux_of_fluid(const Real& tau0, const Real& p0, const Real& e0, const Real& a, const Real& alpha,
                              const Real& tau, const Real& u) {
  const Real compression = tau0 - tau;
  const Real pi = p0 + a * a * compression;
  return physical_flux(alpha, 1 / tau, u, pi, e0 + 0.5 * (pi + p0) * compression);
}

/// The two acoustic waves of a phase, by their speeds away from the face.
template <class Real>
struct Acoustics {
  Real leftward, rightward;

  Acoustics(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& a_left, const Real& a_right)
      : leftward(a_left * left.tau - left.u), rightward(a_right * right.tau + right.u) {}

  /// The speed in the CFL condition (56).
  [[nodiscard]] Real fastest() const { return max(leftward, rightward); }
  /// Whether the wave on the side from which the fluid comes is swept past the face.
  [[nodiscard]] Mask<Real> leave_outside(const Mask<Real>& from_left) const {
    return select(from_left, leftward, rightward) < 0;
  }
};

/// The flux of one phase at x/t = 0, where the fan has (alpha, tau, u) and the fluid came `from_left` or not, with the
/// parameter `a`. If the face is `outside` the fan, that side's own state stands there.
template <class Real>
Conserved<Real> flux_in_fan(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& a,
                            const Mask<Real>& from_left, const Mask<Real>& outside, const Real& alpha, Real tau,
                            Real u) {
  const Real tau0 = select(from_left, left.tau, right.tau);
  if (worth_selecting<Real>(outside)) {
    tau = select(outside, tau0, tau);
    u = select(outside, select(from_left, left.u, right.u), u);
  }
  return flux_of_fluid(tau0, select(from_left, left.p, right.p), select(from_left, left.e, right.e), a, alpha, tau, u);
}

/// Whitham's condition inside a fan: whether a > rho c still holds after the state (rho0, e0) is compressed to the
/// volume tau along its isentrope. For a convex law that is the worst point on the way.
template <class Real>
[[gnu::noinline]] Mask<Real> outruns_sound(const Law& law, const Real& a, const Real& rho0, const Real& e0,
                                           const Real& tau) {
  const Real rho = max(rho0, 1 / tau);
  const auto modulus_there = [&](const auto& eos) -> Real {
    const Real e = eos.energy_on_isentrope(rho0, e0, rho);
    return eos.bulk_modulus(rho, e, eos.pressure(rho, e));
  };
  const Real modulus = std::visit(modulus_there, law);
  return modulus > 0 && rho * modulus < a * a;
}

/// A parameter in search of a value that is large enough. The paper adds 1 % at a time, which takes hundreds of rounds
/// at a strong shock. Here the increment starts at 1 % and grows to 25 %, so a small need is still met closely.
template <class Real>
struct RisingParameter {
  Real a;
  Real increment = relaxation_margin;

  void raise(const Mask<Real>& where, const Real& at_least) {
    a = select(where, max(a * (1 + increment), at_least), a);
    increment = select(where, min(1.5 * increment, Real(0.25)), increment);
  }
};

/// After so many rounds a parameter has grown by a factor of 10^28, and the search gives up.
inline constexpr int most_raises = 300;

}  // namespace bnlab
