// The subsonic passage through the sided solver's alpha contact, in the units of riemann/sided_contact.hpp.
#pragma once

#include "riemann/sided_contact.hpp"

namespace bnlab {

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

/// What `improved_guess` comes to where alpha does not jump.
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

}  // namespace bnlab
