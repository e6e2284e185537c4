// The solution of the relaxation system's Riemann problem for given a1 and a2, and its flux at the face.
// Equation numbers and steps are those of Coquel, Hérard and Saleh's preprint and its appendix, with the corrections
// listed in docs/scheme.md. Formulas are given for phase 1 flowing from L to R; (81) mirrors them.
#pragma once

#include "riemann/relaxation_contact.hpp"

namespace bnlab {

/// Star state of one phase's Suliciu problem when the other phase is ignored: the paper's "sharp" values.
template <class Real>
struct Sharp {
  Real u, pi, tau_left, tau_right;
};

/// (79):  u#  = (uL + uR)/2 - (pR - pL)/(2a)      tau#L = tauL + (u# - uL)/a
///        pi# = (pL + pR)/2 - a (uR - uL)/2       tau#R = tauR - (u# - uR)/a
template <class Real>
Sharp<Real> sharp_state(const PhaseState<Real>& left, const PhaseState<Real>& right, const Real& a, const Real& per_a) {
  const Real u = 0.5 * ((left.u + right.u) - (right.p - left.p) * per_a);
  const Real pi = 0.5 * ((left.p + right.p) - (right.u - left.u) * a);
  return {
      .u = u, .pi = pi, .tau_left = left.tau + (u - left.u) * per_a, .tau_right = right.tau - (u - right.u) * per_a};
}

/// Along its flow through the alpha contact, phase 1 meets an acoustic wave, the alpha contact (u2), its own contact
/// (u1) and the other acoustic wave. Phase 2 has an acoustic wave on each side of the alpha contact.
template <class Real>
struct RelaxationFan {
  Real a1, a2;
  Mask<Real> a1_too_small, a2_too_small;  ///< Where either holds there is no such fan, and the rest means nothing.
  Mask<Real> leftward;                    ///< Phase 1 crosses the alpha contact from right to left.
  Mask<Real> dissipative;
  Real sign;                   ///< -1 where `leftward`, and else 1.
  Real u1, u2;                 ///< The speeds of the two contacts.
  Real u_before, tau_before;   ///< Phase 1 before the alpha contact,
  Real tau_after;              ///< between the two contacts,
  Real tau_beyond;             ///< and beyond its own.
  Real tau2_left, tau2_right;  ///< Phase 2 beside the alpha contact.
  Real jump, force;            ///< Of alpha1; and pi1* times that jump.
};

/// What can be said before the flow through the alpha contact is known.
template <class Real>
struct FanOutline {
  Real a1, a2, per_a2;
  Sharp<Real> one, two;
  Real jump;
  Mask<Real> leftward;
  Mask<Real> a1_too_small, a2_too_small;
  ContactProblem<Real> contact;

  [[nodiscard]] Mask<Real> solvable() const { return !(a1_too_small || a2_too_small); }
};

template <class Real>
FanOutline<Real> outline_fan(const State<Real>& left, const State<Real>& right, const Real& a1, const Real& a2) {
  // Each phase on its own, (79). The fan needs every tau# to be positive.
  const auto [per_a1, per_a2] = reciprocals(a1, a2);
  const Sharp<Real> one = sharp_state(left.phase1, right.phase1, a1, per_a1);
  const Sharp<Real> two = sharp_state(left.phase2, right.phase2, a2, per_a2);
  const Mask<Real> crushed1 = min(one.tau_left, one.tau_right) <= 0;
  const Mask<Real> crushed2 = min(two.tau_left, two.tau_right) <= 0;

  // The numerator of U#, u#1 - u#2 - Lambda (pi#1 - pi#2)/a2, says which way phase 1 crosses the contact.
  // Lambda = (alpha2R - alpha2L)/(alpha2R + alpha2L) is (48).
  const Real sum1 = left.phase1.alpha + right.phase1.alpha;
  const auto [per_sum1, per_sum2] = reciprocals<Real>(sum1, left.phase2.alpha + right.phase2.alpha);
  const Real yield = per_a2 * per_sum2;
  const Real jump = alpha1_jump(left, right);
  const Real slip = (one.u - two.u) + jump * yield * (one.pi - two.pi);
  const Mask<Real> leftward = slip < 0;

  // Steps 1 and 2: the terms of (80). It has a root below 1 under condition (A), U# < a1 tau#1L.
  const Real per_tau = 1 / select(leftward, one.tau_right, one.tau_left);
  const ContactProblem<Real> contact{
      .share_up = 2 * select(leftward, right.phase1.alpha, left.phase1.alpha) * per_sum1,
      .share_down = 2 * select(leftward, left.phase1.alpha, right.phase1.alpha) * per_sum1,
      .delta = abs(jump) * per_sum1,
      .kappa = a1 * sum1 * yield,
      .target = abs(slip) * per_a1 * per_tau,
      .room = select(leftward, one.tau_left, one.tau_right) * per_tau};
  const Mask<Real> supersonic = contact.target >= 1 + contact.kappa * contact.delta;
  return {.a1 = a1,
          .a2 = a2,
          .per_a2 = per_a2,
          .one = one,
          .two = two,
          .jump = jump,
          .leftward = leftward,
          .a1_too_small = crushed1 || (supersonic && !crushed2),
          .a2_too_small = crushed2,
          .contact = contact};
}

template <class Real>
RelaxationFan<Real> complete_fan(const State<Real>& left, const State<Real>& right, const FanOutline<Real>& outline,
                                 const ContactMach<Real>& mach) {
  const auto& [a1, a2, per_a2, one, two, jump, leftward, a1_too_small, a2_too_small, contact] = outline;
  const Real sign = select(leftward, Real(-1), Real(1));
  const Real alpha_up = select(leftward, right.phase1.alpha, left.phase1.alpha);
  const Real alpha_down = select(leftward, left.phase1.alpha, right.phase1.alpha);
  const Real tau_up = select(leftward, one.tau_right, one.tau_left);
  const Real tau_down = select(leftward, one.tau_left, one.tau_right);

  // Step 4:  u2* = u#1 - a1 tau#1L M*
  const Real onward = sign * a1;
  const Real u2 = one.u - onward * tau_up * mach.star;

  // Step 6:  tau- = tau#1L (1 - M*)/(1 - M)      u- = u2* + a1 M tau-
  //          tau+ = tau#1L (1 + M*)/(1 + nu M)   u1* = u2* + a1 nu M tau+
  const Real tau_before = tau_up * (1 - mach.star) / (1 - mach.up);
  const Real tau_after = tau_up * (1 + mach.star) / (1 + mach.down);
  const Real u_before = u2 + onward * mach.up * tau_before;
  const Real u1 = u2 + onward * mach.down * tau_after;

  // Step 7:  tau2L* = tau2L + (u2* - u2L)/a2, and its mirror image. Condition (B), (50), is that both are positive.
  const Real push = u2 - two.u;
  const Real tau2_left = two.tau_left + push * per_a2;
  const Real tau2_right = two.tau_right - push * per_a2;

  // The force on the interface:  pi1* [alpha1] = pi#2 [alpha1] - a2 (alpha2L + alpha2R)(u2* - u#2).
  // Either phase's momentum balance gives it; only the rarer's is accurate for both.
  const Real pi_before = one.pi + a1 * a1 * (tau_up - tau_before);
  const Real pi_after = one.pi + a1 * a1 * (tau_up - tau_after);
  const Real from_phase1 =
      sign * (alpha_down * pi_after - alpha_up * pi_before) + alpha_up * a1 * mach.up * (u1 - u_before);
  const Real sum2 = left.phase2.alpha + right.phase2.alpha;
  const Real from_phase2 = two.pi * jump - a2 * sum2 * push;

  return {.a1 = a1,
          .a2 = a2,
          .a1_too_small = a1_too_small,
          .a2_too_small = a2_too_small || (!a1_too_small && min(tau2_left, tau2_right) <= 0),
          .leftward = leftward,
          .dissipative = mach.dissipative,
          .sign = sign,
          .u1 = u1,
          .u2 = u2,
          .u_before = u_before,
          .tau_before = tau_before,
          .tau_after = tau_after,
          .tau_beyond = tau_down + (tau_after - tau_up),
          .tau2_left = tau2_left,
          .tau2_right = tau2_right,
          .jump = jump,
          .force = select(jump == 0, Real(0), select(sum2 > 1, from_phase1, from_phase2))};
}

template <class Real>
RelaxationFan<Real> relaxation_fan(const State<Real>& left, const State<Real>& right, const Real& a1, const Real& a2) {
  const FanOutline<Real> outline = outline_fan(left, right, a1, a2);
  return complete_fan(left, right, outline, solve_contact(outline.contact, outline.solvable()));
}

/// (58) and (59), with the energies of (72): the flux g of the state at x/t = 0, and the terms of the alpha contact.
template <class Real>
FaceFlux<Real> fan_flux(const State<Real>& left, const State<Real>& right, const RelaxationFan<Real>& fan) {
  // Where the face lies along the flow of phase 1.
  const Mask<Real> before_alpha_contact = fan.sign * fan.u2 > 0;
  const Mask<Real> before_own_contact = fan.sign * fan.u1 > 0 || before_alpha_contact;
  const Mask<Real> goes_right = before_alpha_contact != fan.leftward;

  const Real tau1 =
      select(before_alpha_contact, fan.tau_before, select(before_own_contact, fan.tau_after, fan.tau_beyond));
  const Mask<Real> from_left = before_own_contact != fan.leftward;
  const Acoustics<Real> one(left.phase1, right.phase1, fan.a1, fan.a1);
  const Acoustics<Real> two(left.phase2, right.phase2, fan.a2, fan.a2);
  const Cell<Real> g{flux_in_fan(left.phase1, right.phase1, fan.a1, from_left, one.leave_outside(from_left),
                                 select(goes_right, left.phase1.alpha, right.phase1.alpha), tau1,
                                 select(before_alpha_contact, fan.u_before, fan.u1)),
                     flux_in_fan(left.phase2, right.phase2, fan.a2, goes_right, two.leave_outside(goes_right),
                                 select(goes_right, left.phase2.alpha, right.phase2.alpha),
                                 select(goes_right, fan.tau2_left, fan.tau2_right), fan.u2)};
  const Real speed = max(one.fastest(), two.fastest());
  return upwind_flux(g, goes_right, fan.u2, fan.jump, fan.force, speed);
}

}  // namespace bnlab
