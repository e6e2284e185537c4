// The exchanges between the phases, and the friction of a pipe's wall.
#pragma once

#include "model/state.hpp"

namespace bnlab {

/// The rate of an exchange that reaches its equilibrium at once.
inline constexpr double instant = infinity;

/// What becomes of a vanishing phase under pressure relaxation.
enum class Traces : unsigned char {
  free,    ///< It obeys the same equations as any phase.
  follow,  ///< It is tied to the phase that fills the cell: see model/sources/traces.hpp.
};
inline constexpr std::array<std::string_view, 2> traces_names{"free", "follow"};

/// Drag as on single spheres of the dispersed phase, in the other phase of this viscosity.
struct Spheres {
  double diameter = 0;  ///< 0 for none.
  double viscosity = 0;
  int dispersed = 2;
};

/// Darcy's: du/dt = -factor u |u| / (2 diameter).
struct Friction {
  double factor = 0, diameter = 0;
};

/// Each rate is the paper's Theta: 0 for none, or `instant`.
struct Sources {
  double velocity = 0;
  double pressure = 0;
  double temperature = 0;
  double chemical = 0;
  bool evaporation_only = false;  ///< Mass leaves phase 2 only, and only where it is superheated.
  Traces traces = Traces::free;

  // Where one of these is given, the exchange's Theta follows from each cell's state, and its rate above is 1.
  double velocity_time = 0, pressure_time = 0, temperature_time = 0, chemical_time = 0;
  Spheres spheres{};
  double critical_pressure = 0;  ///< Of the fluid, for the delay of boiling: see model/sources/delay.hpp.

  Friction friction{};

  [[nodiscard]] bool is_delayed() const { return critical_pressure > 0; }
  [[nodiscard]] bool has_local_drag() const { return velocity_time > 0 || spheres.diameter > 0; }
  [[nodiscard]] bool has_local_rates() const {
    return has_local_drag() || pressure_time > 0 || temperature_time > 0 || chemical_time > 0;
  }
  [[nodiscard]] bool ties_traces() const { return traces == Traces::follow && pressure > 0; }
  /// Whether the sources change nothing when they act a second time.
  [[nodiscard]] bool all_instant() const {
    const auto is_finite = [](double rate) { return rate > 0 && rate < instant; };
    return !is_finite(velocity) && !is_finite(pressure) && !is_finite(temperature) && !is_finite(chemical) &&
           friction.factor == 0;
  }
  /// Whether volume, heat or mass passes.
  [[nodiscard]] bool relaxes() const { return pressure > 0 || temperature > 0 || chemical > 0; }
  [[nodiscard]] bool any() const { return velocity > 0 || relaxes() || friction.factor > 0; }

  /// Those that must hold at the end of any step.
  [[nodiscard]] Sources instant_part() const {
    const auto kept = [](double rate) { return rate == instant ? instant : 0; };
    return {kept(velocity), kept(pressure), kept(temperature), kept(chemical), evaporation_only};
  }

  /// For a step of `dt`. Rates so large that their relaxation times would underflow are instant.
  [[nodiscard]] Sources within(double dt) const {
    Sources bounded = *this;
    for (double* rate : {&bounded.velocity, &bounded.pressure, &bounded.temperature, &bounded.chemical}) {
      if (*rate * dt > 1e100) *rate = instant;
    }
    return bounded;
  }
};

/// The cell with any trace tied to its host, as `Traces::follow` does.
Cell<double> with_tied_traces(const Cell<double>& cell, const Laws& laws);

/// An admissible cell after the sources have acted for `dt`. Pure; it neither allocates nor throws. The caller checks
/// that the result is admissible.
Cell<double> apply_sources(const Cell<double>& start, const Laws& laws, const Sources& sources, double dt);

}  // namespace bnlab
