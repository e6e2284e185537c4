// The sources on the lanes, for the cells that need no searching and no adaptive steps. They act in the order of
// `apply_sources`, which takes any cell, and to which a lane that is not `done` is left.
#pragma once

#include "model/sources/mechanical.hpp"
#include "model/sources/mild.hpp"
#include "model/sources/rates.hpp"
#include "model/sources/thermal.hpp"
#include "model/sources/traces.hpp"

namespace bnlab::exchange {

inline bool suits_lanes(const Laws& laws) { return as_nasg(laws.phase1) != nullptr && as_nasg(laws.phase2) != nullptr; }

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
void exchange_together(PackGroup<Real>& packs, const ThermalLaws& laws, const Sources& sources) {
  const auto settle = [&] {
    if (sources.pressure < instant) return;
    for (Exchanging<Real>& pack : packs) {
      const Mask<Real> where = pack.wanted && pack.done;
      if (any(where)) pack.done = share_pressure_apart(pack.cell, laws, where) || !pack.wanted;
    }
  };
  for (Exchanging<Real>& pack : packs) {
    pack.velocity = pack.cell.velocity();
    pack.reduced_mass = pack.cell.reduced_mass();
    pack.closed = 1;
    Real mean_time = 0;
    if (sources.velocity < instant) {
      const Decay<Real> decay(pack.drag_duration / pack.reduced_mass);
      pack.closed = decay.closed;
      mean_time = decay.mean_time_of_square();
    }
    pack.heat = select(pack.wanted, heat_of_drag(pack.cell, pack.closed), Real(0));
    pack.warmth = 2 * mean_time * pack.heat;
  }
  if (sources.velocity < instant) settle();  // the faster of the two acts first
  for (Exchanging<Real>& pack : packs) pack.cell.warm(pack.heat - pack.warmth);
  settle();
  exchange_mildly(packs, laws, sources);
  for (Exchanging<Real>& pack : packs) {
    pack.cell.warm(-pack.heat);  // for `drag` to give it again, to the bit of what the motion loses
    if (sources.chemical == 0) continue;
    follow_mass(pack.cell, pack.velocity, pack.reduced_mass);
    pack.closed = Decay<Real>(2 * pack.drag_duration / (pack.reduced_mass + pack.cell.reduced_mass())).closed;
  }
  if (sources.velocity > 0) {
    for (Exchanging<Real>& pack : packs) drag(pack.cell, pack.closed);
  }
  settle();
}

template <class Real>
Mask<Real> relax_pressure(Motion<Real>& cell, const ThermalLaws& laws, const Sources& sources, const Real& duration) {
  Approach<Real> tried{Real(1) < Real(0), Real(0) < Real(1)};
  if (sources.pressure < instant) tried = approach_pressure(cell, laws.one, laws.two, duration);
  return any(tried.as_if_instant) ? tried.done || share_pressure_apart(cell, laws, tried.as_if_instant) : tried.done;
}

/// Whether an exchange undoes the balance of another.
inline bool is_joint(const Sources& sources) {
  return sources.chemical > 0 || (sources.pressure > 0 && sources.temperature > 0);
}

/// Drag acts whole at its mean time, between two parts of the rest. That is one exchange, or else it keeps one pressure
/// and one temperature.
template <class Real>
void exchange_in_turn(PackGroup<Real>& packs, const ThermalLaws& laws, const Sources& sources, bool drags) {
  const bool is_split = drags && sources.velocity < instant;
#pragma GCC unroll 1
  for (int part = is_split ? 0 : 1; part < 2; ++part) {
    for (Exchanging<Real>& pack : packs) {
      pack.reduced_mass = pack.cell.reduced_mass();
      if (is_split && (part == 0 || sources.chemical > 0)) {
        const Decay<Real> decay(pack.drag_duration / pack.reduced_mass);
        pack.closed = decay.closed;
        if (part == 0) pack.share = decay.mean_time_of_square();
      }
      if (part == 1) pack.share = is_split ? 1 - pack.share : 1;
      if (part == 1 && drags) drag(pack.cell, is_split ? pack.closed : 1);
      pack.velocity = pack.cell.velocity();
    }
    if (is_joint(sources)) share_heat(packs, laws, sources);
    for (Exchanging<Real>& pack : packs) {
      if (is_joint(sources)) {
        follow_mass(pack.cell, pack.velocity, pack.reduced_mass);
      } else if (sources.pressure > 0) {
        pack.done = pack.done && relax_pressure(pack.cell, laws, sources, pack.share * pack.durations.pressure);
      } else if (sources.temperature > 0) {
        const auto [missing, capacity] = missing_heat<Real>(pack.cell, laws);
        pack.cell.pass(0, 0, missing * Decay<Real>(pack.share * pack.durations.temperature / capacity).closed);
      }
    }
  }
}

/// For mass transfer that is given as a time: its Theta would pass in that time the mass that parts the cell from
/// equilibrium.
template <class Real>
void time_transfer(PackGroup<Real>& packs, const ThermalLaws& laws, double relaxation_times) {
  PackGroup<Real> settled(packs, [](Exchanging<Real> pack) {
    pack.cell = pack.start;
    return pack;
  });
  share_heat(settled, laws, {instant, instant, instant, instant});
  for (const Exchanging<Real>* end = settled.begin(); Exchanging<Real> & pack : packs) {
    const auto& [one, two, per_mass] = pack.start;
    const Real force = force_to_boil(laws, share<Real>(laws, one.mass, two.mass, one.energy + two.energy));
    const Real rate = (end->cell.one.mass - one.mass) / force;
    pack.durations.chemical = select(rate > 0 && rate < infinity, rate * relaxation_times, Real(0));
    pack.done = end++->done;
  }
}

/// All four exchanges.
template <class Real>
void exchange(PackGroup<Real>& packs, const ThermalLaws& laws, const Sources& sources) {
  const bool has_rates = is_joint(sources) && (sources.pressure < instant || sources.temperature < instant);
  if (has_rates) {
    // Without mass transfer the joint equilibrium does not depend on the way there.
    bool any_fast = false;
    for (Exchanging<Real>& pack : packs) {
      if (sources.chemical == 0) pack.wanted = !are_both_fast(pack.cell, laws, pack.durations);
      any_fast |= !all(pack.wanted);
    }
    exchange_together(packs, laws, sources);
    if (!any_fast) return;
    for (Exchanging<Real>& pack : packs) pack.wanted = !pack.wanted;
  }
  exchange_in_turn(packs, laws, sources, sources.velocity > 0 && !has_rates);
  if (!has_rates) return;
  for (Exchanging<Real>& pack : packs) {
    pack.done = pack.done && (!pack.wanted || are_both_fast(pack.cell, laws, pack.durations));
  }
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

template <class Real>
Exchanging<Real> before_exchanges(const Cell<Real>& given, const ThermalLaws& laws, const Sources& sources, double dt) {
  Exchanging<Real> pack;  // NOLINT(*-member-init): each method fills what it needs
  const Cell<Real> cell = sources.friction.factor > 0 ? rubbed(given, sources.friction, dt) : given;
  pack.given = cell;
  pack.drag_duration = sources.velocity * dt;
  pack.durations = {sources.pressure * dt, heating_rate(sources, cell, laws.one, laws.two) * dt, sources.chemical * dt};
  if (sources.has_local_rates()) {
    const State<Real> state{phase_state(laws.one, cell.phase1), phase_state(laws.two, cell.phase2)};
    pack.drag_duration = drag_rate(sources, state) * dt;
    pack.durations.pressure = relaxation_rate(sources, state) * dt;
  }
  pack.cell = pack.start = motion_of(cell);
  if (sources.ties_traces()) tie_trace(pack.cell, laws.one, laws.two);
  pack.wanted = pack.done = Real(0) < Real(1);
  return pack;
}

template <class Real>
Exchanged<Real> after_exchanges(const Exchanging<Real>& pack, const ThermalLaws& laws, const Sources& sources) {
  Motion<Real> end = pack.cell;
  const Mask<Real> done = pack.done && conclude(end, laws, sources.ties_traces());
  return {cell_after(pack.given, equal(pack.start, end), end), done};
}

/// All of the above, for sources that are `is_mechanical`.
template <class Real>
Exchanged<Real> apply_mechanical(const Cell<Real>& cell, const ThermalLaws& laws, bool ties) {
  const Motion<Real> start = motion_of(cell);
  Motion<Real> end = start;
  if (ties) tie_trace(end, laws.one, laws.two);
  drag(end, Real(1));
  Mask<Real> done = share_pressure(end, laws.one, laws.two, everywhere<Real>(true));
  done = done && conclude(end, laws, ties);
  return {cell_after(cell, equal(start, end), end), done};
}

}  // namespace bnlab::exchange
