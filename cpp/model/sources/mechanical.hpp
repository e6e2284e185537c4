// Instant drag and pressure relaxation between two gases of the Noble-Abel family, on the lanes. These are what most
// problems with interfaces ask for. A lane that is not `done` is left to `apply_sources`, which has no such limits.
#pragma once

#include "base/exponential.hpp"
#include "model/sources/traces.hpp"

namespace bnlab::exchange {

inline bool is_mechanical(const Sources& sources, const Laws& laws) {
  const auto is_plain = [](double rate) { return rate == 0 || rate == instant; };
  return is_plain(sources.velocity) && is_plain(sources.pressure) && sources.temperature == 0 &&
         sources.chemical == 0 && sources.gravity == 0 && sources.friction.factor == 0 &&
         as_nasg(laws.phase1) != nullptr && as_nasg(laws.phase2) != nullptr;
}

/// Each phase takes half of the heat.
template <class Real>
void share_velocity(Motion<Real>& cell) {
  auto& [one, two, per_mass] = cell;
  const Real slip = one.u - two.u;
  const Mask<Real> slips = abs(slip) > 1e-15 * abs(one.u);
  const Real u = (one.mass * one.u + two.mass * two.u) * per_mass;
  const Real heat = select(slips, 0.25 * one.mass * (two.mass * per_mass) * slip * slip, Real(0));
  one.energy = one.energy + heat;
  two.energy = two.energy + heat;
  one.u = select(slips, u, one.u);
  two.u = select(slips, u, two.u);
}

/// Phase 1 follows its isentrope, so with z the logarithm of the growth of its free volume, f1 goes as e^z and
/// P1 = p1 + pInf1 as e^(-gamma1 z). Phase 2 takes the volume that is left and the work. The pressures are equal where
///   G(z) = (p1 + pInf2) f2 - (gamma2 - 1) (thermal energy of phase 2) = 0,
/// which Halley's method finds. Its last step is short enough to be taken along a parabola.
template <class Real>
Mask<Real> share_pressure(Motion<Real>& cell, const Nasg& law1, const Nasg& law2) {
  auto& [one, two, per_mass] = cell;
  const Real free1 = free_volume(law1, one);
  const Real free2 = free_volume(law2, two);
  const Real thermal1 = thermal_energy(law1, one);
  const Real thermal2 = thermal_energy(law2, two);
  const Real start = (law1.gamma - 1) * thermal1 / free1;
  Real z = 0;
  Real gain = 0;  // of volume, by phase 1
  Real work = 0;
  Real stiff_p1 = start;
  Mask<Real> done = start < 0 && start > 0;
  for (int round = 0;; ++round) {
    const Real f1 = free1 + gain;
    const Real f2 = free2 - gain;
    const Real stiff_p2 = stiff_p1 + (law2.p_inf - law1.p_inf);
    const Real g = stiff_p2 * f2 - (law2.gamma - 1) * (thermal2 + work + law2.p_inf * gain);
    const Real spring1 = law1.gamma * stiff_p1;
    const Real spring2 = law2.gamma * stiff_p2;
    if (round == 0) done = abs(g) <= 1e-15 * (spring1 + spring2) * f2;
    if (all(done)) break;
    const Real fall = spring1 * f2 + spring2 * f1;  // -G'
    const Real bend = spring2 * f1 - spring1 * (law1.gamma * f2 + (law2.gamma + 1) * f1);
    const Real step = g * fall / max(fall * fall + 0.5 * g * bend, 0.25 * fall * fall);
    const Mask<Real> last =
        !done && abs(step) * max((law1.gamma + 1) * f2, (law2.gamma + 1) * f1) < 2e-5 * f2 && stiff_p2 > 0;
    const Real rest = f1 * step * (1 + 0.5 * step);
    gain = select(last, gain + rest, gain);
    work = select(last, work + rest * (stiff_p1 - law1.p_inf - 0.5 * spring1 * step), work);
    done = done || last;
    if (all(done) || round == 6) break;
    z = max(Real(-widest_exponent / law1.gamma), min(z + step, Real(widest_exponent / law1.gamma)));
    const Real swelling = exp_less_one(z);
    const Real easing = exp_less_one(-law1.gamma * z);
    gain = select(done, gain, free1 * swelling);
    work = select(done, work, -thermal1 * (swelling + easing + swelling * easing) - law1.p_inf * gain);
    stiff_p1 = start * (1 + easing);
  }
  one = {one.alpha + gain, one.mass, one.energy - work, one.u};
  two = {two.alpha - gain, two.mass, two.energy + work, two.u};
  saturate(one.alpha, two.alpha);
  return done && min(one.alpha, two.alpha) > 10 * least_fraction;
}

template <class Real>
struct Exchanged {
  Cell<Real> cell;
  Mask<Real> done;
};

/// `apply_sources`, to rounding, for sources that are `is_mechanical`.
template <class Real>
Exchanged<Real> mechanical_equilibrium(const Cell<Real>& cell, const Nasg& law1, const Nasg& law2,
                                       const Sources& sources) {
  const Motion<Real> start = motion_of(cell);
  Motion<Real> end = start;
  Mask<Real> done = start.per_mass > 0;
  if (sources.ties_traces()) tie_trace(end, law1, law2);
  if (sources.velocity > 0) share_velocity(end);
  if (sources.pressure > 0) done = share_pressure(end, law1, law2);
  if (sources.ties_traces()) done = done && !has_hot_trace(end, law1, law2);
  return {cell_after(cell, start, end), done};
}

}  // namespace bnlab::exchange
