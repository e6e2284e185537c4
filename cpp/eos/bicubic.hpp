// A cubic B-spline of two variables with its derivatives up to the second, written over lanes (base/lanes.hpp). Each
// lane may fall in its own patch.
#pragma once

#include <span>

#include "eos/spline.hpp"

namespace bnlab {

/// A function of x and y, and its derivatives by them.
template <class Real>
struct Jet {
  Real value, x, y, xx, xy, yy;
};

class Bicubic {
 public:
  /// It has one coefficient for each pair of knots, with y varying fastest. The first and the last knot count four
  /// times. The last three B-splines of each axis share a coefficient, so the spline ends level, and stays so beyond.
  Bicubic(std::span<const double> x_knots, std::span<const double> y_knots, std::span<const float> coefficients);

  /// The lanes that are `wanted` must be finite, and not below the first knots. The others hold no meaning.
  template <class Real>
  [[nodiscard]] Jet<Real> at(const Real& x, const Real& y, const Mask<Real>& wanted) const {
    const auto xs = lanes_of(x);
    const auto ys = lanes_of(y);
    const Patch<double>* patch = &find(xs[0], ys[0]);
    Real x0 = patch->densities.start;
    Real y0 = patch->energies.start;
    Cubic<Cubic<Real>> terms;
    each_term([&](std::size_t j, std::size_t i) { terms[j][i] = patch->terms[j][i]; });

    // Neighbours in a flow mostly share a patch, so this seldom runs.
    Mask<Real> pending = wanted && !patch->holds(x, y);
    for (std::size_t lane = 1; lane < lane_count<Real> && any(pending); ++lane) {
      if (patch->holds(xs[lane], ys[lane])) continue;
      patch = &find(xs[lane], ys[lane]);
      const Mask<Real> here = patch->holds(x, y);
      x0 = select(here, Real(patch->densities.start), x0);
      y0 = select(here, Real(patch->energies.start), y0);
      each_term(
          [&](std::size_t j, std::size_t i) { terms[j][i] = select(here, Real(patch->terms[j][i]), terms[j][i]); });
      pending = pending && !here;
    }

    const auto row = [&](std::size_t j) { return derivatives<Real>(terms[j], x - x0); };
    const std::array rows{row(0), row(1), row(2), row(3)};
    const auto along_y = [&](std::size_t order) {
      return derivatives<Real>({rows[0][order], rows[1][order], rows[2][order], rows[3][order]}, y - y0);
    };
    const std::array of_value = along_y(0);
    const std::array of_slope = along_y(1);
    return {of_value[0], of_slope[0], of_value[1], 2 * along_y(2)[0], of_slope[1], 2 * of_value[2]};
  }

 private:
  [[nodiscard]] const Patch<double>& find(double x, double y) const {
    return patches_[x_axis_.find(x) * y_axis_.size() + y_axis_.find(y)];
  }

  /// The value, the slope and half the second derivative, by Horner's rule.
  template <class Real>
  static std::array<Real, 3> derivatives(const Cubic<Real>& cubic, const Real& x) {
    const Real third = cubic[3] * x;
    const Real second = cubic[2] + third;
    const Real first = cubic[1] + second * x;
    return {cubic[0] + first * x, first + (second + third) * x, (second + third) + third};
  }

  /// Unlike a loop, it surely leaves no index to look up, so packs stay in registers.
  static void each_term(const auto& act) {
    [&]<std::size_t... N>(std::index_sequence<N...>) { (act(N / 4, N % 4), ...); }(std::make_index_sequence<16>());
  }

  GridAxis x_axis_, y_axis_;
  std::vector<Patch<double>> patches_;
};

}  // namespace bnlab
