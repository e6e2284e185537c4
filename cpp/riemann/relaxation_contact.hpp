// How fast phase 1 flows through the alpha contact of the relaxation system: the root of the paper's (80),
// Psi(m) = M#L - (a1 / a2) Lambda P#L. These are steps 1 to 3 of its appendix; docs/scheme.md derives the form used
// here.
#pragma once

#include "riemann/suliciu.hpp"

namespace bnlab {

/// The contact seen along the flow of phase 1, which goes from `up`stream to `down`stream.
template <class Real>
struct ContactProblem {
  Real share_up, share_down;  ///< 2 alpha1 / (alpha1L + alpha1R) on each side.
  Real delta;                 ///< |alpha1R - alpha1L| / (alpha1L + alpha1R).
  Real kappa;                 ///< (a1 / a2) (alpha1L + alpha1R) / (alpha2L + alpha2R).
  Real target;                ///< The right-hand side of (80), which is not negative.
  Real room;                  ///< tau#1 downstream over tau#1 upstream.
};

/// Mach numbers of phase 1 relative to the contact, for the sound speed a1 tau.
template <class Real>
struct ContactMach {
  Real star;  ///< The paper's M*, here m.
  Real up;    ///< M(m), just upstream.
  Real down;  ///< nu M(m), just downstream.
  Mask<Real> dissipative;
};

/// Without dissipation Psi(m) = m + kappa chi, where m chi^2 + (1 - m^2) chi = delta^2 m. Returns chi, found by
/// Newton's method on that cubic inside a bracket. Unlike the printed form it has no square root, and no cancellation
/// for a small jump.
template <class Real>
Real contact_offset(const ContactProblem<Real>& contact, Mask<Real> searching) {
  const Real& kappa = contact.kappa;
  const Real delta2 = square(contact.delta);
  // With chi = delta^2 m / q, the bracket is that of delta <= q <= 1, and for a small jump q is 1 - m^2.
  const auto root_for = [&](const Real& q) { return delta2 * contact.target / (q + kappa * delta2); };
  Real chi = root_for(max(1 - square(contact.target), contact.delta));
  Real low = 0;
  Real high = infinity;  // most faces are done before they need either
  for (int round = 0; round < 100; ++round) {
    const Real m = contact.target - kappa * chi;
    const Real q = 1 - m * m;
    const Real excess = chi * chi - delta2;
    const Real value = m * excess + q * chi;
    const Real slope = q + 2 * m * chi * (1 + kappa) - kappa * excess;
    const Real step = value / slope;
    const Real newton = chi - step;
    // The error after a step is about the step's square, so this one reaches rounding.
    const Mask<Real> converged = square(step * (1 + kappa)) * (1 + contact.target) < 1e-16 * slope;
    if (!any(searching && !converged)) return select(searching, newton, chi);
    if (round == 0) {
      low = root_for(Real(1));
      high = root_for(contact.delta);
    }
    low = select(value < 0, chi, low);
    high = select(value < 0, high, chi);
    const Mask<Real> trusted = converged || (low < newton && newton < high);
    const Real next = select(trusted, newton, 0.5 * (low + high));
    const Mask<Real> moved = abs(next - chi) > 0;
    chi = select(searching, next, chi);
    searching = searching && !converged && moved;
  }
  return chi;
}

/// Solves the lanes that are `wanted`; the others hold no meaning.
template <class Real>
ContactMach<Real> solve_contact(const ContactProblem<Real>& contact, const Mask<Real>& wanted) {
  const Real chi = contact_offset(contact, wanted);
  const Real m = contact.target - contact.kappa * chi;
  // M0(m) = (1 + delta) m / (1 + m chi), with the sign of delta along the flow.
  const Real mean = m / (1 + m * chi);
  ContactMach<Real> mach{
      .star = m, .up = contact.share_down * mean, .down = contact.share_up * mean, .dissipative = {}};

  // M = min(M0, M_mu), where nu M_mu = (m + s)/(1 - s) and s = (1 - mu) tau#1R / tau#1L. Psi is linear in m on M_mu,
  // where the contact dissipates energy.
  const Real s = (1 - least_room) * contact.room;
  mach.dissipative = wanted && mach.down * (1 - s) > m + s;
  if (any(mach.dissipative)) [[unlikely]] {
    const Real k = contact.kappa * contact.share_down;
    const Real star = (contact.target * (1 - s) + k * s) / ((1 + contact.kappa) * (1 - s) - k);
    const Real down = (star + s) / (1 - s);
    mach.star = select(mach.dissipative, star, mach.star);
    mach.up = select(mach.dissipative, down * contact.share_down / contact.share_up, mach.up);
    mach.down = select(mach.dissipative, down, mach.down);
  }
  return mach;
}

}  // namespace bnlab
