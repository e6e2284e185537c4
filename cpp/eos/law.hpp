// The equations of state, and what each must provide.
//
//   type, title, parameters()             its name and keys in the problem file (eos/parameter.hpp)
//   pressure(rho, e), energy(rho, p)      templates over lanes, as are the next two
//   bulk_modulus(rho, e, p)               rho c^2; not positive, or NaN, for any state that the law does not admit
//   energy_on_isentrope(rho0, e0, rho)    e at rho, on the isentrope through (rho0, e0)
//   gruneisen(rho, e)                     (dp/de at constant rho) / rho
//   fault(rho, p)                         why a state of positive density is not admitted
//
// Optional: `entropy(rho, e)`, the physical one; `has_temperature()` with `temperature(rho, e)`;
// `fundamental_derivative(rho)`, a template over lanes; `at_energy`, which gives all from one look-up (eos/table.hpp);
// `plainly_admits(rho, e)`, a template that is true only if the sound speed is real, and costs less than finding it;
// and `static constexpr bool barotropic = true` if pressure and energy depend on the density alone.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "eos/ideal.hpp"
#include "eos/isentropic.hpp"
#include "eos/jwl.hpp"
#include "eos/nasg.hpp"
#include "eos/stiffened.hpp"
#include "eos/table.hpp"

namespace bnlab {

using Law = std::variant<Ideal, Stiffened, Nasg, Jwl, Isentropic, Table>;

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
/// a law that has no closed form takes 2, that of an ideal gas with gamma = 3.
template <class Real>
Real fundamental_derivative(const Law& law, const Real& rho) {
  if (const auto* gas = std::get_if<Ideal>(&law)) return gas->fundamental_derivative(rho);  // sooner than a visit
  if (const auto* gas = std::get_if<Stiffened>(&law)) return gas->fundamental_derivative(rho);
  const auto ask = [&](const auto& eos) -> Real {
    if constexpr (requires { eos.fundamental_derivative(rho); }) return eos.fundamental_derivative(rho);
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
double temperature(const Law& law, double rho, double e);  ///< NaN unless `has_temperature`.
double entropy(const Law& law, double rho, double e);      ///< NaN unless `has_entropy`.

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

/// The same law with q = 0. Only mass transfer feels q; elsewhere it would just cost digits.
Law without_reference_energy(Law law);

}  // namespace bnlab
