// The gradient g that fits the changes over some steps d, with the weights w: (Σ w d dᵀ) g = Σ w d change.
#pragma once

#include "mesh/segments.hpp"

namespace bnlab {

/// A symmetric matrix, by its rows.
struct Moments {
  std::array<Vertex, 3> rows{};

  void add(double weight, Vertex step);
  /// If the steps lie in one plane or one line, so does the gradient. A direction is lacking if its moment is below
  /// about this share of the others.
  [[nodiscard]] Moments inverse(double tolerance) const;
  [[nodiscard]] Vertex times(Vertex step) const;
};

}  // namespace bnlab
