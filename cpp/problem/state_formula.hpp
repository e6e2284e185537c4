// A state whose fields vary in space or in time.
#pragma once

#include <optional>

#include "numerics/boundary.hpp"
#include "problem/formula.hpp"

namespace bnlab {

struct StateFormula {
  std::array<std::optional<Formula>, slot_count> fields;  ///< By `slot_of`.
  ByTemperature by_temperature{};
  /// By phase. If given, the formula in the density's place is a pressure, and the temperature is where these boil.
  std::array<std::optional<Laws>, 2> boiling{};

  [[nodiscard]] std::optional<double> value(std::size_t slot, Point point) const;
  [[nodiscard]] bool varies() const;
  /// The fields that have no formula are those of `rest`.
  [[nodiscard]] Primitive at(Point point, const Laws& laws, Primitive rest = {}) const;
};

}  // namespace bnlab
