// The Noble-Abel stiffened gas: p = (gamma - 1)(e - q)/(v - b) - gamma pInf, for v > b and p + pInf > 0.
// Le Métayer and Saurel, Phys. Fluids 28 (2016). The stiffened and the ideal gas are special cases.
#pragma once

#include <array>
#include <string>

#include "base/error.hpp"
#include "base/exponential.hpp"
#include "eos/parameter.hpp"

namespace bnlab {

struct Nasg {
  double gamma = 1.4;
  double p_inf = 0;
  double b = 0;
  double cv = 0;  ///< 0 if not given: the law then has no temperature.
  double q = 0;
  double q_prime = 0;

  static constexpr std::string_view type = "nasg";
  static constexpr std::string_view title = "Noble-Abel stiffened gas";
  static constexpr auto parameters() {
    using P = Parameter<Nasg>;
    return std::array{
        P{"gamma", &Nasg::gamma, above(1), true, "Ratio of the heat capacities"},
        P{"pInf", &Nasg::p_inf, at_least(0), true, "Stiffness: the tension that the material can bear"},
        P{"b", &Nasg::b, at_least(0), true, "Covolume: the least specific volume"},
        P{"cv", &Nasg::cv, above(0), false, "Heat capacity at constant volume; gives the phase a temperature"},
        P{"q", &Nasg::q, any_value, false, "Reference energy, for mass transfer"},
        P{"qPrime", &Nasg::q_prime, any_value, false, "Reference entropy, for mass transfer"},
    };
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& e) const {
    return (gamma - 1) * rho * (e - q) / (1 - b * rho) - gamma * p_inf;
  }

  template <class Real>
  [[nodiscard]] Real energy(const Real& rho, const Real& p) const {
    return q + (p + gamma * p_inf) * (1 / rho - b) * (1 / (gamma - 1));
  }

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& rho, const Real& /*e*/, const Real& p) const {
    const Real free = 1 - b * rho;
    return select(free > 0, gamma * (p + p_inf) / free, Real(not_a_number));
  }

  template <class Real>
  [[nodiscard]] Real fundamental_derivative(const Real& rho) const {
    return 0.5 * (gamma + 1) / (1 - b * rho);
  }

  /// (p + pInf)(v - b)^gamma is constant.
  template <class Real>
  [[nodiscard]] Real energy_on_isentrope(const Real& rho0, const Real& e0, const Real& rho) const {
    const Real compression = (1 / rho0 - b) / (1 / rho - b);
    return energy(rho, Real((pressure(rho0, e0) + p_inf) * pow(compression, Real(gamma)) - p_inf));
  }

  [[nodiscard]] double gruneisen(double rho, double /*e*/) const { return (gamma - 1) / (1 - b * rho); }

  [[nodiscard]] Fault fault(double rho, double p) const {
    if (b * rho >= 1) return {"the density " + brief(rho) + " is not below 1/b = " + brief(1 / b), true};
    if (p_inf == 0) return {"the pressure " + brief(p) + " is not above 0"};
    return {"the pressure " + brief(p) + " is not above -pInf = " + brief(-p_inf)};
  }

  [[nodiscard]] double strength() const { return p_inf; }
  [[nodiscard]] bool has_temperature() const { return cv > 0; }
  [[nodiscard]] double temperature(double rho, double e) const { return (e - q - p_inf * (1 / rho - b)) / capacity(); }

  [[nodiscard]] double entropy(double rho, double e) const {
    return entropy_of(logarithm(temperature(rho, e)), pressure(rho, e) + p_inf);
  }

  /// (p + pInf)(v - b) = (gamma - 1) cv T.
  [[nodiscard]] double density(double p, double temperature) const {
    return 1 / (b + (gamma - 1) * cv * temperature / (p + p_inf));
  }

  /// s = cv (gamma ln T - (gamma - 1) ln(p + pInf)) + q'.
  template <class Real>
  [[nodiscard]] Real entropy_of(const Real& log_temperature, const Real& stiff_p) const {
    return capacity() * (gamma * log_temperature - (gamma - 1) * logarithm(stiff_p)) + q_prime;
  }

  /// Without a cv there is still an entropy, in units of cv.
  [[nodiscard]] double capacity() const { return cv > 0 ? cv : 1; }
};

}  // namespace bnlab
