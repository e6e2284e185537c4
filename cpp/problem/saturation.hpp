// The boiling point of any pair of laws; and real water near a chosen temperature, as a liquid and a vapour that are
// fitted to the saturation line there.
#pragma once

#include "eos/law.hpp"

namespace bnlab {

/// The temperature at which a liquid and its vapour, in either order, have one Gibbs energy at this pressure. NaN if
/// there is none, or if it lies above a real fluid's range.
double boiling_temperature(const Laws& pair, double p);

inline constexpr double coldest_saturation = 275, hottest_saturation = 625;

struct SaturatedPair {
  double p;
  Law liquid, vapour;
};

double saturation_pressure(double temperature);
SaturatedPair saturated_pair(double temperature);

}  // namespace bnlab
