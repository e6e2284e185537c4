// Drag and friction, and the order in which the sources act.
#include "model/sources.hpp"

#include "model/sources/mixture.hpp"
#include "model/sources/traces.hpp"

namespace bnlab {
namespace {

using exchange::Mixture;
using exchange::Phase;

struct Flow {
  Mixture mixture;
  double u1, u2;

  bool operator==(const Flow&) const = default;
  [[nodiscard]] double per_mass() const { return 1 / (mixture.one.mass + mixture.two.mass); }
  [[nodiscard]] double reduced_mass() const { return mixture.one.mass * (mixture.two.mass * per_mass()); }
  [[nodiscard]] double velocity() const { return (mixture.one.mass * u1 + mixture.two.mass * u2) * per_mass(); }

  /// From the mixture's velocity and the slip u1 - u2.
  void set_velocities(double u, double slip) {
    u1 = u + mixture.two.mass * per_mass() * slip;
    u2 = u - mixture.one.mass * per_mass() * slip;
  }
};

/// Pressure relaxation, heat exchange and mass transfer: in closed form where there is one.
Mixture relax(const Mixture& start, const Laws& laws, const Sources& sources, double dt) {
  if (sources.temperature == 0 && sources.chemical == 0) {
    return sources.pressure > 0 ? relax_pressure(start, laws, sources.pressure * dt) : start;
  }
  const Nasg* one = as_nasg(laws.phase1);
  const Nasg* two = as_nasg(laws.phase2);
  if (one == nullptr || two == nullptr) return exchange::failed;  // validation refuses this
  const exchange::ThermalLaws thermal{*one, *two};
  if (sources.pressure == 0 && sources.chemical == 0) return exchange_heat(start, thermal, sources.temperature * dt);

  const bool one_pressure = sources.pressure == instant;
  const bool one_temperature = sources.temperature == instant;
  if (one_pressure && one_temperature) {
    if (sources.chemical == instant) return full_equilibrium(start, thermal, sources.evaporation_only);
    if (sources.chemical == 0) return thermal_equilibrium(start, thermal);
  }
  const auto settle = [&](const Mixture& mixture) {
    if (one_pressure && one_temperature) return thermal_equilibrium(mixture, thermal);
    if (one_pressure) return relax_pressure(mixture, laws, instant);
    return one_temperature ? exchange_heat(mixture, thermal, instant) : mixture;
  };
  return settle(integrate(settle(start), thermal, sources, dt));
}

/// Mass changes phase at the velocity (u1 + u2)/2, which keeps the kinetic energy, and so m1 m2 (u1 - u2)^2.
void relax(Flow& flow, const Laws& laws, const Sources& sources, double dt) {
  const Flow before = flow;
  flow.mixture = relax(before.mixture, laws, sources, dt);
  if (sources.chemical == 0 || flow.u1 == flow.u2) return;
  flow.set_velocities(before.velocity(), (flow.u1 - flow.u2) * sqrt(before.reduced_mass() / flow.reduced_mass()));
}

/// The slip decays exponentially, and each phase takes half of the heat.
void drag(Flow& flow, double duration) {
  const double reduced_mass = flow.reduced_mass();
  const double slip = flow.u1 - flow.u2;
  const double lost = duration == instant ? slip : -slip * std::expm1(-duration / reduced_mass);
  const double heat = 0.25 * reduced_mass * lost * (2 * slip - lost);
  flow.mixture.one.energy += heat;
  flow.mixture.two.energy += heat;
  flow.set_velocities(flow.velocity(), slip - lost);
}

/// The mean of t/dt under the weight exp(-z t/dt): when, within a step, drag gives off its heat.
double mean_time(double z) { return z < 1e-3 ? 0.5 - z / 12 : 1 / z - 1 / std::expm1(z); }

/// Rates so large that their relaxation times would underflow are instant.
Sources saturated(Sources sources, double dt) {
  for (double* rate : {&sources.velocity, &sources.pressure, &sources.temperature, &sources.chemical}) {
    if (*rate * dt > 1e100) *rate = instant;
  }
  return sources;
}

Conserved<double> conserved(const Phase& phase, double u) {
  return {phase.alpha, phase.mass, phase.mass * u, phase.energy + 0.5 * phase.mass * u * u};
}

/// Those that must hold at the end of any step.
Sources instant_part(const Sources& sources) {
  const auto keep = [](double rate) { return rate == instant ? instant : 0; };
  return {keep(sources.velocity), keep(sources.pressure), keep(sources.temperature), keep(sources.chemical),
          sources.evaporation_only};
}

// Drag acts whole at its mean time, between two parts of the other exchanges. At a mild rate that is Strang's
// splitting, and an instant drag comes first. So the step has no direction.
Cell<double> exchanged(const Cell<double>& cell, const Laws& laws, const Sources& sources, double dt) {
  const auto& [one, two] = cell;
  const double u1 = one.momentum / one.mass;
  const double u2 = two.momentum / two.mass;
  const Flow start{{{one.alpha, one.mass, one.energy - 0.5 * one.momentum * u1},
                    {two.alpha, two.mass, two.energy - 0.5 * two.momentum * u2}},
                   u1,
                   u2};
  Flow flow = start;
  double early = 0;
  if (sources.velocity > 0 && abs(u1 - u2) > 1e-15 * abs(u1)) {
    if (sources.velocity < instant) early = dt * mean_time(2 * sources.velocity * dt / flow.reduced_mass());
    if (early > 0) relax(flow, laws, sources, early);
    drag(flow, sources.velocity * dt);
  }
  relax(flow, laws, sources, dt - early);
  if (flow == start) return cell;
  saturate(flow.mixture.one.alpha, flow.mixture.two.alpha);
  return {conserved(flow.mixture.one, flow.u1), conserved(flow.mixture.two, flow.u2)};
}

}  // namespace

Cell<double> apply_sources(const Cell<double>& start, const Laws& laws, const Sources& rates, double dt) {
  const Cell<double> cell = rates.friction.factor > 0 ? exchange::rubbed(start, rates.friction, dt) : start;
  const Sources sources = saturated(rates.has_local_rates() ? with_local_rates(rates, cell, laws) : rates, dt);
  if (!sources.ties_traces()) return exchanged(cell, laws, sources, dt);
  Cell<double> end = exchanged(exchange::tie_trace(cell, laws), laws, sources, dt);
  // The relaxation itself heats a trace, most of all one of phase 2, on which it works at the liquid's pressure.
  for (int round = 0; round < 4 && exchange::has_hot_trace(exchange::motion_of(end), laws.phase1, laws.phase2); ++round)
    end = exchanged(exchange::tie_trace(end, laws), laws, instant_part(sources), dt);
  return end;
}

}  // namespace bnlab
