// What the whole domain holds at one time, and what passed its sides in the step before: a row of `bnlab run --totals`.
#pragma once

#include "solver/progress.hpp"

namespace bnlab {

struct Inventory {
  double time = 0;
  double mass1 = 0, mass2 = 0, volume1 = 0;
  double energy = 0;                    ///< Internal, kinetic and potential.
  double highest_pressure = -infinity;  ///< Of the mixture.
  StepRates rates;

  /// What other cells hold.
  void add(const Inventory& other) {
    mass1 += other.mass1;
    mass2 += other.mass2;
    volume1 += other.volume1;
    energy += other.energy;
    highest_pressure = max(highest_pressure, other.highest_pressure);
  }
};

/// It adds the cells in one order, so the result does not depend on the threads, nor on the ranks of a grid.
Inventory inventory_of(const Problem& problem, const Stepper& stepper, const Progress& progress);

struct InventoryColumn {
  std::string name;
  double (*of)(const Inventory&);
};

/// Those that the problem has: a flow for each side that is not periodic, the force on bodies, and the heat.
std::vector<InventoryColumn> inventory_columns(const Problem& problem);

}  // namespace bnlab
