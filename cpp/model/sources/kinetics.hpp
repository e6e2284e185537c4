// Pressure relaxation, heat exchange and mass transfer together, where a step lasts at most a few relaxation times:
// Kutta's explicit method of third order. The unknowns are what phase 1 gains, so every stage conserves.
#pragma once

#include "model/sources/mixture.hpp"

namespace bnlab::exchange {

/// Instant pressure relaxation passes the volume that keeps the pressures equal.
template <class Real>
Amount<Real> rate_of_gain(const Thermo<Real>& one, const Thermo<Real>& two, const Real& mu_gap, const Sources& sources,
                          const Durations<Real>& durations) {
  const Real heat = durations.heat * (two.T - one.T);
  const Real mass = durations.mass * (sources.evaporation_only ? max(mu_gap, Real(0)) : mu_gap);
  const Amount<Real> given{0, mass, heat};
  const Real volume = sources.pressure < instant
                          ? durations.pressure * (one.p - two.p)
                          : (one.response(given).p + two.response(given).p) / (one.spring + two.spring);
  return {volume, mass, heat - one.p * volume};
}

/// The change of mu between two near states: Gibbs and Duhem's relation by the trapezoidal rule, which spares the
/// logarithms of the entropy. With b = 1/T it reads d(mu) = b v dp + h db.
template <class Real>
Real change_of_mu(const Thermo<Real>& from, const Thermo<Real>& to) {
  const Real first = 1 / from.T;
  const Real second = 1 / to.T;
  return 0.5 * ((first * from.v + second * to.v) * (to.p - from.p) + (from.h + to.h) * (second - first));
}

/// Returns the lanes that are done. The others are stiff, or near one of the limits of mass transfer.
template <class Real, class Eos>
[[gnu::noinline, gnu::flatten]] Mask<Real> integrate_explicit(Mixture<Real>& given, const Pair<Eos>& laws,
                                                              const Sources& sources,
                                                              const Durations<Real>& durations) {
  constexpr double longest = 0.12;  // of a step, in relaxation times; the error is then 1e-4 of the change
  constexpr int most_steps = 64;
  const bool with_mass = sources.chemical > 0;
  Mixture<Real> cell = given;
  Mask<Real> is_valid = everywhere<Real>(true);
  Real left = 1;
  for (int step = 0; step < most_steps && any(is_valid && left > 0); ++step) {
    const Thermo<Real> one = thermo(laws.one, cell.one);
    const Thermo<Real> two = thermo(laws.two, cell.two);
    const Real mu_gap = with_mass ? two.mu() - one.mu() : Real(0);
    const Amount<Real> first = rate_of_gain(one, two, mu_gap, sources, durations);
    // The relaxation times that pass, summed over the exchanges, and thrice the relative change.
    Real stiffness = durations.heat * (one.per_capacity + two.per_capacity) +
                     3 * (one.strain(first, cell.one.mass) + two.strain(first, cell.two.mass));
    if (sources.pressure < instant) stiffness = stiffness + durations.pressure * (one.spring + two.spring);
    if (with_mass)
      stiffness = stiffness + durations.mass * (abs(one.response({0, 1, 0}).mu) + abs(two.response({0, 1, 0}).mu));
    Mask<Real> holds = stiffness * left < longest * most_steps;
    if (with_mass) {
      holds = holds && !is_spent(cell.one, one, cell.mass(), 2) && !is_spent(cell.two, two, cell.mass(), 2) &&
              !is_frozen(laws.laws[0], one, 2) && !is_frozen(laws.laws[1], two, 2) && !laws.has_dense_vapour(cell, 0.8);
    }
    const Real h = min(left, longest / stiffness);
    const auto rate_after = [&](const Amount<Real>& mean_rate) {
      const Mixture<Real> trial = cell.after(mean_rate.times(h));
      const Thermo<Real> near1 = thermo(laws.one, trial.one);
      const Thermo<Real> near2 = thermo(laws.two, trial.two);
      const Real gap = with_mass ? mu_gap + (change_of_mu(two, near2) - change_of_mu(one, near1)) : Real(0);
      if (sources.evaporation_only) holds = holds && !((gap > 0) != (mu_gap > 0));  // a kink
      return rate_of_gain(near1, near2, gap, sources, durations);
    };
    const Amount<Real> second = rate_after(first.times(0.5));
    const Amount<Real> third = rate_after(second + second - first);
    const Amount<Real> mean = (first + second.times(4.0) + third).times(1. / 6);
    is_valid = is_valid && ((holds && abs(mean.energy) < infinity) || left == 0);
    cell = select_mixture(is_valid && left > 0, cell.after(mean.times(h)), cell);
    left = select(left > h, left - h, Real(0));
  }
  given = cell;
  return is_valid && left == 0;
}

}  // namespace bnlab::exchange
