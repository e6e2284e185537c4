// Heat exchange, and the joint equilibria that include it. Heat undoes the balance of pressures and mass transfer
// undoes both, so instant exchanges cannot be taken one after the other.
#include "model/sources/balance.hpp"

namespace bnlab::exchange {
namespace {

/// Two phases of given masses and total energy that fill the cell at one pressure and one temperature.
struct Shared {
  double stiff_p1, stiff_p2, temperature;  // p + pInf of each phase, and T
  double free1, free2;
};

/// Call a the phase with the lower pInf, D = pInf_b - pInf_a, P = p + pInf_a, R = (gamma - 1) m cv and C the sum of
/// m cv. The free volume is F = T (Ra/P + Rb/(P + D)), and the energy less the m q and pInf_a F is
/// E = T (C + D Rb/(P + D)). Eliminating T leaves a quadratic in P with one positive root.
Shared share(const ThermalLaws& laws, double mass1, double mass2, double energy) {
  const auto& [one, two] = laws;
  const double r1 = (one.gamma - 1) * one.cv * mass1;
  const double r2 = (two.gamma - 1) * two.cv * mass2;
  const bool first_is_softer = one.p_inf <= two.p_inf;
  const double ra = first_is_softer ? r1 : r2;
  const double rb = first_is_softer ? r2 : r1;
  const double d = abs(two.p_inf - one.p_inf);
  const double c = one.cv * mass1 + two.cv * mass2;
  const double f = 1 - one.b * mass1 - two.b * mass2;
  const double e = energy - one.q * mass1 - two.q * mass2 - min(one.p_inf, two.p_inf) * f;

  const double middle = f * d * (c + rb) - e * (ra + rb);
  const double root = f > 0 && e > 0 ? sqrt(middle * middle + 4 * f * c * e * ra * d) : not_a_number;
  const double p = middle > 0 ? 2 * e * ra * d / (middle + root) : (root - middle) / (2 * f * c);
  const double p1 = first_is_softer ? p : p + d;
  const double p2 = first_is_softer ? p + d : p;
  const double scale = f / (r1 * p2 + r2 * p1);
  return {p1, p2, scale * p1 * p2, scale * r1 * p2, scale * r2 * p1};
}

/// The phase that holds more of the energy takes what the other leaves, so the sum is kept to rounding.
Mixture fill(const ThermalLaws& laws, double mass1, double mass2, double energy, const Shared& shared) {
  Phase one = phase_from(laws.one, mass1, shared.free1, mass1 * laws.one.cv * shared.temperature);
  Phase two = phase_from(laws.two, mass2, shared.free2, mass2 * laws.two.cv * shared.temperature);
  const auto weight = [](const Nasg& law, const Phase& phase) { return phase.energy - law.q * phase.mass; };
  if (weight(laws.one, one) < weight(laws.two, two)) {
    two.energy = energy - one.energy;
  } else {
    one.energy = energy - two.energy;
  }
  return {one, two};
}

/// The force mu2 - mu1 on the path of equal pressures and temperatures. With [x] = x1 - x2, its change is
/// ([h] dT/T - [v] dp)/T, where dp and dT keep the volume and the energy of the cell as phase 1 gains mass.
Probe boil(const ThermalLaws& laws, double mass1, double mass2, double energy) {
  const auto& [one, two] = laws;
  const Shared s = share(laws, mass1, mass2, energy);
  const double t = s.temperature;
  const double p = s.stiff_p1 - one.p_inf;
  const double dv = s.free1 / mass1 + one.b - s.free2 / mass2 - two.b;
  const double dh = (one.gamma * one.cv - two.gamma * two.cv) * t + (one.b - two.b) * p + one.q - two.q;
  const double compliance = s.free1 / s.stiff_p1 + s.free2 / s.stiff_p2;
  const double f = s.free1 + s.free2;
  const double heat = (one.gamma * one.cv * mass1 + two.gamma * two.cv * mass2) * t;
  const double stiffness =
      (heat * dv * dv - 2 * f * dv * dh + compliance * dh * dh) / (t * (compliance * heat - f * f));
  return {fill(laws, mass1, mass2, energy, s),
          chemical_potential(two, s.stiff_p2, t) - chemical_potential(one, s.stiff_p1, t), stiffness};
}

}  // namespace

Mixture exchange_heat(const Mixture& start, const ThermalLaws& laws, double duration) {
  const double c1 = start.one.mass * laws.one.cv;
  const double c2 = start.two.mass * laws.two.cv;
  const double gap = thermal_energy(laws.two, start.two) / c2 - thermal_energy(laws.one, start.one) / c1;
  const double capacity = c1 * c2 / (c1 + c2);
  const double heat = -capacity * gap * std::expm1(-duration / capacity);
  Mixture end = start;
  end.one.energy += heat;
  end.two.energy -= heat;
  return end;
}

Mixture thermal_equilibrium(const Mixture& start, const ThermalLaws& laws) {
  const double energy = start.one.energy + start.two.energy;
  return fill(laws, start.one.mass, start.two.mass, energy, share(laws, start.one.mass, start.two.mass, energy));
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
