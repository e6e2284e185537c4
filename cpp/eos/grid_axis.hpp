// One axis of a table's grid.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "base/lanes.hpp"

namespace bnlab {

template <class Real>
struct GridInterval {
  Real start, end, per_width;

  [[nodiscard]] auto holds(const auto& x) const { return x >= start && x < end; }
};

/// Rising values, and an index that tells between which two a value lies.
class GridAxis {
 public:
  explicit GridAxis(const std::vector<double>& nodes);

  [[nodiscard]] const GridInterval<double>& operator[](std::size_t i) const { return intervals_[i]; }
  [[nodiscard]] std::size_t size() const { return intervals_.size(); }

  /// A state typed on the edge of the table may be a rounding error outside it by the time it is looked up.
  template <class Real>
  [[nodiscard]] Mask<Real> covers(const Real& x) const {
    return x >= lowest_ && x <= highest_;
  }

  /// The interval that holds x, or else the nearest.
  [[nodiscard]] std::size_t find(double x) const {
    x = x > first_ ? min(x, last_start_) : first_;
    std::size_t i = first_in_bucket_[bucket(x)];
    while (x >= intervals_[i].end) ++i;
    return i;
  }

 private:
  /// The bits of a double go as its logarithm, so the buckets serve an even spacing and a geometric one.
  [[nodiscard]] std::size_t bucket(double x) const {
    const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
    return static_cast<std::size_t>((bits((x - first_) + narrowest_) - bits(narrowest_)) >> shift_);
  }

  std::vector<GridInterval<double>> intervals_;
  std::vector<std::uint32_t> first_in_bucket_;
  double first_, last_start_, lowest_, highest_, narrowest_ = infinity;
  unsigned shift_ = 0;
};

}  // namespace bnlab
