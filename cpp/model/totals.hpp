// The quantities that the model conserves.
#pragma once

#include "model/state.hpp"

namespace bnlab {

struct Totals {
  double mass1 = 0, mass2 = 0, momentum = 0, energy = 0;
  double across = 0;  ///< In a plane, the other component of the momentum.

  void add(const Totals& other, double weight = 1) {
    mass1 += weight * other.mass1;
    mass2 += weight * other.mass2;
    momentum += weight * other.momentum;
    energy += weight * other.energy;
    across += weight * other.across;
  }
};

inline Totals totals(const Cell<double>& cell) {
  const auto& [one, two] = cell;
  return {one.mass, two.mass, one.momentum + two.momentum, one.energy + two.energy};
}

}  // namespace bnlab
