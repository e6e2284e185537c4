// A state whose fields vary in space or in time.
#pragma once

#include <optional>

#include "numerics/boundary.hpp"
#include "problem/formula.hpp"

namespace bnlab {

struct StateFormula {
  std::array<std::optional<Formula>, slot_count> fields;  ///< By `slot_of`.
  ByTemperature by_temperature{};

  [[nodiscard]] bool varies() const;
  /// The fields that have no formula are those of `rest`.
  [[nodiscard]] Primitive at(Point point, const Laws& laws, Primitive rest = {}) const;
};

/// The first and the last end of a line, where they vary.
using VaryingEnds = std::array<std::optional<StateFormula>, 2>;

/// A fixed end or a reservoir at a place and a time.
Boundary end_at(Boundary end, const StateFormula& formula, Point point, const Laws& laws);

}  // namespace bnlab
