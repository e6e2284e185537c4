// The sources on the lanes, for the cells that need no searching and no adaptive steps. They act in the order of
// `apply_sources`, which takes any cell, and to which a lane that is not `done` is left.
#pragma once

#include "model/sources/mechanical.hpp"
#include "model/sources/mild.hpp"
#include "model/sources/rates.hpp"
#include "model/sources/thermal.hpp"
#include "model/sources/traces.hpp"

namespace bnlab::exchange {

inline bool suits_lanes(const Sources& sources, const Laws& laws) {
  return as_nasg(laws.phase1) != nullptr && as_nasg(laws.phase2) != nullptr && !(sources.chemical_time > 0);
}

/// Instant drag and pressure relaxation and nothing else, as most problems with interfaces have.
inline bool is_mechanical(const Sources& sources) {
  return sources.all_instant() && sources.velocity > 0 && sources.pressure > 0 && sources.temperature == 0 &&
         sources.chemical == 0;
}

/// Whether pressure relaxation and heat exchange are both so fast that they reach their joint equilibrium. Each is
/// taken at its slowest, where the other keeps up with it.
template <class Real>
Mask<Real> are_both_fast(const Motion<Real>& cell, const ThermalLaws& laws, const Durations<Real>& durations) {
  constexpr double enough = 200;  // relaxation times
  const auto is_fast = [&](const Nasg& law, const Moving<Real>& phase) {
    return std::pair(
        durations.pressure * (law.gamma - 1) * thermal_energy(law, phase) > enough * square(free_volume(law, phase)),
        durations.temperature > enough * law.gamma * law.cv * phase.mass);
  };
  const auto [volume1, heat1] = is_fast(laws.one, cell.one);
  const auto [volume2, heat2] = is_fast(laws.two, cell.two);
  return (volume1 || volume2) && (heat1 || heat2);
}

/// Mass changes phase at the velocity (u1 + u2)/2, which keeps the momentum and m1 m2 (u1 - u2)^2.
template <class Real>
void follow_mass(Motion<Real>& cell, const Real& velocity_before, const Real& reduced_mass_before) {
  const Real slip = cell.one.u - cell.two.u;
  const Mask<Real> moved = slip != 0 && cell.reduced_mass() != reduced_mass_before;
  if (any(moved)) cell.set_velocities(moved, velocity_before, slip * sqrt(reduced_mass_before / cell.reduced_mass()));
}

/// Out of line, on a copy, so that the caller's cell can stay in registers.
template <class Real>
[[gnu::noinline, gnu::flatten]] std::pair<Motion<Real>, Mask<Real>> at_one_pressure(Motion<Real> cell, ThermalLaws laws,
                                                                                    const Mask<Real>& wanted) {
  const Mask<Real> done = share_pressure(cell, laws.one, laws.two, wanted);
  return {cell, done};
}

template <class Real>
Mask<Real> share_pressure_apart(Motion<Real>& cell, const ThermalLaws& laws, const Mask<Real>& wanted) {
  const auto [end, done] = at_one_pressure(cell, laws, wanted);
  cell = end;
  return done;
}

/// Drag beside several finite rates, in the `wanted` lanes; in the others drag alone. The heat of drag comes partly at
/// once and partly at a steady rate, so that its mean time is right.
template <class Real>
Mask<Real> exchange_together(Motion<Real>& cell, const ThermalLaws& laws, const Sources& sources,
                             const Real& drag_duration, Durations<Real> durations, const Mask<Real>& wanted) {
  const Real velocity = cell.velocity();
  const Real reduced_mass = cell.reduced_mass();
  Decay<Real> decay(drag_duration / reduced_mass);
  const Real heat = select(wanted, heat_of_drag(cell, decay.closed), Real(0));
  const Real steady = 2 * decay.mean_time_of_square() * heat;
  const auto settle = [&](const Mask<Real>& where) {
    return sources.pressure == instant && any(where) ? share_pressure_apart(cell, laws, where) : where;
  };
  if (sources.pressure == instant) durations.pressure = 0;
  const Mask<Real> ready = sources.velocity < instant ? settle(wanted) : wanted;  // the faster of the two acts first
  cell.warm(heat - steady);
  const Mask<Real> done = exchange_mildly(cell, laws, sources, durations, steady, settle(ready));
  cell.warm(-heat);  // for `drag` to give it again, to the bit of what the motion loses
  if (sources.chemical > 0) {
    follow_mass(cell, velocity, reduced_mass);
    decay = Decay<Real>(2 * drag_duration / (reduced_mass + cell.reduced_mass()));
  }
  if (sources.velocity > 0) drag(cell, decay.closed);
  return settle(done);
}

template <class Real>
Mask<Real> relax_pressure(Motion<Real>& cell, const ThermalLaws& laws, const Sources& sources, const Real& duration) {
  Approach<Real> tried{Real(1) < Real(0), Real(0) < Real(1)};
  if (sources.pressure < instant) tried = approach_pressure(cell, laws.one, laws.two, duration);
  return any(tried.as_if_instant) ? tried.done || share_pressure_apart(cell, laws, tried.as_if_instant) : tried.done;
}

/// All four exchanges. Returns the lanes that are done.
template <class Real>
Mask<Real> exchange(Motion<Real>& cell, const ThermalLaws& laws, const Sources& sources, const Real& drag_duration,
                    const Durations<Real>& durations) {
  const bool is_joint = sources.chemical > 0 || (sources.pressure > 0 && sources.temperature > 0);
  const bool has_rates = is_joint && (sources.pressure < instant || sources.temperature < instant);
  Mask<Real> wanted = Real(0) < Real(1);
  Mask<Real> done = wanted;
  if (has_rates) {
    // Without mass transfer the joint equilibrium does not depend on the way there.
    wanted = sources.chemical > 0 ? !wanted : are_both_fast(cell, laws, durations);
    done = exchange_together(cell, laws, sources, drag_duration, durations, !wanted) || wanted;
    if (!any(wanted)) return done;
  }
  // Otherwise drag acts whole at its mean time, between two parts of the rest.
  const bool drags = sources.velocity > 0 && !has_rates;
  const bool is_split = drags && sources.velocity < instant;
  Real early = 0;
  Real closed = 1;
#pragma GCC unroll 1
  for (int part = is_split ? 0 : 1; part < 2; ++part) {
    const Real reduced_mass = cell.reduced_mass();
    if (is_split && (part == 0 || sources.chemical > 0)) {
      const Decay<Real> decay(drag_duration / reduced_mass);
      closed = decay.closed;
      if (part == 0) early = decay.mean_time_of_square();
    }
    if (part == 1 && drags) drag(cell, closed);
    const Real share = part == 0 ? early : 1 - early;
    if (is_joint) {
      const Real velocity = cell.velocity();
      done = done && (share_heat(cell, laws, sources, share * durations.chemical, wanted) || !wanted);
      follow_mass(cell, velocity, reduced_mass);
    } else if (sources.pressure > 0) {
      done = done && relax_pressure(cell, laws, sources, share * durations.pressure);
    } else if (sources.temperature > 0) {
      const auto [missing, capacity] = missing_heat<Real>(cell, laws);
      cell.pass(0, 0, missing * Decay<Real>(share * durations.temperature / capacity).closed);
    }
  }
  return has_rates ? done && (!wanted || are_both_fast(cell, laws, durations)) : done;
}

/// Makes the fractions add up. False where one has met its limit, or a trace must be tied once more.
template <class Real>
Mask<Real> conclude(Motion<Real>& cell, const ThermalLaws& laws, bool ties) {
  saturate(cell.one.alpha, cell.two.alpha);
  const Mask<Real> is_inside = min(cell.one.alpha, cell.two.alpha) > 10 * least_fraction;
  return ties ? is_inside && !has_hot_trace(cell, laws.one, laws.two) : is_inside;
}

template <class Real>
struct Exchanged {
  Cell<Real> cell;
  Mask<Real> done;
};

/// A cell that is `settled` has just had these sources, which are `all_instant`, and is left alone unless it is tied.
template <class Real>
Exchanged<Real> apply_ordinary(Cell<Real> cell, const ThermalLaws& laws, const Sources& sources, double dt,
                               bool settled) {
  if (sources.friction.factor > 0) cell = rubbed(cell, sources.friction, dt);
  Real drag_duration = sources.velocity * dt;
  Durations<Real> durations{sources.pressure * dt, heating_rate(sources, cell, laws.one, laws.two) * dt,
                            sources.chemical * dt};
  if (sources.has_local_rates()) {
    const State<Real> state{phase_state(laws.one, cell.phase1), phase_state(laws.two, cell.phase2)};
    drag_duration = drag_rate(sources, state) * dt;
    durations.pressure = relaxation_rate(sources, state) * dt;
  }
  const Motion<Real> start = motion_of(cell);
  Motion<Real> end = start;
  if (sources.ties_traces()) tie_trace(end, laws.one, laws.two);
  const Mask<Real> rests = settled ? equal(start, end) : Real(1) < Real(0);
  if (all(rests)) return {cell, rests};

  Mask<Real> done = exchange(end, laws, sources, drag_duration, durations);
  done = done && conclude(end, laws, sources.ties_traces());
  end.one.u = end.one.u + sources.gravity * dt;
  end.two.u = end.two.u + sources.gravity * dt;
  return {cell_after(cell, rests || equal(start, end), end), done || rests};
}

/// The same for sources that are `is_mechanical`. In a plane, `across` has the two other velocities: each component of
/// the slip is closed on its own, and their heats add up.
template <class Real>
Exchanged<Real> apply_mechanical(const Cell<Real>& cell, std::pair<Real, Real>& across, bool in_plane,
                                 const ThermalLaws& laws, bool ties, bool settled) {
  const Motion<Real> start = motion_of(cell);
  Motion<Real> end = start;
  std::pair<Real, Real> v = across;
  const auto sideways = [&](const auto& act) {
    if (!in_plane || all(v.first == v.second)) return;
    const std::pair u(std::exchange(end.one.u, v.first), std::exchange(end.two.u, v.second));
    act();
    v = {std::exchange(end.one.u, u.first), std::exchange(end.two.u, u.second)};
  };
  if (ties) {
    sideways([&] { carry_trace(end, laws.one, laws.two); });
    tie_trace(end, laws.one, laws.two);
  }
  const Mask<Real> rests = settled ? equal(start, end) : Real(1) < Real(0);
  if (all(rests)) return {cell, rests};

  sideways([&] { drag(end, Real(1)); });
  drag(end, Real(1));
  Mask<Real> done = share_pressure(end, laws.one, laws.two, !rests);
  done = done && conclude(end, laws, ties);
  if (in_plane) across = {select(rests, across.first, v.first), select(rests, across.second, v.second)};
  return {cell_after(cell, rests || equal(start, end), end), done || rests};
}

}  // namespace bnlab::exchange
