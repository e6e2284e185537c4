// What the passes of a step report for one row of a plane. A face belongs to the row above it, and the top to the last.
#pragma once

#include <cstdint>
#include <utility>

#include "numerics/row.hpp"

namespace bnlab {

struct RowReport {
  double speed = 0;   ///< One along y counts dx/dy times.
  Index fastest = 0;  ///< The first cell that has it, counted along the rows.
  std::int64_t fallback_faces = 0;
  std::int64_t first_order_faces = 0;
  Totals gain;  ///< As `Step::supplied`.

  /// Only the gain depends on the order in which reports are added.
  void add(const RowReport& other) {
    if (std::pair(other.speed, -other.fastest) > std::pair(speed, -fastest)) {
      speed = other.speed;
      fastest = other.fastest;
    }
    fallback_faces += other.fallback_faces;
    first_order_faces += other.first_order_faces;
    gain.add(other.gain);
  }
};

}  // namespace bnlab
