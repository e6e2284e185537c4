// The supersonic passages through the sided solver's alpha contact, and the choice among all three.
#pragma once

#include "riemann/sided_subsonic.hpp"

namespace bnlab {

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
