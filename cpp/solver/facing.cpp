#include "solver/facing.hpp"

#include "numerics/sharpening.hpp"

namespace bnlab {
namespace {

/// Beyond a side lies the other side, or else a mirror image.
Index image_of(Index j, const Direction& direction) {
  const Index cells = direction.cells();
  if (j >= 0 && j < cells) return j;
  if (direction.periodic()) return (j + 3 * cells) % cells;
  return std::clamp<Index>(j < 0 ? -1 - j : 2 * cells - 1 - j, 0, cells - 1);
}

double facing_at(const Lines& place, Index cell, Index line) {
  const auto alpha = [&](Index ahead, Index aside) {
    Index i = image_of(cell + ahead, place.along);
    Index j = image_of(line + aside, place.across);
    if (place.axis == Axis::y) std::swap(i, j);
    return place.rows[static_cast<std::size_t>(j)].columns()[fraction_column][i];
  };
  const double rising = alpha(1, 1) - alpha(-1, -1);
  const double falling = alpha(1, -1) - alpha(-1, 1);
  const double along = square(2 * (alpha(1, 0) - alpha(-1, 0)) + (rising + falling));
  const double across = square(2 * (alpha(0, 1) - alpha(0, -1)) + (rising - falling));
  return across > 0 ? along / (along + across) : 1;
}

}  // namespace

void write_facing(const Lines& lines, Index i, Index j, Index count, const double* behind, const double* ahead,
                  double* facing) {
  for (Index k = 0; k < count; ++k) {
    const auto [cell, line] = lines.axis == Axis::x ? std::pair(i + k, j) : std::pair(j, i + k);
    facing[k] = abs(ahead[k] - behind[k]) > 0.5 * least_step ? facing_at(lines, cell, line) : 1;
  }
}

}  // namespace bnlab
