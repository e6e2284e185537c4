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

/// The m - M that balances the force, and its slope along the `flow`.
template <class Real>
Dual<Real> lead_at(const SidedContact<Real>& contact, const Real& flow) {
  return ForceLine<Real, Dual<Real>>(contact, {flow, Real(1)}).balanced_lead(contact);
}

template <class Real>
struct EnergyExcess {
  Dual<Real> at;
  Real room_before, room_after;  ///< They have the signs of the volumes, which the squares have lost.
};

/// Subsonic flow keeps its energy: tau-^2 (1 - M^2) = tau+^2 (1 - N^2), with tau- = (1 - m)/(1 - M) and
/// tau+ = (1 + r m)/V. This is the right side less the left, times (1 - M) V^2, where m - M is the `lead`.
template <class Real>
EnergyExcess<Real> energy_excess(const SidedContact<Real>& contact, const Real& at, const Dual<Real>& lead) {
  const Dual<Real> flow{at, Real(1)};
  const ForceLine<Real, Dual<Real>> line(contact, flow);
  const auto& [before, after, v, at_mach, slope] = line;
  const Dual<Real> gap = Real(1) - before;
  const Dual<Real> swelling = contact.r * (contact.widening * flow + lead);                    // V (tau+ - 1)
  const Dual<Real> room_before = gap - lead;                                                   // (1 - M) tau-
  const Dual<Real> room_after = v + swelling;                                                  // V tau+
  const Dual<Real> slowing = (contact.widening * (contact.up + contact.down)) * square(flow);  // M^2 - N^2
  return {square(v) * (gap * slowing + lead * (gap + room_before) * (Real(1) + before)) +
              gap * swelling * (v + room_after) * (Real(1) - square(after)),
          room_before.value, room_after.value};
}

template <class Real>
struct FlowGuess {
  Real flow, per_target;

  /// The distance from `at` over which the slope of the excess changes by about as much as itself.
  [[nodiscard]] Real reach(const Real& at) const { return 5 * min(1 - at, at + per_target); }
};

/// The limit of a slow flow, with the leading terms in the Mach number for a small jump. On a smooth flow one step of
/// Newton's method then reaches the root.
template <class Real>
FlowGuess<Real> guess_flow(const SidedContact<Real>& contact) {
  const auto& [up, down, widening, r, k, tau, target] = contact;
  const Real slowing = widening * target;
  const Real gap = max(1 - target, Real(1e-16));
  const Real room = (gap + gap) * (1 + target);
  const Real lag = slowing * (slowing * (0.5 + k) + (r - 1) * gap);  // relative to the room
  const Real slowed = room + select(abs(lag) < 0.1 * gap * room, lag, Real(0));
  const Real per_target = (1 + r) * room / ((down + r * (up + k * square(widening))) * slowed);
  const Real flow = target * per_target;
  return {select(flow < 1, flow, Real(0.5)), per_target};
}

template <class Real>
struct SubsonicRoot {
  Real flow;  ///< Between 0 and 1.
  Real lead;
  Mask<Real> is_sure;  ///< Where not, it may be short of rounding, or the flow may be supersonic.
};

/// What the two functions below come to where alpha does not jump.
template <class Real>
SubsonicRoot<Real> unforced_root(const SidedContact<Real>& contact) {
  return {contact.target, Real(0), contact.target < 1};
}

/// One step of Newton's method from the guess, whose `lead` is given. If that ends at rounding, so does its tangent.
template <class Real>
SubsonicRoot<Real> improved_guess(const SidedContact<Real>& contact, const FlowGuess<Real>& guess,
                                  const Dual<Real>& lead) {
  const auto [excess, room_before, room_after] = energy_excess(contact, guess.flow, lead);
  const Real step = excess.value / excess.slope;
  return {guess.flow - step, lead.value - step * lead.slope,
          abs(step) <= 1e-8 * guess.reach(guess.flow) && min(room_before, room_after) >= 0 && contact.target < 1};
}

/// The root in the lanes that are `wanted`, by a search from the `rough` one.
template <class Real>
[[gnu::noinline, gnu::flatten]] SubsonicRoot<Real> searched_root(const SidedContact<Real>& contact,
                                                                 const SubsonicRoot<Real>& rough,
                                                                 const Mask<Real>& wanted) {
  const FlowGuess<Real> guess = guess_flow(contact);
  const auto tangent = [&](const Real& flow) {
    const auto [excess, room_before, room_after] = energy_excess(contact, flow, lead_at(contact, flow));
    // Where a volume is negative, only the direction of the root is known.
    const Dual<Real> direction{select(room_before < 0, Real(-1), Real(1)), Real(0)};
    return Tangent<Real>{select(min(room_before, room_after) < 0, direction, Real(-1) * excess), guess.reach(flow)};
  };
  const Real start = select(0 < rough.flow && rough.flow < 1, rough.flow, guess.flow);
  const Real flow = rising_root_of_lanes(tangent, Real(0), Real(1), start, wanted);
  const Real lead = ForceLine<Real, Real>(contact, flow).balanced_lead(contact);
  return {select(wanted, flow, rough.flow), select(wanted, lead, rough.lead), rough.is_sure || wanted};
}

template <class Real>
Passage<Real> subsonic_passage(const SidedContact<Real>& contact, const SubsonicRoot<Real>& root) {
  const auto& [flow, lead, is_sure] = root;
  const ForceLine<Real, Real> line(contact, flow);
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

/// Solves the lanes that are `wanted`; the others hold no meaning. `root` is their `improved_guess`.
template <class Real>
Passage<Real> solve_passage(const SidedContact<Real>& contact, SubsonicRoot<Real> root, const Mask<Real>& wanted) {
  const Mask<Real> subsonic = contact.subsonic();
  if (const Mask<Real> rough = wanted && subsonic && !root.is_sure; any(rough))
    root = searched_root(contact, root, rough);
  Passage<Real> slow = subsonic_passage(contact, root);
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
  const FlowGuess<Real> guess = guess_flow(contact);
  return solve_passage(contact, improved_guess(contact, guess, lead_at(contact, guess.flow)), wanted);
}

}  // namespace bnlab
