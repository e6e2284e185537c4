// Pressure relaxation, heat exchange and mass transfer together on the lanes, where a step lasts at most a few
// relaxation times: Kutta's third-order method, in one step if the rates are mild.
#pragma once

#include <algorithm>
#include <tuple>

#include "base/exponential.hpp"
#include "model/sources/exchanging.hpp"

namespace bnlab::exchange {

/// What phase 1 gains from phase 2.
template <class Real>
struct Gain {
  Real alpha, mass, energy;

  [[nodiscard]] Gain plus(double weight, const Gain& other) const {
    return {alpha + weight * other.alpha, mass + weight * other.mass, energy + weight * other.energy};
  }
};

template <class Real>
struct Logarithms {
  Logged<Real> stiff_p, t;
};

/// One phase of the Noble-Abel family.
template <class Real>
struct Gas {
  const Nasg& law;
  const Moving<Real>& phase;
  Real thermal, per_free, per_mass, stiff_p, t;

  Gas(const Nasg& of, const Moving<Real>& at) : law(of), phase(at), thermal(thermal_energy(of, at)) {
    std::tie(per_free, per_mass) = reciprocals<Real>(free_volume(law, phase), phase.mass);
    stiff_p = (law.gamma - 1) * thermal * per_free;
    t = thermal * per_mass * (1 / law.cv);
  }

  [[nodiscard]] Real p() const { return stiff_p - law.p_inf; }
  /// The first stage of a step takes the logarithms, and the others start from those.
  [[nodiscard]] Real mu(const Real& per_t, Logarithms<Real>& first, bool is_first) const {
    if (is_first) first = {{stiff_p, logarithm(stiff_p)}, {t, logarithm(t)}};
    const auto over_t = [&](const Real& x) { return x * per_t; };
    return chemical_potential(law, stiff_p, over_t, is_first ? first.stiff_p.log : first.stiff_p.log_near(stiff_p),
                              is_first ? first.t.log : first.t.log_near(t));
  }

  /// How fast its pressure falls as it swells, and how far it rises with these gains at a fixed volume.
  [[nodiscard]] Real spring() const { return law.gamma * stiff_p * per_free; }
  [[nodiscard]] Real rise(const Real& mass, const Real& energy) const {
    const Gain<Real> gain{0, mass, energy};
    return ((law.gamma - 1) * thermal_energy(law, gain) - stiff_p * free_volume(law, gain)) * per_free;
  }

  /// This phase's part of the relaxation times that pass, summed over the exchanges, and thrice its relative change.
  [[nodiscard]] Real haste(const Durations<Real>& durations, const Gain<Real>& gain, const Real& warmth,
                           const Real& per_t) const {
    const Real per_capacity = per_mass * (1 / law.cv);
    const Real per_thermal = per_capacity * per_t;
    // By Gibbs and Duhem, T dmu = v dp - h dT/T.
    const Real heating = (law.p_inf * law.b - law.q) * per_thermal;
    const Real of_mu = phase.alpha * stiff_p * (heating + law.b * per_free) -
                       (phase.energy + phase.alpha * p()) * (heating - per_mass);
    const Real strain = max(max(abs(free_volume(law, gain)) * per_free, abs(gain.mass) * per_mass),
                            (abs(thermal_energy(law, gain)) + warmth) * per_thermal);
    return durations.pressure * spring() + durations.temperature * per_capacity +
           durations.chemical * abs(of_mu) * per_mass * per_t + 3 * strain;
  }

  /// Whether it is far from where mass transfer stops: used up, torn or frozen.
  [[nodiscard]] Mask<Real> is_ample(const Real& per_all_mass) const {
    return phase.alpha > 2 * trace_fraction && phase.mass * per_all_mass > 2 * least_mass_share &&
           stiff_p > 2e-8 * law.p_inf && t > (law.b > 0 ? 2e-3 * (abs(law.q) + law.p_inf * law.b) / law.cv : 0);
  }
};

/// Instant pressure relaxation passes the volume that keeps the pressures equal.
template <class Real>
Gain<Real> rate_of_gain(const Gas<Real>& one, const Gas<Real>& two, const Real& mu_gap, const Sources& sources,
                        const Durations<Real>& durations, const Real& warmth) {
  const Real heat = durations.temperature * (two.t - one.t);
  Real mass = durations.chemical * mu_gap;
  if (sources.evaporation_only) mass = select(mass > 0, mass, Real(0));
  const Real volume = sources.pressure < instant ? durations.pressure * (one.p() - two.p())
                                                 : (one.rise(mass, warmth + heat) - two.rise(-mass, warmth - heat)) /
                                                       (one.spring() + two.spring());
  return {volume, mass, heat - one.p() * volume};
}

/// One pack's way through the steps. A lane that fails is spoilt, and is no longer `sound`.
template <class Real>
struct Kutta {                             // NOLINT(*.Padding): the members go by meaning
  static constexpr double longest = 0.12;  // of a step in `haste`, at which the error is 1e-4 of the change
  static constexpr int most_steps = 64;

  Exchanging<Real>& pack;
  Mask<Real> sound = pack.wanted && pack.done;
  bool goes_on = any(sound);
  Real left = 1, h = 0;
  Gain<Real> first{0, 0, 0}, sum{0, 0, 0};
  Motion<Real> trial = pack.cell;
  std::array<Logarithms<Real>, 2> logs;

  explicit Kutta(Exchanging<Real>& of) : pack(of) {}  // NOLINT(*-member-init): the first stage fills `logs`

  template <int Stage>
  void take_stage(const ThermalLaws& laws, const Sources& sources) {
    const Motion<Real>& cell = pack.cell;
    Durations<Real> durations = pack.durations;
    if (sources.pressure == instant) durations.pressure = 0;  // it takes no part in `haste`
    const Real& warmth = pack.warmth;
    const Gas<Real> one(laws.one, trial.one);
    const Gas<Real> two(laws.two, trial.two);
    const auto [per_t1, per_t2] = reciprocals(one.t, two.t);
    const Real mu_gap =
        sources.chemical > 0 ? two.mu(per_t2, logs[1], Stage == 0) - one.mu(per_t1, logs[0], Stage == 0) : 0;
    const Gain<Real> rate = rate_of_gain(one, two, mu_gap, sources, durations, warmth);

    Mask<Real> is_sound = sound;
    if (Stage == 0) {
      const bool with_mass = sources.chemical > 0;
      const Real haste = one.haste(durations, rate, warmth, per_t1) + two.haste(durations, rate, warmth, per_t2);
      is_sound = haste * left < longest * most_steps;
      if (with_mass) is_sound = is_sound && one.is_ample(cell.per_mass) && two.is_ample(cell.per_mass);
      if (with_mass && laws.one.p_inf != laws.two.p_inf) is_sound = is_sound && laws.vapour_over_liquid(cell) < 0.8;
      h = min(left, longest / haste);
      first = rate;
      sum = {0, 0, 0};
    } else if (sources.evaporation_only) {
      is_sound = !((rate.mass > 0) != (first.mass > 0));  // a kink
    }
    sound = sound && (is_sound || left == 0);
    const Mask<Real> moves = sound && left > 0;

    sum = sum.plus(Stage == 1 ? 4. / 6 : 1. / 6, rate);
    const Gain<Real> mean = Stage == 2 ? sum : rate.plus(Stage == 0 ? -0.5 : 1, rate).plus(-Stage, first);
    const auto over_step = [&](const Real& part) { return select(moves, h * part, Real(0)); };
    Motion<Real> next = cell;
    next.pass(over_step(mean.alpha), over_step(mean.mass), over_step(mean.energy));
    next.warm(over_step(Stage == 0 ? 0.5 * warmth : warmth));
    trial = next;
    if (Stage < 2) return;
    pack.cell = next;
    left = select(left > h, left - h, Real(0));
    goes_on = any(sound && left > 0);
  }
};

/// In the `wanted` lanes. Meanwhile each phase is given its `warmth` at a steady rate.
template <class Real>
void exchange_mildly(PackGroup<Real>& packs, const ThermalLaws& laws, const Sources& sources) {
  Group<Real, Kutta<Real>> ways(packs, [](Exchanging<Real>& pack) { return Kutta<Real>(pack); });
  const auto take_stage = [&]<int Stage>() {
    for (Kutta<Real>& way : ways) {
      if (way.goes_on) way.template take_stage<Stage>(laws, sources);
    }
  };
  for (int step = 0; step < Kutta<Real>::most_steps && std::ranges::any_of(ways, &Kutta<Real>::goes_on); ++step) {
    take_stage.template operator()<0>();
    take_stage.template operator()<1>();
    take_stage.template operator()<2>();
  }
  for (const Kutta<Real>& way : ways) way.pack.done = (way.sound && way.left == 0) || !way.pack.wanted;
}

}  // namespace bnlab::exchange
