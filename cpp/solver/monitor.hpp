// What a run has met that may make its answer wrong. It samples its cells now and then, which costs next to nothing.
#pragma once

#include <array>
#include <cstdint>

#include "problem/problem.hpp"

namespace bnlab {

/// One kind of trouble: in how many samples it was seen, and its worst case.
struct Occurrence {
  std::int64_t samples = 0;
  double size = 0;
  double x = 0, time = 0, y = 0, z = 0;
};

struct Monitor {
  std::int64_t samples = 0;
  /// The step taken over the step that |u| + c allows, at most 1: summed over the samples, for all phases, and for all
  /// but the light traces; and the latter at the last sample.
  double pace_of_all = 0, pace = 0, last_pace = 1;
  Occurrence supersonic_slip;              ///< Where alpha varies. Its size is the Mach number.
  std::array<Occurrence, 2> tension;       ///< Of each phase: -p, or p_sat - p of one that `may_not_boil`.
  std::array<Occurrence, 2> out_of_range;  ///< Of each phase's material: the excess of `excursions`.
  std::array<Excursion, 2> excursions;
  /// At each side: the Mach number of an inflow that it does not determine.
  std::array<Occurrence, side_names.size()> loose_inflow;
};

inline constexpr std::int64_t steps_between_samples = 32;

/// Whether phase k is a real liquid beside its own vapour, to which it passes no mass.
bool may_not_boil(const Problem& problem, std::size_t k);

class Stepper;

/// Adds one sample of the cells. `speed` is that of the fastest wave in a step from them.
void take_sample(Monitor& monitor, const Problem& problem, const Stepper& stepper, double time, double speed);

}  // namespace bnlab
