// Ties a vanishing phase to its host. Left free, a trace weighs nothing and yet sets the time step. A pressure gradient
// accelerates it without bound, and a gas that swells and collapses is heated by the scheme's mixing until its sound is
// many times its host's.
#pragma once

#include "model/sources/motion.hpp"

namespace bnlab::exchange {

/// How firmly a phase is tied: wholly up to a tenth of `least_presence`, not at all from there on, and by a smooth step
/// between. A mist of drops fills little of the volume, yet may hold much of the mass. A trace of gas that has swollen
/// into a cavity fills much, and is still a trace if `heavier` times its mass would not make it present.
template <class Real>
Real grip(const Real& alpha, const Real& mass_share, double heavier) {
  const Real share = min(max(alpha, mass_share), heavier * mass_share);
  const Real x = max(Real(0), min((least_presence - share) * (1 / (0.9 * least_presence)), Real(1)));
  return x * x * (3 - 2 * x);
}

/// Closes the slip of a trace that has this share of the mass. The host takes the heat.
template <class Real>
void carry_along(Moving<Real>& trace, Moving<Real>& host, const Real& share) {
  const Real part = grip(trace.alpha, share, 1e4);
  const Real slip = host.u - trace.u;
  const Mask<Real> slips = part > 0 && abs(slip) > 1e-15 * abs(host.u);
  const Real closed = part * slip;
  trace.u = select(slips, trace.u + closed * (1 - share), trace.u);
  host.u = select(slips, host.u - closed * share, host.u);
  host.energy = select(slips, host.energy + share * host.mass * closed * (slip - 0.5 * closed), host.energy);
}

/// How far a trace of gas is to be cooled.
template <class Real>
struct Cooling {
  Real grip;
  Real coolness;  ///< The c^2 that is allowed over the gas's, which at a fixed volume goes with its heat.

  [[nodiscard]] Mask<Real> cooler_than(double bound) const { return grip > 0 && coolness < bound; }
};

inline const Nasg* as_nasg(const Nasg& law) { return &law; }
using bnlab::as_nasg;

/// Cooling stops at the host's sound speed, thousands of kelvins for air in water, so it can afford to reach further.
/// In another gas it stops at eight times that speed, since helium in air is three times as fast without being hot.
template <class Real, class HostLaw>
Cooling<Real> cooling(const Moving<Real>& trace, const Moving<Real>& host, const Real& share, const Nasg& gas,
                      const HostLaw& host_law) {
  const Nasg* const fluid = as_nasg(host_law);
  const double allowed = fluid != nullptr && fluid->p_inf == 0 ? 64 : 1;
  return {grip(trace.alpha, share, 1e2),
          allowed * sound_speed_squared(host_law, host) / sound_speed_squared(gas, trace)};
}

inline double sound_speed_squared(const Law& law, const Moving<double>& phase) {
  return bulk_modulus(law, phase.mass / phase.alpha, phase.energy / phase.mass) * phase.alpha / phase.mass;
}

/// Calls `visit(trace, host, share, gas, host_law)` for each phase that is light enough to be a trace. `gas` is its law
/// if that is an ideal gas, and else null.
template <class Real, class AnyLaw, class Visit>
void for_each_trace(Motion<Real>& cell, const AnyLaw& law1, const AnyLaw& law2, Visit visit) {
  const auto consider = [&](Moving<Real>& trace, Moving<Real>& host, const AnyLaw& own_law, const AnyLaw& host_law) {
    const Real share = trace.mass * cell.per_mass;
    const Nasg* const gas = as_nasg(own_law);
    if (any(share < least_presence))
      visit(trace, host, share, gas != nullptr && gas->p_inf == 0 ? gas : nullptr, host_law);
  };
  consider(cell.one, cell.two, law1, law2);
  consider(cell.two, cell.one, law2, law1);
}

/// Gives a trace its host's velocity, and cools a trace of gas until its sound is no faster than `cooling` allows.
template <class Real, class AnyLaw>
void tie_trace(Motion<Real>& cell, const AnyLaw& law1, const AnyLaw& law2) {
  for_each_trace(
      cell, law1, law2, [](auto& trace, auto& host, const Real& share, const Nasg* gas, const auto& host_law) {
        carry_along(trace, host, share);
        if (gas == nullptr) return;
        const Cooling<Real> due = cooling(trace, host, share, *gas, host_law);
        // It goes up to twice as far as it must, so that the next squeeze does not pass the limit again. It
        // ends no further below the limit than it was above, or rounding errors would grow.
        // What stays may be below the rounding of what leaves, so it is not found as a difference.
        const Real heat = thermal_energy(*gas, trace);
        const Real kept = heat * ((1 - due.grip) + due.grip * due.coolness * clamped<Real>(due.coolness, 0.5, 1));
        const Mask<Real> hot = due.cooler_than(1 - 1e-14);
        trace.energy = select(hot, kept + gas->q * trace.mass, trace.energy);
        host.energy = select(hot, host.energy + (heat - kept), host.energy);
      });
}

/// Whether the cell has a trace of gas that is a tenth hotter than `cooling` allows.
template <class Real, class AnyLaw>
Mask<Real> has_hot_trace(Motion<Real> cell, const AnyLaw& law1, const AnyLaw& law2) {
  Mask<Real> hot = Real(1) < Real(0);
  for_each_trace(cell, law1, law2,
                 [&](auto& trace, auto& host, const Real& share, const Nasg* gas, const auto& host_law) {
                   if (gas != nullptr) hot = hot || cooling(trace, host, share, *gas, host_law).cooler_than(0.9);
                 });
  return hot;
}

/// Keeps the cell's masses, momentum and energy.
inline Cell<double> tie_trace(const Cell<double>& cell, const Laws& laws) {
  const Motion<double> start = motion_of(cell);
  Motion<double> end = start;
  tie_trace(end, laws.phase1, laws.phase2);
  return cell_after(cell, equal(start, end), end);
}

}  // namespace bnlab::exchange
