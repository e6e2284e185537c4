// Mass transfer between phases that keep one pressure and one temperature.
#pragma once

#include "model/sources/delay.hpp"

namespace bnlab::exchange {

/// mu2 - mu1. Mass that passes needs more volume and enthalpy, which p and T must make room for.
template <class Real>
Force<Real> driving_force(const Equilibrium<Real>& state) {
  const Real dv = state.one.v - state.two.v;
  const Real dh = state.one.h() - state.two.h();
  const auto [dp, dT] = state.changes_for(-dv, -dh);
  const Real per_T = 1 / state.one.T;
  return {state.two.mu - state.one.mu, (dv * dp - dh * dT * per_T) * per_T};
}

/// The path of the transfer from one cell, as a function of the ratio of the masses, m1/m2.
template <class Real, class Eos>
class Transfer {
 public:
  Transfer(const Mixture<Real>& cell, const Pair<Eos>& laws, const Sources& sources)  // NOLINT(*-member-init)
      : guess_(first_guess(cell, laws)), mass_(cell.mass()), laws_(laws) {
    const Equilibrium<Real> state = equilibrium(guess_, laws);
    start = state.mixture();
    force = driving_force(state);
    if (sources.is_delayed()) delayed_ = delayed_rate(state, laws.vapour, sources.critical_pressure);
    ratio_ = cell.one.mass / cell.two.mass;
    const Mask<Real> gains = force.value > 0;
    boils_ = laws.vapour * force.value > 0;
    const Real donor_alpha = select(gains, start.two.alpha, start.one.alpha);
    const Real least = max(trace_fraction / select(gains, state.two.v, state.one.v), least_mass_share * mass_);
    const Mask<Real> is_free = (gains || (force.value < 0 && everywhere<Real>(!sources.evaporation_only))) &&
                               donor_alpha > 1.001 * trace_fraction && !(boils_ && laws.has_dense_vapour(start));
    const Real limit = select(gains, mass_ - least, least) / select(gains, least, mass_ - least);
    limit_ = select(is_free, select(gains, max(limit, ratio_), min(limit, ratio_)), ratio_);
  }

  Mixture<Real> start;  ///< At one pressure and one temperature.
  Force<Real> force;    ///< There.

  /// The ratio at which the chemical potentials are equal, or the nearest that the limits allow.
  Real balance() {
    return find_balance([&](const Real& x) { return force_at(x); }, force, ratio_, mass_, limit_, 1e-4);
  }
  [[nodiscard]] Real gain_to(const Real& ratio) const { return (ratio - ratio_) * start.two.mass / (1 + ratio); }

  /// A rate that is given as a time closes its share of the gain to there exactly, and the delayed one sets out at its
  /// own pace. Any other finite one takes an exponential step. Returns the lanes that are done.
  Mask<Real> advance(Mixture<Real>& cell, const Sources& sources, Real duration) {
    if (sources.chemical == instant || sources.chemical_time > 0 || sources.is_delayed()) {
      const Equilibrium<Real> at_start = guess_;
      const Real end = balance();
      if (sources.chemical < instant) guess_ = at_start;  // The balance may be too far off for Newton's method.
      if (sources.is_delayed())
        duration = select(end == ratio_, Real(0), duration * delayed_ * force.value / gain_to(end));
      cell = at(sources.chemical == instant ? end : ratio_after(share_closed(duration) * gain_to(end)));
      return everywhere<Real>(true);
    }
    const ExponentialStep<Real> step(force, duration);
    const Real trial = ratio_after(step.gain);
    const Real found = force_at(trial).value;
    const Real rest = step.correction(found);
    const Mask<Real> is_used_up =
        trial == limit_ && abs(step.gain) > 2 * abs(gain_to(limit_)) && found / force.value > 0.6;
    const Mask<Real> is_settled = trial == ratio_ || is_used_up;
    cell = at(select(is_settled, trial, ratio_after(step.gain + rest)));
    return is_settled ||
           (trial != limit_ && abs(rest) <= 3e-3 * abs(step.gain) + 1e-11 * min(start.one.mass, start.two.mass));
  }

 private:
  [[nodiscard]] Real ratio_after(const Real& gain) const {
    return select(abs(gain) < abs(gain_to(limit_)), (start.one.mass + gain) / (start.two.mass - gain), limit_);
  }

  /// The rarer phase's mass is computed, and the other has the rest.
  Equilibrium<Real> state_at(const Real& ratio) {
    const Real rarer = min(ratio, Real(1)) * mass_ / (1 + ratio);
    guess_.mass1 = select(ratio == ratio_, start.one.mass, select(ratio < 1, rarer, mass_ - rarer));
    guess_.mass2 = select(ratio == ratio_, start.two.mass, select(ratio < 1, mass_ - rarer, rarer));
    return equilibrium(guess_, laws_);
  }

  Mixture<Real> at(const Real& ratio) { return all(ratio == ratio_) ? start : state_at(ratio).mixture(); }

  Force<Real> force_at(const Real& ratio) {
    const Equilibrium<Real> state = state_at(ratio);
    const auto [value, stiffness] = driving_force(state);
    return {select(boils_ && laws_.has_dense_vapour(state.mixture()), Real(not_a_number), value), stiffness};
  }

  Equilibrium<Real> guess_;
  Real mass_, ratio_, limit_, delayed_;
  Mask<Real> boils_;
  const Pair<Eos>& laws_;
};

/// The Theta that would pass, in a unit of time, the mass that parts the cell from equilibrium.
template <class Real, class Eos>
[[gnu::noinline, gnu::flatten]] Real transfer_per_time(const Mixture<Real>& cell, const Pair<Eos>& laws) {
  Transfer<Real, Eos> transfer(cell, laws, {});
  const Real rate = transfer.gain_to(transfer.balance()) / transfer.force.value;
  return select(rate > 0 && rate < infinity, rate, Real(0));
}

}  // namespace bnlab::exchange
