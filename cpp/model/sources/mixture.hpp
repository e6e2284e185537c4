// What the exchanges of volume, heat and mass act on: the two phases of one cell, without their motion.
#pragma once

#include "model/sources.hpp"

namespace bnlab::exchange {

/// One phase, per volume of mixture: alpha, alpha rho and alpha rho e.
struct Phase {
  double alpha, mass, energy;
  bool operator==(const Phase&) const = default;
};

struct Mixture {
  Phase one, two;
  bool operator==(const Mixture&) const = default;
};

/// Mass transfer leaves `trace_fraction` of a phase that it would use up, and this share of the mass in any case.
inline constexpr double least_mass_share = 1e-15;
/// Pressure relaxation squeezes a phase no further than this, so that 1 - alpha is still below 1.
inline constexpr double least_fraction = 1e-15;

/// What an exchange returns if it cannot be integrated. No caller admits it.
inline constexpr Mixture failed{{not_a_number, not_a_number, not_a_number}, {not_a_number, not_a_number, not_a_number}};

// A phase of the Noble-Abel family is an ideal gas in three variables that are linear in alpha, mass and energy: the
// mass m, the free volume f and the thermal energy m cv T. Then (p + pInf) f = (gamma - 1) m cv T.

auto free_volume(const Nasg& law, const auto& phase) { return phase.alpha - law.b * phase.mass; }

auto thermal_energy(const Nasg& law, const auto& phase) {
  return phase.energy - law.q * phase.mass - law.p_inf * free_volume(law, phase);
}

inline Phase phase_from(const Nasg& law, double mass, double free, double thermal) {
  return {free + law.b * mass, mass, thermal + law.q * mass + law.p_inf * free};
}

/// mu = g/T, the potential for which mass transfer raises the entropy. `over_t(x)` is x/T, and `stiff_p` is p + pInf.
template <class Real>
Real chemical_potential(const Nasg& law, const Real& stiff_p, const auto& over_t, const Real& log_p,
                        const Real& log_t) {
  const Real s = law.cv * (law.gamma * log_t - (law.gamma - 1) * log_p) + law.q_prime;
  return law.gamma * law.cv + over_t(law.b * (stiff_p - law.p_inf) + law.q) - s;
}

inline double chemical_potential(const Nasg& law, double stiff_p, double temperature) {
  return chemical_potential(law, stiff_p, [=](double x) { return x / temperature; }, log(stiff_p), log(temperature));
}

/// The laws of a mixture in which both phases have a temperature.
struct ThermalLaws {
  const Nasg& one;
  const Nasg& two;

  /// Whether mass that goes to phase 1 (`direction` > 0), or to phase 2, boils: the vapour is the law that is less
  /// stiff. Between two laws that are equally stiff, none does.
  [[nodiscard]] bool boils(double direction) const { return direction * (two.p_inf - one.p_inf) > 0; }

  /// The vapour's density over its liquid's. Where it passes 1, the laws are used beyond their critical point: g1 = g2
  /// has a second root there, at which a compressed liquid would boil. Mass transfer does not go that way.
  [[nodiscard]] auto vapour_over_liquid(const auto& mixture) const {
    const auto first = mixture.one.mass * mixture.two.alpha;
    const auto second = mixture.two.mass * mixture.one.alpha;
    return boils(1) ? first / second : second / first;
  }
};

// Each function takes a duration, which is the rate times the time: infinite for an instant exchange.

/// Pressure relaxation alone, for any laws.
Mixture relax_pressure(const Mixture& start, const Laws& laws, double duration);
/// Heat exchange alone.
Mixture exchange_heat(Mixture mixture, const ThermalLaws& laws, double duration);
/// The state of equal pressures and temperatures.
Mixture thermal_equilibrium(const Mixture& start, const ThermalLaws& laws);
/// The state of equal pressures, temperatures and chemical potentials, or the nearest that the limits allow.
Mixture full_equilibrium(const Mixture& start, const ThermalLaws& laws, bool evaporation_only);
/// Any combination of rates, for a time `dt`. An instant pressure or heat exchange must already be at equilibrium.
Mixture integrate(const Mixture& start, const ThermalLaws& laws, const Sources& sources, double dt);

}  // namespace bnlab::exchange
