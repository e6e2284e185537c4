#include "eos/real_fluid.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace bnlab {

template PressurePoint<double> RealFluid::at_energy(const double&, const double&) const;
template Thermodynamics<double> RealFluid::thermodynamics(const double&, const double&) const;
template double RealFluid::energy(const double&, const double&) const;
template double RealFluid::energy_on_isentrope(const double&, const double&, const double&) const;

double RealFluidFit::edge_at(double temperature) const {
  const auto above = std::upper_bound(temperatures.begin() + 1, temperatures.end() - 1, temperature);
  const auto n = static_cast<std::size_t>(above - temperatures.begin());
  const double share = (temperature - temperatures[n - 1]) / (temperatures[n] - temperatures[n - 1]);
  return std::lerp(edge[n - 1], edge[n], clamped(share, 0.0, 1.0));
}

/// Along an isotherm the pressure rises with the density.
double RealFluid::density(double p, double temperature) const {
  const double guess = (p + fit_->p_inf) / (fit_->r * temperature);
  if (!(temperature > 0 && guess > 0 && guess < infinity)) return not_a_number;
  const auto along_isotherm = [&](double rho) {
    Thermodynamics<double> state{};
    const auto warmth = [&](double e) {
      state = thermodynamics(rho, e);
      return Dual<double>{state.T - temperature, state.dT_de};
    };
    state = thermodynamics(rho, energy_where<double>(warmth, rho, 3 * fit_->r * temperature));
    const double de_drho = (state.p - state.T * state.dp_de / state.dT_de) / square(rho);
    return Tangent<double>{{state.p - p, state.dp_drho + state.dp_de * de_drho}, 0.1 * rho};
  };
  return rising_root_of_lanes(along_isotherm, 0.0, 1e3 * guess, guess, true);
}

Fault RealFluid::fault(double /*rho*/, double p) const {
  if (p > -fit_->p_inf) return {"the sound speed at the pressure " + brief(p) + " is lost in rounding"};
  return {"the pressure " + brief(p) + " is not above " + brief(0 - fit_->p_inf)};
}

}  // namespace bnlab
