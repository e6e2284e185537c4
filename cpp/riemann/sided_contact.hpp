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
        slope((contact.down * contact.r) * (Real(1) - square(mach_after)) +
              contact.up * ((Real(1) + mach_before) * v)) {}

  /// m - M where the two phases agree on the force.
  [[nodiscard]] Number balanced_lead(const SidedContact<Real>& contact) const {
    return ((contact.target - mach_before) * v + contact.k * at_mach) / (v + contact.k * slope);
  }
};

/// Subsonic flow keeps its energy: tau-^2 (1 - M^2) = tau+^2 (1 - N^2), with tau- = (1 - m)/(1 - M) and
/// tau+ = (1 + r m)/V. Returns the right side less the left, times (1 - M) V^2, where m balances the force.
template <class Real>
Dual<Real> energy_excess(const SidedContact<Real>& contact, const Real& at) {
  const Dual<Real> flow{at, Real(1)};
  const ForceLine<Real, Dual<Real>> line(contact, flow);
  const auto& [before, after, v, at_mach, slope] = line;
  const Dual<Real> lead = line.balanced_lead(contact);
  const Dual<Real> slowing = contact.widening * flow;  // M - N
  const Dual<Real> gap = Real(1) - before;
  const Dual<Real> swelling = contact.r * (slowing + lead);  // V (tau+ - 1)
  Dual<Real> excess =
      square(v) * (gap * (slowing * (before + after)) + lead * (gap + gap - lead) * (Real(1) + before)) +
      gap * swelling * (v + v + swelling) * (Real(1) - square(after));
  // The squares have lost the signs of the volumes. Where one is negative, only the direction of the root is known.
  const Mask<Real> crushed_before = lead.value > gap.value;
  const Mask<Real> crushed_after = v.value + swelling.value < 0;
  if (!any(crushed_before || crushed_after)) [[likely]] {
    return excess;
  }
  return select(crushed_before || crushed_after, Dual<Real>{select(crushed_before, Real(1), Real(-1)), Real(0)},
                excess);
}

template <class Real>
struct FlowGuess {
  Real flow, per_target;
};

/// The limit of a slow flow, with the leading terms in the Mach number for a small jump. On a smooth flow one step of
/// Newton's method then reaches the root.
template <class Real>
FlowGuess<Real> guess_flow(const SidedContact<Real>& contact) {
  const auto& [up, down, widening, r, k, tau, target] = contact;
  const Real per_target = (1 + r) / (down + r * (up + k * square(widening)));
  const Real slow = target * per_target;
  const Real mach = 0.5 * (up + down) * slow;
  const Real bent = widening * mach * (0.25 * per_target + 0.5 * k) * (1 + r) + (r - 1) * (1 - mach);
  const Real lag = per_target * widening * mach * bent / ((1 + r) * (1 - square(mach)));
  return {select(abs(lag) < 0.1 * (1 - slow), slow - slow * lag, select(slow < 1, slow, Real(0.5))), per_target};
}

/// The `flow` of a subsonic passage, which lies between 0 and 1.
template <class Real>
Real subsonic_flow(const SidedContact<Real>& contact, const FlowGuess<Real>& guess, const Mask<Real>& wanted) {
  const auto tangent = [&](const Real& flow) {
    return Tangent<Real>{Real(-1) * energy_excess(contact, flow), 5 * min(1 - flow, flow + guess.per_target)};
  };
  return rising_root_of_lanes(tangent, Real(0), Real(1), guess.flow, wanted && contact.widening != 0);
}

template <class Real>
Passage<Real> subsonic_passage(const SidedContact<Real>& contact, const Real& flow) {
  const ForceLine<Real, Real> line(contact, flow);
  const Real lead = line.balanced_lead(contact);
  const auto [per_v, per_gap] = reciprocals(line.v, max(1 - line.mach_before, Real(1e-16)));
  const Real tau_after = 1 + contact.r * (contact.widening * flow + lead) * per_v;
  const Real m = line.mach_before + lead;
  const Real u_after = line.mach_after * tau_after - m;
  return {.m = m,
          .mach_before = line.mach_before,
          .mach_after = line.mach_after,
          .tau_before = 1 - lead * per_gap,
          .tau_after = tau_after,
          .tau_star = tau_after,
          .u_after = u_after,
          .u_star = u_after,
          .q = (line.at_mach - line.slope * lead) * per_v};
}

/// At a Mach number of exactly 1 the formulas below would give 0/0.
inline constexpr double least_excess = 1e-30;

/// The upstream datum reaches the contact undisturbed, at the Mach number 1 + `excess`. If N <= 1 a shock stands in
/// the contact, and the force is on its line. Otherwise energy is kept: tau+ = tau- sqrt((M^2 - 1)/(N^2 - 1)).
template <class Real>
struct SupersonicInflow {
  Dual<Real> m, mach_after, q;
  Real tau_after;
  Mask<Real> stays_supersonic;
};

template <class Real>
SupersonicInflow<Real> supersonic_inflow(const SidedContact<Real>& contact, const Real& at) {
  const auto& [up, down, widening, r, k, tau, target] = contact;
  const Dual<Real> excess{max(at, Real(least_excess)), Real(1)};
  const Dual<Real> m = Real(1) + tau * excess;
  const Dual<Real> flow = (1 / down) * (Real(1) + excess);
  const ForceLine<Real, Dual<Real>> line(contact, flow);
  const Dual<Real> q_with_shock = (line.at_mach - line.slope * ((tau - 1) * excess)) / line.v;

  const Dual<Real> excess_after = excess - widening * flow;
  const Dual<Real> root_before = sqrt(excess * (Real(2) + excess));
  const Dual<Real> root_after = sqrt(excess_after * (Real(2) + excess_after));
  const Dual<Real> q_without =
      widening * (Real(1) - (tau * (up + down)) * root_before / (up * root_before + down * root_after));

  const Mask<Real> stays = excess_after.value > 0;
  return {.m = m,
          .mach_after = line.mach_after,
          .q = select(stays, q_without, q_with_shock),
          .tau_after =
              select(stays, tau * root_before.value, 1 + r * m.value) / select(stays, root_after.value, line.v.value),
          .stays_supersonic = stays};
}

template <class Real>
[[gnu::noinline, gnu::flatten]] Passage<Real> supersonic_passage(const SidedContact<Real>& contact,
                                                                 const Mask<Real>& wanted) {
  const auto tangent = [&](const Real& excess) {
    const SupersonicInflow<Real> inflow = supersonic_inflow(contact, excess);
    return Tangent<Real>{-contact.target + inflow.m - contact.k * inflow.q,
                         min(excess, abs(inflow.mach_after.value - 1))};
  };
  // The force is at most |widening| max(1, tau), which bounds the root. The search starts where there is none.
  const auto& [up, down, widening, r, k, tau, target] = contact;
  const Real unforced = (target - 1) / tau;
  const Real most = unforced + k * abs(widening) * max(1 / tau, Real(1));
  const Real start = select(unforced > 0, unforced, 0.5 * most);
  const Real excess = rising_root_of_lanes(tangent, Real(0), most, start, wanted && widening != 0);

  // If the flow stays supersonic, phase 1's upstream wave is swept through the contact, which shifts its speed by
  // tau+ (N - 1) - tau- (M - 1). In the form below that keeps its digits at any Mach number.
  const SupersonicInflow<Real> inflow = supersonic_inflow(contact, excess);
  const Mask<Real>& stays = inflow.stays_supersonic;
  const Real slowing = widening * (1 + excess) / down;  // M - N
  const Real before = tau * max(excess, Real(least_excess));
  const Real shift =
      -2 * tau * slowing * before / ((2 + excess - slowing) * (before + inflow.tau_after * (excess - slowing)));
  const Real u_after =
      select(stays, shift + (inflow.tau_after - 1), inflow.mach_after.value * inflow.tau_after - inflow.m.value);
  return {.m = inflow.m.value,
          .mach_before = 1 + excess,
          .mach_after = inflow.mach_after.value,
          .tau_before = tau,
          .tau_after = inflow.tau_after,
          .tau_star = select(stays, 1 - shift * r / (1 + r), inflow.tau_after),
          .u_after = u_after,
          .u_star = select(stays, shift / (1 + r), u_after),
          .q = inflow.q.value};
}

/// Solves the lanes that are `wanted`; the others hold no meaning. `flow` is their `subsonic_flow`.
template <class Real>
Passage<Real> solve_passage(const SidedContact<Real>& contact, const Real& flow, const Mask<Real>& wanted) {
  const Mask<Real> subsonic = contact.subsonic();
  Passage<Real> slow = subsonic_passage(contact, flow);
  if (!any(wanted && !subsonic)) [[likely]] {
    return slow;
  }
  const Passage<Real> fast = supersonic_passage(contact, wanted && !subsonic);
  using P = Passage<Real>;
  const auto pick = [&](Real P::* part) { return select(subsonic, slow.*part, fast.*part); };
  return {pick(&P::m),        pick(&P::mach_before), pick(&P::mach_after), pick(&P::tau_before), pick(&P::tau_after),
          pick(&P::tau_star), pick(&P::u_after),     pick(&P::u_star),     pick(&P::q)};
}

template <class Real>
Passage<Real> solve_passage(const SidedContact<Real>& contact, const Mask<Real>& wanted) {
  return solve_passage(contact, subsonic_flow(contact, guess_flow(contact), wanted && contact.subsonic()), wanted);
}

}  // namespace bnlab
