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

template <class Real>
struct EnergyGuess {
  Slice<Real> slice;
  Real e;
};

class Table {
 public:
  Table();                         ///< A small table of an ideal gas, as an example.
  explicit Table(TableData data);  ///< Throws `InputError` if there are `table_issues`.

  static constexpr std::string_view type = "table";
  static constexpr std::string_view title = "Tabulated law";
  static constexpr auto parameters() { return std::array<Parameter<Table>, 0>{}; }  // its keys are not numbers

  [[nodiscard]] const TableData& data() const { return grid_->data; }

  template <class Real>
  [[nodiscard]] PressurePoint<Real> at_energy(const Real& rho, const Real& e) const {
    return grid_->spline.slice(rho, e).at(e);
  }

  /// One step of Newton's method for the energy at p, from one that is `near`.
  template <class Real>
  [[nodiscard]] EnergyGuess<Real> guess_energy(const Real& rho, const Real& p, const Real& near) const {
    EnergyGuess<Real> guess{grid_->spline.slice(rho, near), near};
    const Sloped<Real> at = guess.slice.pressure(near);
    guess.e = near + (p - at.value) / at.slope;
    return guess;
  }

  /// The other steps, which mostly stay in the same cell of the grid. Where they fail, a search.
  template <class Real>
  [[nodiscard]] PressurePoint<Real> at_pressure(const Real& rho, const Real& p, EnergyGuess<Real>& guess) const {
    Slice<Real>& slice = guess.slice;
    Real e = guess.e;
    Mask<Real> found = Real(1) < Real(0);
    for (int round = 1;; ++round) {
      if (!all(slice.start <= e && e < slice.end)) slice = grid_->spline.slice(rho, e);
      if (round > 6 || all(found)) return slice.at(e);
      const Sloped<Real> at = slice.pressure(e);
      const Real step = (p - at.value) / at.slope;
      e = select(found, e, round < 6 ? e + step : energy(rho, p));
      found = found || (abs(step) * slice.per_width < 1e-8 && at.slope > 0);
    }
  }

  /// True only where the sound speed is real. It takes no look-up, and says nothing unless that holds all over the
  /// grid.
  template <class Real>
  [[nodiscard]] Mask<Real> plainly_admits(const Real& rho, const Real& e) const {
    const Spline& spline = grid_->spline;
    return spline.densities.covers(rho) && spline.energies.covers(e) && rho > (grid_->is_sound ? 1e-50 : infinity);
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
  [[nodiscard]] Fault fault(double rho, double p) const;

 private:
  struct Grid {
    TableData data;
    Spline spline;
    bool is_sound;
  };

  [[nodiscard]] double invert(double rho, double p) const;
  [[nodiscard]] double follow_isentrope(double rho0, double e0, double rho) const;

  /// For what is rare in the vector loops.
  template <class F, class Real, class... Others>
  static Real each_lane(F f, const Real& first, const Others&... others) {
    struct Lanes {
      alignas(Real) double value[lane_count<Real>];  // NOLINT(*-avoid-c-arrays): local to each instruction set
    };
    const auto unpack = [](const Real& pack) {
      Lanes lanes{};
      store(lanes.value, pack);
      return lanes;
    };
    const auto apply = [&](Lanes result, const auto&... rest) {
      for (std::size_t i = 0; i < lane_count<Real>; ++i) result.value[i] = f(result.value[i], rest.value[i]...);
      return load<Real>(result.value);
    };
    return apply(unpack(first), unpack(others)...);
  }

  std::shared_ptr<const Grid> grid_;
};

}  // namespace bnlab
