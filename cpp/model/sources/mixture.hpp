// What the exchanges of volume, heat and mass act on: the two phases of a pack of cells, without their motion.
#pragma once

#include "eos/nasg_pair.hpp"
#include "model/sources.hpp"

namespace bnlab::exchange {

/// Mass transfer leaves `trace_fraction` of a phase that it would use up, and this share of the mass in any case.
inline constexpr double least_mass_share = 1e-15;
/// Pressure relaxation squeezes a phase no further than this, so that 1 - alpha is still below 1.
inline constexpr double least_fraction = 1e-15;

template <class Real>
struct Mixture {
  Amount<Real> one, two;

  /// Phase 1 gains this from phase 2.
  [[nodiscard]] Mixture after(const Amount<Real>& gain) const { return {one + gain, two - gain}; }
  [[nodiscard]] Real mass() const { return one.mass + two.mass; }
};

/// The mixture whose every number is `pick` of those of the `given`.
template <class Real>
Mixture<Real> combined(const auto& pick, const auto&... given) {
  const auto phase = [&](const auto&... own) {
    return Amount<Real>{pick(own.alpha...), pick(own.mass...), pick(own.energy...)};
  };
  return {phase(given.one...), phase(given.two...)};
}

template <class Real>
Mixture<Real> select_mixture(const Mask<Real>& mask, const auto& if_true, const Mixture<Real>& if_false) {
  return combined<Real>([&](const auto& a, const Real& b) { return select(mask, Real(a), b); }, if_true, if_false);
}

/// Each exchange's rate Theta, times the time for which it acts: 0 for none, and infinite for an instant one.
template <class Real>
struct Durations {
  Real pressure, heat, mass, drag = 0;
};

template <class Real>
Durations<Real> durations_of(const Sources& sources, double dt) {
  return {sources.pressure * dt, sources.temperature * dt, sources.chemical * dt, sources.velocity * dt};
}

/// The two laws, as any `Law`, or as `Nasg` for the short cuts of that family.
template <class Eos>
struct Pair {
  const Eos &one, &two;
  const Laws& laws;
  std::array<double, 2> strengths{strength(laws.phase1), strength(laws.phase2)};
  /// 1 if phase 1 is the vapour, which bears less tension; -1 if phase 2 is; else 0.
  double vapour = strengths[0] < strengths[1] ? 1 : (strengths[0] > strengths[1] ? -1 : 0);

  /// Whether the vapour has more than this share of its liquid's density. Past 1 the laws are beyond their critical
  /// point: g1 = g2 has a second root there, at which a compressed liquid would boil. So nothing boils there.
  [[nodiscard]] auto has_dense_vapour(const auto& cell, double share = 1) const {
    return vapour *
               (cell.one.mass * cell.two.alpha - (vapour > 0 ? share : 1 / share) * cell.two.mass * cell.one.alpha) >
           0;
  }
};

auto with_pair(const Laws& laws, const auto& act) {
  const auto [one, two] = std::pair(as_nasg(laws.phase1), as_nasg(laws.phase2));
  return one && two ? act(Pair<Nasg>{*one, *two, laws}) : act(Pair<Law>{laws.phase1, laws.phase2, laws});
}

/// Whether mass transfer has used a phase up, to within this factor, or has thinned it until p loses its digits.
template <class Real>
Mask<Real> is_spent(const Amount<Real>& phase, const Thermo<Real>& at, const Real& all_mass, double margin) {
  return phase.alpha < margin * trace_fraction || phase.mass < margin * least_mass_share * all_mass ||
         at.headroom < margin * 1e-8 * (at.headroom - at.p);
}

}  // namespace bnlab::exchange
