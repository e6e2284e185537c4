// The barotropic law p = kappa rho^gamma. Such a phase has no energy equation: its energy follows from its density.
#pragma once

#include <array>
#include <string>

#include "base/error.hpp"
#include "base/exponential.hpp"
#include "eos/parameter.hpp"

namespace bnlab {

struct Isentropic {
  double kappa = 1;
  double gamma = 1.4;

  static constexpr bool barotropic = true;
  static constexpr std::string_view type = "isentropic";
  static constexpr std::string_view title = "Isentropic gas";
  static constexpr auto parameters() {
    using P = Parameter<Isentropic>;
    return std::array{
        P{"kappa", &Isentropic::kappa, above(0), true, "Pressure at unit density"},
        P{"gamma", &Isentropic::gamma, above(1), true, "Exponent of the density"},
    };
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& /*e*/) const {
    return kappa * rho * power(rho, gamma - 1);  // the same power as the energy's, so that a state takes one
  }

  template <class Real>
  [[nodiscard]] Real energy(const Real& rho, const Real& /*p*/) const {
    return kappa / (gamma - 1) * power(rho, gamma - 1);
  }

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& /*rho*/, const Real& /*e*/, const Real& p) const {
    return gamma * p;
  }

  template <class Real>
  [[nodiscard]] Real energy_on_isentrope(const Real& /*rho0*/, const Real& e0, const Real& rho) const {
    return energy(rho, e0);
  }

  template <class Real>
  [[nodiscard]] Real fundamental_derivative(const Real& /*rho*/) const {
    return 0.5 * (gamma + 1);
  }

  /// Any density will do whose power stays within the range of doubles.
  template <class Real>
  [[nodiscard]] Mask<Real> plainly_admits(const Real& rho, const Real& /*e*/) const {
    return rho > 1e-10 && rho < (gamma < 20 && kappa > 1e-50 && kappa < 1e50 ? 1e10 : 0);
  }

  [[nodiscard]] static double gruneisen(double /*rho*/, double /*e*/) { return 0; }

  [[nodiscard]] static Fault fault(double /*rho*/, double p) {
    return {"the pressure " + brief(p) + " is not above 0"};
  }
};

}  // namespace bnlab
