#include "solver/facing.hpp"

#include "numerics/sharpening.hpp"

namespace bnlab {
namespace {

/// Beyond a side lies the other side, or else a mirror image.
Index image_of(Index j, const Direction& direction) {
  const Index cells = direction.cells();
  if (j >= 0 && j < cells) return j;
  if (direction.periodic()) return (j + 2 * cells) % cells;
  return std::clamp<Index>(j < 0 ? -1 - j : 2 * cells - 1 - j, 0, cells - 1);
}

double facing_at(const LineInPlane& place, Index cell) {
  const auto alpha = [&](Index ahead, Index aside) {
    Index i = image_of(cell + ahead, place.along);
    Index j = image_of(place.index + aside, place.across);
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

void write_facing(const LineInPlane& place, const Row& line, double* facing) {
  const double* const alpha = line.columns()[fraction_column];
  for (Index i = -1; i <= line.cells(); ++i) {
    facing[i] = abs(alpha[i + 1] - alpha[i - 1]) > 0.5 * least_step ? facing_at(place, i) : 1;
  }
}

}  // namespace bnlab
