// Rusanov's scheme for a system with non-conservative products, which the paper takes from Gallouët, Hérard and
// Seguin: a centred flux, centred products with each cell's own u2 and p1, and diffusion at the fastest speed.
#pragma once

#include "riemann/face.hpp"

namespace bnlab {

template <class Real>
Real fastest_wave(const State<Real>& state) {
  return max(abs(state.phase1.u) + state.phase1.c, abs(state.phase2.u) + state.phase2.c);
}

/// (F(left) + F(right)) / 2 - speed (U(right) - U(left)) / 2 for one phase, whose fraction jumps by `jump`.
template <class Real>
Conserved<Real> diffused_flux(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& jump,
                              const Real& speed) {
  const Conserved<Real> flux_left = physical_flux(left);
  const Conserved<Real> flux_right = physical_flux(right);
  const Conserved<Real> on_left = conserved(left);
  const Conserved<Real> on_right = conserved(right);
  const auto diffused = [&](Real Conserved<Real>::* part) {
    return 0.5 * ((flux_left.*part + flux_right.*part) - speed * (on_right.*part - on_left.*part));
  };
  return {-0.5 * speed * jump, diffused(&Conserved<Real>::mass), diffused(&Conserved<Real>::momentum),
          diffused(&Conserved<Real>::energy)};
}

/// Across a `jump` of alpha the phases form a spring, with (omega h)^2 = jump^2 rho1 c1^2 / (rho2 alpha1 alpha2).
/// Centred products amplify it by (omega dt)^2 / 2 in each step. As the jump spreads, that and the diffusion fall
/// alike, so with a liquid as phase 1 beside a gas, where rho1 c1^2 / rho2 is far above the square of the `speed`, it
/// always wins.
template <class Real>
Mask<Real> damps_the_spring(const Real& speed, const State<Real>& left, const State<Real>& right, const Real& jump) {
  const Real stiffness = max(modulus_of(left.phase1), modulus_of(right.phase1));
  const Real inertia = min(left.phase2.rho, right.phase2.rho) * square(speed);
  const Real alphas = (left.phase1.alpha + right.phase1.alpha) * (left.phase2.alpha + right.phase2.alpha);
  return stiffness <= 10 * inertia || square(jump) * stiffness <= 1e-8 * alphas * inertia;
}

template <class Real>
FaceFlux<Real> rusanov_flux(const State<Real>& left, const State<Real>& right, const FluxSettings& /*settings*/) {
  const Real speed = max(fastest_wave(left), fastest_wave(right));
  const Real jump = alpha1_jump(left, right);
  const Cell<Real> g{diffused_flux(left.phase1, right.phase1, jump, speed),
                     diffused_flux(left.phase2, right.phase2, -jump, speed)};
  const Real half = 0.5 * jump;
  return {.minus = add_interface_terms(g, left.phase2.u, half, left.phase1.p * half),
          .plus = add_interface_terms(g, right.phase2.u, -half, -(right.phase1.p * half)),
          .speed = speed,
          .solved = speed >= 0 && damps_the_spring(speed, left, right, jump)};
}

}  // namespace bnlab
