// The equilibria of model/sources/thermal.hpp for one cell, however far from them it is.
#include "model/sources/balance.hpp"
#include "model/sources/thermal.hpp"

namespace bnlab::exchange {
namespace {

Mixture mixture_of(const ThermalLaws& laws, const Shared<double>& shared) {
  Mixture mixture{};
  fill(mixture, laws, shared, true);
  return mixture;
}

Probe boil(const ThermalLaws& laws, double mass1, double mass2, double energy) {
  const Shared<double> shared = share(laws, mass1, mass2, energy);
  const auto [force, stiffness] = urge_to_boil(laws, shared);
  return {mixture_of(laws, shared), force, stiffness};
}

}  // namespace

Mixture exchange_heat(Mixture mixture, const ThermalLaws& laws, double duration) {
  const auto [missing, capacity] = missing_heat<double>(mixture, laws);
  const double heat = -missing * std::expm1(-duration / capacity);
  mixture.one.energy += heat;
  mixture.two.energy -= heat;
  return mixture;
}

Mixture thermal_equilibrium(const Mixture& start, const ThermalLaws& laws) {
  return mixture_of(laws, share(laws, start.one.mass, start.two.mass, start.one.energy + start.two.energy));
}

Mixture full_equilibrium(const Mixture& start, const ThermalLaws& laws, bool evaporation_only) {
  const double mass = start.one.mass + start.two.mass;
  const double energy = start.one.energy + start.two.energy;
  const Probe origin = boil(laws, start.one.mass, start.two.mass, energy);
  const bool evaporates = origin.force > 0;
  const Phase& donor = evaporates ? origin.mixture.two : origin.mixture.one;
  if ((evaporation_only && !evaporates) || donor.alpha < 1.001 * trace_fraction) return origin.mixture;
  const auto overboiled = [&](const Probe& at) {
    return laws.boils(origin.force) && laws.vapour_over_liquid(at.mixture) >= 1;
  };
  if (overboiled(origin)) return origin.mixture;
  const double least = max(trace_fraction * donor.mass / donor.alpha, least_mass_share * mass);
  const double limit = evaporates ? (mass - least) / least : least / (mass - least);
  const auto probe = [&](double ratio) {
    const double mass2 = mass / (1 + ratio);
    const double mass1 = ratio * mass2;
    Probe at = ratio < 1 ? boil(laws, mass1, mass - mass1, energy) : boil(laws, mass - mass2, mass2, energy);
    if (overboiled(at)) at.force = not_a_number;
    return at;
  };
  return find_balance(probe, origin, start.one.mass / start.two.mass, mass, limit).mixture;
}

}  // namespace bnlab::exchange
