// Heat exchange, and the states of one pressure and one temperature, written over lanes. Heat undoes the balance of
// pressures and mass transfer undoes both, so instant exchanges cannot be taken one after the other.
#pragma once

#include <tuple>

#include "model/sources/decay.hpp"
#include "model/sources/exchanging.hpp"

namespace bnlab::exchange {

/// Heat exchange alone: what phase 1 would gain in the end, and the heat capacity of the two phases in series.
template <class Real>
std::pair<Real, Real> missing_heat(const auto& mixture, const ThermalLaws& laws) {
  const Real c1 = mixture.one.mass * laws.one.cv;
  const Real c2 = mixture.two.mass * laws.two.cv;
  const Real gap = thermal_energy(laws.two, mixture.two) / c2 - thermal_energy(laws.one, mixture.one) / c1;
  const Real capacity = c1 * c2 / (c1 + c2);
  return {capacity * gap, capacity};
}

/// Two phases of given masses and total energy that fill the cell at one pressure and one temperature.
template <class Real>
struct Shared {
  Real mass1, mass2, energy;
  Real stiff_p1, stiff_p2, temperature;  // p + pInf of each phase, and T
  Real free1, free2;
};

/// Call a the phase with the lower pInf, D = pInf_b - pInf_a, P = p + pInf_a, R = (gamma - 1) m cv and C the sum of
/// m cv. The free volume is F = T (Ra/P + Rb/(P + D)), and the energy less the m q and pInf_a F is
/// E = T (C + D Rb/(P + D)). Eliminating T leaves a quadratic in P with one positive root.
template <class Real>
Shared<Real> share(const ThermalLaws& laws, const Real& mass1, const Real& mass2, const Real& energy) {
  const auto& [one, two] = laws;
  const Real r1 = (one.gamma - 1) * one.cv * mass1;
  const Real r2 = (two.gamma - 1) * two.cv * mass2;
  const bool first_is_softer = one.p_inf <= two.p_inf;
  const Real ra = first_is_softer ? r1 : r2;
  const Real rb = first_is_softer ? r2 : r1;
  const double softest = min(one.p_inf, two.p_inf);
  const double d = abs(two.p_inf - one.p_inf);
  const Real c = one.cv * mass1 + two.cv * mass2;
  const Real f = 1 - one.b * mass1 - two.b * mass2;
  const Real e = energy - one.q * mass1 - two.q * mass2 - softest * f;

  const Real middle = f * d * (c + rb) - e * (ra + rb);
  const Real root = select(f > 0 && e > 0, sqrt(middle * middle + 4 * f * c * e * ra * d), Real(not_a_number));
  const Real p = select(middle > 0, 2 * e * ra * d, root - middle) / select(middle > 0, middle + root, 2 * f * c);
  const Real p1 = p + (one.p_inf - softest);
  const Real p2 = p + (two.p_inf - softest);
  const Real scale = f / (r1 * p2 + r2 * p1);
  return {mass1, mass2, energy, p1, p2, scale * p1 * p2, scale * r1 * p2, scale * r2 * p1};
}

/// Writes that state `where` it is asked for. The phase that holds more of the energy takes what the other leaves, so
/// the sum is kept to rounding.
template <class Real>
void fill(auto& mixture, const ThermalLaws& laws, const Shared<Real>& shared, const Mask<Real>& where) {
  const Real held1 = shared.mass1 * laws.one.cv * shared.temperature + laws.one.p_inf * shared.free1;
  const Real held2 = shared.mass2 * laws.two.cv * shared.temperature + laws.two.p_inf * shared.free2;
  const Real energy1 = held1 + laws.one.q * shared.mass1;
  const Real energy2 = held2 + laws.two.q * shared.mass2;
  const auto write = [&](auto& phase, const Nasg& law, const Real& mass, const Real& free, const Real& energy) {
    phase.alpha = select(where, free + law.b * mass, phase.alpha);
    phase.mass = select(where, mass, phase.mass);
    phase.energy = select(where, energy, phase.energy);
  };
  write(mixture.one, laws.one, shared.mass1, shared.free1, select(held1 < held2, energy1, shared.energy - energy2));
  write(mixture.two, laws.two, shared.mass2, shared.free2, select(held1 < held2, shared.energy - energy1, energy2));
}

/// mu2 - mu1.
template <class Real>
Real force_to_boil(const ThermalLaws& laws, const Shared<Real>& s) {
  const auto over_t = [per_t = 1 / s.temperature](const Real& x) { return x * per_t; };
  const Real log_t = logarithm(s.temperature);
  return chemical_potential(laws.two, s.stiff_p2, over_t, logarithm(s.stiff_p2), log_t) -
         chemical_potential(laws.one, s.stiff_p1, over_t, logarithm(s.stiff_p1), log_t);
}

/// How fast that falls as phase 1 gains mass, on the path of equal pressures and temperatures. With [x] = x1 - x2, the
/// force changes by ([h] dT/T - [v] dp)/T, where dp and dT keep the volume and the energy of the cell.
template <class Real>
Real stiffness_of_boiling(const ThermalLaws& laws, const Shared<Real>& s) {
  const auto& [one, two] = laws;
  const Real& t = s.temperature;
  const auto [per_p1, per_p2] = reciprocals(s.stiff_p1, s.stiff_p2);
  const Real p = s.stiff_p1 - one.p_inf;
  const Real dv = t * ((one.gamma - 1) * one.cv * per_p1 - (two.gamma - 1) * two.cv * per_p2) + (one.b - two.b);
  const Real dh = (one.gamma * one.cv - two.gamma * two.cv) * t + (one.b - two.b) * p + (one.q - two.q);
  const Real compliance = s.free1 * per_p1 + s.free2 * per_p2;
  const Real f = s.free1 + s.free2;
  const Real heat = (one.gamma * one.cv * s.mass1 + two.gamma * two.cv * s.mass2) * t;
  return (heat * dv * dv - 2 * f * dv * dh + compliance * dh * dh) / (t * (compliance * heat - f * f));
}

template <class Real>
struct Urge {
  Real force, stiffness;
};

template <class Real>
Urge<Real> urge_to_boil(const ThermalLaws& laws, const Shared<Real>& s) {
  return {force_to_boil(laws, s), stiffness_of_boiling(laws, s)};
}

/// The least and the most mass that phase 1 may gain, from a state in which it is urged `to_gain` or to lose.
template <class Real>
std::pair<Real, Real> room_to_boil(const ThermalLaws& laws, const Shared<Real>& s, const Mask<Real>& to_gain,
                                   bool evaporation_only) {
  const Real donor = select(to_gain, s.mass2, s.mass1);
  const Real alpha1 = s.free1 + laws.one.b * s.mass1;
  const Real alpha2 = s.free2 + laws.two.b * s.mass2;
  const Real alpha = select(to_gain, alpha2, alpha1);
  const Real least = max(trace_fraction * donor / alpha, least_mass_share * (s.mass1 + s.mass2));
  const Real denser = s.mass1 * alpha2 - s.mass2 * alpha1;  // phase 1 than phase 2
  const Mask<Real> boils = select(to_gain, Real(1), Real(-1)) * (laws.two.p_inf - laws.one.p_inf) > 0;
  const Mask<Real> barred = alpha < 1.001 * trace_fraction || (boils && select(to_gain, denser, -denser) >= 0);
  const Real room = select(barred, Real(0), max(donor - least, Real(0)));
  return {evaporation_only ? Real(0) : select(to_gain, Real(0), -room), select(to_gain, room, Real(0))};
}

/// One pack's search for the mass that phase 1 gains: by Newton's method if that passes at once, and else by one
/// exponential step.
template <class Real>
struct Boiling {  // NOLINT(*.Padding): the members go by meaning
  Exchanging<Real>& pack;
  Mask<Real> searching;
  bool has_moved = true;
  Real gain = 0, lowest = 0, highest = 0, weight = 0;
  Urge<Real> urge{0, 0}, first{0, 0};
  Shared<Real> shared;

  Boiling(Exchanging<Real>& of, const Sources& sources)  // NOLINT(*-member-init): each stage fills its own
      : pack(of), searching(of.wanted && Real(sources.chemical) > 0) {}

  void find_state(const ThermalLaws& laws) {
    const auto& [one, two, per_mass] = pack.cell;
    shared = share(laws, one.mass + gain, two.mass - gain, one.energy + two.energy);
    has_moved = false;
  }

  /// After a first step along which the stiffness has hardly changed, the trapezoid rule spares the logarithms.
  void find_force(int round, const ThermalLaws& laws) {
    Mask<Real> is_near = Real(1) < Real(0);
    if (round == 1) {
      is_near = abs(urge.stiffness - first.stiffness) < 2e-4 * first.stiffness &&
                abs(gain) < 1e-4 * min(shared.mass1, shared.mass2);
      urge.force = first.force - 0.5 * (first.stiffness + urge.stiffness) * gain;
    }
    if (any(searching && !is_near)) urge.force = select(is_near, urge.force, force_to_boil(laws, shared));
    if (round == 0) first = urge;
  }

  void take_step(int round, const ThermalLaws& laws, const Sources& sources) {
    if (round == 0) std::tie(lowest, highest) = room_to_boil(laws, shared, urge.force > 0, sources.evaporation_only);
    Real step = 0;
    // The error after a step is about its square.
    Real short_enough = 1e-6 * min(shared.mass1, shared.mass2);
    if (sources.chemical == instant) {
      const Real donor = select(urge.force > 0, shared.mass2, shared.mass1);
      step = urge.force * donor / (urge.stiffness * donor + abs(urge.force));  // never all of it
      short_enough = max(short_enough, min(10 * short_enough, 1e-2 * abs(gain)));
    } else if (round == 0) {
      const Decay<Real> decay(urge.stiffness * (pack.share * pack.durations.chemical));
      weight = decay.share_of_bend() / urge.stiffness;
      step = decay.closed * urge.force / urge.stiffness;
      short_enough = 0;
    } else {
      step = weight * (urge.force - first.force + first.stiffness * gain);
      short_enough = select(abs(gain) < 1e4 * short_enough, 3e-3 * abs(gain) + 1e-5 * short_enough, Real(-1));
    }
    const Real next = select(abs(step) >= 0, max(lowest, min(gain + step, highest)), gain);
    const Mask<Real> arrived = abs(step) >= 0 && abs(next - gain) <= short_enough;
    gain = select(searching, next, gain);
    searching = searching && !arrived;
    has_moved = true;
  }

  void finish(const ThermalLaws& laws, const Sources& sources) {
    Motion<Real>& cell = pack.cell;
    const std::pair before(cell.one.mass, cell.two.mass);
    fill(cell, laws, shared, pack.wanted);
    if (sources.chemical == 0) return;
    // A phase that is all but used up at once has lost its digits, and a dense vapour is near the second root.
    const Mask<Real> is_dense = laws.vapour_over_liquid(cell) > 0.5 && gain * (laws.two.p_inf - laws.one.p_inf) > 0;
    const Mask<Real> is_ample = cell.one.mass > 1e-4 * before.first && cell.two.mass > 1e-4 * before.second;
    pack.done = pack.done && (!pack.wanted || (!searching && !is_dense && is_ample));
  }
};

/// Brings the `wanted` lanes to one pressure and one temperature, and lets mass pass at the sources' rate.
template <class Real>
void share_heat(PackGroup<Real>& packs, const ThermalLaws& laws, const Sources& sources) {
  Group<Real, Boiling<Real>> searches(packs, [&](Exchanging<Real>& pack) { return Boiling<Real>(pack, sources); });
  for (int round = 0;; ++round) {
    bool goes_on = false;
    for (Boiling<Real>& search : searches) {
      if (search.has_moved) search.find_state(laws);
      goes_on |= any(search.searching);
    }
    if (!goes_on || round == (sources.chemical == instant ? 8 : 2)) break;
    for (Boiling<Real>& search : searches) {
      if (any(search.searching)) search.urge.stiffness = stiffness_of_boiling(laws, search.shared);
    }
    for (Boiling<Real>& search : searches) {
      if (any(search.searching)) search.find_force(round, laws);
    }
    for (Boiling<Real>& search : searches) {
      if (any(search.searching)) search.take_step(round, laws, sources);
    }
  }
  for (Boiling<Real>& search : searches) search.finish(laws, sources);
}

}  // namespace bnlab::exchange
