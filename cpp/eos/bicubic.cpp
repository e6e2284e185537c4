#include "eos/bicubic.hpp"

#include <algorithm>

namespace bnlab {
namespace {

GridAxis endless(std::span<const double> knots) {
  std::vector<double> nodes(knots.begin(), knots.end());
  nodes.push_back(infinity);
  return GridAxis(nodes);
}

/// The four B-splines that are not 0 after one knot, as cubics in the distance from it: Cox and de Boor's recursion.
Cubic<Cubic<double>> b_splines(std::span<const double> knots, std::size_t interval) {
  const auto knot = [&](std::size_t ahead, std::size_t behind) {
    return knots[std::min(std::max(interval + ahead, behind) - behind, knots.size() - 1)] - knots[interval];
  };
  Cubic<Cubic<double>> splines{{{1}}};
  for (std::size_t degree = 1; degree < 4 && interval + 1 < knots.size(); ++degree) {
    Cubic<Cubic<double>> higher{};
    for (std::size_t n = 0; n < degree; ++n) {
      const double low = knot(n + 1, degree);
      const double high = knot(n + 1, 0);
      for (std::size_t power = 0; power < degree; ++power) {
        const double part = splines[n][power] / (high - low);
        higher[n][power] += high * part;  // times (high - x)
        higher[n][power + 1] -= part;
        higher[n + 1][power] -= low * part;  // times (x - low)
        higher[n + 1][power + 1] += part;
      }
    }
    splines = higher;
  }
  return splines;
}

}  // namespace

Bicubic::Bicubic(std::span<const double> x_knots, std::span<const double> y_knots, std::span<const float> coefficients)
    : x_axis_(endless(x_knots)), y_axis_(endless(y_knots)) {
  const auto coefficient = [&](std::size_t i, std::size_t j) -> double {
    return coefficients[std::min(i, x_knots.size() - 1) * y_knots.size() + std::min(j, y_knots.size() - 1)];
  };
  for (std::size_t i = 0; i < x_knots.size(); ++i) {
    const auto of_x = b_splines(x_knots, i);
    for (std::size_t j = 0; j < y_knots.size(); ++j) {
      const auto of_y = b_splines(y_knots, j);
      // The B-splines add up to 1, so taking one coefficient from all keeps its rounding out of the derivatives.
      Patch<double> patch{x_axis_[i], y_axis_[j], {{{coefficient(i, j)}}}};
      for (std::size_t n = 0; n < 16; ++n) {
        const double weight = coefficient(i + n / 4, j + n % 4) - coefficient(i, j);
        for (std::size_t m = 0; m < 16; ++m)
          patch.terms[m / 4][m % 4] += weight * of_x[n / 4][m % 4] * of_y[n % 4][m / 4];
      }
      patches_.push_back(patch);
    }
  }
}

}  // namespace bnlab
