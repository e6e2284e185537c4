// The relaxation system's Riemann solution for one parameter per phase and side, and its flux. See docs/sided.md.
#pragma once

#include "riemann/sided_passage.hpp"
#include "riemann/suliciu.hpp"

namespace bnlab {

template <class Value>
struct Sides {
  Value left, right;
};

/// Something that each phase has on each side of a face.
template <class Value>
struct PhaseSides {
  Sides<Value> phase1, phase2;
};

/// Whether a fluid that had the volume `tau` is squeezed too hard.
template <class Real>
Mask<Real> is_crushed(const Real& tau, const Real& least_tau) {
  return least_tau <= least_room * tau;
}

/// What can be said before the flow through the alpha contact is known.
template <class Real>
struct SidedOutline {
  Real u_sharp, pi_sharp, tau_sharp;  ///< Phase 1's star state if it were alone; the volume is the upstream one.
  Real sign;                          ///< Of phase 1's flow through the alpha contact.
  Real speed_scale, force_scale;      ///< The units of a `Passage`, with that sign.
  Real per_a_down;
  Real jump;            ///< Of alpha1.
  Mask<Real> leftward;  ///< Phase 1 crosses the alpha contact from right to left.
  Mask<Real> solvable;  ///< Where not, the upstream parameter is too small.
  SidedContact<Real> contact;
};

template <class Real>
SidedOutline<Real> outline_sided_fan(const State<Real>& left, const State<Real>& right, const PhaseSides<Real>& a) {
  // 1. Phase 1 on its own, written so that equal velocities and pressures come out unchanged.
  const auto& [a_left, a_right] = a.phase1;
  const Real per_sum = 1 / (a_left + a_right);
  const Real closing = left.phase1.u - right.phase1.u;
  const Real drop = left.phase1.p - right.phase1.p;
  const Real bias = 0.5 * (a_left - a_right);
  const Real u = 0.5 * (left.phase1.u + right.phase1.u) + (bias * closing + drop) * per_sum;
  const Real pi = 0.5 * (left.phase1.p + right.phase1.p) + (a_left * a_right * closing - bias * drop) * per_sum;

  // 2. If the contact moved with it, phase 2 would push back. That says which way phase 1 crosses, and how fast.
  const Real yield = 1 / (left.phase2.alpha * a.phase2.left + right.phase2.alpha * a.phase2.right);
  const Real from_left = left.phase2.alpha * ((left.phase2.p - pi) - a.phase2.left * (u - left.phase2.u));
  const Real from_right = right.phase2.alpha * ((right.phase2.p - pi) + a.phase2.right * (u - right.phase2.u));
  const Real slip = (from_right - from_left) * yield;
  const Mask<Real> leftward = slip < 0;

  // 3. The contact, seen along that flow.
  const Real sign = select(leftward, Real(-1), Real(1));
  const Real a_up = select(leftward, a_right, a_left);
  const Real a_down = select(leftward, a_left, a_right);
  const Real per_both = 1 / (a_left * a_right);
  const Real per_a_up = a_down * per_both;
  const Real per_a_down = a_up * per_both;
  const Real tau_up = select(leftward, right.phase1.tau, left.phase1.tau);
  const Real tau = tau_up + select(leftward, right.phase1.u - u, u - left.phase1.u) * per_a_up;
  const Real per_tau = 1 / tau;
  const Real jump = alpha1_jump(left, right);
  const Real wider = max(left.phase1.alpha, right.phase1.alpha);
  const Real per_wider = 1 / wider;
  const Real widening = sign * jump * per_wider;
  const Real narrower = min(left.phase1.alpha, right.phase1.alpha) * per_wider;
  const SidedContact<Real> contact{.up = select(widening > 0, narrower, Real(1)),
                                   .down = select(widening < 0, narrower, Real(1)),
                                   .widening = widening,
                                   .r = a_down * per_a_up,
                                   .k = a_up * wider * yield,
                                   .tau = tau_up * per_tau,
                                   .target = abs(slip) * per_a_up * per_tau};
  const Real speed_scale = sign * a_up * tau;
  return {u,           pi,
          tau,         sign,
          speed_scale, speed_scale * (a_up * wider),
          per_a_down,  jump,
          leftward,    tau > least_room * tau_up,
          contact};
}

/// Along its flow, phase 1 meets an acoustic wave and the alpha contact, in either order, then its own contact and the
/// other acoustic wave. Phase 2 has an acoustic wave on each side of the alpha contact.
template <class Real>
struct SidedFan {
  PhaseSides<Real> a;
  PhaseSides<Real> least_tau;  ///< Of the fluid from each side. Where one is not positive there is no such fan.
  Mask<Real> crushed;          ///< Any of those.
  Mask<Real> leftward;
  Mask<Real> supersonic_before, supersonic_after;  ///< The alpha contact. Only before it: a shock stands inside.
  Real sign;                                       ///< -1 where `leftward`, and else 1.
  Real u1, u2;                                     ///< The speeds of the two contacts.
  Real u_before, tau_before;                       ///< Phase 1 just before the alpha contact,
  Real u_after, tau_after;                         ///< just after it,
  Real tau_star;                                   ///< just before its own contact,
  Real tau_beyond;                                 ///< and beyond that.
  Sides<Real> tau2;                                ///< Phase 2 beside the alpha contact.
  Real jump, force;                                ///< Of alpha1; and the integral of pi1 over that jump.
};

template <class Real>
SidedFan<Real> complete_fan(const State<Real>& left, const State<Real>& right, const PhaseSides<Real>& a,
                            const SidedOutline<Real>& outline, const Passage<Real>& passage) {
  const auto& [u_sharp, pi_sharp, tau_sharp, sign, onward, force_scale, per_a_down, jump, leftward, solvable, contact] =
      outline;

  // 4. The states of phase 1.
  const Real u2 = u_sharp - onward * passage.m;
  const Real u_after = u_sharp + onward * passage.u_after;
  const Real u1 = u_sharp + onward * passage.u_star;
  const Real tau_down = select(leftward, left.phase1.tau, right.phase1.tau);
  const Real tau_beyond = tau_down - sign * (u1 - select(leftward, left.phase1.u, right.phase1.u)) * per_a_down;
  const Real tau_up =
      tau_sharp * select(solvable, min(passage.tau_before, min(passage.tau_after, passage.tau_star)), 1);

  // 5. The states of phase 2.
  const Real pull_left = u2 - left.phase2.u;
  const Real pull_right = right.phase2.u - u2;
  const auto [per_left, per_right] = reciprocals(a.phase2.left, a.phase2.right);
  const Sides<Real> tau2{left.phase2.tau + pull_left * per_left, right.phase2.tau + pull_right * per_right};

  // 6. The force on the interface. Either phase's momentum balance gives it, but only that of the phase which
  // yields more, by alpha a, is accurate for both.
  const Real from_phase1 = pi_sharp * jump + force_scale * passage.q;
  const Real from_phase2 = left.phase2.alpha * (left.phase2.p - a.phase2.left * pull_left) -
                           right.phase2.alpha * (right.phase2.p - a.phase2.right * pull_right);

  // Where there is no solution, the blame goes to the upstream parameter alone.
  const auto if_solved = [&](const Real& tau) { return select(outline.solvable, tau, Real(infinity)); };
  return {
      .a = a,
      .least_tau = {{select(leftward, if_solved(tau_beyond), tau_up), select(leftward, tau_up, if_solved(tau_beyond))},
                    {if_solved(tau2.left), if_solved(tau2.right)}},
      .crushed = is_crushed(select(leftward, right.phase1.tau, left.phase1.tau), tau_up) ||
                 is_crushed(tau_down, tau_beyond) || is_crushed(left.phase2.tau, tau2.left) ||
                 is_crushed(right.phase2.tau, tau2.right),
      .leftward = leftward,
      .supersonic_before = passage.mach_before > 1,
      .supersonic_after = passage.mach_after > 1,
      .sign = sign,
      .u1 = u1,
      .u2 = u2,
      .u_before = u2 + onward * (passage.mach_before * passage.tau_before),
      .tau_before = tau_sharp * passage.tau_before,
      .u_after = u_after,
      .tau_after = tau_sharp * passage.tau_after,
      .tau_star = tau_sharp * passage.tau_star,
      .tau_beyond = tau_beyond,
      .tau2 = tau2,
      .jump = jump,
      .force = select(jump == 0, Real(0), select(contact.k < 1, from_phase1, from_phase2))};
}

template <class Real>
SidedFan<Real> sided_fan(const State<Real>& left, const State<Real>& right, const PhaseSides<Real>& a) {
  const SidedOutline<Real> outline = outline_sided_fan(left, right, a);
  return complete_fan(left, right, a, outline, solve_passage(outline.contact, outline.solvable));
}

template <class Real>
FaceFlux<Real> fan_flux(const State<Real>& left, const State<Real>& right, const SidedFan<Real>& fan) {
  // Where the face lies along the flow of phase 1.
  const Mask<Real> before_alpha_contact = fan.sign * fan.u2 > 0;
  const Mask<Real> before_own_contact = fan.sign * fan.u1 > 0 || before_alpha_contact;
  const Mask<Real> goes_right = before_alpha_contact != fan.leftward;
  const Mask<Real> from_left = before_own_contact != fan.leftward;
  const Real a1 = select(from_left, fan.a.phase1.left, fan.a.phase1.right);
  Real tau1 = select(before_alpha_contact, fan.tau_before, select(before_own_contact, fan.tau_star, fan.tau_beyond));
  Real u1 = select(before_alpha_contact, fan.u_before, fan.u1);
  const Mask<Real> between = before_own_contact && !before_alpha_contact;
  if (worth_selecting<Real>(fan.supersonic_after)) {
    const Mask<Real> before_swept_wave = between && fan.supersonic_after && fan.sign * fan.u_after > a1 * fan.tau_after;
    tau1 = select(before_swept_wave, fan.tau_after, tau1);
    u1 = select(before_swept_wave, fan.u_after, u1);
  }

  // Between the two contacts phase 1 cannot be outside the fan.
  const Acoustics<Real> one(left.phase1, right.phase1, fan.a.phase1.left, fan.a.phase1.right);
  const Acoustics<Real> two(left.phase2, right.phase2, fan.a.phase2.left, fan.a.phase2.right);
  const Cell<Real> g{
      flux_in_fan(left.phase1, right.phase1, a1, from_left, one.leave_outside(from_left) && !between,
                  select(goes_right, left.phase1.alpha, right.phase1.alpha), tau1, u1),
      flux_in_fan(left.phase2, right.phase2, select(goes_right, fan.a.phase2.left, fan.a.phase2.right), goes_right,
                  two.leave_outside(goes_right), select(goes_right, left.phase2.alpha, right.phase2.alpha),
                  select(goes_right, fan.tau2.left, fan.tau2.right), fan.u2)};
  const Real speed = max(one.fastest(), two.fastest());
  return upwind_flux(g, goes_right, fan.u2, fan.jump, fan.force, speed);
}

}  // namespace bnlab
