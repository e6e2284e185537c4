// One phase of a real fluid, as a single entropy that is fitted to its reference equation (docs/real-fluids.md):
//
//   s = R ln(theta^3 / rho) + F(rho, theta),   theta = e - q - pInf / rho.
//
// The first term is a stiffened gas with gamma = 4/3, and F is a cubic spline. 1/T = ds/de and p/T = ds/dv. The fit
// keeps s concave, and T, p + pInf and dp/de positive, wherever rho and theta are: so the law admits the same states as
// that gas, and each search below has exactly one root.
#pragma once

#include <span>
#include <string_view>

#include "base/dual.hpp"
#include "base/exponential.hpp"
#include "eos/bicubic.hpp"
#include "eos/parameter.hpp"
#include "eos/thermodynamics.hpp"

namespace bnlab {

/// What fit_real_fluids.py finds for one phase.
struct RealFluidFit {
  std::string_view name;
  double r, q, p_inf;
  std::span<const double> densities, thetas;  ///< The knots of F.
  std::span<const float> coefficients;

  // Where the law is true to the reference.
  std::span<const double> temperatures;  ///< From the lowest to the highest.
  std::span<const double> edge;  ///< At those: the pressure down to which a liquid is, or up to which a vapour is.
  double highest_pressure;
  double hottest_boiling;
  std::span<const double> boiling;  ///< ln p on the boiling curve, by rising powers of `hottest_boiling` / T - 1.

  const Bicubic& (*spline)();  ///< F, which is made when it is first needed.

  [[nodiscard]] bool is_liquid() const { return p_inf > 0; }

  /// Within 0.02 % of where the two phases have one Gibbs energy. Beyond the curve's ends it rises as an exponential of
  /// 1/T above, and stays level below.
  template <class Real>
  [[nodiscard]] Real boiling_pressure(const Real& temperature) const {
    const Real x = min(hottest_boiling / temperature, Real(hottest_boiling / temperatures.front())) - 1;
    Real slope = 0;
    for (std::size_t n = boiling.size() - 1; n > 0; --n) slope = boiling[n] + slope * max(x, Real(0));
    return exponential(Real(boiling[0] + slope * x));
  }

  /// Beyond the `temperatures`, that at the nearest.
  [[nodiscard]] double edge_at(double temperature) const;
};

/// Each liquid is followed by its vapour.
std::span<const RealFluidFit* const> real_fluid_fits();

class RealFluid {
 public:
  RealFluid() : RealFluid(*real_fluid_fits()[0]) {}
  explicit RealFluid(const RealFluidFit& fit) : fit_(&fit) {}

  static constexpr std::string_view title = "A real fluid, fitted to its reference equation";
  static constexpr auto parameters() { return std::array<Parameter<RealFluid>, 0>{}; }

  [[nodiscard]] const RealFluidFit& fit() const { return *fit_; }

  template <class Real>
  [[nodiscard, gnu::noinline, gnu::flatten]] Thermodynamics<Real> thermodynamics(const Real& rho, const Real& e) const;

  template <class Real>
  [[nodiscard, gnu::noinline, gnu::flatten]] PressurePoint<Real> at_energy(const Real& rho, const Real& e) const;

  /// The state of this density and pressure, by Newton's method from the energy `near`. It stops after a step of less
  /// than `tolerance` times theta, so the energy is good to about the square of that, and the slopes to that.
  template <class Real>
  [[nodiscard]] PressurePoint<Real> at_pressure(const Real& rho, const Real& p, Real near, double tolerance) const {
    PressurePoint<Real> found{not_a_number, p, not_a_number, not_a_number};
    Mask<Real> searching = rho > 0 && p > -fit_->p_inf;
    for (int round = 0; round < 6 && any(searching); ++round) {
      if (round == 5) near = energy(rho, p);
      const PressurePoint<Real> point = at_energy(rho, near);
      const Real step = (p - point.p) / point.dp_de;
      near = near + step;
      found = {select(searching, near, found.e), p, select(searching, point.dp_drho, found.dp_drho),
               select(searching, point.dp_de, found.dp_de)};
      searching = searching && !(abs(step) * rho < tolerance * (rho * (near - fit_->q) - fit_->p_inf));
    }
    return found;
  }

  /// It leaves out the states so near the limit of tension that the sound speed is lost in rounding.
  template <class Real>
  [[nodiscard]] Mask<Real> plainly_admits(const Real& rho, const Real& e) const {
    const Real rho_theta = rho * (e - fit_->q) - fit_->p_inf;
    return min(rho, rho_theta - 1e-8 * fit_->p_inf) > 1e-50 && rho < 1e50 && rho_theta < 1e50 * min(rho, Real(1));
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& e) const {
    return at_energy(rho, e).p;
  }

  template <class Real>
  [[nodiscard, gnu::noinline]] Real energy(const Real& rho, const Real& p) const;

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& rho, const Real& e, const Real& /*p*/) const {
    return rho * at_energy(rho, e).c2(1 / rho);
  }

  template <class Real>
  [[nodiscard, gnu::noinline]] Real energy_on_isentrope(const Real& rho0, const Real& e0, const Real& rho) const;

  /// The fundamental derivative of water rises from 3.2 at 275 K to 8 at 640 K. A vapour's stays near 1.2.
  [[nodiscard]] double typical_derivative() const { return fit_->is_liquid() ? 5 : 1.2; }
  [[nodiscard]] double gruneisen(double rho, double e) const { return at_energy(rho, e).dp_de / rho; }
  [[nodiscard]] double strength() const { return fit_->p_inf; }
  [[nodiscard]] Fault fault(double rho, double p) const;

  [[nodiscard]] static bool has_temperature() { return true; }
  [[nodiscard]] double temperature(double rho, double e) const { return thermodynamics(rho, e).T; }
  [[nodiscard]] double entropy(double rho, double e) const { return thermodynamics(rho, e).s; }
  /// On this phase's own branch, however far past saturation. NaN if there is none.
  [[nodiscard]] double density(double p, double temperature) const;

 private:
  /// Its two callers each keep only what they need of it.
  template <class Real>
  [[nodiscard]] Thermodynamics<Real> evaluated(const Real& rho, const Real& e) const;

  /// The energy at which `excess(e)`, a `Dual` that rises, is 0. The root's theta is within a factor of 1,000 of the
  /// `guess`, which is that of the stiffened gas. NaN unless that and the density are positive.
  template <class Real>
  Real energy_where(const auto& excess, const Real& rho, const Real& guess) const {
    const Real coldest = fit_->q + fit_->p_inf / rho;
    const Mask<Real> is_posed = rho > 0 && guess > 0 && guess < infinity;
    const auto tangent = [&](const Real& theta) { return Tangent<Real>{excess(coldest + theta), theta}; };
    const Real theta = rising_root_of_lanes(tangent, Real(0), 1e3 * guess, guess, is_posed);
    return select(is_posed, coldest + theta, Real(not_a_number));
  }

  const RealFluidFit* fit_;
};

template <class Real>
Thermodynamics<Real> RealFluid::evaluated(const Real& rho, const Real& e) const {
  const Bicubic& spline = fit_->spline();
  const double r = fit_->r;
  const Real tau = 1 / rho;
  const Real theta = (e - fit_->q) - fit_->p_inf * tau;
  const Mask<Real> is_admitted = rho > 0 && theta > 0;
  const Jet<Real> f = spline.at(rho, theta, is_admitted);

  const Real per_cv = select(is_admitted, 1 / (3 * r + theta * f.y), Real(not_a_number));
  const Real t = theta * per_cv;
  const Real dt_de = 3 * r * square(per_cv) - square(t) * f.yy;
  const Real stiff_p_per_t = rho * (r - rho * f.x);
  const Real stiff_p = t * stiff_p_per_t;
  const Real dp_de = stiff_p_per_t * dt_de - t * square(rho) * f.xy;
  const Real dp_drho_at_theta = t * (r - rho * (2 * f.x + rho * f.xx) - stiff_p * f.xy);
  const Real s = r * logarithm(Real(square(theta) * theta * tau)) + f.value;
  return {stiff_p - fit_->p_inf, t, s, dp_drho_at_theta + fit_->p_inf * square(tau) * dp_de, dp_de, dt_de};
}

template <class Real>
Thermodynamics<Real> RealFluid::thermodynamics(const Real& rho, const Real& e) const {
  return evaluated(rho, e);
}

template <class Real>
PressurePoint<Real> RealFluid::at_energy(const Real& rho, const Real& e) const {
  const Thermodynamics<Real> state = evaluated(rho, e);
  return {e, state.p, state.dp_drho, state.dp_de};
}

template <class Real>
Real RealFluid::energy(const Real& rho, const Real& p) const {
  const auto excess = [&](const Real& e) {
    const PressurePoint<Real> point = at_energy(rho, e);
    return Dual<Real>{point.p - p, point.dp_de};
  };
  return energy_where<Real>(excess, rho, 3 * (p + fit_->p_inf) / rho);
}

template <class Real>
Real RealFluid::energy_on_isentrope(const Real& rho0, const Real& e0, const Real& rho) const {
  const Real s = thermodynamics(rho0, e0).s;
  const auto excess = [&](const Real& e) {
    const Thermodynamics<Real> state = thermodynamics(rho, e);
    return Dual<Real>{state.s - s, 1 / state.T};
  };
  const Real guess = ((e0 - fit_->q) - fit_->p_inf / rho0) * power(Real(rho / rho0), 1. / 3);
  return select(rho == rho0, e0, energy_where<Real>(excess, rho, guess));
}

// Compiled once, or the linker might keep the copy of an instruction set that the processor lacks.
extern template PressurePoint<double> RealFluid::at_energy(const double&, const double&) const;
extern template Thermodynamics<double> RealFluid::thermodynamics(const double&, const double&) const;
extern template double RealFluid::energy(const double&, const double&) const;
extern template double RealFluid::energy_on_isentrope(const double&, const double&, const double&) const;

/// For `RealFluidFit::spline`.
template <const RealFluidFit& Fit>
const Bicubic& spline_of() {
  static const Bicubic spline(Fit.densities, Fit.thetas, Fit.coefficients);
  return spline;
}

}  // namespace bnlab
