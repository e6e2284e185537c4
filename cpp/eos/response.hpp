// What a law tells the exchanges between the phases: the state of an amount of it, and how that responds to a change.
// Any law gives these from its `thermodynamics`. The Noble-Abel family has closed forms.
#pragma once

#include "eos/law.hpp"

namespace bnlab {

/// A volume, the mass in it and its internal energy: of a phase, alpha, alpha rho and alpha rho e. Also a change of
/// them.
template <class Real>
struct Amount {
  Real alpha, mass, energy;

  [[nodiscard]] Amount times(const auto& weight) const { return {weight * alpha, weight * mass, weight * energy}; }
  friend Amount operator+(const Amount& a, const Amount& b) {
    return {a.alpha + b.alpha, a.mass + b.mass, a.energy + b.energy};
  }
  friend Amount operator-(const Amount& a, const Amount& b) {
    return {a.alpha - b.alpha, a.mass - b.mass, a.energy - b.energy};
  }
};

/// A unit mass as a function of p and T: its volume, its energy, the chemical potential mu = g/T, and their slopes.
template <class Real>
struct Specific {
  Real p, T, v, e, mu;
  Real compliance, expansion, cp;  ///< -dv/dp, dv/dT and dh/dT.

  [[nodiscard]] Real h() const { return e + p * v; }

  /// To first order. The change of mu is Gibbs and Duhem's.
  [[nodiscard]] Specific moved(const Real& to_p, const Real& to_T) const {
    const Real dp = to_p - p;
    const Real dT = to_T - T;
    const Real dv = expansion * dT - compliance * dp;
    return {to_p,
            to_T,
            v + dv,
            e + (cp * dT - T * expansion * dp - p * dv),
            mu + (v * dp - h() * dT * (1 / T)) * (1 / T),
            compliance,
            expansion,
            cp};
  }
};

/// The state of an `Amount`, as a function of its three members.
template <class Real>
struct Thermo {
  Real p, T, s, v, h;      ///< With the specific entropy, volume and enthalpy.
  Real spring;             ///< How fast p falls as the volume grows along an isentrope: rho c^2 / alpha.
  Real pressure_per_heat;  ///< At a fixed volume: Grüneisen's coefficient over alpha.
  Real per_capacity;       ///< 1/(m cv).
  Real headroom;           ///< A change of pressure that is large for this state, such as p + pInf.

  [[nodiscard]] Mask<Real> is_valid() const { return spring > 0 && headroom > 0 && v > 0; }
  [[nodiscard]] Real mu() const { return h * (1 / T) - s; }

  struct Change {
    Real p, T, mu;
  };

  /// To first order. Mass that brings its own volume and enthalpy changes nothing; what counts is the rest. The change
  /// of T with the volume is Maxwell's relation.
  [[nodiscard]] Change response(const Amount<Real>& gain) const {
    const Real swelling = gain.alpha - v * gain.mass;
    const Real heat = gain.energy + p * gain.alpha - h * gain.mass;
    const Real dp = pressure_per_heat * heat - spring * swelling;
    const Real dT = per_capacity * heat - T * pressure_per_heat * swelling;
    return {dp, dT, (v * dp - h * dT * (1 / T)) * (1 / T)};
  }

  /// The largest relative change that a gain makes in this state of that mass.
  [[nodiscard]] Real strain(const Amount<Real>& gain, const Real& mass) const {
    const Change change = response(gain);
    const auto [per_headroom, per_mass] = reciprocals(headroom, mass);
    return max(max(abs(change.p) * per_headroom, abs(change.T) * (1 / T)), abs(gain.mass) * per_mass);
  }

  /// With the slopes of the whole amount, in place of a unit mass's.
  [[nodiscard]] Specific<Real> by_p_and_T() const {
    const Real capacity = 1 / per_capacity;
    const Real p_per_T = pressure_per_heat * capacity;
    const Real compliance = 1 / (spring - T * pressure_per_heat * p_per_T);
    return {p, T, v, h - p * v, mu(), compliance, compliance * p_per_T, capacity * spring * compliance};
  }
};

// A phase of the Noble-Abel family is an ideal gas in three variables that are linear in an `Amount`: the mass m, the
// free volume f and the thermal energy m cv T. Then (p + pInf) f = (gamma - 1) m cv T.

auto free_volume(const Nasg& law, const auto& phase) { return phase.alpha - law.b * phase.mass; }

auto thermal_energy(const Nasg& law, const auto& phase) {
  return phase.energy - law.q * phase.mass - law.p_inf * free_volume(law, phase);
}

/// At p + pInf and T.
template <class Real>
Specific<Real> specific(const Nasg& law, const Real& stiff_p, const Real& T) {
  const Real per_p = 1 / stiff_p;
  const Real expansion = (law.gamma - 1) * law.cv * per_p;
  const Real free = expansion * T;
  const Real p = stiff_p - law.p_inf;
  const Real mu = law.gamma * law.cv + (law.b * p + law.q) * (1 / T) - law.entropy_of(logarithm(T), stiff_p);
  return {p, T, free + law.b, law.cv * T + law.p_inf * free + law.q, mu, free * per_p, expansion, law.gamma * law.cv};
}

template <class Real>
Thermo<Real> thermo(const Nasg& law, const Amount<Real>& phase) {
  const auto [per_free, per_mass] = reciprocals<Real>(free_volume(law, phase), phase.mass);
  const Real thermal = thermal_energy(law, phase);
  const Real stiff_p = (law.gamma - 1) * thermal * per_free;
  const Real p = stiff_p - law.p_inf;
  const Real per_capacity = per_mass * (1 / law.capacity());
  const Real T = thermal * per_capacity;
  const Real h = (phase.energy + phase.alpha * p) * per_mass;
  return {p,
          T,
          law.entropy_of(logarithm(T), stiff_p),
          phase.alpha * per_mass,
          h,
          law.gamma * stiff_p * per_free,
          (law.gamma - 1) * per_free,
          per_capacity,
          stiff_p};
}

template <class Real>
[[gnu::noinline, gnu::flatten]] Thermo<Real> thermo(const Law& law, const Amount<Real>& phase) {
  if (const Nasg* gas = as_nasg(law)) return thermo(*gas, phase);
  const auto [per_alpha, per_mass] = reciprocals(phase.alpha, phase.mass);
  const Real rho = phase.mass * per_alpha;
  const Real v = phase.alpha * per_mass;
  const Real e = phase.energy * per_mass;
  const auto [p, T, s, dp_drho, dp_de, dT_de] = thermodynamics(law, rho, e);
  const Real modulus = rho * dp_drho + p * v * dp_de;
  return {p, T, s, v, e + p * v, modulus * per_alpha, dp_de * per_mass, dT_de * per_mass, 0.5 * modulus};
}

/// The energy in another volume, along the isentrope.
inline double energy_at(const Law& law, const Amount<double>& from, double alpha) {
  const Nasg* const gas = as_nasg(law);
  const double m = from.mass;
  if (gas == nullptr) return m * energy_on_isentrope(law, m / from.alpha, from.energy / m, m / alpha);
  const double free = alpha - gas->b * m;
  return thermal_energy(*gas, from) * pow(free_volume(*gas, from) / free, gas->gamma - 1) + gas->q * m +
         gas->p_inf * free;
}

/// With a covolume, mass transfer can pin a phase at b p + q = 0 and cool it without end. It stops at this many times
/// what is about a kelvin for water.
template <class Real>
Mask<Real> is_frozen(const Law& law, const Thermo<Real>& at, double times) {
  const Nasg* const gas = as_nasg(law);
  if (gas == nullptr || gas->b == 0) return everywhere<Real>(false);
  return at.v < 2 * gas->b && at.T < times * 1e-3 * (abs(gas->q) + gas->p_inf * gas->b) / gas->cv;
}

}  // namespace bnlab
