// The parts of a problem file that hold states: the initial data and the boundaries.
#pragma once

#include <array>
#include <optional>

#include "problem/node.hpp"
#include "problem/problem.hpp"

namespace bnlab {

/// The law of each phase, unless it had a fault. States are then checked as far as they can be without it.
using KnownLaws = std::array<std::optional<Law>, 2>;

/// Values that had a fault are NaN in the result.
Initial read_initial(const Node& node, const KnownLaws& laws, const Allowed& domain);

/// A fixed boundary is checked together with the initial state beside it, which supplies its other fields.
Boundaries read_boundaries(const Node& node, const KnownLaws& laws, const Initial& initial);

/// The states of any form of initial data, from left to right.
std::vector<Primitive> states_of(const Initial& initial);

}  // namespace bnlab
