// How phase 1 flows through the alpha contact in the sided solver. docs/sided.md derives the forms used here.
//
// Everything is seen along that flow and has no dimension: volumes are in units of tau#, speeds of a tau#. M and N are
// the Mach numbers before and after the contact, and m = (u# - u2*) / (a tau#).
#pragma once

#include "base/dual.hpp"

namespace bnlab {

template <class Real>
struct SidedContact {
  Real up, down;  ///< alpha1 on each side, over the larger of the two.
  Real widening;  ///< down - up, with all its digits.
  Real r;         ///< Phase 1's parameter downstream over that upstream.
  Real k;         ///< How far phase 2 yields to a force: a max(alpha1) / (alpha2L a2L + alpha2R a2R).
  Real tau;       ///< Of the upstream datum.
  Real target;    ///< The m at which phase 2 feels no force. It is not negative.

  /// Phase 2 yields until m - target = k q, where q is the force of phase 1. At m = 1 the contact meets phase 1's
  /// upstream wave, and q = -|widening| (r + up) / (1 + r up). The flow is subsonic if that is far enough.
  [[nodiscard]] Mask<Real> subsonic() const { return (target - 1) * (1 + r * up) < k * abs(widening) * (r + up); }
};

template <class Real>
struct Passage {
  Real m;
  Real mach_before, mach_after;
  Real tau_before, tau_after;
  Real tau_star;         ///< Before phase 1's own contact. It is `tau_after` unless the flow stays supersonic.
  Real u_after, u_star;  ///< The velocities of those last two states, less u#.
  Real q;                ///< The force on the contact, less pi# times the jump of alpha, over a^2 tau# max(alpha1).
};

/// Unless the flow stays supersonic, mass and momentum make the force linear in m: q = (at_mach - slope (m - M)) / V,
/// with V = 1 + r N. `flow` is M / down, which is also N / up. No term cancels when the jump of alpha is small.
template <class Real, class Number>
struct ForceLine {
  Number mach_before, mach_after, v, at_mach, slope;

  ForceLine(const SidedContact<Real>& contact, const Number& flow)
      : mach_before(contact.down * flow),
        mach_after(contact.up * flow),
        v(Real(1) + contact.r * mach_after),
        at_mach(-contact.widening * (mach_before * (contact.r + mach_after))),
        slope((contact.up + contact.r * contact.down) + (contact.down + contact.r * contact.up) * mach_after) {}

  /// m - M where the two phases agree on the force.
  [[nodiscard]] Number balanced_lead(const SidedContact<Real>& contact) const {
    return ((contact.target - mach_before) * v + contact.k * at_mach) / (v + contact.k * slope);
  }
};

}  // namespace bnlab
