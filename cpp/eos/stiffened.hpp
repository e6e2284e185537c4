// The stiffened gas, p = (gamma - 1) rho (e - q) - gamma pInf: no covolume, which saves the inner loops two divisions.
#pragma once

#include "eos/nasg.hpp"

namespace bnlab {

struct Stiffened : Nasg {
  static constexpr std::string_view type = "stiffened";
  static constexpr std::string_view title = "Stiffened gas";
  static constexpr auto parameters() {
    const auto all = Nasg::parameters();
    return std::array{all[0], all[1], all[3], all[4], all[5]};  // all but b
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& e) const {
    return (gamma - 1) * rho * (e - q) - gamma * p_inf;
  }

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& /*rho*/, const Real& /*e*/, const Real& p) const {
    return gamma * (p + p_inf);
  }

  template <class Real>
  [[nodiscard]] Real fundamental_derivative(const Real& /*rho*/) const {
    return 0.5 * (gamma + 1);
  }
};

inline Stiffened stiffened_gas(double gamma, double p_inf) { return {{.gamma = gamma, .p_inf = p_inf}}; }

}  // namespace bnlab
