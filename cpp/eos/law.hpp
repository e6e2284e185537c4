// The equations of state, and what each must provide.
//
//   type, title, parameters()             its name and keys in the problem file (eos/parameter.hpp)
//   pressure(rho, e), energy(rho, p)      templates over lanes, as are the next two
//   bulk_modulus(rho, e, p)               rho c^2; not positive, or NaN, for any state that the law does not admit
//   energy_on_isentrope(rho0, e0, rho)    e at rho, on the isentrope through (rho0, e0)
//   gruneisen(rho, e)                     (dp/de at constant rho) / rho
//   fault(rho, p)                         why a state of positive density is not admitted
//
// A law may add:
//
//   has_temperature(), temperature(rho, e)   for heat exchange
//   entropy(rho, e)                          the physical one; with a temperature, for mass transfer
//   density(p, T)                            for states that are given by their temperature
//   strength()                               the tension that it can bear: above 0 for a liquid or a solid
//   static constexpr bool barotropic = true  if pressure and energy depend on the density alone
//
// and these templates over lanes, which only save time:
//
//   thermodynamics(rho, e)                   all that the exchanges need, at once (eos/thermodynamics.hpp)
//   at_energy(rho, e)                        the pressure and its slopes from one look-up (eos/table.hpp)
//   fundamental_derivative(rho)              for the first guess of a shock's speed
//   plainly_admits(rho, e)                   true only if the sound speed is real
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "eos/ideal.hpp"
#include "eos/isentropic.hpp"
#include "eos/jwl.hpp"
#include "eos/nasg.hpp"
#include "eos/real_fluid.hpp"
#include "eos/stiffened.hpp"
#include "eos/table.hpp"
#include "eos/thermodynamics.hpp"

namespace bnlab {

using Law = std::variant<Ideal, Stiffened, Nasg, Jwl, Isentropic, Table, RealFluid>;

struct Laws {
  Law phase1;
  Law phase2;

  /// By the phase's index, from 0.
  const Law& operator[](std::size_t k) const { return k == 0 ? phase1 : phase2; }
};

template <class Type>
concept Barotropic = Type::barotropic;

template <class Type>
concept HasQuickCheck = requires(const Type& eos) { eos.plainly_admits(1.0, 1.0); };

/// G = d ln(rho c) / d ln(rho) along an isentrope: how fast a shock gains on sound. Only a first guess rests on it, so
/// a law that has no closed form gives a `typical_derivative()`, or else takes 2, that of an ideal gas with gamma = 3.
template <class Real>
Real fundamental_derivative(const Law& law, const Real& rho) {
  if (const auto* gas = std::get_if<Ideal>(&law)) return gas->fundamental_derivative(rho);  // sooner than a visit
  if (const auto* gas = std::get_if<Stiffened>(&law)) return gas->fundamental_derivative(rho);
  const auto ask = [&](const auto& eos) -> Real {
    if constexpr (requires { eos.fundamental_derivative(rho); }) return eos.fundamental_derivative(rho);
    if constexpr (requires { eos.typical_derivative(); }) return eos.typical_derivative();
    return 2;
  };
  return std::visit(ask, law);
}

// One state at a time, for any law. Loops visit the variant once and call the members instead.
std::string_view type_of(const Law& law);
bool is_barotropic(const Law& law);
double pressure(const Law& law, double rho, double e);
double energy(const Law& law, double rho, double p);
double bulk_modulus(const Law& law, double rho, double e);
double sound_speed(const Law& law, double rho, double e);
double gruneisen(const Law& law, double rho, double e);
double energy_on_isentrope(const Law& law, double rho0, double e0, double rho);

/// dK/dp along the isentrope, where K = rho c^2: the gamma of an ideal or a stiffened gas.
double stiffening(const Law& law, double rho, double e);

/// The `fundamental_derivative`, if that is known not to depend on the density.
std::optional<double> constant_derivative(const Law& law);

bool has_temperature(const Law& law);
bool has_entropy(const Law& law);
double temperature(const Law& law, double rho, double e);         ///< NaN unless `has_temperature`.
double density_at(const Law& law, double p, double temperature);  ///< NaN unless the law has a `density`.
double entropy(const Law& law, double rho, double e);             ///< NaN unless `has_entropy`.

/// The tension that a material can bear, such as a stiffened gas's pInf. Of two phases of one fluid, the vapour has
/// less.
double strength(const Law& law);
inline bool is_gas(const Law& law) { return strength(law) == 0; }

/// From the law's functions of one state. Where it has no temperature or no entropy, what rests on that is NaN.
Thermodynamics<double> derived_thermodynamics(const Law& law, double rho, double e);

/// The same, lane by lane.
template <class Real>
[[gnu::noinline]] Thermodynamics<Real> derived_thermodynamics(const Law& law, const Real& rho, const Real& e) {
  std::array<Thermodynamics<double>, lane_count<Real>> each{};
  for (std::size_t i = 0; i < each.size(); ++i) each[i] = derived_thermodynamics(law, lanes_of(rho)[i], lanes_of(e)[i]);
  using One = Thermodynamics<double>;
  const auto join = [&](double One::* part) { return from_lanes<Real>([&](std::size_t i) { return each[i].*part; }); };
  return {join(&One::p), join(&One::T), join(&One::s), join(&One::dp_drho), join(&One::dp_de), join(&One::dT_de)};
}

/// A law's own if it has one, and otherwise derived.
template <class Real>
Thermodynamics<Real> thermodynamics(const Law& law, const Real& rho, const Real& e) {
  const auto ask = [&](const auto& eos) {
    if constexpr (requires { eos.thermodynamics(rho, e); }) {
      return eos.thermodynamics(rho, e);
    } else {
      return derived_thermodynamics(law, rho, e);
    }
  };
  return std::visit(ask, law);
}

/// Why the law does not admit this density and pressure, or nothing if it does.
std::optional<Fault> state_fault(const Law& law, double rho, double p);

/// The parameters of an ideal, stiffened or Noble-Abel gas, for which there are closed forms; otherwise null.
inline const Nasg* as_nasg(const Law& law) {
  const auto ask = []<class Type>(const Type& eos) -> const Nasg* {
    if constexpr (std::is_base_of_v<Nasg, Type>) return &eos;
    return nullptr;
  };
  return std::visit(ask, law);
}

/// Whether both laws are of that family.
inline bool are_noble_abel(const Laws& laws) {
  return as_nasg(laws.phase1) != nullptr && as_nasg(laws.phase2) != nullptr;
}

/// The same law with q = 0. Only mass transfer feels q; elsewhere it would just cost digits.
Law without_reference_energy(Law law);

}  // namespace bnlab
