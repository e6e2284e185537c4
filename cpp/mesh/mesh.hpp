// Equal cells on an interval.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace bnlab {

struct Mesh {
  double left = 0;
  double right = 1;
  std::size_t cells = 1;

  [[nodiscard]] double dx() const { return (right - left) / static_cast<double>(cells); }
  [[nodiscard]] double centre(std::size_t j) const { return at(static_cast<double>(j) + 0.5); }
  [[nodiscard]] std::vector<double> centres() const {
    std::vector<double> all(cells);
    for (std::size_t j = 0; j < cells; ++j) all[j] = centre(j);
    return all;
  }
  /// Face j is the left end of cell j.
  [[nodiscard]] double face(std::size_t j) const { return at(static_cast<double>(j)); }
  /// The cell in which x lies, or the nearest. A point on a face is in the cell on its left.
  [[nodiscard]] std::size_t containing(double x) const {
    const double index = std::ceil((x - rounding() - left) / dx()) - 1;
    return index > 0 ? static_cast<std::size_t>(std::fmin(index, static_cast<double>(cells - 1))) : 0;
  }

  /// How far rounding can move a centre. One that close to a jump counts as on it, whatever the unit of length.
  [[nodiscard]] double rounding() const {
    return 4 * std::numeric_limits<double>::epsilon() * std::fmax(std::abs(left), std::abs(right));
  }

 private:
  [[nodiscard]] double at(double index) const { return left + (right - left) * (index / static_cast<double>(cells)); }
};

}  // namespace bnlab
