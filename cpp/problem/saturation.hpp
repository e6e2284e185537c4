// Real water near a chosen temperature: a liquid and a vapour that are fitted to the saturation line there.
#pragma once

#include "eos/law.hpp"

namespace bnlab {

inline constexpr double coldest_saturation = 275, hottest_saturation = 625;

struct SaturatedPair {
  double p;
  Law liquid, vapour;
};

double saturation_pressure(double temperature);
SaturatedPair saturated_pair(double temperature);

}  // namespace bnlab
