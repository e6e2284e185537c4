// Left free, a trace weighs nothing and yet sets the time step. A pressure gradient accelerates it without bound, and a
// gas that swells and collapses is heated by the scheme's mixing until its sound is many times its host's.
#include "model/sources/traces.hpp"

#include <algorithm>

namespace bnlab::exchange {
namespace {

/// How firmly a phase with this share of the cell is tied: wholly up to a tenth of `least_presence`, not at all from
/// there on, and by a smooth step between.
double grip(double share) {
  const double x = std::clamp((least_presence - share) / (0.9 * least_presence), 0.0, 1.0);
  return x * x * (3 - 2 * x);
}

double internal_energy(const Conserved<double>& phase) {
  return phase.energy - 0.5 * square(phase.momentum) / phase.mass;
}

/// Closes a `part` of the slip. The host takes the heat.
void carry_along(Conserved<double>& trace, Conserved<double>& host, double part) {
  const double u = trace.momentum / trace.mass;
  const double change = part * (host.momentum / host.mass - u) * host.mass / (trace.mass + host.mass);
  const double work = trace.mass * change * (u + 0.5 * change);
  trace.momentum += trace.mass * change;
  trace.energy += work;
  host.momentum -= trace.mass * change;
  host.energy -= work;
}

/// The lighter phase of a cell, which may be a trace, and the other.
struct Pair {
  Conserved<double>&trace, &host;
  const Law &own_law, &host_law;

  /// A mist of drops fills little of the volume, yet may hold much of the mass. A trace of gas that has swollen into a
  /// cavity fills much, and is still a trace if it holds a share `of_mass` of what would make it present.
  [[nodiscard]] double grip_on(double of_mass) const {
    const double mass_share = trace.mass / (trace.mass + host.mass);
    return grip(min(max(trace.alpha, mass_share), mass_share / of_mass));
  }
  [[nodiscard]] double grip_on_motion() const { return grip_on(1e-4); }
  /// Cooling stops at the host's sound speed, thousands of kelvins for air in water, so it can afford to reach further.
  [[nodiscard]] double grip_on_heat() const { return grip_on(1e-2); }

  /// Null unless the trace is an ideal gas that may be cooled.
  [[nodiscard]] const Nasg* gas() const {
    const Nasg* law = grip_on_heat() > 0 ? as_nasg(own_law) : nullptr;
    return law != nullptr && law->p_inf == 0 ? law : nullptr;
  }
  [[nodiscard]] double heat(const Nasg& law) const { return internal_energy(trace) - law.q * trace.mass; }

  /// The host's c^2 over the gas's, which at a fixed volume goes with its heat.
  [[nodiscard]] double coolness(const Nasg& law) const {
    const double free = 1 - law.b * trace.mass / trace.alpha;
    const double rho = host.mass / host.alpha;
    const double modulus = bulk_modulus(host_law, rho, internal_energy(host) / host.mass);
    return modulus * trace.mass * square(free) / (rho * law.gamma * (law.gamma - 1) * heat(law));
  }
};

Pair pair_in(Cell<double>& cell, const Laws& laws) {
  if (cell.phase1.mass < cell.phase2.mass) return {cell.phase1, cell.phase2, laws.phase1, laws.phase2};
  return {cell.phase2, cell.phase1, laws.phase2, laws.phase1};
}

}  // namespace

Cell<double> tie_trace(Cell<double> cell, const Laws& laws) {
  const Pair pair = pair_in(cell, laws);
  if (const double part = pair.grip_on_motion(); part > 0) carry_along(pair.trace, pair.host, part);
  const Nasg* gas = pair.gas();
  if (const double coolness = gas != nullptr ? pair.coolness(*gas) : 1; coolness < 1) {
    // What stays may be below the rounding of what leaves, so it is not found as a difference.
    const double heat = pair.heat(*gas);
    const double kept = heat * std::lerp(1.0, coolness, pair.grip_on_heat());
    pair.trace.energy = kept + gas->q * pair.trace.mass + 0.5 * square(pair.trace.momentum) / pair.trace.mass;
    pair.host.energy += heat - kept;
  }
  return cell;
}

bool has_hot_trace(Cell<double> cell, const Laws& laws) {
  const Pair pair = pair_in(cell, laws);
  const Nasg* gas = pair.gas();
  return gas != nullptr && pair.coolness(*gas) < 0.5;
}

}  // namespace bnlab::exchange
