#include "eos/law.hpp"

#include <type_traits>

namespace bnlab {
namespace {

template <class Type>
concept Thermal = requires(const Type& law) { law.temperature(1.0, 1.0); };
template <class Type>
concept Entropic = requires(const Type& law) { law.entropy(1.0, 1.0); };

}  // namespace

std::string_view type_of(const Law& law) {
  const auto ask = []<class Type>(const Type& eos) {
    if constexpr (std::is_same_v<Type, RealFluid>) {
      return eos.fit().name;
    } else {
      return Type::type;
    }
  };
  return std::visit(ask, law);
}

bool is_barotropic(const Law& law) {
  return std::visit([]<class Type>(const Type&) { return Barotropic<Type>; }, law);
}

double pressure(const Law& law, double rho, double e) {
  return std::visit([&](const auto& eos) { return eos.pressure(rho, e); }, law);
}

double energy(const Law& law, double rho, double p) {
  return std::visit([&](const auto& eos) { return eos.energy(rho, p); }, law);
}

double bulk_modulus(const Law& law, double rho, double e) {
  return std::visit([&](const auto& eos) { return eos.bulk_modulus(rho, e, eos.pressure(rho, e)); }, law);
}

double sound_speed(const Law& law, double rho, double e) { return sqrt(bulk_modulus(law, rho, e) * (1 / rho)); }

double gruneisen(const Law& law, double rho, double e) {
  return std::visit([&](const auto& eos) { return eos.gruneisen(rho, e); }, law);
}

double energy_on_isentrope(const Law& law, double rho0, double e0, double rho) {
  return std::visit([&](const auto& eos) { return eos.energy_on_isentrope(rho0, e0, rho); }, law);
}

double stiffening(const Law& law, double rho, double e) {
  const auto ask = [&](const auto& eos) -> double {
    if constexpr (requires { eos.fundamental_derivative(rho); }) return 2 * eos.fundamental_derivative(rho) - 1;
    constexpr double strain = 1e-4;
    const double work = strain * eos.pressure(rho, e) / rho;
    const double slope = log(bulk_modulus(law, rho * (1 + strain), e + work) / bulk_modulus(law, rho, e)) / strain;
    return slope > 1 ? min(slope, 20.0) : 1;  // a table's is rough, and ends with its grid
  };
  return std::visit(ask, law);
}

std::optional<double> constant_derivative(const Law& law) {
  const auto is_constant = []<class Eos>(const Eos& eos) {
    if constexpr (std::is_base_of_v<Nasg, Eos>) return eos.b == 0;
    return !requires { eos.fundamental_derivative(0.0); };
  };
  return std::visit(is_constant, law) ? std::optional(fundamental_derivative(law, 0.0)) : std::nullopt;
}

bool has_temperature(const Law& law) {
  const auto ask = []<class Type>(const Type& eos) {
    if constexpr (Thermal<Type>) return eos.has_temperature();
    return false;
  };
  return std::visit(ask, law);
}

bool has_entropy(const Law& law) {
  return std::visit([]<class Type>(const Type&) { return Entropic<Type>; }, law);
}

double temperature(const Law& law, double rho, double e) {
  const auto ask = [&]<class Type>(const Type& eos) {
    if constexpr (Thermal<Type>) return eos.has_temperature() ? eos.temperature(rho, e) : not_a_number;
    return not_a_number;
  };
  return std::visit(ask, law);
}

double entropy(const Law& law, double rho, double e) {
  const auto ask = [&]<class Type>(const Type& eos) {
    if constexpr (Entropic<Type>) return eos.entropy(rho, e);
    return not_a_number;
  };
  return std::visit(ask, law);
}

double density_at(const Law& law, double p, double temperature) {
  const auto ask = [&](const auto& eos) -> double {
    if constexpr (requires { eos.density(p, temperature); }) return eos.density(p, temperature);
    return not_a_number;
  };
  return has_temperature(law) && temperature > 0 ? std::visit(ask, law) : not_a_number;
}

double strength(const Law& law) {
  const auto ask = [](const auto& eos) -> double {
    if constexpr (requires { eos.strength(); }) return eos.strength();
    return 0;
  };
  return std::visit(ask, law);
}

/// The bulk modulus is rho dp/drho + (p/rho) dp/de. Only dT/de needs a difference, over a millionth of c^2.
Thermodynamics<double> derived_thermodynamics(const Law& law, double rho, double e) {
  const double p = pressure(law, rho, e);
  const double c2 = bulk_modulus(law, rho, e) / rho;
  const double dp_de = rho * gruneisen(law, rho, e);
  const double de = 1e-6 * c2;
  const double dT_de = (temperature(law, rho, e + de) - temperature(law, rho, e - de)) / (2 * de);
  return {p, temperature(law, rho, e), entropy(law, rho, e), c2 - p * dp_de / (rho * rho), dp_de, dT_de};
}

std::optional<Fault> state_fault(const Law& law, double rho, double p) {
  if (!(rho > 0)) return Fault{"the density " + brief(rho) + " is not above 0", true};
  const auto ask = [&](const auto& eos) -> std::optional<Fault> {
    if (eos.bulk_modulus(rho, eos.energy(rho, p), p) > 0) return std::nullopt;
    return eos.fault(rho, p);
  };
  return std::visit(ask, law);
}

Law without_reference_energy(Law law) {
  const auto clear = []<class Type>(Type& eos) {
    if constexpr (std::is_base_of_v<Nasg, Type>) eos.q = 0;
  };
  std::visit(clear, law);
  return law;
}

}  // namespace bnlab
