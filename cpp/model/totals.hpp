// The quantities that the model conserves.
#pragma once

#include "model/vector_cell.hpp"

namespace bnlab {

struct Totals {
  double mass1 = 0, mass2 = 0, momentum = 0, energy = 0;
  double momentum_y = 0, momentum_z = 0;

  double& momentum_along(std::size_t axis) { return axis == 0 ? momentum : (axis == 1 ? momentum_y : momentum_z); }

  void add(const Totals& other, double weight = 1) {
    mass1 += weight * other.mass1;
    mass2 += weight * other.mass2;
    momentum += weight * other.momentum;
    energy += weight * other.energy;
    momentum_y += weight * other.momentum_y;
    momentum_z += weight * other.momentum_z;
  }
};

inline Totals totals(const FullCell& cell) {
  const auto& [one, two] = cell;
  return {one.mass,
          two.mass,
          one.momentum[0] + two.momentum[0],
          one.energy + two.energy,
          one.momentum[1] + two.momentum[1],
          one.momentum[2] + two.momentum[2]};
}

}  // namespace bnlab
