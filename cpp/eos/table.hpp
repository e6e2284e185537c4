// A law given as pressures on a grid of densities and energies.
//
// The interpolant is the bicubic Hermite spline whose slopes at the nodes are three-point differences. It has
// continuous derivatives, so the sound speed taken from them is continuous, and it is exact for a stiffened gas.
// Outside the grid every value is NaN, which no caller admits.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "eos/parameter.hpp"
#include "eos/spline.hpp"

namespace bnlab {

/// `p[i][j]` is the pressure at `rho[i]` and `e[j]`.
struct TableData {
  std::vector<double> rho, e;
  std::vector<std::vector<double>> p;
};

/// What keeps finite numbers from being a table. Paths start from the law, as in `p[2][0]`.
std::vector<Issue> table_issues(const TableData& data);

class Table {
 public:
  Table();                         ///< A small table of an ideal gas, as an example.
  explicit Table(TableData data);  ///< Throws `InputError` if there are `table_issues`.

  static constexpr std::string_view type = "table";
  static constexpr std::string_view title = "Tabulated law";
  static constexpr auto parameters() { return std::array<Parameter<Table>, 0>{}; }  // its keys are not numbers

  [[nodiscard]] const Spline& spline() const { return grid_->spline; }
  [[nodiscard]] const TableData& data() const { return grid_->data; }

  template <class Real>
  [[nodiscard]] PressurePoint<Real> at_energy(const Real& rho, const Real& e) const {
    return spline().slice(rho, e).at(e);
  }

  /// True only where the sound speed is real. It takes no look-up, and says nothing unless that holds all over the
  /// grid.
  template <class Real>
  [[nodiscard]] Mask<Real> plainly_admits(const Real& rho, const Real& e) const {
    return spline().covers(rho, e) && rho > (spline().rises_everywhere() ? 1e-50 : infinity);
  }

  template <class Real>
  [[nodiscard]] Real pressure(const Real& rho, const Real& e) const {
    return at_energy(rho, e).p;
  }

  template <class Real>
  [[nodiscard]] Real energy(const Real& rho, const Real& p) const {
    return each_lane([this](double r, double x) { return invert(r, x); }, rho, p);
  }

  template <class Real>
  [[nodiscard]] Real bulk_modulus(const Real& rho, const Real& e, const Real& /*p*/) const {
    return rho * at_energy(rho, e).c2(1 / rho);
  }

  template <class Real>
  [[nodiscard]] Real energy_on_isentrope(const Real& rho0, const Real& e0, const Real& rho) const {
    return each_lane([this](double r0, double x, double r) { return follow_isentrope(r0, x, r); }, rho0, e0, rho);
  }

  [[nodiscard]] double gruneisen(double rho, double e) const { return at_energy(rho, e).dp_de / rho; }
  [[nodiscard]] static double strength() { return infinity; }  ///< Its grid alone limits it.
  [[nodiscard]] Fault fault(double rho, double p) const;

 private:
  struct Grid {
    TableData data;
    Spline spline;
  };

  [[nodiscard]] double invert(double rho, double p) const;
  [[nodiscard]] double follow_isentrope(double rho0, double e0, double rho) const;

  /// For what is rare in the vector loops.
  template <class F, class Real, class... Others>
  static Real each_lane(F f, const Real& first, const Others&... others) {
    const auto apply = [&](auto result, const auto&... rest) {
      for (std::size_t i = 0; i < result.size(); ++i) result[i] = f(result[i], rest[i]...);
      return load<Real>(result.data());
    };
    return apply(lanes_of(first), lanes_of(others)...);
  }

  std::shared_ptr<const Grid> grid_;
};

}  // namespace bnlab
