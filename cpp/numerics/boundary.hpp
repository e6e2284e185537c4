// What lies beyond the two ends of the domain.
#pragma once

#include <array>
#include <optional>

#include "model/primitive.hpp"

namespace bnlab {

struct Boundary {
  enum class Kind : unsigned char { transmissive, wall, periodic, fixed, reservoir };

  Kind kind = Kind::transmissive;
  std::array<std::optional<double>, field_count> fixed{};  ///< The fields left out are copied from inside.
  Primitive reservoir{};                                   ///< The state at rest in the vessel.

  /// Whether what lies beyond is more than an image of the cells inside.
  [[nodiscard]] bool has_own_state() const { return kind == Kind::fixed || kind == Kind::reservoir; }
};

/// Either both are periodic or neither is.
struct Boundaries {
  Boundary left;
  Boundary right;
};

}  // namespace bnlab
