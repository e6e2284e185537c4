// Heat exchange, alone or with instant pressure relaxation. Heat undoes the balance of the pressures, so the two
// cannot be taken one after the other.
#pragma once

#include "model/sources/approach.hpp"

namespace bnlab::exchange {

/// At fixed volumes. Where the heat capacities are constant, one exponential step is exact. Otherwise it is Newton's
/// method for an instant exchange. Returns the lanes that are done.
template <class Real, class Eos>
Mask<Real> exchange_heat(Mixture<Real>& cell, const Pair<Eos>& laws, const Real& duration) {
  Mask<Real> done = everywhere<Real>(false);
  for (int round = 0; round < (all(duration == instant) ? 40 : 1) && !all(done); ++round) {
    const Thermo<Real> one = thermo(laws.one, cell.one);
    const Thermo<Real> two = thermo(laws.two, cell.two);
    const ExponentialStep<Real> step({two.T - one.T, one.per_capacity + two.per_capacity}, duration);
    cell = cell.after({0, 0, select(done, Real(0), step.gain)});
    const Real size = abs(step.gain) * step.start.stiffness / min(one.T, two.T);
    done = done || size < (std::is_same_v<Eos, Nasg> ? infinity : (all(duration == instant) ? 1e-7 : 1e-4));
  }
  return done;
}

/// Whether pressure relaxation and heat exchange both last for 200 relaxation times, and so reach their joint
/// equilibrium. Each is taken at its slowest, where the other keeps up with it.
template <class Real, class Eos>
Mask<Real> are_both_fast(const Mixture<Real>& cell, const Pair<Eos>& laws, const Durations<Real>& durations) {
  const Specific<Real> one = thermo(laws.one, cell.one).by_p_and_T();
  const Specific<Real> two = thermo(laws.two, cell.two).by_p_and_T();
  return durations.pressure > 200 * min(one.compliance, two.compliance) && durations.heat > 200 * min(one.cp, two.cp);
}

/// Two phases that fill the cell, and hold its energy, at one pressure and one temperature.
template <class Real>
struct Equilibrium {
  Specific<Real> one, two;
  Real mass1, mass2, energy;

  [[nodiscard]] Real sum(Real Specific<Real>::* part) const { return mass1 * one.*part + mass2 * two.*part; }

  /// The changes of p and T, to first order, by which the phases would take up this much more volume and heat.
  [[nodiscard]] std::pair<Real, Real> changes_for(const Real& volume, const Real& heat) const {
    const Real compliance = sum(&Specific<Real>::compliance);
    const Real expansion = sum(&Specific<Real>::expansion);
    const Real cp = sum(&Specific<Real>::cp);
    const Real scale = 1 / (one.T * square(expansion) - compliance * cp);
    return {(cp * volume - expansion * heat) * scale, (one.T * expansion * volume - compliance * heat) * scale};
  }

  /// The phase of the larger heat capacity takes the energy that the other leaves, so the sum is kept to rounding.
  [[nodiscard]] Mixture<Real> mixture() const {
    const Mask<Real> first_is_less = mass1 * one.cp < mass2 * two.cp;
    return {{mass1 * one.v, mass1, select(first_is_less, mass1 * one.e, energy - mass2 * two.e)},
            {mass2 * two.v, mass2, select(first_is_less, energy - mass1 * one.e, mass2 * two.e)}};
  }
};

/// Newton's next v and e of a phase. T changes by a fifth at most, and v falls as an ideal gas's would, never to 0.
template <class Real>
Amount<Real> guess_towards(const Specific<Real>& from, const Specific<Real>& to) {
  const Real share = min(Real(1), 0.2 * from.T / abs(to.T - from.T));
  const Real linear = share * (to.v - from.v);
  const Real dv = linear * from.v / (from.v - min(linear, Real(0)));
  const Real e_per_v = from.T * from.expansion / from.compliance - from.p;  // at constant T
  return {from.v + dv, 1, from.e + share * (to.e - from.e) + e_per_v * (dv - linear)};
}

template <class Real, class Eos>
Specific<Real> specific_at(const Eos& law, const Amount<Real>& unit) {
  const auto [p, T, v, e, mu, compliance, expansion, cp] = thermo(law, unit).by_p_and_T();
  return {p, T, unit.alpha, unit.energy, mu, compliance, expansion, cp};  // with v and e to the bit
}

/// A cell as the first guess of its own equilibrium. A closed form needs none of the phases.
template <class Real, class Eos>
Equilibrium<Real> first_guess(const Mixture<Real>& cell, const Pair<Eos>& laws) {
  const Real energy = cell.one.energy + cell.two.energy;
  if constexpr (std::is_same_v<Eos, Nasg>) return {{}, {}, cell.one.mass, cell.two.mass, energy};
  const auto unit = [](const Amount<Real>& of) { return Amount<Real>{of.alpha / of.mass, 1, of.energy / of.mass}; };
  return {specific_at(laws.one, unit(cell.one)), specific_at(laws.two, unit(cell.two)), cell.one.mass, cell.two.mass,
          energy};
}

/// The equilibrium of the masses and the energy of `near`, whose phases are a guess and are left as a better one. By
/// Newton's method, whose error is the square of its last step. NaN if there is none inside the laws.
template <class Real>
[[gnu::noinline, gnu::flatten]] Equilibrium<Real> equilibrium(Equilibrium<Real>& near, const Pair<Law>& laws) {
  const auto guess = [&] { return Mixture<Real>{{near.one.v, 1, near.one.e}, {near.two.v, 1, near.two.e}}; };
  const auto is_close = [](const auto& a, const auto& b) {
    return max(abs(b.v - a.v) * a.T, abs(b.T - a.T) * a.v) < 3e-6 * a.v * a.T;
  };
  const Mixture<Real> first = guess();
  Mixture<Real> valid = first;
  for (int round = 0;; ++round) {
    Equilibrium<Real> end = near;
    end.two = near.two.moved(near.one.p, near.one.T);
    const Real volume = 1 - end.sum(&Specific<Real>::v);
    const auto [dp, dT] = end.changes_for(volume, end.energy - end.sum(&Specific<Real>::e) + end.one.p * volume);
    end.one = near.one.moved(near.one.p + dp, near.one.T + dT);
    end.two = near.two.moved(near.one.p + dp, near.one.T + dT);
    const Mask<Real> is_valid = min(near.one.compliance, near.two.compliance) > 0 && abs(dT) < infinity;
    const Mask<Real> has_arrived = is_valid && is_close(near.one, end.one) && is_close(near.two, end.two);
    for (Real* lost : {&end.energy, &end.one.mu}) *lost = select(has_arrived, *lost, Real(not_a_number));
    if (all(has_arrived) || round == 60) return end;
    // A guess that has left the laws goes half of the way back.
    valid = select_mixture(is_valid, guess(), valid);
    Mixture<Real> next = combined<Real>([](const Real& a, const Real& b) { return 0.5 * (a + b); }, guess(), valid);
    next = select_mixture(is_valid, Mixture<Real>{guess_towards(near.one, end.one), guess_towards(near.two, end.two)},
                          next);
    next = select_mixture(has_arrived, guess(), round < 59 ? next : first);
    near.one = specific_at(laws.one, next.one);
    near.two = specific_at(laws.two, next.two);
  }
}

template <class Real>
Equilibrium<Real> equilibrium(const Equilibrium<Real>& near, const Pair<Nasg>& laws) {
  const auto [one, two] = at_one_p_and_T(laws.one, laws.two, near.mass1, near.mass2, near.energy);
  return {one, two, near.mass1, near.mass2, near.energy};
}

/// Instant pressure relaxation and heat exchange. It is done in every lane.
template <class Real, class Eos>
Mask<Real> equalise_both(Mixture<Real>& cell, const Pair<Eos>& laws) {
  Equilibrium<Real> guess = first_guess(cell, laws);
  cell = equilibrium(guess, laws).mixture();
  return everywhere<Real>(true);
}

}  // namespace bnlab::exchange
