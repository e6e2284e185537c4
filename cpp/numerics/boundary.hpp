// What lies beyond the two ends of the domain.
#pragma once

#include <array>
#include <optional>

#include "model/derived.hpp"

namespace bnlab {

struct Boundary {
  enum class Kind : unsigned char { transmissive, wall, periodic, open, fixed, reservoir };

  Kind kind = Kind::transmissive;
  std::array<std::optional<double>, field_count> fixed{};  ///< The fields left out are copied from inside.
  Primitive reservoir{};                                   ///< The state at rest in the vessel.
  ByTemperature by_temperature{};                          ///< Of `fixed`.
  /// A fixed velocity holds on the end itself, as at a valve or a piston, and not in the cell beyond it.
  bool moves = false;
  Cell<double> outside{};  ///< Beyond an open end: the last cell at the start.
  /// In a plane, each phase's velocity along a fixed or an open side. One that is left out is copied from inside.
  std::array<std::optional<double>, 2> across{};

  /// Whether what lies beyond is more than an image of the cells inside.
  [[nodiscard]] bool has_own_state() const {
    return kind == Kind::open || kind == Kind::fixed || kind == Kind::reservoir;
  }
};

/// Either both are periodic or neither is.
struct Boundaries {
  Boundary left;
  Boundary right;
};

}  // namespace bnlab
