// All that a run remembers apart from its cells.
#pragma once

#include <cstdint>

#include "model/totals.hpp"
#include "solver/monitor.hpp"

namespace bnlab {

/// Means over one step.
struct StepRates {
  /// Through each side, towards greater x, y or z; or out through the `metered_boundaries`.
  std::array<double, side_names.size()> mass_flows{};
  double heat = 0;     ///< The power of the heat source.
  FullVector force{};  ///< Of the fluid on the bodies, or on all walls of a mesh from a file.
};

struct Progress {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t fallback_faces = 0;     ///< Where Godunov's or HLLC's iteration failed and relaxation stood in.
  std::int64_t first_order_faces = 0;  ///< Where second order would have left the admissible set.
  std::int64_t redone_steps = 0;       ///< Second-order steps whose time step had been guessed too long.
  double speed = 0;                    ///< Of the fastest wave in the last step.
  double first_speed = 0;              ///< The same in the first step.
  int crawling_steps = 0;              ///< In a row, up to now.
  Totals supplied;                     ///< By the boundaries and the sources, since the start.
  Totals rounded_off;  ///< The same for vanished phases, nuclei, and pressures kept at jumps of density.
  StepRates rates;     ///< Of the last step.
  Monitor monitor;
};

}  // namespace bnlab
