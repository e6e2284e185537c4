#include "model/sources/rates.hpp"

#include "model/sources/mixture.hpp"

namespace bnlab {
namespace {

/// The Theta at which the mass that parts the cell from equilibrium would pass in one unit of time.
double transfer_per_time(const Cell<double>& cell, const exchange::ThermalLaws& laws) {
  const auto at_rest = [](const Conserved<double>& phase) {
    return exchange::Phase{phase.alpha, phase.mass, phase.energy - 0.5 * square(phase.momentum) / phase.mass};
  };
  const exchange::Mixture now = thermal_equilibrium({at_rest(cell.phase1), at_rest(cell.phase2)}, laws);
  const auto potential = [](const Nasg& law, const exchange::Phase& phase) {
    const double heat = thermal_energy(law, phase);
    return exchange::chemical_potential(law, (law.gamma - 1) * heat / free_volume(law, phase),
                                        heat / (phase.mass * law.cv));
  };
  const double missing = full_equilibrium(now, laws, false).one.mass - now.one.mass;
  const double rate = missing / (potential(laws.two, now.two) - potential(laws.one, now.one));
  return rate > 0 && rate < infinity ? rate : 0;
}

}  // namespace

Sources with_local_rates(Sources sources, const Cell<double>& cell, const Laws& laws) {
  const State<double> state = to_state(cell, laws);
  sources.velocity = drag_rate(sources, state);
  sources.pressure = relaxation_rate(sources, state);
  const Nasg* one = as_nasg(laws.phase1);
  const Nasg* two = as_nasg(laws.phase2);
  if (one == nullptr || two == nullptr) return sources;
  sources.temperature = heating_rate(sources, cell, *one, *two);
  if (sources.chemical_time > 0) sources.chemical = transfer_per_time(cell, {*one, *two}) / sources.chemical_time;
  return sources;
}

}  // namespace bnlab
