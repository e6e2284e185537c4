// The order in which the sources act, for a pack of cells or for one.
#pragma once

#include "model/sources/kinetics.hpp"
#include "model/sources/mass.hpp"
#include "model/sources/pressure.hpp"
#include "model/sources/rates.hpp"
#include "model/sources/traces.hpp"

namespace bnlab::exchange {

/// `relaxed` for one cell, however stiff or far from equilibrium it is (model/sources/stiff.cpp).
Mixture<double> solve_stiff(const Mixture<double>& start, const Laws& laws, const Durations<double>& durations,
                            bool evaporation_only);

template <class Real>
Mask<Real> is_unsqueezed(const Mixture<Real>& cell) {
  return min(cell.one.alpha, cell.two.alpha) > 10 * least_fraction;
}

/// Chooses the method for the exchanges of volume, heat and mass. Each returns the lanes that it has done.
template <class Real, class Eos>
Mask<Real> relax_on_lanes(Mixture<Real>& cell, const Pair<Eos>& laws, const Sources& sources,
                          const Durations<Real>& durations) {
  const bool one_pressure = sources.pressure == instant;
  if (one_pressure && sources.temperature == instant) {
    if (sources.chemical == 0) return equalise_both(cell, laws);
    return Transfer<Real, Eos>(cell, laws, sources).advance(cell, sources, durations.mass);
  }
  if (sources.chemical == 0 && sources.pressure == 0) return exchange_heat(cell, laws, durations.heat);
  const auto settle = [&](auto& own) __attribute__((noinline, flatten)) { return equalise_pressures(own, laws); };
  const bool is_alone = sources.chemical == 0 && sources.temperature == 0;
  if (is_alone && one_pressure) return settle(cell) && is_unsqueezed(cell);
  // Without mass transfer the equilibrium does not depend on the way there, so fast rates are as good as instant.
  const auto is_fast = [&](const Mixture<Real>& at) {
    if (is_alone) return durations.pressure * (thermo(laws.one, at.one).spring + thermo(laws.two, at.two).spring) > 1e5;
    return sources.chemical == 0 ? are_both_fast(at, laws, durations) : everywhere<Real>(false);
  };
  Mixture<Real> settled = cell;
  Mask<Real> is_settled = is_fast(cell);
  if (any(is_settled)) {
    is_settled = is_settled && (is_alone ? settle(settled) : equalise_both(settled, laws));
    is_settled = is_settled && is_fast(settled);
  }
  Mask<Real> done = is_settled;
  if (!all(is_settled) && max(sources.temperature, sources.chemical) < instant) {
    done = one_pressure ? settle(cell) : everywhere<Real>(true);
    done = done && (is_alone ? relax_pressures(cell, laws, durations.pressure)
                             : integrate_explicit(cell, laws, sources, durations));
    done = is_settled || (one_pressure ? done && settle(cell) : done);
  }
  if (any(is_settled)) cell = select_mixture(is_settled, settled, cell);
  return done && is_unsqueezed(cell);
}

// NOLINTBEGIN(*-value-param,*-slicing): a reference would keep the caller's own values out of the registers.
/// After the exchanges of volume, heat and mass.
template <class Real, class Eos>
[[gnu::noinline, gnu::flatten]] Mixture<Real> relaxed(const Mixture<Real> start, const Pair<Eos>& laws,
                                                      const Sources sources, const Durations<Real> durations) {
  Mixture<Real> cell = start;
  const Mask<Real> done = relax_on_lanes(cell, laws, sources, durations);
  for (std::size_t i = 0; i < lane_count<Real> && !all(done); ++i) {
    const Mask<Real> is_own = lane_numbers<Real>() == static_cast<double>(i);
    if (!any(is_own && !done)) continue;
    const auto lane = [&](const Real& x) { return lanes_of(x)[i]; };
    const Durations<double> own{lane(durations.pressure), lane(durations.heat), lane(durations.mass)};
    cell = select_mixture(is_own, solve_stiff(combined<double>(lane, start), laws.laws, own, sources.evaporation_only),
                          cell);
  }
  return cell;
}

/// The same for a flow. Instant pressure relaxation alone is so common and so cheap that it is first tried in line.
template <class Real, class Eos>
void relax(Flow<Real>& flow, const Pair<Eos>& laws, const Sources& sources, const Durations<Real>& durations,
           bool in_line = false) {
  if (!sources.relaxes()) return;
  const Flow<Real> before = flow;
  Mixture<Real>& cell = flow;
  in_line = in_line && sources.pressure == instant && sources.temperature + sources.chemical == 0;
  if (in_line && all(equalise_pressures(cell, laws)) && all(is_unsqueezed(cell))) return;
  cell = relaxed<Real>(before, laws, sources, durations);
  if (sources.chemical > 0) follow_mass(flow, before);
}

/// Where some rates follow from each cell's state. docs/sources.md has the formulas.
template <class Real, class Eos>
[[gnu::noinline, gnu::flatten]] Durations<Real> local_durations(const Flow<Real> flow, const Pair<Eos>& laws,
                                                                const Sources sources, double dt) {
  const Thermo<Real> one = thermo(laws.one, flow.one);
  const Thermo<Real> two = thermo(laws.two, flow.two);
  const auto state_of = [](const Amount<Real>& phase, const Thermo<Real>& at, const Real& u) {
    return PhaseState<Real>{phase.alpha, 1 / at.v, at.v, u, at.p, 0, sqrt(at.spring * phase.alpha * at.v)};
  };
  const State<Real> state{state_of(flow.one, one, flow.u1), state_of(flow.two, two, flow.u2)};
  Durations<Real> durations{relaxation_rate(sources, state) * dt, sources.temperature * dt,
                            dt * (sources.chemical_time > 0 ? 1 / sources.chemical_time : sources.chemical),
                            drag_rate(sources, state) * dt};
  if (sources.temperature_time > 0)
    durations.heat = dt / sources.temperature_time / (one.per_capacity + two.per_capacity);
  if (sources.chemical_time > 0 && min(sources.pressure, sources.temperature) < instant)
    durations.mass = durations.mass * transfer_per_time<Real>(flow, laws);
  return durations;
}
// NOLINTEND(*-value-param,*-slicing)

/// With the instant exchanges at equilibrium again, after any trace has been tied if that is asked for.
template <class Real, class Eos>
[[gnu::noinline, gnu::flatten]] Flow<Real> settled(Flow<Real> flow, const Pair<Eos>& laws, const Sources at_once,
                                                   bool ties) {
  if (ties) tie_traces(flow, laws);
  relax(flow, laws, at_once, durations_of<Real>(at_once, 1));
  return flow;
}

/// Friction, then half of the drag, the other exchanges, and the second half: Strang's splitting. That half heats the
/// phases unequally, and relaxation heats a trace, so what is instant then acts again. A cell on which nothing acts
/// keeps its bits.
template <class Real, class Eos>
Cell<Real> after_sources(Cell<Real> cell, const Pair<Eos>& laws, const Sources& sources, double dt) {
  if (sources.friction.factor > 0)
    for_each_phase(
        [&](std::size_t k) { phase_of(cell, k) = after_wall_friction(phase_of(cell, k), sources.friction, dt); });
  Flow<Real> flow(cell);
  const Cell<Real> start = flow.cell();
  const Durations<Real> durations =
      sources.has_local_rates() ? local_durations(flow, laws, sources, dt) : durations_of<Real>(sources, dt);
  const auto half_of_drag = [&] {
    return share_closed<Real>(0.5 * durations.drag * flow.mass() / (flow.one.mass * flow.two.mass));
  };

  if (sources.ties_traces()) tie_traces(flow, laws);
  const bool drags_slowly = sources.velocity > 0 && sources.velocity < instant;
  const Real closed = drags_slowly ? half_of_drag() : Real(1);
  if (sources.velocity > 0) drag(flow, closed);
  relax(flow, laws, sources, durations, std::is_same_v<Eos, Nasg>);
  if (drags_slowly) {
    drag(flow, sources.chemical > 0 ? half_of_drag() : closed);
    if (sources.instant_part().relaxes()) flow = settled(flow, laws, sources.instant_part(), false);
  }
  Cell<Real> end = flow.cell();
  Mask<Real> is_hot = everywhere<Real>(true);
  for (int round = 0; round < 4 && sources.ties_traces(); ++round) {
    is_hot = is_hot && has_hot_trace(flow, laws);
    if (!any(is_hot)) break;
    flow = settled(flow, laws, sources.instant_part(), true);
    end = select_cell(is_hot, flow.cell(), end);
  }
  const Mask<Real> is_kept = equal(start, end);
  normalise_fractions(end.phase1.alpha, end.phase2.alpha);
  return any(is_kept) ? select_cell(is_kept, cell, end) : end;
}

}  // namespace bnlab::exchange
