// Finds where a function of one variable jumps.
#pragma once

#include <functional>
#include <vector>

namespace bnlab {

/// In order. Of two that are closer than a 4,096th of the interval, one or both may be missed.
std::vector<double> discontinuities(const std::function<double(double)>& function, double from, double to);

}  // namespace bnlab
