#include "model/presence.hpp"

#include "model/derived.hpp"

namespace bnlab {

Presence presence_of(const State<double>& reference, double least_stated, const Laws& laws, const Sources& sources) {
  // Mass transfer leaves `trace_fraction` of a phase that it uses up.
  const bool has_transfer = sources.chemical > 0;
  const double least = (has_transfer ? 1.5 : 0.5) * trace_fraction;
  Presence presence{reference, clamped(1e-3 * least_stated, exchange::least_fraction, least), has_transfer};
  for (std::size_t k = 0; k < 2 && sources.pressure > 0; ++k) {
    presence.cavitates[k] = !is_gas(laws[k]) && is_gas(laws[1 - k]);
    presence.transforms[k] = has_transfer && (k == 1 || !sources.evaporation_only);
  }
  return presence;
}

FullCell without_phase(const FullCell& cell, std::size_t k, const Presence& presence) {
  FullCell pure{};
  const FullPhase& host = cell[1 - k];
  pure[1 - k] = presence.has_transfer ? sum(host, 1, cell[k]) : sum(host, cell[k].alpha / host.alpha, host);
  pure[1 - k].alpha = 1;
  return pure;
}

FullCell with_nucleus(const FullCell& cell, std::size_t k, const Laws& laws, const Presence& presence) {
  const FullState full = to_state(cell, laws);
  const PhaseState<double>& host = phase_of(full.state, 1 - k);
  PhaseState<double> nucleus = phase_of(presence.reference, k);
  if (presence.transforms[1 - k]) {
    const double rho = density_at(laws[k], host.p, temperature(laws[1 - k], host.rho, host.e));
    if (const PhaseState<double> alike = state_of(laws[k], 1, rho, 0, host.p); admissible(alike)) nucleus = alike;
  }
  const double mass = nucleus_fraction * nucleus.rho;
  const FullVector u = full.velocity(1 - k);
  const FullPhase made{
      nucleus_fraction, mass, {mass * u[0], mass * u[1], mass * u[2]}, mass * (nucleus.e + 0.5 * dot(u, u))};
  FullCell both;
  for_each_phase([&](std::size_t each) { both[each] = sum(cell[each], each == k ? 1 : -1, made); });
  return both;
}

PhaseState<double> plausible_state(const Law& law, double p, double temperature, double rho) {
  PhaseState<double> state = state_of(law, 1, density_at(law, p, temperature), 0, p);
  for (const double pressure : {p, abs(p), 1e5}) {
    for (int n = 0; n < 160 && !admissible(state); ++n)
      state = state_of(law, 1, rho * std::exp2(0.25 * (n % 2 == 0 ? n : -n)), 0, pressure);
  }
  return state;
}

FullState with_both_phases(FullState full, const Laws& laws, const Presence& presence, double fraction) {
  const std::optional<std::size_t> k = absent_phase(full.state);
  if (!k) return full;
  PhaseState<double>& host = phase_of(full.state, 1 - *k);
  PhaseState<double>& added = phase_of(full.state, *k);
  const PhaseState<double>& reference = phase_of(presence.reference, *k);
  added = state_of(laws[*k], 1, reference.rho, 0, host.p);
  if (!admissible(added)) added = reference;
  added.u = host.u;
  added.alpha = fraction;
  host.alpha = 1 - fraction;
  return full;
}

Primitive to_primitive(const FullCell& cell, const Laws& laws, const Presence& presence) {
  return to_primitive(with_both_phases(to_state(cell, laws), laws, presence, 0));
}

}  // namespace bnlab
