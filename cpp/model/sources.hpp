// The exchanges between the phases, and gravity.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The rate of an exchange that reaches its equilibrium at once.
inline constexpr double instant = infinity;

/// What becomes of a vanishing phase under pressure relaxation.
enum class Traces : unsigned char {
  free,    ///< It obeys the same equations as any phase.
  follow,  ///< It is tied to the phase that fills the cell: see model/sources/traces.cpp.
};
inline constexpr std::array<std::string_view, 2> traces_names{"free", "follow"};

/// Each rate is the paper's Theta: 0 for none, or `instant`.
struct Sources {
  double velocity = 0;
  double pressure = 0;
  double temperature = 0;
  double chemical = 0;
  double gravity = 0;             ///< Acceleration along x.
  bool evaporation_only = false;  ///< Mass leaves phase 2 only, and only where it is superheated.
  Traces traces = Traces::free;

  [[nodiscard]] bool ties_traces() const { return traces == Traces::follow && pressure > 0; }
  [[nodiscard]] bool any() const {
    return velocity > 0 || pressure > 0 || temperature > 0 || chemical > 0 || gravity != 0;
  }
};

/// An admissible cell after the sources have acted for `dt`. Pure; it neither allocates nor throws. The caller checks
/// that the result is admissible.
Cell<double> apply_sources(const Cell<double>& cell, const Laws& laws, const Sources& rates, double dt);

}  // namespace bnlab
