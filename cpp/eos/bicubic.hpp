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
    // Neighbours in a flow mostly share a patch, so one round will do.
    const auto xs = lanes_of(x);
    const auto ys = lanes_of(y);
    Jet<Real> jet{0, 0, 0, 0, 0, 0};
    Mask<Real> pending = wanted;
    for (std::size_t lane = 0; lane < lane_count<Real> && any(pending); ++lane) {
      if (lane > 0 && lanes_of(select(pending, Real(1), Real(0)))[lane] == 0) continue;
      const Patch<double>& patch = find(xs[lane], ys[lane]);
      const Jet<Real> own = in_patch(patch, x, y);
      const Mask<Real> here = patch.holds(x, y);
      const auto take = [&](Real Jet<Real>::* part) { return select(here, own.*part, jet.*part); };
      using J = Jet<Real>;
      jet = {take(&J::value), take(&J::x), take(&J::y), take(&J::xx), take(&J::xy), take(&J::yy)};
      pending = pending && !here;
    }
    return jet;
  }

 private:
  template <class Real>
  static Jet<Real> in_patch(const Patch<double>& patch, const Real& x, const Real& y) {
    const auto row = [&](std::size_t j) { return derivatives(patch.terms[j], x - patch.densities.start); };
    const std::array rows{row(0), row(1), row(2), row(3)};
    const auto along_y = [&](std::size_t n) {
      return derivatives(Cubic<Real>{rows[0][n], rows[1][n], rows[2][n], rows[3][n]}, y - patch.energies.start);
    };
    const std::array of_value = along_y(0);
    const std::array of_slope = along_y(1);
    return {of_value[0], of_slope[0], of_value[1], 2 * along_y(2)[0], of_slope[1], 2 * of_value[2]};
  }

  [[nodiscard]] const Patch<double>& find(double x, double y) const {
    return patches_[x_axis_.find(x) * y_axis_.size() + y_axis_.find(y)];
  }

  /// The value, the slope and half the second derivative, by Horner's rule.
  template <class Real, class Coefficient>
  static std::array<Real, 3> derivatives(const Cubic<Coefficient>& cubic, const Real& x) {
    const Real third = cubic[3] * x;
    const Real second = cubic[2] + third;
    const Real first = cubic[1] + second * x;
    return {cubic[0] + first * x, first + (second + third) * x, (second + third) + third};
  }

  GridAxis x_axis_, y_axis_;
  std::vector<Patch<double>> patches_;
};

}  // namespace bnlab
