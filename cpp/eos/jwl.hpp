// The Jones-Wilkins-Lee law for detonation products. With V = rho0/rho, it measures from the isentrope
// pRef = A exp(-R1 V) + B exp(-R2 V), whose energy is eRef: p = pRef + omega rho (e - eRef).
#pragma once

#include <algorithm>
#include <array>
#include <string>

#include "base/error.hpp"
#include "base/exponential.hpp"
#include "eos/parameter.hpp"

namespace bnlab {

struct Jwl {
  // The products of the preset jwl-shyue, in g/cm^3 and Mbar.
  double a = 8.545;
  double b = 0.205;
  double r1 = 4.6;
  double r2 = 1.35;
  double rho0 = 1.84;
  double omega = 0.25;

  static constexpr std::string_view type = "jwl";
  static constexpr std::string_view title = "Jones-Wilkins-Lee";
  static constexpr auto parameters() {
    using P = Parameter<Jwl>;
    return std::array{
        P{"A", &Jwl::a, any_value, true, "Pressure of the first exponential term"},
        P{"B", &Jwl::b, any_value, true, "Pressure of the second exponential term"},
        P{"R1", &Jwl::r1, above(0), true, "Decay of the first term with the relative volume"},
        P{"R2", &Jwl::r2, above(0), true, "Decay of the second term with the relative volume"},
        P{"rho0", &Jwl::rho0, above(0), true, "Reference density"},
        P{"omega", &Jwl::omega, above(0), true, "Grüneisen coefficient: gamma - 1 of the expanded gas"},
    };
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& e) const {
    const Reference<Real> ref = reference(rho);
    return ref.p + omega * rho * (e - ref.e);
  }

  template <class Real>
  [[nodiscard]] Real energy(const Real& rho, const Real& p) const {
    const Reference<Real> ref = reference(rho);
    return ref.e + (p - ref.p) / (omega * rho);
  }

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& rho, const Real& /*e*/, const Real& p) const {
    const Reference<Real> ref = reference(rho);
    return ref.bulk_modulus + (1 + omega) * (p - ref.p);
  }

  /// (e - eRef) / rho^omega is constant.
  template <class Real>
  [[nodiscard]] Real energy_on_isentrope(const Real& from_rho, const Real& from_e, const Real& rho) const {
    return reference(rho).e + (from_e - reference(from_rho).e) * pow(Real(rho / from_rho), Real(omega));
  }

  /// The bulk modulus is w rho e, with w = omega (1 + omega), plus each term of pRef times R V - w / (R V). Short of a
  /// strong compression all three are positive.
  template <class Real>
  [[nodiscard]] Mask<Real> plainly_admits(const Real& rho, const Real& e) const {
    const bool is_usual = min(a, b) >= 0 && omega > 1e-50 && std::max({a, b, r1, r2, rho0, omega}) < 1e50;
    const double most = is_usual ? 1.1 * omega * (1 + omega) + 1e-6 : infinity;
    return most * square(rho) < square(min(r1, r2) * rho0) && rho > 1e-50 && rho < 1e50 && e > 1e-50 && e < 1e50;
  }

  [[nodiscard]] double gruneisen(double /*rho*/, double /*e*/) const { return omega; }

  [[nodiscard]] Fault fault(double rho, double p) const {
    const Reference<double> ref = reference(rho);
    return {"the sound speed is not real: at the density " + brief(rho) + ", the pressure " + brief(p) +
            " is not above " + brief(ref.p - ref.bulk_modulus / (1 + omega))};
  }

 private:
  template <class Real>
  struct Reference {
    Real p, e, bulk_modulus;
  };

  template <class Real>
  [[nodiscard]] Reference<Real> reference(const Real& rho) const {
    const Real volume = rho0 / rho;
    const Real first = a * exponential(Real(-r1 * volume));
    const Real second = b * exponential(Real(-r2 * volume));
    return {first + second, first * (1 / (r1 * rho0)) + second * (1 / (r2 * rho0)),
            volume * (r1 * first + r2 * second)};
  }
};

}  // namespace bnlab
