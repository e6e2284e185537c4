// A relaxation solver's fan at one face, as the waves and states that the face inspector shows.
#pragma once

#include <optional>
#include <vector>

#include "numerics/numerics.hpp"

namespace bnlab {

struct FanState {
  double alpha, rho, u, p;  ///< p is the relaxation pressure pi.
};

/// `states[i]` lies left of `speeds[i]`, and the last state right of the last wave.
struct PhaseFan {
  double a_left, a_right;
  std::vector<double> speeds;
  std::vector<FanState> states;
};

struct FaceFan {
  Scheme solver;  ///< `sided` for that scheme, and `relaxation` for every other.
  double u1_star, u2_star;
  bool dissipative;  ///< The alpha contact dissipates: the paper's branch for a vanishing phase, or a shock inside it.
  bool supersonic;   ///< Phase 1 meets the alpha contact before its own upstream wave.
  PhaseFan phase1, phase2;
};

/// Nothing if the solver finds no fan.
std::optional<FaceFan> face_fan(Scheme scheme, const State<double>& left, const State<double>& right,
                                const FluxSettings& settings);

}  // namespace bnlab
