// Ties a vanishing phase to its host. Left free, a trace weighs nothing and yet sets the time step. A pressure gradient
// accelerates it without bound, and a gas that swells and collapses is heated by the scheme's mixing until its sound is
// many times its host's.
#pragma once

#include "model/sources/drag.hpp"

namespace bnlab::exchange {

/// How firmly a phase is tied: wholly up to a tenth of `least_presence`, not at all from there on, and by a smooth step
/// between. A mist of drops fills little of the volume, yet may hold much of the mass. A trace of gas that has swollen
/// into a cavity fills much, and is still a trace if `heavier` times its mass would not make it present.
template <class Real>
Real tie_strength(const Real& alpha, const Real& mass_share, double heavier) {
  const Real share = min(max(alpha, mass_share), heavier * mass_share);
  const Real x = clamped<Real>((least_presence - share) * (1 / (0.9 * least_presence)), 0, 1);
  return x * x * (3 - 2 * x);
}

/// The phase of a flow that may be a trace, and the other.
template <class Real, class Eos>
struct Trace {
  Amount<Real>&own, &host;
  Real &u, &host_u;
  const Eos &law, &host_law;
  const std::array<double, 2>& strengths;
  std::size_t k;  ///< The index of its phase.
  Real share;     ///< Of the mass.

  /// Closes the slip. The host takes the heat.
  void carry_along() const {
    const Real slip = host_u - u;
    const Real closed = select(abs(slip) > 1e-15 * abs(host_u), tie_strength(own.alpha, share, 1e4) * slip, Real(0));
    u = u + closed * (1 - share);
    host_u = host_u - closed * share;
    host.energy = host.energy + share * host.mass * closed * (slip - 0.5 * closed);
  }

  /// The c^2 that a gas is allowed, over its own. That is its host's, thousands of kelvins for air in water. In another
  /// gas it is 64 times that, since helium in air is three times as fast without being hot.
  [[nodiscard]] Real allowance() const {
    if (strengths[k] > 0) return infinity;
    const Thermo<Real> gas = thermo(law, own);
    const Thermo<Real> around = thermo(host_law, host);
    const Real ratio = (around.spring * host.alpha * around.v) / (gas.spring * own.alpha * gas.v);
    return select(share < least_presence && tie_strength(own.alpha, share, 1e2) > 0 && gas.T > 0,
                  (strengths[1 - k] == 0 ? 64 : 1) * ratio, Real(infinity));
  }

  /// At a fixed volume c^2 goes with T. It cools up to twice as far as it must, so that the next squeeze does not pass
  /// the limit again. It ends no further below the limit than it was above, or rounding errors would grow.
  void cool() const {
    const Real allowed = allowance();
    const Mask<Real> is_hot = allowed < 1 - 1e-14;
    if (!any(is_hot)) return;
    const Thermo<Real> gas = thermo(law, own);
    const Real kept = max(allowed * clamped<Real>(allowed, 0.5, 1), Real(1e-10));  // more than the rounding of the rest
    const Real heat =
        select(is_hot, tie_strength(own.alpha, share, 1e2) * (1 - kept) * gas.T / gas.per_capacity, Real(0));
    own.energy = own.energy - heat;
    host.energy = host.energy + heat;
  }
};

/// Calls `visit(trace)` for each phase that is light enough to be one in some lane.
template <class Real, class Eos>
void for_each_trace(Flow<Real>& flow, const Pair<Eos>& laws, const auto& visit) {
  const Real per_mass = 1 / flow.mass();
  const auto consider = [&](const Trace<Real, Eos>& trace) {
    if (any(trace.share < least_presence)) visit(trace);
  };
  consider({flow.one, flow.two, flow.u1, flow.u2, laws.one, laws.two, laws.strengths, 0, flow.one.mass * per_mass});
  consider({flow.two, flow.one, flow.u2, flow.u1, laws.two, laws.one, laws.strengths, 1, flow.two.mass * per_mass});
}

/// Keeps each mass, the momentum and the energy.
template <class Real, class Eos>
void tie_traces(Flow<Real>& flow, const Pair<Eos>& laws) {
  for_each_trace(flow, laws, [](const auto& trace) {
    trace.carry_along();
    trace.cool();
  });
}

/// Whether a trace of gas is a tenth hotter than it is allowed.
template <class Real, class Eos>
Mask<Real> has_hot_trace(Flow<Real> flow, const Pair<Eos>& laws) {
  Mask<Real> is_hot = everywhere<Real>(false);
  for_each_trace(flow, laws, [&](const auto& trace) { is_hot = is_hot || trace.allowance() < 0.9; });
  return is_hot;
}

}  // namespace bnlab::exchange
