// Finds where a function of one variable jumps.
#pragma once

#include <functional>
#include <vector>

#include "mesh/mesh.hpp"

namespace bnlab {

/// How finely a whole interval is searched.
inline constexpr std::size_t search_intervals = 4096;

/// In order. Of two in one cell of `samples`, one or both may be missed.
std::vector<double> discontinuities(const std::function<double(double)>& function, const Mesh& samples);

}  // namespace bnlab
