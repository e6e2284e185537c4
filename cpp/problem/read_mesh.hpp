// The `domain` and the `numerics` of a problem file.
#pragma once

#include "problem/problem.hpp"

namespace bnlab {

/// Sets the ends of the domain, and a plane's first row. The whole line stands in for a faulty tube, so that positions
/// are not blamed for it.
void read_domain(const Node& node, Problem& problem);

/// `problem` has its domain, and the states and sources that decide whether it is sharpened.
Numerics read_numerics(const Node& node, const Problem& problem);

void check_resolution(const Node& domain, const Problem& problem);

}  // namespace bnlab
